"""Which of the result's figures a document shows, and how scenarios that agree are shown as one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import takewhile

from markupsafe import Markup, escape

from reportgen.calculation.premium import leaves_out_premium
from reportgen.calculation.quantity import Quantity, Scenario
from reportgen.calculation.records import Analysis, Change, Column, Comparison, Outcome
from reportgen.calculation.result import Result
from reportgen.calculation.scenarios import reached_from
from reportgen.case.peer_schema import ExcludedDay
from reportgen.document.equations import Equations
from reportgen.document.figures import Figures, LiveFigure
from reportgen.document.slugs import slug
from reportgen.document.vocabulary import ANY_VALUE, TERMS
from reportgen.errors import Problems
from reportgen.language.language import N_, Language, qualified
from reportgen.model.arithmetic import decimals_of
from reportgen.model.quantities import HEADLINES, QUANTITIES
from reportgen.model.values import Text

# By tax basis: where the case does not tell nominal from real, nominal, and real.
_BASES = {
    "pre_tax": (N_("before tax"), N_("nominal, before tax"), N_("real, before tax")),
    "post_tax": (N_("after tax"), N_("nominal, after tax"), N_("real, after tax")),
    "with_premium": (
        N_("before tax, with premium"),
        N_("nominal, before tax, with premium"),
        N_("real, before tax, with premium"),
    ),
}
# Derived, yet discussed like a parameter.
_DISCUSSED = ("risk_free_rate", "equity_beta", "cost_of_equity", "cost_of_debt")


@dataclass(frozen=True)
class Rate:
    """A rate that the decision sets."""

    scenario: Scenario
    analysis: Analysis
    figure: LiveFigure
    # Empty where there is no other scenario to tell it from.
    label: Markup
    basis: Markup

    @property
    def description(self) -> Markup:
        return Markup("{}: {}").format(self.label, self.basis) if self.label else self.basis


@dataclass(frozen=True)
class Variant:
    """A quantity in the scenarios that agree on it. `label` names them, and is empty where all do."""

    figure: LiveFigure
    scenarios: tuple[Scenario, ...]
    label: Markup

    @property
    def is_real(self) -> bool:
        return bool(self.scenarios) and all(scenario.terms == "real" for scenario in self.scenarios)


class View:
    def __init__(self, result: Result, language: Language, problems: Problems) -> None:
        """`problems` gathers the faults in the user's texts."""
        self.problems = problems
        self.result, self.language, self.formats = result, language, language.formats
        self.figures = Figures(result, language)
        self.equations = Equations(self.figures)
        self.calculated = result.calculated
        self.authority = language.name(result.decision.short_name or result.decision.authority)

    @cached_property
    def rates(self) -> list[Rate]:
        several = len(self.calculated) > 1 and not self.result.deciding[0].combines
        return [
            Rate(
                scenario,
                self.result.analyses[scenario.name],
                self.figures.rate(scenario),
                self.figures.scenario_label(scenario) if several else Markup(),
                self.basis(scenario, scenario.headline),
            )
            for scenario in self.result.deciding
        ]

    @cached_property
    def stated_rates(self) -> Markup:
        return self.formats.join(Markup("{} ({})").format(rate.figure, rate.description) for rate in self.rates)

    @cached_property
    def scenario_names(self) -> Markup:
        return self.formats.join(map(self.figures.scenario_label, self.calculated))

    @cached_property
    def workings(self) -> list[Variant]:
        return [Variant(self.figures.working(name), (), Markup()) for name in self.result.workings]

    def basis(self, scenario: Scenario, name: str) -> Markup:
        is_real = scenario.terms == "real" or name.startswith("real_")
        is_told = any(leaf.terms == "real" or "inflation" in leaf.quantities for leaf in self.calculated)
        return self.language.say(_BASES[name.partition("wacc_")[2]][2 if is_real else int(is_told)])

    def counterpart(self, rate: Rate) -> LiveFigure | None:
        """The real rate beside a nominal one, and the other way round."""
        name = rate.scenario.headline
        other = name.removeprefix("real_") if name.startswith("real_") else f"real_{name}"
        return self.figures.of(rate.scenario, other) if other in rate.scenario.quantities else None

    def with_premium(self, rate: Rate) -> LiveFigure | None:
        """Where the case has a premium that the rate leaves out."""
        return self.figures.of(rate.scenario, "wacc_with_premium") if leaves_out_premium(rate.scenario) else None

    def percent(self, rate: Rate, value: Decimal) -> str:
        """A value of the rate in an analysis."""
        return self.formats.percent(value, rate.analysis.decimals)

    def range_of(self, rate: Rate, outcomes: Iterable[Outcome]) -> tuple[str, ...]:
        """The lowest and the highest rate, or nothing where they are one."""
        rates = sorted(each.rate for each in outcomes)
        ends = tuple(self.percent(rate, each) for each in rates[:1] + rates[-1:])
        return ends if len(set(ends)) > 1 else ()

    def in_step(self, rate: Rate, name: str, value: Decimal, step: Decimal) -> str:
        """A parameter's value, with the decimals that it or its step needs."""
        return self.figures.like(rate.scenario.quantities[name], value, min(decimals_of(step.normalize()), 4))

    def as_stated(self, value: Decimal) -> str:
        return self.formats.percent(value, decimals_of(value))

    def size_of_change(self, rate: Rate) -> str:
        """In percentage points, between the two rates as they are stated."""
        assert rate.analysis.change
        difference = rate.analysis.change.difference.copy_abs()
        return self.formats.number(difference, max(1, decimals_of(difference)))

    def earlier_values(self, name: str) -> list[tuple[Markup, Change]]:
        """Each rate's label and change, or one without a label where all had the same value of this parameter."""
        found = [
            (rate.label, change)
            for rate in self.rates
            if (change := rate.analysis.change) and name in change.quantities and self.applies(rate.scenario, name)
        ]
        is_shared = len(found) == len(self.rates) and len({each.quantities[name].old_values for _, each in found}) == 1
        return [(Markup(), found[0][1])] if is_shared else found

    def source_of(self, quantity: Quantity) -> Text | None:
        return quantity.source or (self.result.peers.source if quantity.peers and self.result.peers else None)

    def compared(self, comparison: Comparison) -> Rate:
        return next(each for each in self.rates if each.scenario.name == comparison.scenario)

    def compared_rate(self, comparison: Comparison) -> str | None:
        """The column of a comparison that holds our kind of rate, or else the nearest kind."""
        scenario = self.result.scenarios[comparison.scenario]
        own = f"real_{scenario.headline}" if scenario.terms == "real" else scenario.headline
        return next((name for name in (own, *HEADLINES) if name in comparison.ranks), None)

    def is_given(self, name: str) -> bool:
        return any(name in leaf.quantities and not leaf.quantities[name].is_derived for leaf in self.calculated)

    def is_used(self, name: str) -> bool:
        return any(name in leaf.in_use for leaf in self.calculated)

    def applies(self, scenario: Scenario, name: str) -> bool:
        """A parameter that only other scenarios use is not shown for this one."""
        return name in scenario.quantities and (name in scenario.in_use or not self.is_used(name))

    def is_idle(self, name: str) -> bool:
        """Shown, but entering neither a WACC nor the peers' figures."""
        return not self.is_used(name) and not (self.result.peers and name in self.result.peers.constants)

    @cached_property
    def order(self) -> list[str]:
        """Every quantity, with inflation where it is first needed."""
        names = list(QUANTITIES)
        if not self.is_used("real_risk_free_rate"):
            names.remove("inflation")
            names.insert(names.index("real_wacc_post_tax"), "inflation")
        return names

    @cached_property
    def shown(self) -> list[str]:
        names = {name for name in self.order if self.is_given(name) or self.is_used(name)}
        if "cost_of_equity" in names:  # readers compare it with the cost of debt, which is before tax
            names |= {"cost_of_equity_pre_tax"} & {name for leaf in self.calculated for name in leaf.quantities}
        return [name for name in self.order if name in names]

    @cached_property
    def discussed(self) -> list[str]:
        """The quantities that get a section of their own."""
        return [name for name in self.shown if self.is_given(name) or name in _DISCUSSED]

    @cached_property
    def in_equations(self) -> list[str]:
        """The symbols that need explaining: each is an operand or is derived, and is not a WACC."""
        derived = [each.figure.quantity for name in self.order for each in self.formulas(name)]
        used = {name for quantity in derived for name in (quantity.name, *quantity.operands)}
        return [name for name in self.order if name in used and name not in HEADLINES]

    @cached_property
    def inputs(self) -> list[str]:
        return [name for name in self.shown if self.is_given(name) and not self.is_idle(name)]

    def statement(self, live: LiveFigure) -> Markup:
        quantity = live.quantity
        is_ours = quantity.name in TERMS and not quantity.label
        return self.language.say(TERMS[quantity.name].statement if is_ours else ANY_VALUE, value=live)

    def meaning(self, name: str) -> Markup:
        meaning = TERMS[name].meaning
        return self.language.say(meaning) if meaning else Markup()

    def column_label(self, key: str, columns: Mapping[str, Column]) -> Markup:
        own = self.language.name(columns[key].label)
        return own or (self.language.say(TERMS[key].label) if key in TERMS else escape(columns[key].header))

    def variants(self, name: str) -> list[Variant]:
        def identity(leaf: Scenario) -> object:
            quantity = leaf.quantities[name]
            return quantity, [operand.value for operand in leaf.operands_of(quantity).values()]

        return self._grouped(name, [leaf for leaf in self.calculated if self.applies(leaf, name)], identity)

    def repeats_peers(self, live: LiveFigure) -> bool:
        """Whether an earlier scenario's figure rests on the same statistic of the peers."""
        variants = self.variants(live.quantity.name) if live.scenario else []
        earlier = takewhile(lambda each: each != live, (variant.figure for variant in variants))
        own = self.figures.evidence(live).quantity.peers
        return any(self.figures.evidence(each).quantity.peers == own for each in earlier)

    def formulas(self, name: str) -> list[Variant]:
        """The ways in which the scenarios derive a quantity that they use."""
        deriving = [leaf for leaf in self.calculated if name in leaf.in_use and leaf.quantities[name].is_derived]
        return self._grouped(name, deriving, lambda leaf: leaf.quantities[name].formula)

    def _grouped(self, name: str, leaves: Sequence[Scenario], identity: Callable[[Scenario], object]) -> list[Variant]:
        identities = [identity(leaf) for leaf in leaves]
        groups: dict[int, list[Scenario]] = {}
        for leaf, own in zip(leaves, identities, strict=True):
            groups.setdefault(identities.index(own), []).append(leaf)
        return [
            Variant(
                self.figures.of(group[0], name),
                tuple(group),
                self.formats.join(map(self.figures.scenario_label, group))
                if len(group) < len(self.calculated)
                else Markup(),
            )
            for group in groups.values()
        ]

    def equation_id(self, live: LiveFigure) -> str:
        name, variants = live.quantity.name, self.formulas(live.quantity.name)
        own = [each for each in variants if each.figure.quantity.formula == live.quantity.formula]
        return slug("equation", name, own[0].scenarios[0].name if own and len(variants) > 1 else "")

    def full_label(self, live: LiveFigure) -> Markup:
        """With the figure that it is part of, and its scenario where there are several."""
        outer = [self.figures.by_address["/".join(live.key[:depth])].label for depth in range(2, len(live.key))]
        label = Markup(" / ").join([*outer, live.label])
        if live.scenario and len(self.result.scenarios) > 1:
            return qualified(label, self.figures.scenario_label(live.scenario))
        return label

    def peers_with_own(self, column: str) -> list[str]:
        """The peers whose figure in a derived column comes from the file."""
        members = self.result.peers.members if self.result.peers else ()
        return [peer.name for peer in members if column in peer.figures and column not in peer.derived]

    @cached_property
    def excluded_days(self) -> list[tuple[ExcludedDay, list[str]]]:
        """Each day that the regressions leave out, with its peers unless it is left out for all."""
        fitted = {
            peer.name: peer.regression
            for peer in (self.result.peers.members if self.result.peers else ())
            if peer.regression
        }
        days: list[ExcludedDay] = []
        for regression in fitted.values():
            days += [day for day in regression.excluded if day not in days]
        names = [[name for name, regression in fitted.items() if day in regression.excluded] for day in days]
        return [(day, each if len(each) < len(fitted) else []) for day, each in zip(days, names, strict=True)]

    def final_steps(self, leaf: Scenario) -> list[LiveFigure]:
        """What is derived after the parameters, each step after those that it needs."""
        steps = [name for name in leaf.in_use if leaf.quantities[name].is_derived and name not in self.discussed]
        steps.sort(key=lambda name: len(reached_from(leaf.quantities, [name]) & {*steps}))
        return [self.figures.of(leaf, name) for name in steps]
