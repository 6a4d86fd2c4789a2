"""Regular expressions that are compiled at their first use. Compiling them all would be a tenth of `calc`'s time."""

import re
from typing import Any, AnyStr, cast


class _Deferred:
    def __init__(self, pattern: str | bytes, flags: int) -> None:
        self.pattern, self._flags = pattern, flags

    def __getattr__(self, name: str) -> Any:
        self.__dict__[name] = method = getattr(re.compile(self.pattern, self._flags), name)
        return method


def deferred(pattern: AnyStr, flags: int = 0) -> re.Pattern[AnyStr]:
    """Call its own methods: the functions of `re` do not take it."""
    return cast("re.Pattern[AnyStr]", _Deferred(pattern, flags))
