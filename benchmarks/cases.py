"""Synthetic cases of a chosen size."""

import random
from datetime import date
from pathlib import Path

from benchmarks.synthetic import price_rows, weekdays, write_table

CASE = """format = 1
decision = {{ authority = "Synthetic Authority", year = 2026 }}
[peers]
file = "peers.csv"
{betas}
[parameters]
risk_free_rate = "3 %"
equity_risk_premium = "5 %"
tax_rate = "22 %"
gearing = {{ peers = "mean" }}
asset_beta = {{ peers = "mean" }}
debt_premium = {{ peers = "mean" }}
"""
BETAS = """[peers.betas]
series = "prices.csv"
index.select = "Index"
frequency = "daily"
to = "2025"
years = """
SENTENCE = "The peers borrow on terms that an efficient operator could also obtain in the market. "
# The standard text takes about ten pages, and one of these chapters one more.
CHAPTER = "# Chapter N\n\n" + (SENTENCE * 10 + "The rate is {{ rate }}.\n\n") * 4 + "See.[^N]\n\n[^N]: A note.\n\n"
TABLES = """
[tables.bonds]
file = "bonds.csv"
formulas = { spread = "yield - government" }
where = { year = { from = 2007 } }
sort = "-spread"
summary = ["mean", "median"]
[tables.by_year]
from = "bonds"
pivot = { rows = "year", columns = "rating", values = "spread", statistic = "mean" }
[workings.spread]
label = "Spread"
table = "bonds"
statistic = "median"
"""
EXHIBITS = '{{ table("bonds") }}\n\n{{ table("by_year") }}\n\n{{ chart("lines", "by_year") }}\n'


def _bonds(chance: random.Random, count: int) -> list[list[object]]:
    ratings = ["AA", "A", "BBB", "BB"]
    return [
        [f"Bond {n}", chance.choice(ratings), chance.randint(2006, 2025), chance.uniform(3, 6), chance.uniform(1, 3)]
        for n in range(count)
    ]


def write_case(folder: Path, peers: int = 15, years: int = 0, chapters: int = 0, rows: int = 0) -> Path:
    chance = random.Random(1)
    (folder / "text").mkdir(parents=True)
    betas = {f"Company {n}": chance.uniform(0.4, 1.1) for n in range(peers)}
    table = [[name, chance.uniform(15, 60), chance.randint(60, 250), beta] for name, beta in betas.items()]
    head = ["name", "gearing (%)", "debt_premium (bp)", "true beta" if years else "equity_beta"]
    write_table(folder / "peers.csv", head, table)
    if years:
        days = weekdays(date(2026 - years, 1, 1), date(2025, 12, 31), 1)
        write_table(folder / "prices.csv", ["Date", "Index", *betas], price_rows(days, betas, 0.008, seed=2))
    (folder / "text/background.en.md").write_text("".join(CHAPTER.replace("N", str(n)) for n in range(chapters)))
    if rows:
        write_table(
            folder / "bonds.csv", ["bond", "rating", "year", "yield (%)", "government (%)"], _bonds(chance, rows)
        )
        (folder / "text/result.en.md").write_text(EXHIBITS)
    (folder / "case.toml").write_text(CASE.format(betas=f"{BETAS}{years}" if years else "") + TABLES * bool(rows))
    return folder
