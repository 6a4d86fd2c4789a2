"""The case as it is saved now, calculated. A result is used again only for files of the same content."""

import threading
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from reportgen.calculation.calculate import calculate
from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.loading import load_case
from reportgen.errors import InputError


class Calculated(NamedTuple):
    case: Case
    result: Result


def _figures_key(case: Case) -> Hashable:
    """The content of all that a calculation reads, which the user's texts are no part of."""
    texts = {text.file for text in case.texts}
    files = tuple((name, checksum) for name, checksum in case.checksums.items() if name not in texts)
    return files, _figures_key(case.previous) if isinstance(case.previous, Case) else case.previous


class Calculator:
    def __init__(self, path: Path, allowed: Sequence[Path]) -> None:
        self._path, self._allowed = path, allowed
        self._one_at_a_time = threading.RLock()
        self._analysed: tuple[Hashable, Calculated] | None = None
        self._saved: tuple[Hashable, Result] | None = None

    def load(self, overrides: Sequence[str] = ()) -> Case:
        with self._one_at_a_time:
            return load_case(self._path, overrides, self._allowed)

    def in_full(self, case: Case) -> Calculated:
        """An edit to a text does not wait for the regressions again."""
        with self._one_at_a_time:
            key = _figures_key(case), case.overrides
            if not self._analysed or self._analysed[0] != key:
                self._analysed = key, Calculated(case, calculate(case))
            earlier, result = self._analysed[1]
            # The library remembers what the calculation read from it, and the review asks for that.
            case = replace(case, library=earlier.library)
            return Calculated(case, result.model_copy(update={"inputs": case.checksums}))

    def rates_only(self, case: Case) -> Result:
        with self._one_at_a_time:
            return calculate(case, analyse=False)

    def as_saved(self, tried: Calculated) -> Result | None:
        """Without the tried values, and perhaps without analyses. None where the case is whole only with them."""
        with self._one_at_a_time, suppress(InputError):
            if not tried.case.overrides:
                self._saved = _figures_key(tried.case), tried.result
            elif not self._is_saved(tried.case) and not self._is_saved(case := self.load()):
                self._saved = _figures_key(case), self.rates_only(case)
            return self._saved[1] if self._saved else None
        return None

    def _is_saved(self, case: Case) -> bool:
        return self._saved is not None and self._saved[0] == _figures_key(case)
