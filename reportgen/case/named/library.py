"""Makes each named table and series once, after those that it is made from."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from functools import partial
from typing import Any, Protocol

from reportgen.case.data_effort import DataEffort
from reportgen.case.named import series as derive
from reportgen.case.named.columns import find_column
from reportgen.case.named.files import FileTable, read_columns
from reportgen.case.named.keys import NamedSeriesKeys, TableKeys
from reportgen.case.named.records import DataColumn, NamedSeries, NamedTable
from reportgen.case.named.steps import Steps
from reportgen.errors import InputError, refusal, suggestion
from reportgen.model.expression import names_in, parse
from reportgen.model.units import Unit
from reportgen.model.values import Text, in_any_language
from reportgen.reading.dates import DAYS
from reportgen.reading.numbers import in_percent
from reportgen.reading.series import Series, read_series
from reportgen.reading.window import cut

# Tables that the calculation supplies.
SUPPLIED = ("peers", "betas")


class NeedsTheResult(Exception):
    """It draws on the calculation, so it is made after that, and no parameter can draw on it."""


class Calculated(Protocol):
    def table(self, name: str, place: str) -> NamedTable: ...

    def rolling(self, keys: NamedSeriesKeys, place: str) -> dict[str, Any]:
        """Fields of a `NamedSeries`."""

    def figure(self, name: str, place: str) -> tuple[Decimal, Unit] | None: ...


class Library:
    def __init__(
        self,
        tables: Mapping[str, TableKeys],
        series: Mapping[str, NamedSeriesKeys],
        read: Callable[[str, str], bytes],
        places: Callable[..., str],
        is_licensed: Callable[[str | None, bool], bool],
    ) -> None:
        """`read` takes a file's name and the place that names it.

        `is_licensed` takes a file and what its keys say.
        """
        self._keys: dict[str, Mapping[str, Any]] = {"tables": tables, "series": series}
        self._read, self._places, self._is_licensed = read, places, is_licensed
        self._open: list[tuple[str, str]] = []
        self._effort = DataEffort()
        self.calculated: Calculated | None = None
        self.tables: dict[str, NamedTable] = {}
        self.series: dict[str, NamedSeries] = {}
        # As the files have them, for the review.
        self.read_tables: dict[str, FileTable] = {}
        self.read_series: dict[str, Series] = {}

    def _result(self) -> Calculated:
        if not self.calculated:
            raise NeedsTheResult
        return self.calculated

    @contextmanager
    def _making(self, kind: str, name: str, place: str) -> Iterator[Any]:
        if name not in self._keys[kind]:
            known = [*self._keys[kind], *SUPPLIED * (kind == "tables")]
            raise refusal(place, f'there is no "{name}" under [{kind}]. {suggestion(name, known)}')
        if (kind, name) in self._open:
            cycle = " -> ".join([*(each for _, each in self._open[self._open.index((kind, name)) :]), name])
            raise refusal(place, f"{name} is made from itself, in a cycle: {cycle}. Read one of them from a file.")
        self._open.append((kind, name))
        try:
            yield self._keys[kind][name]
        finally:
            self._open.pop()

    def table(self, name: str, place: str) -> NamedTable:
        if name in SUPPLIED and (name not in self._keys["tables"] or ("tables", name) in self._open):
            return self._result().table(name, place)
        if name not in self.tables:
            with self._making("tables", name, place) as keys:
                self.tables[name] = self._table(name, keys, partial(self._places, "tables", name))
        return self.tables[name]

    def _table(self, name: str, keys: TableKeys, place: Callable[..., str]) -> NamedTable:
        if keys.file:
            if name not in self.read_tables:
                self.read_tables[name] = read_columns(self._read(keys.file, place("file")), keys, place)
            base = NamedTable(files=(keys.file,), columns=self.read_tables[name].columns)
        elif keys.origin:
            base = self.table(keys.origin, place("from"))
        else:
            base = table_of_series(
                {each: self.one_series(each, place("series")) for each in keys.series}, place("series")
            )
        is_licensed = self._is_licensed(keys.file, keys.licensed)
        columns = {key: each.with_(licensed=each.licensed or is_licensed) for key, each in base.columns.items()}
        steps = Steps(keys, place, lambda figure: self._result().figure(figure, place("formulas")), is_licensed)
        rows = max((len(each.cells) for each in columns.values()), default=0)
        self._effort.add(rows, len(columns), keys.formulas.values(), place())
        columns = steps.apply(columns)
        return NamedTable(
            title=keys.title,
            source=keys.source or base.source,
            files=base.files,
            names={**base.names, **keys.names},
            summary=keys.summary,
            correlation_with=find_column(columns, keys.correlation_with) if keys.correlation_with else None,
            columns=columns,
        )

    def one_series(self, name: str, place: str) -> NamedSeries:
        if name not in self.series:
            with self._making("series", name, place) as keys:
                self.series[name] = self._series(name, keys, self._places("series", name))
        return self.series[name]

    def _series(self, name: str, keys: NamedSeriesKeys, place: str) -> NamedSeries:
        fields = (
            self._result().rolling(keys, place)
            if keys.betas
            else self._from_file(name, keys, place)
            if keys.file
            else self._derived(keys, place)
        )
        if not (observations := tuple(fields["observations"])):
            raise refusal(place, "the series has no observation. Check how far back the data that it needs reaches.")
        try:
            observations = cut(Series("", name, "", fields["frequency"], None, observations), *keys.window).observations
        except InputError as error:
            files = f" Its data is in {', '.join(fields['files'])}." if fields.get("files") else ""
            raise refusal(place, error.problems[0].message + files) from None
        if keys.frequency and DAYS[keys.frequency] < DAYS[fields["frequency"]]:
            raise refusal(
                place, f"the data is {fields['frequency']}, so it has no {keys.frequency} values. Remove frequency."
            )
        if keys.frequency:
            observations = derive.one_for_each(observations, keys.frequency, keys.sampling)
            fields["frequency"] = keys.frequency
        is_licensed = self._is_licensed(keys.file, keys.licensed or fields.get("licensed", False))
        own = {"label": keys.label, "source": keys.source or fields.get("source"), "licensed": is_licensed}
        return NamedSeries(**fields | own | {"observations": observations})

    def _from_file(self, own_name: str, keys: NamedSeriesKeys, place: str) -> dict[str, Any]:
        name = str(keys.file)
        found = read_series(self._read(name, place), name, keys.select, keys.settings, keys.unit == "%")
        self.read_series[own_name] = found
        self._effort.add(len(found.observations), 1, (), place)
        if keys.unit and found.unit and keys.unit != found.unit:
            raise refusal(place, f'unit is "{keys.unit}", but {name} says {found.unit}. Remove unit.')
        if not (unit := found.unit or keys.unit):
            raise refusal(place, f'{name} does not say what "{found.name}" is in. Add unit = "%", "bp" or "number".')
        observations = [
            (day, value if unit == "number" else in_percent(value, unit)) for day, value in found.observations
        ]
        own = "number" if unit == "number" else "percent"
        return {"files": (name,), "unit": own, "frequency": found.frequency, "observations": observations}

    def _derived(self, keys: NamedSeriesKeys, place: str) -> dict[str, Any]:
        if rolling := keys.rolling_mean or keys.rolling_volatility:
            of = self.one_series(rolling.of, place)
            fields = {
                "years": (rolling.years,),
                "frequency": max(of.frequency, "monthly", key=DAYS.__getitem__),
                "licensed": of.licensed and bool(keys.rolling_mean),
                **_provenance({"": of}),
            }
            if keys.rolling_mean:
                return fields | {
                    "kind": "rolling_mean",
                    "unit": of.unit,
                    "observations": derive.rolling_mean(of, rolling.years),
                }
            return fields | {
                "kind": "rolling_volatility",
                "unit": "percent",
                "observations": derive.rolling_volatility(of, rolling.years, place),
            }
        if forward := keys.forward:
            names, years = (
                {"short": forward.short.of, "long": forward.long.of},
                (forward.short.years, forward.long.years),
            )
            text, fields = derive.forward_formula(*years), {"kind": "forward", "years": years}
        elif keys.spread:
            names, text = dict(zip(("first", "second"), keys.spread, strict=True)), "first - second"
            fields = {"kind": "formula", "formula": " - ".join(keys.spread)}
        else:
            text = str(keys.formula)
            names, fields = {name: name for name in names_in(parse(text))}, {"kind": "formula", "formula": text}
        found = {operand: self.one_series(name, place) for operand, name in names.items()}
        self._effort.add(max((len(each.observations) for each in found.values()), default=0), 0, [text], place)
        units = {each.unit for each in found.values()}
        if not found or (keys.forward and units != {"percent"}) or (keys.spread and len(units) > 1):
            raise refusal(place, "it needs named series that are rates, or in one unit. Check their units.")
        unit = "number" if keys.unit == "number" or (not keys.unit and "percent" not in units) else "percent"
        return (
            fields
            | _provenance(found)
            | {
                "unit": unit,
                "frequency": next(iter(found.values())).frequency,
                "licensed": any(each.licensed for each in found.values()),
                "observations": derive.by_formula(text, found, unit, place),
            }
        )


def table_of_series(found: Mapping[str, NamedSeries], place: str) -> NamedTable:
    rows = derive.side_by_side(found, place)
    is_yearly = all(each.frequency == "yearly" for each in found.values())
    dates = DataColumn(header="Date", holds="dates", meaning="date", cells=tuple(day for day, _ in rows))
    years = DataColumn(header="Year", holds="years", meaning="year", cells=tuple(day.year for day, _ in rows))
    columns = {"year": years} if is_yearly else {"date": dates}
    for name, each in found.items():
        if name in ("date", "year"):
            raise refusal(place, f'a table of series has its own column "{name}". Give the series another name.')
        cells = tuple(values.get(name) for _, values in rows)
        columns[name] = DataColumn(
            header=name,
            holds="figures",
            unit=each.unit,
            decimals=2,
            label=each.label,
            licensed=each.licensed,
            cells=cells,
        )
    return NamedTable(columns=columns, **_provenance(found))


def _provenance(series: Mapping[str, NamedSeries]) -> dict[str, Any]:
    files = tuple(dict.fromkeys(file for each in series.values() for file in each.files))
    return {"files": files, "source": joined(each.source for each in series.values())}


def joined(sources: Iterable[Text | None]) -> Text | None:
    """Each source once, in every language that one of them has."""
    given = [each for each in sources if each]

    def in_language(code: str) -> str:
        versions = (each.get(code) or in_any_language(each) if isinstance(each, dict) else each for each in given)
        return "; ".join(dict.fromkeys(part for version in versions for part in version.split("; ")))

    languages = dict.fromkeys(code for each in given if isinstance(each, dict) for code in each)
    return {code: in_language(code) for code in languages} or in_language("") or None
