"""Seeded, invented market data. `python -m benchmarks.synthetic` writes the demo's files again."""

import random
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from pathlib import Path

LABEL = "Synthetic data: invented to show reportgen at work"
DEMO_BETAS = {"AURO": 0.55, "BREK": 0.75, "FJOR": 0.48, "KVIK": 0.9, "LUND": 0.66, "SKAR": 1.05}


def write_table(path: Path, head: Sequence[str], rows: Iterable[Sequence[object]], nordic: bool = False) -> None:
    """`nordic` writes it as a Nordic Excel does: semicolons and decimal commas."""

    def cell(value: object) -> str:
        text = f"{value:.2f}" if isinstance(value, float) else str(value)
        return text.replace(".", ",") if nordic and isinstance(value, float) else text

    lines = [LABEL, "", *((";" if nordic else ",").join(map(cell, row)) for row in (head, *rows))]
    path.write_text("\n".join(lines) + "\n", "utf-8")


def weekdays(first: date, last: date, step: int) -> list[date]:
    days = (first + timedelta(offset) for offset in range(0, (last - first).days + 1, step))
    return [day for day in days if day.weekday() < 5]


def price_rows(days: Sequence[date], betas: Mapping[str, float], swing: float, seed: int) -> list[list[object]]:
    """The date, an index, and a share for each beta. `swing` is the index's standard deviation per step."""
    chance, levels = random.Random(seed), [1000.0] + [100.0] * len(betas)
    rows: list[list[object]] = []
    for day in days:
        market = chance.gauss(swing**2 * 3, swing)
        moves = [market, *(beta * market + chance.gauss(0, swing) for beta in betas.values())]
        levels = [level * (1 + move) for level, move in zip(levels, moves, strict=True)]
        rows.append([day, *levels])
    return rows


def _walk(chance: random.Random, start: float, end: float, count: int, noise: float) -> list[float]:
    values, off = [], 0.0
    for step in range(count):
        off = 0.9 * off + chance.gauss(0, noise)
        values.append(start + (end - start) * step / count + off)
    return values


def write_demo(folder: Path) -> None:
    chance = random.Random(2026)
    fridays = weekdays(date(2017, 12, 29), date(2025, 12, 26), 7)
    prices = price_rows(fridays, DEMO_BETAS, 0.02, seed=7)
    for row, rate in zip(prices, _walk(chance, 100, 104, len(prices), 0.3), strict=True):
        row.append(rate)
    write_table(folder / "prices.csv", ["Date", "Index", *DEMO_BETAS, "Exchange rate"], prices)

    months = [(year, month) for year in range(2016, 2026) for month in range(1, 13)]
    ten_year = _walk(chance, 1.2, 3.9, len(months), 0.14)
    rows = []
    for (year, month), level in zip(months, ten_year, strict=True):
        bonds = [
            level + 0.04 * (maturity - year - 10) if year >= maturity - 13 else ".." for maturity in (2029, 2032, 2035)
        ]
        spreads = [level + spread + chance.gauss(0, 0.08) for spread in (0.9, 1.1, 1.45, 1.2)]
        rows.append([f"{year}M{month:02}", level - 0.35, level, *bonds, *spreads])
    head = [
        "Month",
        "5 years",
        "10 years",
        "GOV 2029",
        "GOV 2032",
        "GOV 2035",
        "AURO 2030",
        "AURO 2034",
        "KVIK 2033",
        "LUND 2032",
    ]
    write_table(folder / "yields.csv", head, rows, nordic=True)

    index = [100 * 1.026 ** (step / 12) + chance.gauss(0, 0.15) for step in range(36)]
    write_table(
        folder / "cpi.csv",
        ["Month", "CPI"],
        [[f"{year}-{month:02}", value] for (year, month), value in zip(months[-36:], index, strict=True)],
    )
    returns = [[year, chance.gauss(10.5, 15), chance.gauss(4.5, 6)] for year in range(1966, 2026)]
    write_table(folder / "returns.csv", ["Year", "Shares (%)", "Bonds (%)"], returns)


if __name__ == "__main__":
    write_demo(Path(__file__).parents[1] / "inputs" / "demo" / "data")
