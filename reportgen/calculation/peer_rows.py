"""The peers as a what-if needs them: the figures that they were given, and the formulas for the rest."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from reportgen.calculation.records import Peer, PeerGroup
from reportgen.estimators.peers import PeerStatistic, statistic_of
from reportgen.model.arithmetic import tidied
from reportgen.model.expression import Expression, evaluate, names_in, parse
from reportgen.model.formulas import PEER_ORDER
from reportgen.model.quantities import unit_of
from reportgen.model.units import as_fraction, as_shown

Figures = Mapping[str, Decimal]


def peer_figure(name: str, formula: Expression, known: Figures) -> Decimal:
    """Raises `FormulaError`."""
    return tidied(as_shown(evaluate(formula, lambda each: as_fraction(known[each], unit_of(each))), unit_of(name)))


def derive_row(given: Figures, formulas: Mapping[str, Expression], constants: Figures) -> dict[str, Decimal]:
    """The figures that the row lacks and the formulas can give."""
    known, derived = {**constants, **given}, {}
    for name, formula in formulas.items():
        if name not in given and all(operand in known for operand in names_in(formula)):
            known[name] = derived[name] = peer_figure(name, formula, known)
    return derived


@dataclass(frozen=True, eq=False)
class PeerRows:
    given: Mapping[str, Figures]
    formulas: Mapping[str, Expression]
    # What the formulas use where a peer has no figure of its own.
    constants: Figures
    # Whole rows by the constants in force, which a smaller group shares; and this group's statistics.
    _rows: dict[object, dict[str, Figures]] = field(default_factory=dict)
    _statistics: dict[object, Decimal] = field(default_factory=dict)

    @classmethod
    def of(cls, group: PeerGroup) -> "PeerRows":
        formulas = {
            key: parse(text) for key in PEER_ORDER if key in group.columns and (text := group.columns[key].formula)
        }
        return cls.from_peers(group.included, formulas, group.constants)

    @classmethod
    def from_peers(cls, peers: Iterable[Peer], formulas: Mapping[str, Expression], constants: Figures) -> "PeerRows":
        return cls({peer.name: peer.given for peer in peers}, formulas, constants)

    def only(self, names: Collection[str]) -> "PeerRows":
        return replace(self, given={name: row for name, row in self.given.items() if name in names}, _statistics={})

    def with_formula(self, column: str, formula: Expression, constants: Figures) -> "PeerRows":
        return PeerRows(self.given, {**self.formulas, column: formula}, constants)

    def inputs_of(self, column: str) -> set[str]:
        """The columns and constants that some peer's figure in the column is derived from."""
        if column not in self.formulas or all(column in row for row in self.given.values()):
            return set()
        operands = names_in(self.formulas[column])
        return {*operands, *(inner for operand in operands for inner in self.inputs_of(operand))}

    def figures(self, changed: Figures) -> dict[str, Figures]:
        """Every peer's whole row, with some of the constants changed."""
        constants = {**self.constants, **changed}
        rows = self._rows.setdefault(tuple(constants.values()), {})
        for name in self.given.keys() - rows.keys():
            rows[name] = {**self.given[name], **derive_row(self.given[name], self.formulas, constants)}
        return {name: rows[name] for name in self.given}

    def statistic(self, taken: PeerStatistic, changed: Figures) -> Decimal:
        key = (taken.column, taken.statistic, taken.by, taken.at, *changed.items())
        if key not in self._statistics:
            self._statistics[key] = statistic_of(taken, self.figures(changed))
        return self._statistics[key]
