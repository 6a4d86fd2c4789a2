"""Past a limit the refusal is quick: each runs under a cap on memory and on processor time."""

import os
import subprocess
import zipfile

import pytest

from reportgen import limits
from tests.support import COMMAND, WITH_PEERS, case_text, write_files

SERIES = {"risk_free_rate": '{ series = "data" }'}
TEXT = "text/background.en.md"


def huge_file(case):
    with (case / "data").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)


def packed_workbook(case):
    with zipfile.ZipFile(case / "data", "w", zipfile.ZIP_DEFLATED) as book, book.open("xl/sheet1.xml", "w") as sheet:
        for _ in range(limits.UNPACKED_WORKBOOK_BYTES // limits.MEGABYTE + 1):
            sheet.write(bytes(limits.MEGABYTE))


def long_chain(case):
    for n in range(limits.PREVIOUS_CASES + 2):
        write_files(case, {f"{n}/case.toml": case_text(f'[previous]\ncase = "../{n + 1}"')})


def writes(name, make):
    return lambda case: write_files(case, {name: make()})


AXIS = f"[{', '.join(['0.5'] * (limits.AXIS_VALUES + 1))}]"
EXCESSES = {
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


@pytest.mark.parametrize("excess", EXCESSES)
def test_input_past_a_limit_is_refused(make_case, tmp_path, excess):
    resource = pytest.importorskip("resource")
    settings, prepare, wanted = EXCESSES[excess]
    case = make_case(**settings)
    if prepare:
        prepare(case)

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (1000 * limits.MEGABYTE,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    command, environment = [*COMMAND, "build", case, "--format=html"], os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, cwd=tmp_path, env=environment, preexec_fn=cap, capture_output=True, text=True)
    assert done.returncode == 2 and wanted in done.stderr, done.stderr[-500:]
