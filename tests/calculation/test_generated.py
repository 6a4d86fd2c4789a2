"""Every analysis of a generated case, against a plain recalculation of that case."""

from decimal import Decimal

import pytest

import reportgen
from reportgen.calculation.calculate import calculate
from reportgen.model.units import unit_suffix
from tests.calculation.generated import (
    FORMS,
    NUMBERS,
    RATES,
    RELEVERINGS,
    by_another_method,
    figure,
    for_generated,
    generate,
    loaded,
    peer,
    with_other_figures,
)


def close(value):
    return pytest.approx(value, abs=Decimal("1e-11"))


def rate_in(result, scenario):
    return result.scenarios[scenario.name].quantities[scenario.headline].value


def recalculated(draft, scenario, overrides=()):
    return rate_in(calculate(loaded(draft, overrides), analyse=False), scenario)


def setting(draft, result, scenario, name, change):
    """The `--set` that gives a quantity `change(its record in that scenario)` in each scenario."""
    own = {each.name: each.quantities[name] for each in result.calculated if name in each.quantities}
    typed = {key: f"{name}={change(key, each):f}{unit_suffix(each.unit)}" for key, each in own.items()}
    tables = draft.settings.get("scenarios", {})
    common = [
        each.name for each in result.behind(scenario) if each.name in own and name not in tables.get(each.name, {})
    ]
    return [typed[key] for key in common[:1]] + [f"{key}.{text}" for key, text in typed.items() if tables]


def above_floor(quantity, value):
    return value if quantity.floor is None else max(value, quantity.floor)


def shifted(draft, result, scenario, name, by):
    return setting(draft, result, scenario, name, lambda _, each: above_floor(each, each.value + by))


def placed(draft, result, scenario, name, value):
    return setting(draft, result, scenario, name, lambda _, each: above_floor(each, value))


def analysed(chance, draft, previous=None):
    result = calculate(loaded(draft, previous=previous))
    scenario = chance.choice(result.deciding)
    return result, scenario, result.analyses[scenario.name]


@for_generated(10)
def test_the_one_way_table_and_the_grid_are_what_set_gives(chance):
    draft = generate(chance)
    result, scenario, analysis = analysed(chance, draft)
    for row in analysis.one_way:
        point, by = chance.choice([(row.down, -row.step), (row.up, row.step)])
        assert point.rate == close(recalculated(draft, scenario, shifted(draft, result, scenario, row.parameter, by)))
        assert row.has_effect or point.rate == close(rate_in(result, scenario))
    if grid := analysis.grid:
        down, across = (chance.randrange(len(axis.values)) for axis in (grid.rows, grid.columns))
        overrides = shifted(draft, result, scenario, grid.rows.parameter, grid.rows.shifts[down])
        overrides += shifted(draft, result, scenario, grid.columns.parameter, grid.columns.shifts[across])
        assert grid.rates[down][across] == close(recalculated(draft, scenario, overrides))


@for_generated(10)
def test_sweeps_and_a_chosen_grid_are_what_set_gives(chance):
    draft = generate(chance)
    result, scenario, analysis = analysed(chance, draft)
    names = [row.parameter for row in analysis.one_way if row.has_effect and row.parameter in RATES | NUMBERS]
    if len(names) < 2:
        return
    axes = [{"parameter": name, "values": [figure(chance, name)]} for name in chance.sample(names, 2)]
    draft.settings["sensitivity"] = {"axes": axes, "rows": axes[0], "columns": axes[1]}
    analysis = calculate(loaded(draft)).analyses[scenario.name]
    overrides = [
        placed(draft, result, scenario, axis["parameter"], Decimal(str(axis["values"][0]).strip(" %"))) for axis in axes
    ]
    for sweep, own in zip(analysis.sweeps, overrides, strict=True):
        assert sweep.points[0].rate == close(recalculated(draft, scenario, own))
    assert analysis.grid.rates[0][0] == close(recalculated(draft, scenario, overrides[0] + overrides[1]))


@for_generated(15)
def test_ranges_and_leaving_out_a_peer_or_a_rounding_are_the_rewritten_case(chance):
    draft = generate(chance)
    _, scenario, analysis = analysed(chance, draft)
    for end in ("low", "high") if scenario.range else ():
        other = draft.copy()
        for each in (each for table in other.tables() for each in table.values() if "low" in each):
            value = each[end]
            del each["low"], each["high"]
            each.pop("round", None)
            each["value"] = value
        rate = calculate(loaded(other), analyse=False).scenarios[scenario.name].rate
        assert getattr(scenario.range, end) == rate
    for name, outcome in analysis.without_peer.items():
        other = draft.copy()
        del other.peers[name]
        assert outcome.rate == close(recalculated(other, scenario))
    for name, outcome in analysis.without_rounding.items():
        other = draft.copy()
        for table in other.tables():
            for key in [key for key, each in table.items() if "round" in each and name in (key, "all")]:
                del table[key]["round"]
                if not table[key]:
                    del table[key]
        assert outcome.rate == close(recalculated(other, scenario))


@for_generated(20)
def test_every_form_gives_the_same_rate(chance):
    draft = generate(chance)
    # A form prints some quantities and not others, so it matters which of them are rounded or stated.
    for table in draft.tables():
        for name in "cost_of_equity_pre_tax", "wacc_post_tax", "wacc_pre_tax":
            table.pop(name, None)
    rates = []
    for form in FORMS:
        draft.settings["method"]["form"] = form
        result = calculate(loaded(draft), analyse=False)
        rates.append([rate_in(result, each) for each in result.deciding])
    assert rates[1] == close(rates[0])
    assert rates[2] == close(rates[0])


@for_generated(10)
def test_alone_and_held_are_what_set_gives(chance):
    draft = generate(chance)
    old = with_other_figures(chance, draft)
    result, scenario, analysis = analysed(chance, draft, old)
    before = calculate(loaded(old), analyse=False)
    assert {step.kind for step in analysis.change.steps} <= {"parameter", "rounding"}
    for name, each in analysis.change.quantities.items():
        if each.alone and each.old != each.new:
            for outcome, case, own, other in (each.alone, old, before, result), (each.held, draft, result, before):
                values = {e.name: e.quantities[name].value for e in other.calculated if name in e.quantities}
                overrides = setting(case, own, scenario, name, lambda key, _, values=values: values[key])
                if any(e.quantities[name].is_derived for e in own.behind(scenario)):  # and given in the other
                    overrides = [
                        text
                        for e in own.calculated
                        if not e.quantities[name].is_derived
                        for text in overrides
                        if text.startswith(f"{e.name}.")
                    ]
                assert outcome.rate == close(recalculated(case, scenario, overrides)), name


def without_derived_roundings(draft):
    plain = draft.copy()
    for table in plain.tables():
        for name, each in list(table.items()):
            if each == {"round": 1}:
                del table[name]
            elif "formula" in each:
                each.pop("round", None)
    return plain


@for_generated(15)
def test_the_step_called_rounding_is_what_the_roundings_add(chance):
    draft = generate(chance)
    old = with_other_figures(chance, draft)
    _, scenario, analysis = analysed(chance, draft, old)
    change = analysis.change
    start, end = (recalculated(without_derived_roundings(each), scenario) for each in (old, draft))
    rounding = sum(step.value for step in change.steps if step.kind == "rounding")
    assert rounding == close((change.new - end) - (change.old - start))


@for_generated(20)
def test_any_two_cases_are_bridged_and_a_stored_result_gives_the_same(chance):
    """`waterfall` raises where the steps leave a rest."""
    draft = generate(chance)
    old = by_another_method(chance, draft)
    if is_unrounded := chance.random() < 0.5:
        draft, old = without_derived_roundings(draft), without_derived_roundings(old)
    result, scenario, analysis = analysed(chance, draft, old)
    stored = calculate(loaded(draft, previous=reportgen.calculate(loaded(old))))
    assert stored.analyses == result.analyses
    if change := analysis.change:
        assert change.new == rate_in(result, scenario)
        assert sum(step.value for step in change.steps) == close(change.new - change.old)
        assert change.direction == {1: "rose", 0: "unchanged", -1: "fell"}[scenario.rate.compare(change.old_rate)]
        assert not (is_unrounded and any(step.kind == "rounding" for step in change.steps))
    else:
        assert analysis.new_since == 2025


def change_one_method(chance, draft):
    """Changes the draft, and returns the name of that step."""
    method, parameters, peers = (draft.settings.get(key) for key in ("method", "parameters", "peers"))
    names = ["relevering", "compounding", "specific_risk_premium", *["blume", "unlevering", "peer_group"] * bool(peers)]
    match name := chance.choice(names):
        case "relevering":
            method[name] = chance.choice([each for each in RELEVERINGS if each != method[name]])
        case "unlevering":
            peers[name] = chance.choice([each for each in RELEVERINGS if each != peers.get(name, method["relevering"])])
        case "compounding":
            method[name] = "fisher" if method[name] == "additive" else "additive"
        case "blume":
            peers.update({} if peers.pop(name, None) else {name: [0.67, 0.33]})
        case "peer_group":
            draft.peers["Echo"] = peer(chance)
            draft.peers.pop(chance.choice(["Alpha", "nobody"]), None)
        case _ if name in parameters:
            for table in draft.tables():
                table.pop(name, None)
        case _:
            parameters[name] = "0.7 %"
    return name


@for_generated(30)
def test_a_lone_change_of_method_is_named_with_the_whole_effect(chance):
    draft = without_derived_roundings(generate(chance))
    old = draft.copy()
    name = change_one_method(chance, chance.choice([draft, old]))
    old.settings["decision"]["year"] = 2025
    change = analysed(chance, draft, old)[2].change
    if name in ("blume", "unlevering", "peer_group"):
        assert {step.kind for step in change.steps} <= {"parameter"}
        assert {each.name for each in change.peer_effects} <= {name}
        rates = [each.rate for each in change.peer_effects] or [change.new]
        assert rates == close([change.old]) or (name, rates) == ("unlevering", [None])
    elif not change.peer_effects:  # the unlevering can follow the relevering
        effects = {step.name: step.value for step in change.steps if abs(step.value) > 1e-12}
        # A premium from the earnings yield moves with the risk-free rate, and so with the compounding.
        effects = {name: sum(effects.values())} if name == "compounding" and name in effects else effects
        assert effects == close({name: change.new - change.old} if abs(change.new - change.old) > 1e-12 else {})


@for_generated(30)
def test_a_parameter_that_did_not_change_has_no_step(chance):
    draft = generate(chance)
    change = analysed(chance, draft, by_another_method(chance, draft))[2].change
    for step in change.steps if change else ():
        if step.kind in ("parameter", "redefined"):
            moved = change.quantities[step.name]
            assert moved.old_values != moved.new_values, step
