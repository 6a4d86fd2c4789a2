import json
import subprocess
import sys
import tomllib

import jsonschema
import pytest

import reportgen
from tests.support import EXAMPLES, INPUTS, LANGUAGES, ROOT, needs_pango, pdf_pages


@needs_pango
def test_the_main_job(run, tmp_path):
    status, out, errors = run("build", INPUTS / "nkom-2022", "--out", tmp_path, "--jobs=2")
    names = [f"nkom-2022-decision-{language}.{extension}" for language in LANGUAGES for extension in ("pdf", "html")]
    assert (status, out.split()) == (0, [str(tmp_path / name) for name in names])
    assert "[4/4]" in errors
    rates = [("5,33 prosent", "3,26 prosent"), ("5,33 procent", "3,26 procent"), ("5,33%", "3,26%"), ("5.33%", "3.26%")]
    for name, (nominal, real) in zip(names[::2], rates, strict=True):
        first_page = pdf_pages(tmp_path / name)[0]
        assert nominal in first_page and real in first_page


def test_calc_prints_a_table_or_the_whole_result(run, make_case):
    assert "The rate is 7.05 %" in run("calc", make_case() / "case.toml")[1]
    result = json.loads(run("calc", make_case(), "--json", "--set", "gearing=20%")[1])
    rate = result["scenarios"]["base"]["quantities"]["wacc_pre_tax"]
    assert (result["format"], rate["value"], rate["unit"]) == (1, "7.9", "percent")
    assert (rate["formula"], rate["operands"]) == ("wacc_post_tax / (1 - tax_rate)", ["wacc_post_tax", "tax_rate"])


def test_series_shows_how_a_file_was_understood(run):
    out = " ".join(run("series", INPUTS / "demo/data/yields.csv", "--select", "10 years", "--from", "2021")[1].split())
    assert "separated by semicolons" in out and "Frequency monthly" in out and "Count 60" in out


@pytest.mark.parametrize("option", ["--kind=decison", "--lang=de", "--format=doc"])
def test_an_unknown_choice_is_refused(run, make_case, option):
    status, _, errors = run("build", make_case(), option)
    assert status == 2 and "there is no such choice" in errors


def test_the_summary_comes_with_a_multilingual_sheet(make_case, tmp_path):
    case = make_case(decision='languages = ["sv", "en"]\nkinds = ["summary"]')
    files = reportgen.build(case, tmp_path, formats=["html"]).files
    assert [path.stem for path in files] == ["case-summary-sv", "case-summary-en", "case-summary-multilingual"]


def test_calc_imports_nothing_heavy():
    heavy = {"pandas", "numpy", "matplotlib", "weasyprint", "babel", "jinja2"}
    code = f"import sys, reportgen.cli as c; c.main(['calc', 'nkom-2022']); print({heavy} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.endswith("set()\n")


def published_schema(name):
    return json.loads((ROOT / f"docs/schemas/{name}.json").read_text("utf-8"))


@pytest.mark.parametrize("name", ["case", "result", "theme"])
def test_a_published_schema_is_the_codes(run, name):
    assert published_schema(name) == json.loads(run("schema", name)[1]), f"run reportgen schema {name}"


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_schemas_fit_an_example(example):
    case = json.loads(json.dumps(tomllib.loads((INPUTS / example / "case.toml").read_text("utf-8")), default=str))
    jsonschema.validate(case, published_schema("case"))
    jsonschema.validate(json.loads(reportgen.calculate(INPUTS / example).to_json()), published_schema("result"))
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(case | {"parameters": {"gearing": {"sorce": "x"}}}, published_schema("case"))
