"""What later releases must keep. Add to these lists, and never edit the files under format1/."""

import dataclasses
import inspect
import json
import re
from decimal import Decimal
from pathlib import Path

import pytest

import reportgen
from reportgen.cli.arguments import make_parser
from reportgen.findings import CODES
from tests.support import text_of

FROZEN = Path(__file__).parent / "format1"
CASES = sorted(path.stem for path in FROZEN.glob("*.json"))
READING = "--select --from --to --sheet --encoding --decimal --date-order --json"
OPTIONS = {
    "new": "folder --from",
    "build": "case --set --allow --out --kind --lang --format --jobs",
    "calc": "case --set --allow --json",
    "explain": "case --set --allow quantity",
    "check": "case --allow --strict --json",
    "serve": "case --allow --port",
    "freeze": "case --allow --replace",
    "import": "file case --lang --allow",
    "merge": "case file --dry-run --allow",
    "roll": "case --allow folder",
    "confirm": "case names --all",
    "diff": "old new --scenario --allow --json",
    "series": f"file {READING}",
    "beta": f"file --index --index-select {READING} --frequency --dimson --rolling --currency --currency-select "
    "--divide --exclude --split --unit-change --drop --dated --index-split --index-unit-change --index-drop "
    "--index-dated --currency-split --currency-unit-change --currency-drop --currency-dated",
    "schema": "of",
}
NAMES = {
    "load": "path overrides allow",
    "calculate": "case",
    "check": "case",
    "build": "case out kinds languages formats jobs progress",
    "Built": "files findings",
    "Finding": "code place subject message remedy severity accepted",
    "Problem": "place message",
}
RELEASED_CODES = (
    "peer-inconsistent peer-summary peer-spelling peer-criteria unused-parameter rounding-changes-rate "
    "implausible-value inconsistent-parameters missing-source due-for-review windows-disagree series-gap "
    "dates-out-of-order typed-figure stale-figure translation-differs translation-missing text-not-shown "
    "retroactive-rate missing-glyph page-count unused-acceptance fixed-value-changed "
    "suspect-prices provisional-data hidden-row statistics-row own-row comment-column stray-text "
    "missing-legal-basis missing-date missing-appeal missing-signatory missing-reason word-template revised-draft "
    "rewording-outdated edit-not-taken translation-behind"
)


def test_the_public_python_names():
    assert set(reportgen.__all__) == {*NAMES, "Case", "Result", "InputError", "__version__"}
    assert {name: " ".join(inspect.signature(getattr(reportgen, name)).parameters) for name in NAMES} == NAMES
    case = reportgen.load(FROZEN / "starter")
    assert (case.name, case.path.name) == ("starter", "case.toml")
    assert dataclasses.is_dataclass(reportgen.InputError(reportgen.Problem("a", "b")).problems[0])


def test_the_commands_and_their_options():
    commands = make_parser()._actions[-1].choices
    found = {
        name: " ".join(word for action in parser._actions[1:] for word in action.option_strings or [action.dest])
        for name, parser in commands.items()
    }
    assert found == OPTIONS


def test_the_codes_of_findings():
    assert set(RELEASED_CODES.split()) == set(CODES)


def leaves(value, path=""):
    if not isinstance(value, dict | list):
        return {path: value}
    pairs = value.items() if isinstance(value, dict) else enumerate(value)
    return {key: leaf for step, inner in pairs for key, leaf in leaves(inner, f"{path}/{step}").items()}


@pytest.mark.parametrize("name", CASES)
def test_a_result_of_format_1_opens_whole(name):
    stored = (FROZEN / f"{name}.json").read_text("utf-8")
    opened = reportgen.Result.model_validate_json(stored).to_json()
    assert leaves(json.loads(stored)).items() <= leaves(json.loads(opened)).items()


@pytest.mark.parametrize("name", CASES)
def test_a_case_of_format_1_gives_the_result_that_it_gave(name):
    stored = leaves(json.loads((FROZEN / f"{name}.json").read_text("utf-8")))
    found = leaves(json.loads((result := reportgen.calculate(FROZEN / name)).to_json()))
    # Corrected: format 1 worked out a what-if apart from the rate, and the two could differ in the 20th decimal.
    what_ifs = {
        key for key in stored if key.startswith("/analyses/") and re.fullmatch(r"-?\d+\.\d{16,}", str(stored[key]))
    }
    assert all(abs(Decimal(found[key]) - Decimal(stored[key])) < Decimal("1e-18") for key in what_ifs)
    exact = {key: value for key, value in stored.items() if key not in what_ifs}
    assert {key: found.get(key) for key in exact} == exact | {"/version": reportgen.__version__}
    assert f"{result.deciding[0].rate}%" in text_of(FROZEN / name, result.decision.kinds[0])


def test_a_stored_draft_and_merged_texts_still_reach_the_decision():
    text = text_of(FROZEN / "merged")
    assert "is expected to borrow as the 4 peers do" in text and "Taken together, these values give" in text
    assert "A rate of 3.10% leaves out the last quarter." in text and "With that quarter it is 3.20%." in text
    assert "translation-behind" in {finding.code for finding in reportgen.check(FROZEN / "merged")}


@pytest.mark.parametrize("name", ["demo-exhibits", "ei-2024", "ofwat-2024"])
def test_a_sound_case_stays_sound(name):
    assert [finding.code for finding in reportgen.check(FROZEN / name) if not finding.accepted] == []


def test_declined_forms_still_reach_the_notice_of_appeal():
    assert "kæranleg til úrskurðarnefndar netmála" in text_of(FROZEN / "declined", language="is")


def test_no_frozen_case_is_lost():
    assert len(CASES) >= 14
