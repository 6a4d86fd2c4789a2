"""What differs between the frozen draft and today's result, besides the steps between their rates."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from reportgen.calculation.peers import compare_groups
from reportgen.calculation.records import Peer
from reportgen.calculation.result import Result
from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import rounded
from reportgen.model.names import company_key, key_today

# Another release may keep other digits than these.
_DECIMALS = 10
Window = tuple[date, date]


class NewWindow(NamedTuple):
    # None for the peers' betas.
    name: str | None
    old: Window
    new: Window


@dataclass(frozen=True)
class Revision:
    # The quantities with another value, or that only one of the two has.
    quantities: tuple[str, ...]
    # Those that both have, with other low or high values.
    ranges: tuple[str, ...]
    # The same estimate gives another value, from a file that has changed.
    new_data: tuple[str, ...]
    windows: tuple[NewWindow, ...]
    joined: tuple[str, ...]
    left: tuple[str, ...]
    new_figures: tuple[str, ...]
    # The draft's rates that have no successor.
    dropped: tuple[str, ...]
    is_rate_same: bool
    is_calculation_same: bool
    # Comparisons, earlier rates, and the case's own tables and series.
    is_support_same: bool

    @property
    def is_revised(self) -> bool:
        return not (self.is_calculation_same and self.is_support_same)


def revision(draft: Result, result: Result, renamed: Mapping[str, str]) -> Revision:
    changes = result.since_draft or {}
    names = {**result.records, **draft.records}
    quantities = [name for name in names if _differ(draft, result, name, _value)]
    ranges = [name for name in result.records if name in draft.records and _differ(draft, result, name, _ends)]
    then, now = (each.peers.included if each.peers else [] for each in (draft, result))
    group = compare_groups("draft", [peer.name for peer in then], [peer.name for peer in now], renamed)
    earlier = {key_today(peer.name, renamed): peer for peer in then}
    new_figures = [peer.name for peer in now if _has_new_figures(earlier.get(company_key(peer.name)), peer)]
    dropped = [name for name in draft.analyses if name not in {each.scenario for each in changes.values()}]
    pairs = [(draft.scenarios[each.scenario], result.scenarios[name]) for name, each in changes.items()]
    is_paired = not dropped and len(pairs) == len(result.analyses)
    is_rate_same = is_paired and all((a.terms, a.headline, a.rate) == (b.terms, b.headline, b.rate) for a, b in pairs)
    has_new_headlines = any(old.stated != new.stated for old, new in pairs)
    windows = list(_new_windows(draft, result))
    has_steps = any(each.visible_steps for each in changes.values())
    return Revision(
        quantities=tuple(quantities),
        ranges=tuple(ranges),
        new_data=tuple(name for name in quantities if _has_new_data(draft, result, name)),
        windows=tuple(windows),
        joined=group.joined,
        left=group.left,
        new_figures=tuple(new_figures),
        dropped=tuple(dropped),
        is_rate_same=is_rate_same,
        is_calculation_same=is_rate_same
        and not any((quantities, ranges, has_new_headlines, group.joined, group.left, new_figures, windows, has_steps)),
        is_support_same=_support(draft) == _support(result),
    )


def _kept(value: object) -> object:
    return rounded(value, _DECIMALS) if isinstance(value, Decimal) else value


def _parts(result: Result, name: str) -> list[Quantity]:
    return [part for each in result.calculated if name in each.quantities for part in each.quantities[name].walk()]


def _value(quantity: Quantity) -> object:
    return [(part.unit, _kept(part.value)) for part in quantity.walk()]


def _ends(quantity: Quantity) -> object:
    return [(_kept(part.low), _kept(part.high)) for part in quantity.walk() if part.low is not None]


def _counterparts(draft: Result, result: Result, name: str) -> list[tuple[Quantity, Quantity]] | None:
    """By scenario; in order where those are renamed; else each with each. None where only one of the two has it."""
    old, new = (
        {each.name: each.quantities[name] for each in side.calculated if name in each.quantities}
        for side in (draft, result)
    )
    if old.keys() == new.keys():
        return [(old[key], new[key]) for key in new]
    if len(old) == len(new) and old.keys().isdisjoint(new):
        return list(zip(old.values(), new.values(), strict=True))
    return list(product(old.values(), new.values())) or None


def _differ(draft: Result, result: Result, name: str, aspect: Callable[[Quantity], object]) -> bool:
    pairs = _counterparts(draft, result, name)
    return pairs is None or any(aspect(old) != aspect(new) for old, new in pairs)


def is_shown_alike(draft: Result, result: Result, name: str) -> bool:
    """3 % and 3.000 % are one value, but a real 3 % and a nominal one are not."""
    if not (pairs := _counterparts(draft, result, name)):
        return False
    terms = [{each.terms for each in side.calculated} for side in (draft, result)]
    return (terms[0] == terms[1] or result.record(name).terms != "scenario") and all(
        old.unit == new.unit and rounded(old.value, shown) == rounded(new.value, shown)
        for old, new in pairs
        for shown in [max(old.decimals, new.decimals)]
    )


def _has_new_figures(then: Peer | None, now: Peer) -> bool:
    """A derived figure may move with the method alone."""
    given = (then.figures.keys() & now.figures.keys()) - {*then.derived, *now.derived} if then else set()
    return any(then and _kept(then.figures[key]) != _kept(now.figures[key]) for key in given)


def _estimates(result: Result, name: str) -> Iterator[tuple[object, set[str | None], object]]:
    """What each part asks of its files, their checksums, and the answer."""
    for part in _parts(result, name):
        if series := part.series:
            asked: object = (series.name, series.measure, series.statistic, series.start, series.end)
            yield asked, {each.sha256 for each in series.files}, _kept(part.computed)
        elif cell := part.cell:
            yield cell.cell, {cell.sha256}, _kept(part.computed)
        elif table := part.table:
            asked = (table.table, table.column, table.row, table.statistic)
            yield asked, {result.inputs.get(file) for file in table.files}, _kept(part.computed)


def _has_new_data(draft: Result, result: Result, name: str) -> bool:
    old = list(_estimates(draft, name))
    for asked, files, value in _estimates(result, name):
        alike = [each for each in old if each[0] == asked]
        if alike and all(files != each[1] and value != each[2] for each in alike):
            return True
    return False


def _new_windows(draft: Result, result: Result) -> Iterator[NewWindow]:
    for name in result.records:
        old, new = (
            {(part.series.start, part.series.end) for part in _parts(each, name) if part.series}
            for each in (draft, result)
        )
        if len(old) == len(new) == 1 and old != new:
            yield NewWindow(name, *old, *new)
    then, now = (each.peers.betas if each.peers else None for each in (draft, result))
    if then and now and (then.start, then.end) != (now.start, now.end):
        yield NewWindow(None, (then.start, then.end), (now.start, now.end))


def _support(result: Result) -> list[object]:
    """Licensed data is not stored, so it cannot be compared."""
    tables = [
        column.cells for each in result.tables.values() for column in each.columns.values() if not column.licensed
    ]
    return [
        [{row.name: {key: _kept(v) for key, v in row.figures.items()} for row in e.rows} for e in result.comparisons],
        [(each.year, each.value) for each in result.history if not each.is_current],
        [list(map(_kept, cells)) for cells in tables if any(isinstance(cell, Decimal) for cell in cells)],
        [[(day, _kept(v)) for day, v in each.observations] for each in result.series.values() if not each.licensed],
    ]
