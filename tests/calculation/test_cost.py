"""Large cases stay bounded. The work is counted, never timed."""

from decimal import Decimal

import pytest

import reportgen
from reportgen import limits
from reportgen.calculation.calculate import calculate
from reportgen.calculation.change import MOST_TRIALS
from reportgen.calculation.graph import Graph
from reportgen.calculation.records import StepKey
from reportgen.calculation.steps import waterfall
from tests.calculation.test_other_methods import workings
from tests.support import WITH_PEERS, built, refusal_of, values

PREVIOUS = '[previous]\ncase = "../old"\n'


def chain(length, link="{} + 1 bp"):
    links = {f"w{at}": f'formula = "{link.format(f"w{at - 1}")}"' for at in range(1, length)}
    return workings(w0='value = "1 %"', **links)


def scenarios(count):
    return "".join(f'[scenarios.s{at}]\nequity_risk_premium = "{4 + at / 10:.1f} %"\n' for at in range(count))


def grid(rows):
    gearings, betas = [f"{10 + at} %" for at in range(25)], [at / 100 for at in range(25)]
    return (
        f'[sensitivity]\nrows = {{ parameter = "{rows}", values = {betas} }}\n'
        f'columns = {{ parameter = "gearing", values = {gearings} }}\n'
    )


@pytest.fixture
def trials(monkeypatch):
    """The number of nodes that each what-if settles."""
    counts, original = [], Graph.values_with

    def counting(graph, targets, changes):
        counts.append(len(graph.affected(targets, changes)))
        return original(graph, targets, changes)

    monkeypatch.setattr(Graph, "values_with", counting)
    return counts


def test_the_bridge_of_30_changed_inputs_is_bounded_and_adds_up(make_case, trials):
    def case(value, more="", **settings):
        inputs = {f"a{at}": f'value = "{value * (at + 1)} bp"' for at in range(30)}
        return make_case(workings(**inputs) + more, debt_premium=f'{{ formula = "{" + ".join(inputs)}" }}', **settings)

    case(1, name="old", year=2025)
    change = reportgen.calculate(case(2, PREVIOUS)).analyses["base"].change
    assert {step.name: step.value for step in change.steps} == {
        f"a{at}": Decimal("0.004") * (at + 1) for at in range(30)
    }
    assert change.orders > 1
    assert len(trials) < MOST_TRIALS + 300


def test_steps_that_leave_a_rest_are_never_shown():
    with pytest.raises(AssertionError, match="unexplained"):
        waterfall(Decimal(5), Decimal(6), {StepKey("gearing", "parameter"): Decimal("0.999")}, 2)


def test_a_cell_needs_only_its_own_scenario(make_case, trials):
    reportgen.calculate(make_case(scenarios(limits.SCENARIOS)))
    among_many = max(trials)
    trials.clear()
    reportgen.calculate(make_case())
    assert among_many == max(trials)


def test_minutes_of_work_are_refused_before_any_is_done(make_case, trials):
    more = (
        chain(20, "{} * (1 + gearing) ^ 0.01" + " * (1 + equity_beta) ^ 0.01" * 5) + scenarios(24) + grid("equity_beta")
    )
    message = refusal_of(reportgen.calculate, make_case(more, debt_premium='{ formula = "w19" }'))
    assert "over a minute" in message
    assert trials == []


def test_seconds_of_work_show_progress_and_an_ordinary_case_shows_none(make_case):
    class Shown(Exception):
        pass

    def progress(_):
        raise Shown

    assert calculate(reportgen.load(make_case()), progress=progress).analyses
    peers = "name,gearing (%),equity_beta\n" + "".join(
        f"Peer {at},{20 + at % 40},0.{50 + at % 45}\n" for at in range(1000)
    )
    parameters = {"equity_beta": None, "asset_beta": '{ peers = "mean" }', "gearing": '{ peers = "median" }'}
    case = make_case(WITH_PEERS + scenarios(12) + grid("debt_beta"), {"peers.csv": peers}, **parameters)
    with pytest.raises(Shown):
        calculate(reportgen.load(case), progress=progress)


def test_every_working_in_one_chain_is_calculated_explained_and_built(make_case, run, tmp_path):
    """The first formula in the chain is as deep as a formula can be."""
    more = chain(100).replace("w0 + 1 bp", "w0" + " + 0" * 98 + " + 1 bp") + "[output]\nderivation = true"
    case = make_case(more, debt_premium='{ formula = "w99" }')
    assert values(case)["debt_premium"] == Decimal("1.99")
    assert "w0 = 1.00%" in run("explain", case, "rate")[1]
    assert "w0" in built(case, "html", tmp_path).read_text("utf-8")


def test_a_chain_through_the_scenarios_is_refused_where_it_gets_too_long(make_case):
    more = "[scenarios.s0]\n" + "".join(
        f'[scenarios.s{at}]\nw0 = {{ formula = "s{at - 1}.w49" }}\n' for at in range(1, 24)
    )
    message = refusal_of(reportgen.load, make_case(chain(50) + more, debt_premium='{ formula = "w49" }'))
    assert message.startswith("case.toml:")
    assert "ends a chain of more than 120 figures" in message
