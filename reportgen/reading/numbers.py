"""Text cells become numbers, with one decimal mark for a whole column."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from statistics import median
from typing import Literal, NamedTuple

from reportgen.errors import Problems
from reportgen.patterns import deferred
from reportgen.reading.grid import DecimalMark, Stored, Uncalculated

RateUnit = Literal["%", "bp", "ratio"]

_UNIT_WORDS: dict[RateUnit, str] = {
    "bp": r"bps?|basis ?points?|basispunkter|basispoeng|baspunkter|punkter|(?:grunn)?punktar",
    "%": r"%(?: ?p\.? ?a\.?)?|pct\.?|pst\.?|per ?cent(?: per annum)?|prosent|procent|prósent",
    "ratio": r"ratio|fraction",
}
_ANY_UNIT = "|".join(_UNIT_WORDS.values())
_HEADER_UNIT = deferred(
    rf"[(\[]\s*(?:in |i |í )?(?P<inside>{_ANY_UNIT})\s*[)\]]|(?:^|[\s,_]+(?:in |i |í )?|(?=%))"
    rf"(?P<after>{_UNIT_WORDS['bp']}|{_UNIT_WORDS['%']})$",
    re.IGNORECASE,
)
_CURRENCY = r"(?:[$€£]|kr\.?|NOK|SEK|ISK|DKK|EUR|USD|GBP)"
_NUMBER = deferred(
    rf"'?(?P<open>\()?(?P<sign>[-+]?) ?(?:{_CURRENCY} ?)?"
    rf"(?P<digits>[0-9](?:[0-9.,' ]{{0,40}}[0-9])?\.?|[.,][0-9]{{1,40}})"
    rf"(?P<exponent>e[-+]?[0-9]{{1,2}})?(?P<minus>-)? ?(?P<unit>{_ANY_UNIT})?(?: ?{_CURRENCY})?(?(open)\))",
    re.IGNORECASE,
)
_PLAIN = deferred(r"-?[0-9]{1,20}(\.([0-9]{1,2}|[0-9]{4,30}))?")
_SHAPES: dict[DecimalMark, re.Pattern[str]] = {
    ".": re.compile(r"([0-9]*|[1-9][0-9]{0,2}([,' ])[0-9]{3}(?:\2[0-9]{3})*)(\.[0-9]*)?"),
    ",": re.compile(r"([0-9]*|[1-9][0-9]{0,2}([.' ])[0-9]{3}(?:\2[0-9]{3})*)(,[0-9]+)?"),
}
_SIGNS = str.maketrans("−–—‐‑’％", "-----'%")
_MISSING = deferred(
    r"|[-−–—]{1,3}|\.{1,4}|…|:( ?[a-z]{1,3})?|n[./ ]?a\.?|n[./]?d\.?"
    r"|nan|null|none|#n/a( n/a)?|#i/t|#saknas!|i/t|i\.[ta]\.",
    re.IGNORECASE,
)
_MARK_NAMES = {".": "point", ",": "comma"}


class Number(NamedTuple):
    value: Decimal
    unit: RateUnit | None = None


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


def _unit_named(word: str) -> RateUnit:
    return next(unit for unit, words in _UNIT_WORDS.items() if re.fullmatch(words, word, re.IGNORECASE))


def split_unit(header: str) -> tuple[str, RateUnit | None]:
    """`debt_premium (bp)` becomes `debt_premium` and `bp`."""
    if match := _HEADER_UNIT.search(header):
        rest = header[: match.start()] + header[match.end() :]
        return rest.strip(), _unit_named(match["inside"] or match["after"])
    return header, None


def readings(cell: str) -> dict[DecimalMark, Number]:
    """What the cell means under each decimal mark that it allows."""
    if plain := _PLAIN.fullmatch(cell):
        number = Number(Decimal(cell))
        return {".": number} if plain[1] and not isinstance(cell, Stored) else {".": number, ",": number}
    match = _NUMBER.fullmatch(cell.translate(_SIGNS))
    if not match or sum(bool(match[sign]) for sign in ("open", "sign", "minus")) > 1:
        return {}
    sign = "-" if match["sign"] == "-" or match["open"] or match["minus"] else ""
    unit = _unit_named(match["unit"]) if match["unit"] else None
    found = {}
    for mark, shape in _SHAPES.items():
        if parts := shape.fullmatch(match["digits"]):
            whole, fraction = re.sub(r"\D", "", parts[1]) or "0", (parts[3] or ".")[1:]
            found[mark] = Number(Decimal(f"{sign}{whole}.{fraction}{match['exponent'] or ''}"), unit)
    return {".": found["."], ",": found["."]} if isinstance(cell, Stored) and "." in found else found


def mark_shown_by(cells: Iterable[str]) -> DecimalMark | None:
    """The decimal mark of the cells that allow only one, if they agree."""
    marks = {next(iter(options)) for cell in cells if len(options := readings(cell)) == 1}
    return marks.pop() if len(marks) == 1 else None


def read_column(
    cells: Sequence[str],
    place: Callable[[int], str],
    stated: DecimalMark | None,
    mark_elsewhere: Callable[[], DecimalMark | None],
    small: bool = False,
) -> list[Number | None]:
    """Reads every cell or names it. `small` says that the values never reach the thousands."""
    options = {index: readings(cell) for index, cell in enumerate(cells) if not is_missing(cell)}
    votes = Counter(next(iter(each)) for each in options.values() if len(each) == 1)
    open_cells = [index for index, each in options.items() if len(set(each.values())) == 2]
    mark = stated or (votes.most_common(1)[0][0] if votes else None)
    if mark is None and open_cells:
        first = options[open_cells[0]]
        mark = min(first, key=lambda each: abs(first[each].value)) if small else mark_elsewhere()
    problems = Problems()
    if mark is None and open_cells:
        as_point, as_comma = (number.value for number in options[open_cells[0]].values())
        problems.add(
            place(open_cells[0]),
            f'"{cells[open_cells[0]]}" can mean {as_point:f} or {as_comma:f}, '
            f"and no other cell shows the decimal mark. "
            'Set decimal = "." or "," in the case (--decimal on the command line).',
        )
    mark = mark or "."
    for index, each in options.items():
        if mark not in each:
            problems.add(place(index), _fault(cells[index], bool(each), mark))
    problems.raise_any()
    if open_cells and not stated:
        for index in _stray_thousands(options, open_cells, mark, small):
            problems.add(place(index), _fault(cells[index], True, mark))
        problems.raise_any()
    return [options[index][mark] if index in options else None for index in range(len(cells))]


def _stray_thousands(
    options: dict[int, dict[DecimalMark, Number]], open_cells: list[int], mark: DecimalMark, small: bool
) -> list[int]:
    """A lone `1,425` among `1.43` and `1.52` is a slip of the hand, not a thousand times more."""
    grouped = {i for i in open_cells if abs(options[i][mark].value) == max(abs(n.value) for n in options[i].values())}
    others = [abs(each[mark].value) for index, each in options.items() if index not in grouped]
    usual = median(others) if others else None
    return [i for i in sorted(grouped) if small or (usual is not None and abs(options[i][mark].value) > 100 * usual)]


def _fault(cell: str, is_number: bool, mark: DecimalMark) -> str:
    if isinstance(cell, Uncalculated):
        return "the cell is a formula without a stored value. Open the workbook, let it calculate and save it."
    if is_number:
        return f'"{cell}" does not fit the decimal {_MARK_NAMES[mark]} of this column. Use one decimal mark.'
    return f'"{cell[:60]}" is not a number. Correct it, or empty the cell if the value is missing.'


def in_percent(number: Decimal, unit: RateUnit) -> Decimal:
    return number.scaleb({"%": 0, "bp": -2, "ratio": 2}[unit])
