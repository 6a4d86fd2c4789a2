"""What the calculation supplies to named tables and series: the peers, the runs of betas and the case's own figures."""

import copy
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from reportgen.calculation.beta_runs import BetaRun, asset_beta, beta_runs, run_of
from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.headers import meaning_of
from reportgen.case.named.columns import find_column, with_summary
from reportgen.case.named.keys import NamedSeriesKeys, made_from
from reportgen.case.named.library import joined
from reportgen.case.named.records import DataColumn, NamedTable
from reportgen.errors import Problems, refusal, suggestion
from reportgen.model.arithmetic import mean, tidied
from reportgen.model.quantities import QUANTITIES
from reportgen.model.units import Unit
from reportgen.model.values import FrozenDict

# The run that the peers' own betas come from.
OWN_RUN = "peers"
_OF_A_FIT = ("standard_error", "r_squared", "correlation", "relative_risk")


def with_named_data(case: Case, result: Result) -> Result:
    result = result.model_copy(update={"beta_runs": FrozenDict(beta_runs(case, result.peers, _constants(result)))})
    library, problems = copy.copy(case.library), Problems()
    library.tables, library.series, library.calculated = dict(library.tables), dict(library.series), Supplier(result)
    found: dict[str, dict[str, Any]] = {"series": {}, "tables": {}}
    for kind, make in ("series", library.one_series), ("tables", library.table):
        for name in getattr(case.spec, kind):
            with problems.gathering():
                found[kind][name] = make(name, case.places(kind, name))
    problems.raise_any()
    return result.model_copy(update={kind: FrozenDict(each) for kind, each in found.items()})


def timed_filters(case: Case) -> Iterator[tuple[str, str]]:
    """Each table and column with a condition on years or dates. It needs no result, so a heading may have to tell."""
    library = case.library
    for name, keys in case.spec.tables.items():
        read, origin = library.read_tables.get(name), library.tables.get(str(keys.origin))
        chain = [
            library.read_tables[each]
            for _, each in made_from(case.spec.tables, {}, "tables", name)
            if each in library.read_tables
        ]
        columns = read.columns if read else origin.columns if origin else chain[0].columns if chain else {}
        for column in keys.where:
            key = find_column(columns, column)
            if columns[key].holds in ("years", "dates") if key else column in ("year", "date"):
                yield name, column


def _constants(result: Result) -> dict[str, Decimal]:
    quantities = result.calculated[0].quantities
    own = {name: quantities[name].value for name in ("debt_beta", "tax_rate") if name in quantities}
    return {"debt_beta": QUANTITIES["debt_beta"].default or Decimal(0)} | own


def _text(header: str, cells: list[Any]) -> DataColumn:
    return DataColumn(header=header, holds="text", meaning=header, cells=tuple(cells))


class Supplier:
    def __init__(self, result: Result) -> None:
        self._result = result

    def runs(self) -> dict[str, BetaRun]:
        group, own = self._result.peers, {}
        if group and group.betas:
            fits = {peer.name: peer.regression for peer in group.included if peer.regression}
            own[OWN_RUN] = run_of(None, group.betas, fits, group, _constants(self._result))
        return own | self._result.beta_runs

    def table(self, name: str, place: str) -> NamedTable:
        if not self._result.peers or (name == "betas" and not self.runs()):
            raise refusal(place, f"this case has no {name}. Add [peers]{' and [peers.betas]' * (name == 'betas')}.")
        table = self._peers() if name == "peers" else self._betas()
        return table.model_copy(update={"columns": {key: with_summary(each) for key, each in table.columns.items()}})

    def _peers(self) -> NamedTable:
        group = self._result.peers
        assert group
        columns = {"name": _text("company", [peer.name for peer in group.included])}
        for key, own in group.columns.items():
            if own.shown is False:
                continue
            cells = tuple((peer.figures if own.unit else peer.texts).get(key) for peer in group.included)
            columns[key] = DataColumn(
                header=own.header,
                holds="figures" if own.unit else "text",
                unit=own.unit or "number",
                decimals=own.decimals,
                label=own.label,
                meaning=meaning_of(key),
                cells=cells,
            )
        return NamedTable(source=group.source, files=(group.file,), columns=columns)

    def _betas(self) -> NamedTable:
        """One row for each company in each run, with those of the peer table's columns that are not betas."""
        runs = self.runs()
        rows = [
            (key, name, fit, run.asset_betas.get(name)) for key, run in runs.items() for name, fit in run.fits.items()
        ]
        figures: dict[str, list[Any]] = {
            "raw_beta": [fit.beta for _, _, fit, _ in rows],
            "asset_beta": [row[3] for row in rows],
        }
        figures |= {key: [getattr(fit, key) for _, _, fit, _ in rows] for key in _OF_A_FIT}
        columns = {"name": _text("company", [row[1] for row in rows]), "run": _text("run", [row[0] for row in rows])}
        for key, cells in figures.items():
            columns[key] = DataColumn(header=key, holds="figures", decimals=2, meaning=key, cells=tuple(cells))
        peers = self._peers().columns
        positions = {name: at for at, name in enumerate(peers["name"].cells)}
        for key, own in peers.items():
            if key not in (*columns, "equity_beta"):
                columns[key] = own.with_(cells=tuple(own.cells[positions[row[1]]] for row in rows))
        return NamedTable(
            source=joined(run.method.source for run in runs.values()),
            names={key: run.label for key, run in runs.items() if run.label},
            columns=columns,
        )

    def rolling(self, keys: NamedSeriesKeys, place: str) -> dict[str, Any]:
        runs, group, name = self.runs(), self._result.peers, str(keys.betas)
        if name not in runs or not group:
            raise refusal(place, f'there is no run of betas "{name}". {suggestion(name, runs)}')
        if not (years := runs[name].method.rolling_years):
            raise refusal(place, f'the run "{name}" has no rolling betas. Add rolling_years to it.')
        if keys.peer and keys.peer not in runs[name].fits:
            raise refusal(
                place, f'the run "{name}" has no peer "{keys.peer}". {suggestion(keys.peer, runs[name].fits)}'
            )
        peers = [peer for peer in group.included if peer.name in runs[name].fits and keys.peer in (None, peer.name)]
        by_day: dict[date, list[Decimal]] = defaultdict(list)
        for peer in peers:
            field = "rolling" if keys.measure.endswith("beta") else f"rolling_{keys.measure}"
            for day, value in getattr(runs[name].fits[peer.name], field):
                own = (
                    asset_beta(value, peer, group, _constants(self._result)) if keys.measure == "asset_beta" else value
                )
                if own is None:
                    raise refusal(place, f"{peer.name} has no gearing to unlever with. Add it to the peer table.")
                by_day[day].append(own)
        # A mean over changing companies would move when one joins.
        observations = [(day, tidied(mean(each))) for day, each in sorted(by_day.items()) if len(each) == len(peers)]
        fields = {"kind": keys.measure, "years": (years,), "source": runs[name].method.source}
        return fields | {"unit": "number", "frequency": "monthly", "observations": observations}

    def figure(self, name: str, place: str) -> tuple[Decimal, Unit] | None:
        scenario, _, own = name.rpartition(".")
        among = (
            [each for each in self._result.scenarios.values() if each.name == scenario]
            if scenario
            else self._result.deciding
        )
        found = {(each.quantities[own].value, each.quantities[own].unit) for each in among if own in each.quantities}
        if len(found) > 1:
            raise refusal(place, f"{own} differs between the scenarios. Name one, as in {among[0].name}.{own}.")
        return found.pop() if found else None
