"""Bars, lines and a scatter of any named table or series."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from markupsafe import Markup

from reportgen.case.named.library import joined
from reportgen.case.named.records import DataColumn, NamedSeries, NamedTable
from reportgen.document.exhibits.chart import (
    Axis,
    Bar,
    Bars,
    DataChart,
    Dot,
    Dots,
    Group,
    GroupedBars,
    Level,
    Line,
    Lines,
)
from reportgen.document.exhibits.data_tables import cell_text, column_label
from reportgen.document.provenance import source_note
from reportgen.document.view import View
from reportgen.language.language import plain

_MOST_DESCRIBED = 8


@dataclass(frozen=True)
class Wishes:
    """What a text may ask of any chart."""

    title: Markup
    references: tuple[Level, ...]
    # Rows of a table, or positions among series.
    highlighted: Collection[int]


def _text(view: View, table: NamedTable, column: DataColumn, row: int) -> str:
    return plain(cell_text(view, table, column, column.cells[row]))


def _row_names(view: View, table: NamedTable, naming: Sequence[DataColumn]) -> list[str]:
    return [
        ", ".join(_text(view, table, each, row) for each in naming if each.cells[row] is not None)
        for row in range(table.height)
    ]


def _with_references(view: View, alt: Markup, wishes: Wishes) -> Markup:
    return Markup(" ").join([alt, *(Markup("{}.").format(each.text) for each in wishes.references)])


def _extremes(view: View, table: NamedTable, column: DataColumn, names: Sequence[str]) -> Markup:
    rows = sorted((cell, row) for row, cell in enumerate(column.cells) if isinstance(cell, Decimal))
    (_, lowest), (_, highest) = rows[0], rows[-1]
    return view.language.say(
        "{name}: from {low} ({lowest}) to {high} ({highest}).",
        name=column_label(view, table, column),
        low=_text(view, table, column, lowest),
        lowest=names[lowest],
        high=_text(view, table, column, highest),
        highest=names[highest],
    )


def bars(
    view: View, table: NamedTable, naming: Sequence[DataColumn], values: Sequence[DataColumn], wishes: Wishes
) -> DataChart:
    names, groups = _row_names(view, table, naming), []
    for row, name in enumerate(names):
        levels = [
            Level(float(cell), _text(view, table, each, row)) if isinstance(cell := each.cells[row], Decimal) else None
            for each in values
        ]
        groups += [Group(name, tuple(levels), row in wishes.highlighted)] if any(levels) else []
    legend = tuple(plain(column_label(view, table, each)) for each in values)
    single = tuple(Bar(group.label, 0, *level, group.is_strong) for group in groups if (level := group.values[0]))
    shape = (
        GroupedBars(tuple(groups), legend, wishes.references)
        if len(values) > 1
        else Bars(single, references=wishes.references)
    )
    alt = Markup(" ").join(_extremes(view, table, each, names) for each in values[:_MOST_DESCRIBED])
    return DataChart(
        wishes.title,
        _with_references(view, alt, wishes),
        shape,
        tuple(source_note(view, table.source)),
        values[0].unit == "percent",
    )


def scatter(
    view: View, table: NamedTable, naming: Sequence[DataColumn], x: DataColumn, y: DataColumn, wishes: Wishes
) -> DataChart:
    names = _row_names(view, table, naming)
    cells: list[tuple[Any, Any]] = list(zip(x.cells, y.cells, strict=True))
    dots = tuple(
        Dot(names[row], float(across), float(up), row in wishes.highlighted)
        for row, (across, up) in enumerate(cells)
        if across is not None and up is not None
    )
    drawn = [
        each.with_(cells=tuple(None if None in pair else pair[at] for pair in cells)) for at, each in enumerate((x, y))
    ]
    axes = [Axis(plain(column_label(view, table, each)), each.unit) for each in (x, y)]
    alt = Markup(" ").join(_extremes(view, table, each, names) for each in drawn)
    shape = Dots(dots, view.formats, axes[0], axes[1], wishes.references)
    return DataChart(
        wishes.title,
        _with_references(view, alt, wishes),
        shape,
        tuple(source_note(view, table.source)),
        y.unit == "percent",
    )


def _course(view: View, label: str, ends: Sequence[tuple[str, str]]) -> Markup:
    (first, start), (last, end) = ends
    return view.language.say(
        "{name}: from {low} ({lowest}) to {high} ({highest}).",
        name=label,
        low=start,
        lowest=first,
        high=end,
        highest=last,
    )


def lines_of_table(
    view: View, table: NamedTable, x: DataColumn, values: Sequence[DataColumn], by: DataColumn | None, wishes: Wishes
) -> DataChart:
    groups: dict[str, list[int]] = defaultdict(list)
    across: Sequence[Any] = x.cells
    for row in sorted((row for row, cell in enumerate(across) if cell is not None), key=across.__getitem__):
        groups[_text(view, table, by, row) if by else ""].append(row)
    lines, sentences = [], []
    for position, column in enumerate(values):
        for name, rows in groups.items():
            if not (rows := [row for row in rows if column.cells[row] is not None]):
                continue
            own = plain(column_label(view, table, column)) if len(values) > 1 or not by else ""
            label = ", ".join(filter(None, (name, own)))
            up: Sequence[Any] = column.cells
            points = tuple((across[row] if x.holds == "dates" else float(across[row]), float(up[row])) for row in rows)
            is_strong = rows[0] in wishes.highlighted if by else position in wishes.highlighted
            lines.append(Line(label, points, is_strong))
            ends = [(_text(view, table, x, row), _text(view, table, column, row)) for row in (rows[0], rows[-1])]
            sentences.append(_course(view, label, ends))
    x_label = plain(column_label(view, table, x)) + " (%)" * (x.unit == "percent") if x.holds == "figures" else ""
    shape = Lines(
        tuple(lines), view.formats, values[0].unit == "percent", references=wishes.references, x_label=x_label
    )
    alt = _with_references(view, Markup(" ").join(sentences[:_MOST_DESCRIBED]), wishes)
    return DataChart(wishes.title, alt, shape, tuple(source_note(view, table.source)), shape.is_percent)


def _how_derived(view: View, series: NamedSeries) -> Markup | None:
    say, counted = view.language.say, view.language.counted
    if series.kind == "forward":
        short, long = series.years
        return say("A forward rate runs from year {short} to year {long}.", short=short, long=long)
    if series.kind == "rolling_mean":
        return counted("A rolling mean covers {count} year.", "A rolling mean covers {count} years.", series.years[0])
    if series.kind == "rolling_volatility":
        return counted(
            "Volatility is the yearly standard deviation of returns over {count} year.",
            "Volatility is the yearly standard deviation of returns over {count} years.",
            series.years[0],
        )
    if series.kind == "asset_beta":
        return say("Asset betas are unlevered with the gearing in the peer table, at every date.")
    return None


def lines_of_series(view: View, series: Sequence[NamedSeries], wishes: Wishes) -> DataChart:
    lines, sentences = [], []
    for position, each in enumerate(series):
        label = plain(view.language.name(each.label))
        points: tuple[tuple[date, float], ...] = tuple((day, float(value)) for day, value in each.observations)
        lines.append(Line(label, points, position in wishes.highlighted))
        ends = [
            (view.formats.period(day, each.frequency), view.formats.value(value, each.unit, 2))
            for day, value in (each.observations[0], each.observations[-1])
        ]
        sentences.append(_course(view, label, ends))
    notes = [*filter(None, (_how_derived(view, each) for each in series))]
    notes += source_note(view, joined(each.source for each in series))
    shape = Lines(tuple(lines), view.formats, series[0].unit == "percent", references=wishes.references)
    alt = _with_references(view, Markup(" ").join(sentences[:_MOST_DESCRIBED]), wishes)
    return DataChart(wishes.title, alt, shape, tuple(dict.fromkeys(notes)), shape.is_percent)
