"""Past a limit the refusal is quick: each runs under a cap on memory and on processor time."""

import gzip
import os
import struct
import subprocess
import zipfile

import pytest

from reportgen import limits
from tests.support import COMMAND, WITH_PEERS, case_text, write_files
from tests.word_files import docx, field_start, letter, p, packed, parts_of

SERIES = {"risk_free_rate": '{ series = "data" }'}
TEXT = "text/background.en.md"


def huge_file(case):
    with (case / "data").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)


def packed_workbook(case):
    with zipfile.ZipFile(case / "data", "w", zipfile.ZIP_DEFLATED) as book, book.open("xl/sheet1.xml", "w") as sheet:
        for _ in range(limits.UNPACKED_WORKBOOK_BYTES // limits.MEGABYTE + 1):
            sheet.write(bytes(limits.MEGABYTE))
    with zipfile.ZipFile(case / "data", "a") as book:
        book.writestr("[Content_Types].xml", "")


def understated():
    """Its directory says that the table has 10 bytes."""
    content = bytearray(packed({"a.csv": bytes(limits.FILE_BYTES + 1)}))
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, 10)
    return bytes(content)


def packed_workbooks():
    book = packed({"[Content_Types].xml": "", "xl/worksheets/sheet1.xml": bytes(30 * limits.MEGABYTE)})
    return packed({f"{n}.xlsx": book for n in range(50)})


def table_of(rows, columns=2):
    header = ",".join(["name", *(f"c{n}" for n in range(1, columns))])
    return lambda: header + "".join(f"\nRow {n}{',2' * (columns - 1)}" for n in range(rows))


def many_names(case):
    peers = "name,beta\n" + "".join(f"{'Long name ' * 9}{n},1\n" for n in range(limits.PEERS))
    write_files(case, {"peers.csv": peers, TEXT: "{{ peers.names }}" * limits.TEXT_EXPRESSIONS})


def template(expression):
    """`s` has 4 MB."""
    return writes(
        "templates/sections/updates.html", lambda: "{% set s = 'x' %}" + "{% set s = s + s %}" * 22 + expression
    )


def long_chain(case):
    for n in range(limits.PREVIOUS_CASES + 2):
        write_files(case, {f"{n}/case.toml": case_text(f'[previous]\ncase = "../{n + 1}"')})


def writes(name, make):
    return lambda case: write_files(case, {name: make()})


AXIS = f"[{', '.join(['0.5'] * (limits.AXIS_VALUES + 1))}]"
NAMED = '[tables.t]\nfile = "data"\n'
POWERS = " + ".join(["c1 ^ 0.3"] * 40)
FULL = "over the limit of 20 seconds or 200 MB"
EXCESSES = {
    "understated zip": (SERIES, writes("data", understated), "limit of 50 MB"),
    "gzip": (SERIES, writes("data", lambda: gzip.compress(bytes(limits.FILE_BYTES + 1), 1)), "limit of 50 MB"),
    "bzip2": (SERIES, writes("data", lambda: packed({"a.csv": "2020,1"}, zipfile.ZIP_BZIP2)), "an unusual way"),
    "packed tables": (SERIES, writes("data", lambda: packed({f"{n}.csv": "" for n in range(101)})), "100 tables"),
    "packed workbooks": (SERIES, writes("data", packed_workbooks), "limit of 200 MB"),
    "tags": (SERIES, writes("data", lambda: packed({"content.xml": b"<a/>" * 20_000_000})), "4000000 tags"),
    "named rows": ({"more": NAMED}, writes("data", table_of(limits.TABLE_ROWS + 200)), "limit of 20000 rows"),
    "named columns": ({"more": NAMED}, writes("data", table_of(2, 101)), "100 columns"),
    "named formulas": ({"more": f'{NAMED}formulas.x = "{POWERS}"'}, writes("data", table_of(19_000)), "over a minute"),
    "long figures": ({"more": WITH_PEERS}, many_names, "limit of 30 MB. Repeat fewer"),
    "long footnote": ({}, writes(TEXT, lambda: "x[^a] " * 9000 + "\n\n[^a]: " + "x" * 300_000), "limit of 30 MB"),
    "long link": ({}, writes(TEXT, lambda: "[a] " * 9000 + "\n\n[a]: https://" + "x" * 300_000), "limit of 30 MB"),
    "joined": ({}, template("{{ (s" + " ~ s" * 500 + ")|length }}"), FULL),
    "added": ({}, template("{{ (s" + " + s" * 50 + ")|length }}"), FULL),
    "sliced": ({}, template("{{ [" + "s[1:], " * 500 + "]|length }}"), FULL),
    "repeated": ({}, template("{% for x in s %}{{ s }}{% endfor %}"), FULL),
    "nested lists": ({}, template("{% set a = [1] %}" + "{% set a = [a, a] %}" * 40 + "{{ a }}"), FULL),
    "mapped": ({}, template("{{ join(s[:999]|map(attribute='x', default=s)) }}"), FULL),
    "fields": ({}, template("{{ _('" + "{a}" * 500 + "', a=s) }}"), FULL),
    "padded": ({}, template("{{ '{:>2000000000}'.format(1) }}"), FULL),
    "file size": (SERIES, huge_file, "limit of 50 MB"),
    "unpacked workbook": (SERIES, packed_workbook, "unpacks to over the limit"),
    "rows": (SERIES, writes("data", lambda: "2020,1\n" * (limits.ROWS + 1)), "limit of 500000 rows"),
    "cells": (SERIES, writes("data", lambda: "1," * 20_000 + "1\n" + "2020,1\n" * 300), "5000000 cells"),
    "peers": (
        {"more": WITH_PEERS},
        writes("peers.csv", lambda: "name,beta\n" + "".join(f"P{n},1\n" for n in range(limits.PEERS + 1))),
        "limit of 1000 rows",
    ),
    "scenarios": ({"more": "".join(f"[scenarios.s{n}]\n" for n in range(limits.SCENARIOS + 1))}, None, "at most 24"),
    "grid": ({"more": f'[sensitivity]\nrows = {{ parameter = "equity_beta", values = {AXIS} }}'}, None, "at most 25"),
    "chain": ({"more": '[previous]\ncase = "0"'}, long_chain, "limit of 50 previous cases"),
    "expressions": ({}, writes(TEXT, lambda: "{{ rate }}" * (limits.TEXT_EXPRESSIONS + 1)), "20000 expressions"),
    "tables": ({}, writes(TEXT, lambda: '{{ table("parameters") }}\n' * 5000), "500 tables and charts"),
    "formula": ({}, writes(TEXT, lambda: f"$${'x+' * limits.FORMULA_CHARACTERS}$$"), "2000 characters"),
    "nesting": ({}, writes(TEXT, lambda: "{{ " + "(" * 5000 + "rate" + ")" * 5000 + " }}"), "nested too deeply"),
}


def words_in(amount):
    return p("word " * (amount // 5))


def inside_each_other(tag, depth):
    return f"<w:{tag}>" * depth + f"</w:{tag}>" * depth


WORD_EXCESSES = {
    "parts": (lambda: packed(parts_of(p("a")) | {str(n): "" for n in range(limits.WORD_PARTS)}), "5,000 parts"),
    "text": (lambda: docx(*[words_in(limits.MEGABYTE)] * 51), "50 MB"),
    "tags": (lambda: docx("<w:p/>" * (limits.WORD_NODES + 1)), "3,000,000 XML tags"),
    "depth": (lambda: docx(inside_each_other("sdt", limits.WORD_DEPTH)), "100 levels"),
    "fields": (lambda: docx(p(field_start("IF") * 5000)), "20 fields"),
    "entities": (
        lambda: packed(parts_of() | {"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}),
        "a.docx: ",
    ),
}
TEMPLATE_EXCESSES = {
    "unpacked": (lambda: letter(footer=words_in(limits.MEGABYTE) * 41), "40 MB"),
    "tags": (lambda: letter(footer="<w:p/>" * (limits.WORD_TEMPLATE_TAGS + 1)), "1,000,000"),
    "letterhead": (lambda: letter(footer="<w:p/>" * limits.LETTERHEAD_ELEMENTS), "20,000 elements"),
    "fields": (lambda: letter(footer=p("[Dato]") * limits.WORD_TEMPLATE_FIELDS), "500 fields"),
}


def refusal_under_a_cap(folder, *arguments):
    resource = pytest.importorskip("resource")

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (1000 * limits.MEGABYTE,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    command, environment = [*COMMAND, *arguments], os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, cwd=folder, env=environment, preexec_fn=cap, capture_output=True, text=True)
    assert done.returncode == 2, done.stderr[-500:]
    return done.stderr


@pytest.mark.parametrize("excess", EXCESSES)
def test_input_past_a_limit_is_refused(make_case, tmp_path, excess):
    settings, prepare, wanted = EXCESSES[excess]
    case = make_case(**settings)
    if prepare:
        prepare(case)
    assert wanted in refusal_under_a_cap(tmp_path, "build", case, "--format=html")


@pytest.mark.parametrize("excess", WORD_EXCESSES)
def test_a_word_file_past_a_limit_is_refused(make_case, tmp_path, excess):
    make, wanted = WORD_EXCESSES[excess]
    case = make_case(files={"a.docx": make()})
    assert wanted in refusal_under_a_cap(tmp_path, "import", case / "a.docx", case)
    assert wanted in refusal_under_a_cap(tmp_path, "merge", case, case / "a.docx")


@pytest.mark.parametrize("excess", TEMPLATE_EXCESSES)
def test_a_word_template_past_a_limit_is_refused(make_case, tmp_path, excess):
    make, wanted = TEMPLATE_EXCESSES[excess]
    case = make_case(files={"theme.toml": 'word = "a.dotx"', "a.dotx": packed(make())})
    assert wanted in refusal_under_a_cap(tmp_path, "build", case, "--format=docx")
