"""The result as one language's document sees it: its rates, and scenarios that agree shown as one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import takewhile

from markupsafe import Markup, escape

from reportgen.calculation.records import Analysis, Change, Column, Comparison, Outcome, StatedFigure
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.case.beta_schema import ExcludedDay
from reportgen.document.allowance import Allowance
from reportgen.document.bases import basis_of, is_real, kind_of, tax_basis_of
from reportgen.document.equations import Equations
from reportgen.document.figures import Figures, LiveFigure
from reportgen.document.selection import Selection
from reportgen.document.slugs import slug
from reportgen.document.vocabulary import TERMS
from reportgen.errors import Problems
from reportgen.estimators.quantity import Quantity
from reportgen.language.language import Language, plain, qualified
from reportgen.model.arithmetic import decimals_of, is_exact, rounded
from reportgen.model.formulas import formula_of
from reportgen.model.nodes import Node
from reportgen.model.quantities import NOMINAL_TWINS, QUANTITIES
from reportgen.model.record import Record
from reportgen.model.units import is_currency
from reportgen.model.values import Text

# A rate with one of these origins is taken as it stands.
_NOT_CALCULATED = ("stated", "workbook", "midpoint")


@dataclass(frozen=True)
class Headline:
    """A figure that the decision sets."""

    scenario: Scenario
    analysis: Analysis
    figure: LiveFigure
    # Empty where there is no other scenario to tell it from.
    label: Markup
    basis: Markup

    @property
    def description(self) -> Markup:
        return Markup(": ").join(filter(None, (self.label, self.basis)))

    @property
    def in_words(self) -> Markup:
        return qualified(escape(self.figure), self.description)


class Rate(Headline):
    """A scenario's first headline, which the analyses are about."""


@dataclass(frozen=True)
class Variant:
    """A quantity in the scenarios that agree on it. `label` names them, and is empty where all do."""

    figure: LiveFigure
    scenarios: tuple[Scenario, ...]
    label: Markup

    @property
    def is_real(self) -> bool:
        return all(scenario.terms == "real" for scenario in self.scenarios)


class View:
    def __init__(self, result: Result, language: Language, problems: Problems) -> None:
        """`problems` gathers the faults in the user's texts."""
        self.problems, self.allowance = problems, Allowance()
        self.result, self.language, self.formats = result, language, language.formats
        self.figures, self.selection = Figures(result, language), Selection(result)
        self.equations = Equations(self.figures, self.formats)
        self.calculated = result.calculated
        self.authority = language.name(result.decision.short_name or result.decision.authority)
        # "the Authority" takes a capital where it opens a sentence, and a name such as eNett does not.
        self.is_authority_common_noun = plain(self.authority).partition(" ")[0].islower()
        self._variants: dict[str, list[Variant]] = {}

    @property
    def is_short_name_new(self) -> bool:
        """Whether the text calls the authority by a name that its full one does not give."""
        full = plain(self.language.name(self.result.decision.authority))
        return not self.is_authority_common_noun and plain(self.authority).casefold() not in full.casefold()

    def _label_of(self, scenario: Scenario) -> Markup:
        is_named = len(self.calculated) > 1 and not scenario.combines and not self.result.spans_scenarios
        return self.figures.scenario_label(scenario) if is_named else Markup()

    @cached_property
    def rates(self) -> list[Rate]:
        return [
            Rate(
                each,
                self.result.analyses[each.name],
                self.figures.rate(each),
                self._label_of(each),
                self.kind(each, each.headline),
            )
            for each in self.result.deciding
        ]

    @cached_property
    def further(self) -> list[Headline]:
        """The other headlines, each with its name."""
        found = []
        for rate in self.rates:
            for name in rate.scenario.further:
                live, record = self.figures.rate(rate.scenario, name), self.result.record(name)
                basis = self.basis(rate.scenario, name)
                words = Markup("WACC, {}").format(basis) if record.family else self.kind(rate.scenario, name)
                found.append(Headline(rate.scenario, rate.analysis, live, rate.label, words))
        return found

    @cached_property
    def on_other_bases(self) -> list[Headline]:
        """The further headlines, where they are all the one WACC again, and so are stated with it."""
        is_wacc = all(self.result.record(each.figure.key[1]).family for each in (*self.rates, *self.further))
        if len(self.rates) > 1 or not is_wacc or not all(each.figure.quantity.is_derived for each in self.further):
            return []
        return [replace(each, basis=self.basis(each.scenario, each.figure.key[1])) for each in self.further]

    @property
    def stated_apart(self) -> list[Headline]:
        return [] if self.on_other_bases else self.further

    @cached_property
    def title(self) -> Markup:
        """Where the case has none."""
        if self.selection.is_wacc:
            return self.language.say("Cost of capital (WACC)")
        return self.rates[0].figure.label

    @cached_property
    def stated_rates(self) -> Markup:
        labels = self.language.in_sentence([rate.label for rate in self.rates])
        if self.on_other_bases:
            return self.formats.join(replace(e, label=labels[0]).in_words for e in (*self.rates, *self.on_other_bases))
        if len(self.rates) > 1 and self.selection.is_wacc and len({rate.basis for rate in self.rates}) == 1:
            listed = (qualified(escape(rate.figure), label) for rate, label in zip(self.rates, labels, strict=True))
            return self.language.say(
                "{rates}, in each case {basis}", rates=self.formats.join(listed), basis=self.rates[0].basis
            )
        records = [self.result.record(rate.scenario.headline) for rate in self.rates]
        if all(labels) and all(each.family and each.tax_basis in ("pre_tax", "post_tax") for each in records):
            return self.formats.join(map(qualified, map(self._with_basis, self.rates, records), labels))
        return self.formats.join(
            replace(rate, label=label).in_words for rate, label in zip(self.rates, labels, strict=True)
        )

    def _with_basis(self, rate: Rate, wacc: Record) -> Markup:
        """Without brackets, which the scenario's name needs."""
        say, figure = self.language.say, escape(rate.figure)
        if is_real(wacc, rate.scenario.terms):
            figure = say("{value} in real terms", value=figure)
        elif self.tells_terms:
            figure = say("{value} in nominal terms", value=figure)
        return figure + " " + tax_basis_of(self.language, wacc)

    @cached_property
    def scenario_names(self) -> Markup:
        return self.formats.join(self.language.in_sentence([*map(self.figures.scenario_label, self.calculated)]))

    @cached_property
    def tells_terms(self) -> bool:
        """Whether the case tells nominal from real."""
        is_deflated = "inflation" in self.selection.shown and not self.result.record("inflation").is_own
        return is_deflated or any(each.terms == "real" for each in self.calculated)

    def basis(self, scenario: Scenario, name: str) -> Markup:
        return basis_of(self.language, self.result.record(name), scenario.terms, self.tells_terms)

    def kind(self, scenario: Scenario, name: str) -> Markup:
        label = self.figures.of(scenario, name).label
        return kind_of(self.language, self.result.record(name), label, scenario.terms, self.tells_terms)

    def _beside(self, rate: Rate, name: str | None) -> LiveFigure | None:
        is_shown = name not in rate.scenario.stated and self.selection.beside(rate.scenario, name)
        return self.figures.of(rate.scenario, name) if name and is_shown else None

    def in_real_terms(self, rate: Rate) -> LiveFigure | None:
        record = self.result.record(rate.scenario.headline)
        return self._beside(rate, record.real_twin if record.family else None)

    def in_nominal_terms(self, rate: Rate) -> LiveFigure | None:
        record = self.result.record(rate.scenario.headline)
        return self._beside(rate, NOMINAL_TWINS.get(record.name) if record.family else None)

    def with_premium(self, rate: Rate) -> LiveFigure | None:
        """Where the case has a premium that the rate leaves out."""
        return self._beside(rate, self.result.premium_left_out(rate.scenario))

    def nodes_behind(self, rate: Rate) -> list[Node]:
        """The rate, and all that it is calculated from."""
        return self.selection.graph.upstream((rate.scenario.name, rate.scenario.headline))

    def stated_behind(self, rate: Rate) -> list[Variant]:
        """The rate, or a WACC that it rests on, where the case states that instead of calculating it."""
        graph = self.selection.graph
        nodes = [
            node
            for node in self.nodes_behind(rate)
            if graph.rules[node].quantity.origin in _NOT_CALCULATED
            and (graph.rules[node].record.family or node[1] == rate.scenario.headline)
        ]
        variants = (each for name in dict.fromkeys(name for _, name in nodes) for each in self.variants(name))
        return [each for each in variants if any((own.name, each.figure.key[1]) in nodes for own in each.scenarios)]

    @cached_property
    def is_partly_stated(self) -> bool:
        return any(map(self.stated_behind, self.rates))

    def percent(self, rate: Headline, value: Decimal) -> str:
        """A value of the rate in an analysis."""
        return self.formats.value(value, rate.figure.quantity.unit, rate.analysis.decimals)

    def difference(self, rate: Rate, value: Decimal) -> str:
        """With its sign. That of a rate is in percentage points."""
        unit = rate.figure.quantity.unit
        return self.formats.value(value, unit if is_currency(unit) else "number", rate.analysis.decimals, signed=True)

    def before_rounding(self, rate: Rate) -> str | None:
        """The rate as the analyses show it, where the decision states it with fewer decimals."""
        value = rate.figure.quantity.value
        return self.percent(rate, value) if rounded(value, rate.analysis.decimals) != rate.scenario.rate else None

    def points(self, rate: Rate, size: Decimal) -> str:
        """The size of an effect."""
        return self.difference(rate, size).removeprefix("+")

    def range_of(self, rate: Rate, outcomes: Iterable[Outcome]) -> tuple[str, ...]:
        """The lowest and the highest rate, or nothing where they are one."""
        rates = sorted(each.rate for each in outcomes)
        ends = tuple(self.percent(rate, each) for each in rates[:1] + rates[-1:])
        return ends if len(set(ends)) > 1 else ()

    def in_step(self, rate: Rate, name: str, value: Decimal, step: Decimal) -> str:
        """A parameter's value, with the decimals that it or its step needs."""
        quantity = next(each.quantities[name] for each in (rate.scenario, *self.calculated) if name in each.quantities)
        return self.figures.like(quantity, value, min(decimals_of(step.normalize()), 6))

    def as_stated(self, value: Decimal, headline: Headline | None = None) -> str:
        return self.formats.value(value, (headline or self.rates[0]).figure.quantity.unit, decimals_of(value))

    def in_its_unit(self, figure: StatedFigure) -> str:
        return self.formats.value(figure.value, figure.headline.unit, decimals_of(figure.value))

    def size_of_change(self, rate: Rate) -> str:
        """Between the two rates as they are stated. That of a rate is in percentage points."""
        assert rate.analysis.change
        difference, unit = rate.analysis.change.difference.copy_abs(), rate.figure.quantity.unit
        if is_currency(unit):
            return self.formats.value(difference, unit, decimals_of(difference))
        return self.formats.number(difference, max(1, decimals_of(difference)))

    def whose_values(self, rate: Rate) -> Markup:
        """The scenario whose parameters a change follows, where it needs naming."""
        if self.result.spans_scenarios:
            return self.figures.scenario_label(rate.scenario)
        return rate.label if len(self.rates) > 1 else Markup()

    def earlier_values(self, name: str) -> list[tuple[Markup, Change]]:
        """Each rate's label and change, or one without a label where all had the same value of this parameter."""
        found = [
            (self.whose_values(rate), change)
            for rate in self.rates
            if (change := rate.analysis.change)
            and name in change.quantities
            and change.quantities[name].is_alike
            and self.selection.applies(rate.scenario, name)
        ]
        is_shared = len(found) == len(self.rates) and len({each.quantities[name].old_values for _, each in found}) == 1
        return [(Markup(), found[0][1])] if is_shared and not self.result.spans_scenarios else found

    def revision(self, variant: Variant) -> tuple[str, int] | None:
        """The earlier value and its year, where a fixed value is not what it was."""
        quantity = variant.figure.quantity
        for rate in self.rates:
            change, behind = rate.analysis.change, self.result.behind(rate.scenario)
            earlier = change.quantities.get(quantity.name) if change else None
            is_own = any(each in behind for each in variant.scenarios)
            if change and earlier and earlier.is_alike and is_own and quantity.value not in earlier.old_values:
                decimals = [
                    count for count in range(earlier.decimals, 7) if rounded(earlier.old - quantity.value, count)
                ]
                if decimals:
                    return self.formats.value(earlier.old, earlier.unit, decimals[0]), change.year
        return None

    def source_of(self, quantity: Quantity) -> Text | None:
        if quantity.table and not quantity.source:
            return quantity.table.source
        return quantity.source or (self.result.peers.source if quantity.peers and self.result.peers else None)

    def compared(self, comparison: Comparison) -> Rate:
        return next(each for each in self.rates if each.scenario.name == comparison.scenario)

    def compared_rate(self, comparison: Comparison) -> str | None:
        """The column of a comparison that holds our kind of rate, or else the nearest kind."""
        scenario = self.result.scenarios[comparison.scenario]
        ours = {str(rank.quantity): key for key, rank in comparison.ranks.items()}
        waccs = [name for name in reversed(ours) if self.result.record(name).family]
        nearest = self.result.record(scenario.headline).without_premium
        return next(
            (ours[name] for name in (scenario.headline, nearest, *scenario.stated, *waccs) if name in ours), None
        )

    def shared_source(self, name: str) -> Text | None:
        """The source of a parameter, where every scenario has the same."""
        first, *others = (self.source_of(each.figure.quantity) for each in self.variants(name))
        return first if all(each == first for each in others) else None

    def statement(self, live: LiveFigure, value: object = None, see: object = None) -> Markup:
        own = None if live.quantity.label else self.result.record(live.key[1]).statement
        say, value = self.language.say, value or live
        return say(own, value=value, see=see) if own else say("The value is {value}.", value=value, see=see)

    def meaning(self, name: str) -> Markup:
        meaning = self.result.record(name).meaning
        return self.language.say(meaning) if meaning else Markup()

    def glossary(self, names: Iterable[str], with_idle: bool) -> list[tuple[Markup, Markup]]:
        say = self.language.say
        names = [name for name in names if with_idle or not self.selection.is_idle(name)]
        entries = [(self.figures.label(name), self.meaning(name)) for name in names if self.meaning(name)]
        point = say("A percentage point is the unit for the difference between two percentages.")
        entries.append((say("Percentage point"), point))
        if self.selection.uses_wacc:
            wacc = say(
                "The weighted average cost of capital (WACC) is the return that owners and lenders together "
                "require on the capital in a business."
            )
            entries.append((Markup("WACC"), wacc))
        return sorted(entries, key=lambda entry: self.language.alphabetical(entry[0]))

    def column_label(self, key: str, columns: Mapping[str, Column]) -> Markup:
        record = QUANTITIES.get(key) or TERMS.get(key) or self.result.records.get(key)
        return self.language.name(columns[key].label) or (
            self.figures.label_of(record) if record else escape(columns[key].header)
        )

    @cached_property
    def _taken_from_peers(self) -> list[Quantity]:
        return [each for each in self.result.every_quantity() if each.peers]

    def statistic_decimals(self, key: str, column: Column, value: Decimal) -> int:
        """Of a column's mean or median, which is never coarser than the parameter that is taken from it."""
        used = [each.decimals for each in self._taken_from_peers if each.peers and each.peers.column == key]
        decimals = max([column.decimals, *used])
        most = max(decimals, 2 if key in QUANTITIES else 1)
        return next((each for each in range(decimals, most) if is_exact(value, each)), most)

    def variants(self, name: str) -> list[Variant]:
        def identity(scenario: Scenario) -> object:
            quantity = scenario.quantities[name]
            derived = [each for each in quantity.walk() if each.is_derived]
            return quantity, [o.value for each in derived for o in self.result.operands_of(scenario, each).values()]

        if name not in self._variants:
            having = [each for each in self.calculated if self.selection.applies(each, name)]
            self._variants[name] = self._grouped([self.figures.of(each, name) for each in having], identity)
        return self._variants[name]

    def repeats_peers(self, live: LiveFigure) -> bool:
        """Whether an earlier scenario's figure rests on the same statistic of the peers."""
        earlier = takewhile(lambda each: each != live, (variant.figure for variant in self.variants(live.key[1])))
        own = self.figures.evidence(live).quantity.peers
        return any(self.figures.evidence(each).quantity.peers == own for each in earlier)

    def formulas(self, name: str) -> list[Variant]:
        """The ways in which the scenarios derive a quantity, or the estimate from which they depart."""
        weighed = [each for each in self.calculated if (each.name, name) in self.selection.weighed]
        found = {each.name: self.figures.evidence(self.figures.of(each, name)) for each in weighed}
        deriving = [live for live in found.values() if live.quantity.is_derived and live.quantity.operands]
        return self._grouped(deriving, lambda each: (found[each.name].quantity.formula, found[each.name].key[2:]))

    @cached_property
    def method(self) -> list[tuple[Markup, Variant]]:
        """Every formula in use with its sentence, from the rate downwards."""
        found: list[tuple[Markup, Variant]] = []
        for variant in (each for name in self.selection.from_the_top for each in self.formulas(name)):
            wording = self._wording(variant.figure)
            if found and wording != found[-1][0] and wording in (earlier for earlier, _ in found):
                wording = self.language.say("{name} is calculated as follows.", name=variant.figure.label)
            found.append((wording, variant))
        return found

    @cached_property
    def uses_quantile(self) -> bool:
        return any("normal_quantile(" in str(each.figure.quantity.formula) for _, each in self.method)

    def _wording(self, live: LiveFigure) -> Markup:
        """The sentence that introduces a formula."""
        record, say = self.result.record(live.key[1]), self.language.say
        formula = None if live.quantity.own_formula else formula_of(record, *self.result.conditions(live.scenario))
        if len(live.key) > 2:
            lead = say(
                "{name} is stated. This formula gives the estimate beside it.", name=self.figures.label(record.name)
            )
            return Markup(" ").join([lead, say(formula.wording)]) if formula and not record.is_discussed else lead
        return say(formula.wording) if formula else say("{name} is calculated as follows.", name=live.label)

    @cached_property
    def in_equations(self) -> list[str]:
        """The symbols that need explaining: each is an operand or is derived, and is not a WACC."""
        derived = [each.figure for _, each in self.method]
        used = {name.rpartition(".")[2] for live in derived for name in (live.key[1], *live.quantity.operands)}
        return [name for name in self.selection.order if name in used and not self.result.record(name).family]

    def _grouped(self, figures: Sequence[LiveFigure], identity: Callable[[Scenario], object]) -> list[Variant]:
        identities = [identity(live.scenario) for live in figures]
        groups: dict[int, list[LiveFigure]] = {}
        for live, own in zip(figures, identities, strict=True):
            groups.setdefault(identities.index(own), []).append(live)
        return [
            Variant(
                group[0],
                scenarios := tuple(live.scenario for live in group),
                self.formats.join(map(self.figures.scenario_label, scenarios))
                if len(group) < len(self.calculated)
                else Markup(),
            )
            for group in groups.values()
        ]

    def shared_equation(self, name: str) -> str:
        """The equation that gives a quantity, where it is the same in every scenario."""
        found = {"" if each.figure.quantity.estimate else self.equation_id(each.figure) for each in self.variants(name)}
        return found.pop() if len(found) == 1 else ""

    def equation_id(self, live: LiveFigure) -> str:
        """Empty where the Method section has no such equation."""
        variants = self.formulas(live.key[1])
        own = [each for each in variants if live.scenario in each.scenarios and each.figure.key[2:] == live.key[2:]]
        return slug("equation", live.key[1], own[0].scenarios[0].name if len(variants) > 1 else "") if own else ""

    def path_label(self, live: LiveFigure) -> Markup:
        """With the figure that it is part of."""
        outer = [self.figures.by_address["/".join(live.key[:depth])].label for depth in range(2, len(live.key))]
        return Markup(" / ").join([*outer, live.label])

    def full_label(self, live: LiveFigure) -> Markup:
        """And with its scenario, where there are several."""
        is_several = len(self.result.scenarios) > 1
        return qualified(self.path_label(live), self.figures.scenario_label(live.scenario) if is_several else Markup())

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
