"""Real files, which belong to their publishers and are read where they lie."""

import csv
import json
import re
from decimal import Decimal

import pytest

from tests.support import shared, to_places, values, write_files


def listed(name):
    return list(csv.DictReader(shared(f"market-data/{name}").read_text("utf-8").splitlines()))


def options(row):
    pairs = [*(("--select", name) for name in row["select"].split(";")), ("--from", row["from"]), ("--to", row["to"])]
    return [word for pair in pairs if pair[1] for word in pair]


def test_every_download_gives_its_count_and_mean(run):
    found, expected = {}, {}
    for row in listed("checks.csv"):
        status, out, errors = run("series", shared(f"market-data/{row['file']}"), *options(row), "--json")
        assert status == 0, errors
        found[row["file"]] = json.loads(out)["count"], to_places(json.loads(out)["mean"], row["mean"])
        expected[row["file"]] = int(row["count"]), Decimal(row["mean"])
    assert found == expected
    assert len(found) >= 20


def test_berecs_ten_betas(run):
    prices, index = shared("market-data/telecom-prices.csv"), shared("market-data/yahoo-stoxx600.csv")
    rows = listed("berec-betas.csv")
    outputs = [run("beta", prices, "--index", index, "--index-select", "Close", *options(r), "--json") for r in rows]
    found = [float(json.loads(out)["beta"]) for _, out, _ in outputs]
    assert found == pytest.approx([float(row["published"]) for row in rows], abs=0.03)
    assert len(found) == 10


def test_the_norwegian_series_gives_nkoms_rate(copy_example):
    folder = copy_example("nkom-2022")
    definition = 'risk_free_rate = { series = "yields.csv", from = "2016-04", to = "2021-03", round = 2 }'
    text = re.sub(r"(?m)^risk_free_rate = .*", definition, (folder / "case.toml").read_text("utf-8"))
    series = shared("market-data/oecd-norway-10y-monthly.csv").read_bytes()
    found = values(write_files(folder, {"case.toml": text, "yields.csv": series}))
    assert (found["risk_free_rate"], to_places(found["wacc_pre_tax"], "0.01")) == (Decimal("1.43"), Decimal("5.33"))


def test_a_print_layout_is_refused_with_its_cause(run):
    status, _, errors = run("series", shared("market-data/sedlabanki-print-layout.csv"))
    assert status == 2
    assert "laid out for print" in errors
