"""The peer group: each peer's derived figures, and the group's statistics."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from reportgen.calculation.betas import beta_method, regressions
from reportgen.calculation.peer_rows import PeerRows, derive_row
from reportgen.calculation.records import Column, GroupInTime, Peer, PeerGroup
from reportgen.calculation.statistics import summarise
from reportgen.case.case import Case
from reportgen.case.headers import header_unit
from reportgen.case.peer_schema import Peers, TableFile
from reportgen.case.peers import derived_columns, needed_columns
from reportgen.case.tables import FigureTable, Row
from reportgen.errors import refusal
from reportgen.model import ratings
from reportgen.model.expression import Expression, as_text, names_in
from reportgen.model.formulas import BLUME_WEIGHTS
from reportgen.model.names import company_key, key_today
from reportgen.model.operations import FormulaError
from reportgen.model.quantities import unit_of
from reportgen.model.values import FrozenDict, Text

_MOST_DECIMALS = 3
_AMOUNTS = {"net_debt", "market_value"}


class PeerCalculator:
    def __init__(self, case: Case, spec: Peers, table: FigureTable) -> None:
        self.case, self.spec, self.table = case, spec, table
        self.plan = derived_columns(case.spec, table)
        included = [row for row in table.rows if row.name not in spec.exclude]
        self.regressions = regressions(case, spec.betas, included) if spec.betas else {}

    def shared_parameters(self) -> list[str]:
        """The case's parameters that stand in for a figure that a peer lacks."""
        used = {name for formula in self.plan.values() for name in names_in(formula)}
        used -= {"debt_beta"} if self.spec.debt_beta_by_rating else set()
        return [
            name
            for name in ("debt_beta", "tax_rate")
            if name in used and any(name not in r.figures for r in self.table.rows)
        ]

    def _constants(self, shared: Mapping[str, Decimal]) -> dict[str, Decimal]:
        weights = zip(BLUME_WEIGHTS, self.spec.blume or (), strict=False)
        return {**shared, **{name: weight.value for name, weight in weights}}

    def members(self, shared: Mapping[str, Decimal]) -> tuple[Peer, ...]:
        constants = self._constants(shared)
        return tuple(self._member(row, constants) for row in self.table.rows)

    def rows(self, shared: Mapping[str, Decimal]) -> PeerRows:
        included = [peer for peer in self.members(shared) if not peer.excluded]
        return PeerRows.from_peers(included, self.plan, self._constants(shared))

    def _member(self, row: Row, constants: Mapping[str, Decimal]) -> Peer:
        figures = dict(row.figures)
        if regression := self.regressions.get(row.name):
            figures["raw_beta"] = regression.beta
        by_rating = self.spec.debt_beta_by_rating
        if "asset_beta" not in figures and (
            found := ratings.rating_class(row.texts.get("rating", ""), list(by_rating))
        ):
            figures.setdefault("debt_beta", by_rating[found].value)
        try:
            derived = derive_row(figures, self.plan, constants)
        except FormulaError:
            formulas = "; ".join(f"{name} = {as_text(each)}" for name, each in self.plan.items() if name not in figures)
            raise refusal(row.place, f"one of its formulas divides by zero: {formulas}. Correct the row.") from None
        excluded = self.spec.exclude.get(row.name)
        return Peer(
            name=row.name,
            figures=figures | derived,
            texts=row.texts,
            derived=tuple(derived),
            excluded=excluded,
            regression=regression,
        )

    def group(self, shared: Mapping[str, Decimal], previous: tuple[int, PeerGroup] | None) -> PeerGroup:
        spec, members = self.spec, self.members(shared)
        included = [peer for peer in members if not peer.excluded]
        correlate = self.table.key_of(spec.correlate) if spec.correlate else None
        earlier: list[tuple[Text, Sequence[str]]] = [(group.label, group.names) for group in spec.earlier]
        if previous:
            earlier.append((str(previous[0]), [peer.name for peer in previous[1].included]))
        columns = columns_of(self.table, spec, members, self.plan, correlate)
        needed = needed_columns(self.case.spec, self.table, self.plan)
        columns = {key: column for key, column in columns.items() if column.shown is not False or key in needed}
        return PeerGroup(
            file=spec.file,
            source=spec.source,
            criteria=spec.criteria,
            minimum_rating=spec.minimum_rating,
            below_minimum=tuple(peer.name for peer in included if _misses(peer, spec.minimum_rating)),
            unlevering=spec.unlevering or self.case.spec.method.relevering,
            constants=self._constants(shared),
            debt_beta_by_rating={name: amount.value for name, amount in spec.debt_beta_by_rating.items()},
            spread=spec.spread,
            correlate=correlate,
            columns=columns,
            members=tuple(_within(peer, columns) for peer in members),
            betas=beta_method(self.case, spec.betas, self.regressions) if spec.betas and self.regressions else None,
            earlier=tuple(
                compare_groups(label, names, [p.name for p in included], spec.renamed) for label, names in earlier
            ),
        )


def _within(peer: Peer, columns: Mapping[str, Column]) -> Peer:
    """The result is published too, so it holds nothing of a hidden column."""
    figures = FrozenDict({key: value for key, value in peer.figures.items() if key in columns})
    texts = FrozenDict({key: text for key, text in peer.texts.items() if key in columns})
    return peer.model_copy(update={"figures": figures, "texts": texts})


def _misses(peer: Peer, minimum: str | None) -> bool:
    own = ratings.notch(peer.texts.get("rating", ""))
    return minimum is not None and (own is None or own > (ratings.notch(minimum) or 0))


def columns_of(
    table: FigureTable,
    spec: TableFile,
    rows: Sequence[Peer],
    plan: Mapping[str, Expression],
    correlate: str | None = None,
) -> dict[str, Column]:
    labels = {table.key_of(name): label for name, label in spec.labels.items()}
    included = [row for row in rows if not row.excluded]
    columns = {}
    added = [key for key in ("raw_beta", "debt_beta", *plan) if any(key in row.figures for row in rows)]
    keys = [*table.headings, *added]
    for key in dict.fromkeys([*(key for key in map(table.key_of, spec.show or ()) if key in keys), *keys]):
        heading, is_derived = table.headings.get(key), any(key in row.derived for row in rows)
        columns[key] = Column(
            header=heading.header if heading else key,
            label=labels.get(key),
            unit=heading.unit if heading else unit_of(key),
            decimals=min(heading.decimals, _MOST_DECIMALS) if heading and not is_derived else 2,
            formula=as_text(plan[key]) if is_derived else None,
            statistics=summarise(included, key, correlate),
            header_unit=header_unit(heading.header)
            if heading and key in _AMOUNTS | labels.keys() and heading.unit == "number"
            else None,
            shown=table.is_shown(key, spec),
        )
    return columns


def compare_groups(label: Text, then: Iterable[str], now: Sequence[str], renamed: Mapping[str, str]) -> GroupInTime:
    """Members are listed under today's names."""
    today = {company_key(name): name for name in now}
    members = [name if name in now else today.get(key_today(name, renamed), name) for name in then]
    return GroupInTime(
        label=label,
        members=tuple(dict.fromkeys(members)),
        joined=tuple(name for name in now if name not in members),
        left=tuple(name for name in members if name not in now),
    )
