"""What a text can do with named tables and series: name a cell or a statistic, and call for a table or a chart."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal

from markupsafe import Markup, escape

from reportgen.calculation.named_data import Supplier
from reportgen.case.named.columns import find_column, rows_named, with_summary
from reportgen.case.named.library import SUPPLIED, table_of_series
from reportgen.case.named.records import DataColumn, NamedTable
from reportgen.document.exhibits import data_charts
from reportgen.document.exhibits.chart import DataChart, Level
from reportgen.document.exhibits.data_captions import caption, scatter_caption, table_caption
from reportgen.document.exhibits.data_charts import Wishes
from reportgen.document.exhibits.data_tables import (
    cell_text,
    data_table,
    statistic_decimals,
    statistic_text,
)
from reportgen.document.exhibits.table import Table
from reportgen.document.figures import LiveFigure
from reportgen.document.own_text.sandbox import Mistake, Name, pick
from reportgen.document.view import View
from reportgen.document.vocabulary import TABLE_STATISTICS
from reportgen.errors import InputError, suggestion
from reportgen.language.language import plain
from reportgen.model.units import Unit

CHART_KINDS = ("bars", "lines", "scatter")
NumberMaker = Callable[[Decimal, Unit, int], Name]


def _listed(given: object) -> list[object]:
    return [] if given is None else list(given) if isinstance(given, list) else [given]


def _words(given: object) -> list[str]:
    if any(not isinstance(each, str | int) for each in _listed(given)):
        raise Mistake('a name of a table, a row or a column stands in quotes, as in "gearing".')
    return [str(each) for each in _listed(given)]


def title_of(given: object) -> Markup:
    if not isinstance(given, str | None):
        raise Mistake('a title is one text in quotes, as in title="Credit spreads".')
    return escape(given or "")


class DataNames:
    def __init__(self, view: View) -> None:
        self._view, self._result = view, view.result

    def has(self, name: object) -> bool:
        return isinstance(name, list) or (
            isinstance(name, str) and (name in self._result.tables or name in self._result.series)
        )

    def _table(self, given: object) -> NamedTable:
        result, names = self._result, _words(given)
        try:
            if len(names) == 1 and names[0] in result.tables:
                return result.tables[names[0]]
            if len(names) == 1 and names[0] in SUPPLIED:
                return Supplier(result).table(names[0], "")
            known = {**result.series, **({} if len(names) > 1 else dict.fromkeys([*result.tables, *SUPPLIED]))}
            series = {name: result.series[pick(name, known, "table or series")] for name in names or [""]}
            table = table_of_series(series, "")
        except InputError as error:
            raise Mistake(error.problems[0].message) from None
        return table.model_copy(update={"columns": {key: with_summary(each) for key, each in table.columns.items()}})

    def _key(self, table: NamedTable, name: str) -> str:
        if not (key := find_column(table.columns, name)):
            raise Mistake(f'the table has no column "{name}". {suggestion(name, table.columns)}')
        return key

    def _figures(
        self, table: NamedTable, given: object, option: str, besides: Sequence[DataColumn] = ()
    ) -> list[DataColumn]:
        """The named columns, or else all that hold figures."""
        named = [table.columns[self._key(table, name)] for name in _words(given)]
        columns = named or [
            each for each in table.columns.values() if each.summary and all(each is not b for b in besides)
        ]
        if not columns or any(
            not each.summary or any(isinstance(cell, tuple) for cell in each.cells) for each in columns
        ):
            raise Mistake(f'a chart needs one figure in each cell. Name such a column with {option}="...".')
        if len({each.unit for each in columns}) > 1:
            raise Mistake(
                f'rates and plain numbers cannot share an axis. Name columns of one kind with {option}=["...", "..."].'
            )
        return columns

    def _rows(self, table: NamedTable, given: object) -> list[int]:
        if not (rows := rows_named(table.columns, names := _words(given))):
            labels = sorted(
                {str(cell) for each in table.columns.values() if each.holds != "figures" for cell in each.cells}
            )
            raise Mistake(f'the table has no row "{", ".join(names)}". {suggestion(" ".join(names[:1]), labels)}')
        return rows

    def _highlighted(self, table: NamedTable, given: object) -> set[int]:
        return {row for each in _listed(given) for row in self._rows(table, each)}

    def cell(self, number: NumberMaker, table: object, row: object, column: object) -> Name:
        found = self._table(table)
        own, rows = found.columns[self._key(found, " ".join(_words(column)))], self._rows(found, row)
        if len(rows) > 1:
            raise Mistake(f'{len(rows)} rows have that name. Name the row by more, as in ["Norway", 2025].')
        if (value := own.cells[rows[0]]) is None:
            raise Mistake("that cell is empty. Name another, or fill it in.")
        return (
            number(value, own.unit, own.decimals)
            if isinstance(value, Decimal)
            else Name(cell_text(self._view, found, own, value))
        )

    def statistic(self, number: NumberMaker, table: object, column: object, statistic: object) -> Name:
        found = self._table(table)
        own, name = (
            found.columns[self._key(found, " ".join(_words(column)))],
            pick(statistic, TABLE_STATISTICS, "statistic"),
        )
        if name == "count":
            return Name(self._view.formats.number(sum(cell is not None for cell in own.cells)))
        if name not in own.summary:
            raise Mistake(f"that column has too few figures for a {name}. Name another.")
        return number(own.summary[name], own.unit, statistic_decimals(own, name))

    def _title(
        self, title: object, table: NamedTable, naming: Sequence[DataColumn], values: Sequence[DataColumn]
    ) -> Markup:
        own = title_of(title) or self._view.language.name(table.title)
        return own or table_caption(self._view, table, naming, values)

    def table(self, name: object, columns: object, highlight: object, title: object, transpose: object) -> Table:
        found = self._table(name)
        keys = [self._key(found, each) for each in _words(columns)] or list(found.columns)
        shown = [found.columns[key] for key in keys]
        if not isinstance(transpose, bool):
            raise Mistake("write transpose=true, without quotes.")
        values = [each for each in shown if each.holds == "figures" or each.pivoted] or shown[1:] or shown
        words = self._title(title, found, [each for each in shown if each.holds != "figures"], values)
        return data_table(self._view, found, keys, words, self._highlighted(found, highlight), transpose)

    def _references(self, given: object, unit: Unit, columns: Sequence[DataColumn]) -> tuple[Level, ...]:
        view, levels = self._view, []
        for each in _listed(given):
            live = each.subject if isinstance(each, Name) else None
            if isinstance(live, LiveFigure) and (live.quantity.unit == "percent") == (unit == "percent"):
                levels.append(Level(float(live.quantity.value), f"{plain(live.label)} {plain(each.shown)}"))  # type: ignore[attr-defined]
            elif isinstance(each, str) and len(columns) == 1 and each in ("mean", "median"):
                label = plain(view.language.say(TABLE_STATISTICS[each]))
                levels.append(
                    Level(float(columns[0].summary[each]), f"{label} {statistic_text(view, columns[0], each)}")
                )
            else:
                raise Mistake(
                    'a reference is a figure in the same unit, such as rate, or one column\'s "mean" or "median".'
                )
        return tuple(levels)

    def chart(self, kind: str, of: object, options: dict[str, object]) -> DataChart:
        allowed = {"bars": ("values", "labels"), "lines": ("x", "values", "by"), "scatter": ("x", "y", "labels")}[kind]
        known = [*allowed, "title", "highlight", "reference", "id"]
        for option in sorted(options.keys() - known):
            raise Mistake(f'a chart of {kind} has no option "{option}". {suggestion(option, known)}')
        names, result = _words(of), self._result
        if kind == "lines" and names and all(name in result.series and name not in result.tables for name in names):
            return self._lines_of_series(names, options)
        table = self._table(of)
        chart = self._lines(table, options) if kind == "lines" else self._of_rows(kind, table, options)
        return replace(chart, is_licensed=any(each.licensed for each in table.columns.values()))

    def _lines_of_series(self, names: list[str], options: dict[str, object]) -> DataChart:
        series = [self._result.series[name] for name in names]
        if len({each.unit for each in series}) > 1:
            raise Mistake("rates and plain numbers cannot share an axis. Draw them in a chart each.")
        columns = self._figures(self._table(names), None, "values") if len(names) == 1 else []
        for option in sorted(options.keys() & {"x", "values", "by"}):
            raise Mistake(f"series are drawn over their dates, so {option} has no effect. Remove it.")
        labels = [self._view.language.name(each.label) for each in series]
        years = [each.observations[end][0].year for each in series for end in (0, -1)]
        title = title_of(options.get("title")) or caption(self._view, labels, "date", years)
        strong = [
            names.index(pick(name, dict.fromkeys(names), "series in this chart"))
            for name in _words(options.get("highlight"))
        ]
        wishes = Wishes(title, self._references(options.get("reference"), series[0].unit, columns), strong)
        return replace(
            data_charts.lines_of_series(self._view, series, wishes), is_licensed=any(each.licensed for each in series)
        )

    def _of_rows(self, kind: str, table: NamedTable, options: dict[str, object]) -> DataChart:
        named = [table.columns[self._key(table, name)] for name in _words(options.get("labels"))]
        naming = named or _telling_apart(table)
        if kind == "scatter" and not (len(_words(options.get("x"))) == len(_words(options.get("y"))) == 1):
            raise Mistake('a scatter needs a column for each axis, as in x="gearing", y="asset_beta".')
        across = self._figures(table, options["x"], "x") if kind == "scatter" else []
        option = "y" if across else "values"
        values = self._figures(table, options.get(option), option, naming)
        references = self._references(options.get("reference"), values[0].unit, values)
        wishes = Wishes(
            self._title(options.get("title"), table, naming, values)
            if not across or options.get("title") or table.title
            else scatter_caption(self._view, table, across[0], values[0]),
            references,
            self._highlighted(table, options.get("highlight")),
        )
        if not across:
            return data_charts.bars(self._view, table, naming, values, wishes)
        if all(None in pair for pair in zip(across[0].cells, values[0].cells, strict=True)):
            raise Mistake("no row has both figures. Name other columns.")
        return data_charts.scatter(self._view, table, naming, across[0], values[0], wishes)

    def _lines(self, table: NamedTable, options: dict[str, object]) -> DataChart:
        x, by = (
            next((table.columns[self._key(table, name)] for name in _words(options.get(key))), None)
            for key in ("x", "by")
        )
        x = x or next((each for each in table.columns.values() if each.holds in ("dates", "years")), None)
        if not x or x.holds == "text" or any(isinstance(cell, tuple) for cell in x.cells):
            raise Mistake('lines run over dates, years or figures. Name such a column with x="...".')
        values = self._figures(table, options.get("values"), "values", [x, *filter(None, [by])])
        places = Counter(zip(x.cells, by.cells if by else x.cells, strict=True))
        if any(count > 1 and key[0] is not None for key, count in places.items()):
            raise Mistake(
                f'several rows have the same {x.header}. Name the column that tells them apart with by="...".'
            )
        if not any(
            a is not None and b is not None for each in values for a, b in zip(x.cells, each.cells, strict=True)
        ):
            raise Mistake("no row has both figures. Name other columns.")
        wanted = options.get("highlight")
        keys = [key for each in values for key, own in table.columns.items() if own is each]
        strong = (
            self._highlighted(table, wanted)
            if by
            else [keys.index(pick(self._key(table, name), dict.fromkeys(keys), "line")) for name in _words(wanted)]
        )
        references = self._references(options.get("reference"), values[0].unit, values)
        wishes = Wishes(self._title(options.get("title"), table, [x, *filter(None, [by])], values), references, strong)
        return data_charts.lines_of_table(self._view, table, x, values, by, wishes)


def _telling_apart(table: NamedTable) -> list[DataColumn]:
    """The first columns of names, as many as it takes to tell the rows apart."""
    columns = [each for each in table.columns.values() if each.holds != "figures"] or [
        next(iter(table.columns.values()))
    ]
    counts = range(1, len(columns) + 1)
    return columns[
        : next(
            (n for n in counts if len(set(zip(*(each.cells for each in columns[:n]), strict=True))) == table.height), 1
        )
    ]
