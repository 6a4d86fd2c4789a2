"""The manual's commands and examples are run."""

import re
import shlex
import textwrap

import pytest

import reportgen
from reportgen import limits
from reportgen.document.compose import standard_sections
from reportgen.document.exhibits.library import CHARTS, TABLES
from reportgen.model.quantities import QUANTITIES
from tests import word_files as w
from tests.support import ROOT, needs_pango, pdf_pages, write_files
from tests.workflow.word_editor import WordEditor

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / f"docs/{name}.md").read_text("utf-8")


def blocks(name):
    """Each fenced block, with the paragraph that introduces it."""
    return re.findall(r"((?:[^\n]+\n)+)\n```(\w+)\n(.*?)```", page(name), re.DOTALL)


@needs_pango
def test_the_tutorial(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    last_year = [w.h(1, "Tax rate"), w.p("The tax rate is 22%. All the companies pay it.")]
    write_files(tmp_path, {"last-year.docx": w.docx(*last_year)})
    printed = ""
    for lead, language, content in blocks("tutorial"):
        file = tmp_path / next(iter(re.findall(r"`(wacc-\S+\.\w+)`", lead)[-1:]), "")
        if "`edited.docx`" in lead:
            lawyer = WordEditor(tmp_path / "out/wacc-2026-decision-en.docx", is_tracked=True)
            lawyer.replace(*re.findall(r'"(.+?)"', lead))
            lawyer.save(tmp_path / "edited.docx")
        if language == "sh":
            outcomes = [run(*shlex.split(line)[1:]) for line in content.splitlines()]
            assert [status for status, _, _ in outcomes] == [0] * len(outcomes), outcomes
            printed = "".join(out for _, out, _ in outcomes)
        elif language == "text":
            assert [line for line in content.splitlines() if line not in printed] == [], printed
        elif language == "diff":
            old, new = ("".join(re.findall(rf"(?m)^[ {sign}](.*\n)", content)) for sign in "-+")
            text = file.read_text("utf-8")
            assert old in text
            file.write_text(text.replace(old, new), "utf-8")
        else:
            earlier = file.read_text("utf-8") if file.exists() else ""
            write_files(file.parent, {file.name: f"{earlier}\n{content}"})
    assert "proposes to set" in pdf_pages(tmp_path / "out/wacc-2026-consultation-en.pdf")[0]
    next_year = pdf_pages(tmp_path / "out/wacc-2027-decision-en.pdf")
    assert "The rate rises" in next_year[0] and "is expected to borrow" in " ".join(next_year)
    assert "The tax rate is {{ tax_rate }}." in (tmp_path / "wacc-2027/text/tax-rate.en.md").read_text("utf-8")


def test_the_python_example(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(textwrap.dedent(blocks("python")[0][2]))
    assert capsys.readouterr().out.startswith("5.33")


def test_the_smallest_case(tmp_path):
    case = write_files(tmp_path, {"case.toml": blocks("case")[0][2]})
    assert str(reportgen.calculate(case).deciding[0].rate) == "7.05"


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    prose = re.sub(r"```.*?```|`.*?`", "", path.read_text("utf-8"), flags=re.DOTALL)
    links = re.findall(r"\]\((?!https:|#)([^)#]+)", prose)
    assert [link for link in links if not (path.parent / link).exists()] == []


def test_every_name_and_limit_is_in_the_manual():
    sections = standard_sections() - {name.replace("_", "-") for name in QUANTITIES}
    assert [name for name in (*TABLES, *CHARTS, *sections) if f"`{name}`" not in page("text")] == []
    assert [name for name in QUANTITIES if f"`{name}`" not in page("method")] == []
    for name, value in vars(limits).items():
        if name.isupper() and name != "MEGABYTE":
            assert (f"{value // limits.MEGABYTE} MB" if "BYTES" in name else f"{value:,}") in page("limits"), name
