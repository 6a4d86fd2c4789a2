"""Our figures beside those of other authorities."""

from reportgen.calculation.graph import Graph
from reportgen.calculation.peers import columns_of
from reportgen.calculation.records import Comparison, Peer, Rank
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.case import peer_schema
from reportgen.case.facts import Decision
from reportgen.case.tables import FigureTable, Row
from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import rounded
from reportgen.model.names import company_key
from reportgen.model.nodes import Node
from reportgen.model.quantities import NOMINAL_TWINS, QUANTITIES
from reportgen.model.record import Terms


def _like(result: Result, graph: Graph, scenario: Scenario, column: str, terms: Terms) -> Quantity | None:
    """Our quantity of the same kind as the column of a table in those terms."""
    record = result.records.get(column) or QUANTITIES.get(column)
    if not record:
        return None
    name: str | None = column
    if record.terms == "scenario" and terms != scenario.terms:
        name = record.real_twin if terms == "real" else None
    elif record.terms == "real" and scenario.terms == "real":
        name = NOMINAL_TWINS[column]
    if not name or name not in scenario.quantities:
        return None
    nodes = [(each.name, name) for each in result.counted_in(scenario, name)]
    return (
        scenario.quantities[name]
        if any(_is_ours(graph, node, (node[0], scenario.headline), result) for node in nodes)
        else None
    )


def _is_ours(graph: Graph, node: Node, rate: Node, result: Result) -> bool:
    """A parameter must be in use. A WACC or a cost must be the same calculation as one that is, on another basis."""
    scenario, rule = result.scenarios[node[0]], graph.rules[node]
    if rule.record.family and node[1] not in scenario.stated:
        return graph.restates(rate, node)
    derived = rule.quantity.is_derived and all(name in scenario.in_use for name in rule.operands)
    return node[1] in scenario.in_use or derived


def own_rows(table: FigureTable, decision: Decision) -> list[Row]:
    """A survey often lists the authority itself, which is none of the others. A table of nothing else is kept."""
    texts = filter(None, (decision.authority, decision.short_name))
    names = {company_key(name) for text in texts for name in ([text] if isinstance(text, str) else text.values())}
    found = [row for row in table.rows if company_key(row.name) in names]
    return found if len(found) < len(table.rows) else []


def compare_abroad(spec: peer_schema.Comparison, table: FigureTable, result: Result, graph: Graph) -> Comparison:
    scenario = next((each for each in result.deciding if each.terms == spec.terms), result.deciding[0])
    own = own_rows(table, result.decision)
    rows = tuple(Peer(name=row.name, figures=row.figures, texts=row.texts) for row in table.rows if row not in own)
    columns = columns_of(table, spec, rows, {})
    ranks = {}
    for key, column in columns.items():
        ours = _like(result, graph, scenario, key, spec.terms)
        if ours and column.statistics and ours.unit == column.unit:
            decimals = max(column.decimals, ours.decimals)
            columns[key] = column.model_copy(update={"decimals": decimals})
            shown, median = rounded(ours.value, decimals), rounded(column.statistics.median, decimals)
            others = [rounded(row.figures[key], decimals) for row in rows if key in row.figures]
            ranks[key] = Rank(
                ours=ours.value,
                quantity=ours.name,
                rank=1 + sum(other > shown for other in others),
                of=len(others) + 1,
                shared=shown in others,
                against_median="above" if shown > median else "below" if shown < median else "equal",
            )
    return Comparison(
        file=spec.file,
        title=spec.title,
        source=spec.source,
        scenario=scenario.name,
        terms=spec.terms,
        names=spec.names,
        columns=columns,
        rows=rows,
        ranks=ranks,
    )
