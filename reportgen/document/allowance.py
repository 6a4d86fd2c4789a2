"""How much the texts of one document may grow to, since a short name can stand for a long list or table."""

from reportgen import limits
from reportgen.errors import refusal


class Allowance:
    def __init__(self) -> None:
        self._left = limits.EXPANDED_BYTES

    def spend(self, characters: int, place: str) -> None:
        self._left -= characters
        if self._left < 0:
            raise refusal(
                place,
                "with their figures, tables, links and footnotes filled in, the texts are over the limit of "
                f"{limits.EXPANDED_BYTES // limits.MEGABYTE} MB. Repeat fewer of the long ones, or print fewer rows.",
            )
