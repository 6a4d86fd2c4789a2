"""Our figures beside those of other authorities, and beside our own earlier rates."""

from collections.abc import Sequence

from reportgen.calculation.peers import columns_of
from reportgen.calculation.quantity import Scenario
from reportgen.calculation.records import Comparison, HistoricRate, Peer, Rank
from reportgen.calculation.result import Result
from reportgen.case import peer_schema
from reportgen.case.schema import EarlierRate
from reportgen.case.tables import FigureTable
from reportgen.model.arithmetic import rounded
from reportgen.model.quantities import without_premium


def compare_abroad(spec: peer_schema.Comparison, table: FigureTable, deciding: Sequence[Scenario]) -> Comparison:
    scenario = next((each for each in deciding if each.terms == "nominal"), deciding[0])
    # Published tables are nominal unless a column says otherwise, so a real scenario meets only those that do.
    nominal_only = ("risk_free_rate", "cost_of_equity", "cost_of_debt", "wacc_pre_tax", "wacc_post_tax")
    ours = dict(scenario.quantities)
    if scenario.terms == "real":
        ours = {f"real_{name}" if name.startswith(nominal_only) else name: each for name, each in ours.items()}
    rows = tuple(Peer(name=row.name, figures=row.figures, texts=row.texts) for row in table.rows)
    columns = columns_of(table, spec, rows, {})
    ranks = {}
    for key, column in columns.items():
        if key in ours and column.statistics:
            decimals = max(column.decimals, ours[key].decimals)
            columns[key] = column.model_copy(update={"decimals": decimals})
            own, median = rounded(ours[key].value, decimals), rounded(column.statistics.median, decimals)
            others = [rounded(row.figures[key], decimals) for row in rows if key in row.figures]
            ranks[key] = Rank(
                ours=ours[key].value,
                rank=1 + sum(other > own for other in others),
                of=len(others) + 1,
                shared=own in others,
                against_median="above" if own > median else "below" if own < median else "equal",
            )
    return Comparison(
        file=spec.file,
        title=spec.title,
        source=spec.source,
        scenario=scenario.name,
        names=spec.names,
        columns=columns,
        rows=rows,
        ranks=ranks,
    )


def rate_history(stated: Sequence[EarlierRate], previous: Result | None, current: Result) -> tuple[HistoricRate, ...]:
    """Earlier rates come from the previous case only where they are the same kind of rate."""

    def own(result: Result, is_current: bool) -> list[HistoricRate]:
        several = len(result.deciding) > 1
        return [
            HistoricRate(
                year=result.decision.year,
                value=each.rate,
                label=each.label if several else None,
                scenario=each.name if several else None,
                is_current=is_current,
            )
            for each in result.deciding
        ]

    rates = [
        HistoricRate(year=each.year, value=each.value.value, label=each.label, source=each.source) for each in stated
    ]
    kinds = [
        {(without_premium(each.headline), each.terms) for each in result.deciding}
        for result in (current, previous)
        if result
    ]
    if previous and kinds[0] == kinds[1]:
        inherited = [*(each for each in previous.history if not each.is_current), *own(previous, False)]
        rates += [each for each in inherited if each.year not in {rate.year for rate in stated}]
    return (*sorted(rates, key=lambda rate: rate.year), *own(current, True)) if rates else ()
