"""The labels of a numbered list. An `ol` counts regularly from its `start`.

Its `type` is 1, a, A, i or I, and its `data-mark` is the label with # for the counter: "#.", "(#)" or "2.#".
"""

from typing import NamedTuple

from lxml import html

_NUMERALS = (
    *((1000, "m"), (900, "cm"), (500, "d"), (400, "cd"), (100, "c"), (90, "xc"), (50, "l"), (40, "xl")),
    *((10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i")),
)


class Label(NamedTuple):
    mark: str
    type: str
    value: int

    @property
    def form(self) -> tuple[str, str]:
        return self.mark, self.type

    def __str__(self) -> str:
        counter = str(self.value)
        if self.type in ("a", "A") and 0 < self.value <= 26:
            counter = chr(ord(self.type) + self.value - 1)
        elif self.type in ("i", "I") and 0 < self.value < 4000:
            counter = roman(self.value) if self.type == "i" else roman(self.value).upper()
        return self.mark.replace("#", counter)


def roman(value: int) -> str:
    written = ""
    for size, numeral in _NUMERALS:
        times, value = divmod(value, size)
        written += numeral * times
    return written


def labels(ordered: html.HtmlElement) -> list[str]:
    mark, kind, start = ordered.get("data-mark", "#."), ordered.get("type", "1"), int(ordered.get("start", 1))
    return [str(Label(mark, kind, start + at)) for at in range(len(ordered))]
