"""The JSON Schema of a case accepts what the loader accepts."""

import json
import tomllib

import jsonschema
import pytest

from reportgen.case.schema import CaseFile
from tests.support import ROOT, WITH_PEERS, case_text

CASES = sorted([*ROOT.glob("inputs/**/case.toml"), *ROOT.glob("tests/format1/**/case.toml")])
TABLE = '[tables.bonds]\nfile = "bonds.csv"\n'
BETAS = WITH_PEERS + 'betas = { series = "p.csv", index = { select = "Index" }, years = 3, to = "2021" }\n'


@pytest.fixture(scope="module")
def faults():
    validator = jsonschema.Draft202012Validator(CaseFile.model_json_schema())
    return lambda text: [
        each.message for each in validator.iter_errors(json.loads(json.dumps(tomllib.loads(text), default=str)))
    ]


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.parent.name)
def test_every_example_fits(faults, path):
    assert faults(path.read_text("utf-8")) == []


@pytest.mark.parametrize(
    "more",
    [
        BETAS + '[betas.daily]\nfrequency = "daily"',
        TABLE + 'summary = "mean"',
        TABLE + 'group = "year"\nstatistics = { spread = "mean" }',
        TABLE + 'where = { rating = "A", year = [2023, 2024], term = { from = 5 }, size = 500 }',
    ],
)
def test_every_shorthand_fits(faults, more):
    CaseFile.model_validate(tomllib.loads(case_text(more, equity_beta='"0.8"')))
    assert faults(case_text(more)) == []


@pytest.mark.parametrize("keys", ['summary = "middle"', "statistics = { spread = 3 }", "where = { year = { on = 1 } }"])
def test_a_mistake_does_not_fit(faults, keys):
    assert faults(case_text(TABLE + keys))
