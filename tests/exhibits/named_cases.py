"""Synthetic data for the tests of named tables and series."""

import io

import numpy as np
import openpyxl
import pandas as pd

import reportgen

# The spreads are 1.0, 1.4, 2.0, 2.6 and 3.5. By hand, their mean is 2.1 and their median 2.0.
BONDS = """company,rating,year,yield (%),government (%)
Alpha,BBB+,2025,4.0,3.0
Alpha,BBB+,2024,3.9,2.5
Bravo,BBB-,2025,5.0,3.0
Bravo,BBB,2024,5.1,2.5
Charlie,A,2025,6.5,3.0
"""
TABLE = '[tables.bonds]\nfile = "bonds.csv"\nsource = "Synthetic"\nformulas = { spread = "yield - government" }\n'
YIELDS = "Date,Short,Long\n" + "".join(
    f"{2021 + n // 12}-{n % 12 + 1:02},{1 + n / 100:.2f},{2 + n / 50:.2f}\n" for n in range(60)
)
SERIES = "".join(
    f'[series.{name.lower()}]\nlabel = "{name}"\nfile = "yields.csv"\nselect = "{name}"\nunit = "percent"\n'
    f'source = "Bank {name[0]}"\n'
    for name in ("Short", "Long")
)
FILES = {"bonds.csv": BONDS, "yields.csv": YIELDS}


def synthetic_prices():
    chance, days = np.random.default_rng(5), pd.bdate_range("2021-12-01", "2025-12-31", name="Date")
    market, betas = chance.normal(0, 0.01, len(days)), {"Alpha": 0.6, "Bravo": 0.9, "Charlie": 1.2}
    moves = {name: beta * market + chance.normal(0, 0.006, len(days)) for name, beta in betas.items()}
    return (100 * (1 + pd.DataFrame({"Index": market, **moves}, days)).cumprod()).round(4)


def columns(case, name):
    table = reportgen.calculate(case).tables[name]
    return {key: [plain(cell) for cell in each.cells] for key, each in table.columns.items()}


def plain(cell):
    return float(cell) if hasattr(cell, "quantize") else [*map(plain, cell)] if isinstance(cell, tuple) else cell


def workbook(rows, hidden_rows=(), hidden_columns="", merged=()):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for row in hidden_rows:
        book.active.row_dimensions[row].hidden = True
    for column in hidden_columns:
        book.active.column_dimensions[column].hidden = True
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(saved)
    return saved.getvalue()
