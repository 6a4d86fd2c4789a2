"""The Jinja environment. A theme can override a template, so all of them run in a sandbox with a budget."""

import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from jinja2 import ChoiceLoader, FileSystemLoader, FunctionLoader, StrictUndefined, TemplateSyntaxError
from jinja2.exceptions import SecurityError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from pydantic import BaseModel

from reportgen import resources
from reportgen.document.budget import OVERRIDES, budget, hold_to_budget
from reportgen.errors import InputError, refusal, suggestion

_FILTERS = (
    *"default first last length list map max min reject rejectattr select selectattr".split(),
    *"sort trim unique lower upper".split(),
)
_OPEN_MODULES = (
    "reportgen.calculation.",
    "reportgen.document.",
    "reportgen.language.",
    "reportgen.observations.",
    "reportgen.estimators.",
    "reportgen.model.record",
    "reportgen.case.facts",
    "reportgen.model.values",
    "jinja2.runtime",
)
_OPEN_TYPES = ("Method", "ExcludedDay", "Style", "Margins")
_OPEN_ATTRIBUTES = ("items", "keys", "values", "get", "year", "startswith", "endswith")


class _Environment(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset(("*", "**", "%"))

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        raise SecurityError(f"a template cannot use {operator}")

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Only our own records are open. A path, or a method that pydantic adds, could reach the disk."""
        kind = type(obj)
        is_ours = kind.__module__.startswith(_OPEN_MODULES) or kind.__name__ in _OPEN_TYPES
        is_open = attr in _OPEN_ATTRIBUTES or (is_ours and not (isinstance(obj, BaseModel) and attr in vars(BaseModel)))
        return is_open and super().is_safe_attribute(obj, attr, value)


@lru_cache(maxsize=4)
def _environment(overrides: tuple[tuple[str, str], ...]) -> _Environment:
    own = dict(overrides)
    environment = _Environment(
        loader=ChoiceLoader(
            [
                FunctionLoader(lambda name: (own[name], OVERRIDES + name, None) if name in own else None),
                FileSystemLoader(resources.TEMPLATES),
            ]
        ),
        autoescape=True,
        undefined=StrictUndefined,
        auto_reload=False,
    )
    environment.filters = {name: environment.filters[name] for name in _FILTERS}
    environment.globals.clear()
    if overrides:
        hold_to_budget(environment)
    return environment


class Templates:
    def __init__(self, overrides: Mapping[str, str]) -> None:
        self._overrides = overrides
        self._environment = _environment(tuple(sorted(overrides.items())))
        shipped = FileSystemLoader(resources.TEMPLATES).list_templates() if overrides else []
        for name in overrides.keys() - set(shipped):
            if not any(name in source for source in overrides.values()):
                raise refusal(
                    f"templates/{name}", f"it overrides no template, and none includes it. {suggestion(name, shipped)}"
                )

    def render(self, name: str, context: Mapping[str, object]) -> str:
        with self._guarded():
            return self._environment.get_template(name).render(context)

    def call(self, name: str, macro: str, context: Mapping[str, object], *arguments: object) -> str:
        with self._guarded():
            return str(getattr(self._environment.get_template(name).make_module(dict(context)), macro)(*arguments))

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        if not self._overrides:
            yield
            return
        try:
            with budget():
                yield
        except InputError:
            raise
        except TemplateSyntaxError as error:
            raise refusal(f"{error.filename}:{error.lineno}", f"{error.message} Correct the template.") from None
        except Exception as error:  # a template can fail in any way that Python can
            own = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.startswith(OVERRIDES)]
            place = f"{own[-1].filename}:{own[-1].lineno}" if own else f"templates/{min(self._overrides)}"
            raise refusal(
                place, f"the template fails: {error or type(error).__name__}. Correct it, or delete it."
            ) from None
