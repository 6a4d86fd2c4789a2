"""Published decisions by other methods, with only the inputs that each has. Most come from secondary sources."""

import pytest

import reportgen
from tests.support import INPUTS, PARAMETERS, text_of, to_places, values

NOTHING = dict.fromkeys(PARAMETERS)


def shown(found, *names):
    return [str(to_places(found[name], "0.01")) for name in names]


def workings(**definitions):
    return "".join(f'[workings.{name}]\nlabel = "{name}"\n{keys}\n' for name, keys in definitions.items())


def test_ei_2024():
    assert shown(values(INPUTS / "ei-2024"), "real_wacc_pre_tax") == ["4.53"]


def test_ofwat_pr24():
    assert shown(values(INPUTS / "ofwat-2024"), "cost_of_debt", "wacc_vanilla", "wholesale_return") == [
        "3.15",
        "4.03",
        "3.97",
    ]
    scenario = reportgen.calculate(INPUTS / "ofwat-2024").scenarios["base"]
    assert shown(dict(scenario.range.estimates["cost_of_equity"]), "low", "high") == ["4.56", "5.07"]
    assert "tax_rate" not in scenario.quantities


def test_ontario_energy_board_2023(make_case):
    more = '[method]\nheadline = "wacc_vanilla"\n' + workings(
        long_share='value = "56 %"',
        long_debt='value = "4.88 %"',
        short_share='value = "4 %"',
        short_debt='value = "4.79 %"',
    )
    parameters = {
        "cost_of_equity": '"9.36 %"',
        "gearing": '{ formula = "long_share + short_share" }',
        "cost_of_debt": '{ formula = "(long_share * long_debt + short_share * short_debt) / gearing" }',
    }
    assert shown(values(make_case(more, **NOTHING | parameters)), "wacc_vanilla") == ["6.67"]


@pytest.fixture
def bundesnetzagentur(make_case):
    more = '[method]\nheadline = ["cost_of_equity_pre_tax", "cost_of_equity"]\n' + workings(tax_factor="value = 1.225")
    parameters = {
        "risk_free_rate": '"2.49 %"',
        "equity_risk_premium": '"3.80 %"',
        "equity_beta": "0.83",
        "cost_of_equity_pre_tax": '{ formula = "cost_of_equity * tax_factor" }',
    }
    return make_case(more, **NOTHING | parameters)


def test_bundesnetzagentur_2016(bundesnetzagentur):
    assert shown(values(bundesnetzagentur), "cost_of_equity", "cost_of_equity_pre_tax") == ["5.64", "6.91"]


def test_a_decision_on_equity_never_speaks_of_debt(bundesnetzagentur):
    text = text_of(bundesnetzagentur).lower()
    assert [word for word in ("debt", "gearing", "wacc") if word in text] == []


def test_cnmc_2019(make_case):
    more = workings(
        relevered='formula = "asset_beta * (1 + (1 - tax_rate) * debt_to_equity)"\nunit = "number"\nround = 2'
    )
    parameters = {
        "risk_free_rate": '"3.03 %"',
        "equity_risk_premium": '"4.64 %"',
        "asset_beta": "0.42",
        "gearing": '"50 %"',
        "cost_of_debt": '"2.24 %"',
        "tax_rate": '"25 %"',
        "equity_beta": '{ formula = "mean(relevered, 1)" }',
    }
    found = values(make_case(more, **NOTHING | parameters))
    assert shown(found, "relevered", "equity_beta", "wacc_pre_tax") == ["0.74", "0.87", "5.83"]
