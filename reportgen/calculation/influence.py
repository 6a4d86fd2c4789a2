"""What the rate is made of, and what single peers, roundings and unused parameters do to it."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from functools import partial

from reportgen.calculation.quantity import Scenario
from reportgen.calculation.recalculation import outcome, waterfall
from reportgen.calculation.records import Outcome, Step, Unused
from reportgen.calculation.scenarios import ScenarioCalculator, reached_from
from reportgen.case.definitions import Definition
from reportgen.errors import InputError
from reportgen.model import formulas
from reportgen.model.arithmetic import as_fraction, as_shown, mean
from reportgen.model.expression import evaluate, names_in, parse
from reportgen.model.quantities import HEADLINES, unit_of


def make_up(leaves: Sequence[Scenario], total: Decimal, form: formulas.Form, decimals: int) -> tuple[Step, ...]:
    headline = leaves[0].headline
    nominal = headline.removeprefix("real_")
    terms = (
        {name: name for name in names_in(parse(formulas.THREE_TERM_FORM))}
        if form == "three_term"
        else dict(formulas.MAKE_UP)
    )
    if nominal != "wacc_post_tax":
        terms["tax_rate"] = "wacc_pre_tax - wacc_post_tax"
    if nominal == "wacc_with_premium":
        terms["wacc_premium"] = "wacc_premium"
    if nominal != headline:
        terms["inflation"] = f"{headline} - {nominal}"
    needed = {name for formula in terms.values() for name in names_in(parse(formula))}
    for leaf in leaves:
        if needed - leaf.quantities.keys() or any(
            not leaf.quantities[n].is_derived for n in HEADLINES if n in leaf.quantities
        ):
            return ()

    def term(formula: str, leaf: Scenario) -> Decimal:
        return as_shown(
            evaluate(parse(formula), lambda name: as_fraction(leaf.quantities[name].value, unit_of(name))), "percent"
        )

    return waterfall(
        Decimal(0), total, {name: mean(term(f, leaf) for leaf in leaves) for name, f in terms.items()}, decimals
    )


class Influence:
    """Each answer calculates the whole case again."""

    def __init__(self, calculator: ScenarioCalculator, scenarios: dict[str, Scenario]) -> None:
        self.calculator, self.scenarios = calculator, scenarios
        self._without_peer = self._each_peer_left_out()
        rounded = dict.fromkeys(name for _, name, each in calculator.spec.every_definition() if each.round is not None)
        groups = {name: [name] for name in rounded} | ({"all": list(rounded)} if len(rounded) > 1 else {})
        self._unrounded = {
            key: calculator.scenarios(partial(_without_rounding, names)) for key, names in groups.items()
        }

    def _outcome(self, other: dict[str, Scenario], name: str, decimals: int) -> Outcome:
        headline = self.scenarios[name].headline
        return outcome(
            other[name].quantities[headline].value, self.scenarios[name].quantities[headline].value, decimals
        )

    def _each_peer_left_out(self) -> dict[str, dict[str, Scenario]]:
        members = [peer for peer in self.calculator.members if not peer.excluded]
        found = {}
        if len(members) > 1 and any(_uses_peers(scenario) for scenario in self.scenarios.values()):
            for peer in members:
                with suppress(InputError):  # it alone has a figure that is needed
                    found[peer.name] = self.calculator.scenarios(members=[each for each in members if each is not peer])
        return found

    def without_peer(self, leaves: Sequence[Scenario], name: str, decimals: int) -> dict[str, Outcome]:
        if not any(map(_uses_peers, leaves)):
            return {}
        return {peer: self._outcome(other, name, decimals) for peer, other in self._without_peer.items()}

    def without_rounding(self, name: str, decimals: int) -> dict[str, Outcome]:
        return {key: self._outcome(other, name, decimals) for key, other in self._unrounded.items()}

    def unused(self, leaves: Sequence[Scenario], name: str, decimals: int) -> tuple[Unused, ...]:
        given = dict.fromkeys(key for leaf in leaves for key, each in leaf.quantities.items() if not each.is_derived)
        used = {key for leaf in leaves for key in leaf.in_use} | self.calculator.shared.keys()
        return tuple(self._if_used(key, leaves[0], name, decimals) for key in given if key not in used)

    def _if_used(self, parameter: str, leaf: Scenario, name: str, decimals: int) -> Unused:
        for through in leaf.in_use:
            if not leaf.quantities[through].is_derived and through in self.calculator.spec.formulas(leaf.name):
                with suppress(InputError):
                    other = self.calculator.scenarios(partial(_without, through))
                    if parameter in other[name].in_use and through in other[name].quantities:
                        value = other[name].quantities[through].value
                        return Unused(
                            parameter=parameter,
                            through=through,
                            through_value=value,
                            outcome=self._outcome(other, name, decimals),
                        )
        return Unused(parameter=parameter)


def _uses_peers(scenario: Scenario) -> bool:
    """A judged value does not move with the estimate beside it."""
    quantities = scenario.quantities
    used = [
        quantities[name]
        for name in reached_from(quantities, [scenario.headline])
        if quantities[name].origin != "stated"
    ]
    return any(part.peers for quantity in used for part in quantity.walk())


def _without(name: str, definitions: dict[str, Definition]) -> dict[str, Definition]:
    return {key: each for key, each in definitions.items() if key != name}


def _without_rounding(names: Sequence[str], definitions: dict[str, Definition]) -> dict[str, Definition]:
    return {key: each.model_copy(update={"round": None}) if key in names else each for key, each in definitions.items()}
