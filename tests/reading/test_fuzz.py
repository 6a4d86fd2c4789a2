"""Seeded fuzzing of the readers. FUZZ_ROUNDS=50000 makes a long run."""

import os
import random
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

from babel.dates import format_date
from babel.numbers import format_decimal

import reportgen
from reportgen.case.headers import meaning_of
from reportgen.errors import InputError
from reportgen.reading.dates import date_readings, read_dates
from reportgen.reading.grid import Settings, tidy
from reportgen.reading.numbers import read_column, readings
from reportgen.reading.series import read_series
from reportgen.reading.table import read_table
from reportgen.reading.window import cut
from tests.reading.test_series import LAYOUTS
from tests.reading.test_tables import TABLES
from tests.support import INPUTS, write_files

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 1000))
LOCALES = ["nb", "sv", "is", "en_GB", "en_US"]
PIECES = [*"0123456789.,;-−/ %\t\n\"'():=[]{}eEMQ²٣\0\u00a0", "2021", "mai", "bp", "..", "Mean", "9999", "1e99", "sep="]


def mutated(chance, text):
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(text) + 1)
        text = (
            text[:at]
            + chance.choice(["", chance.choice(PIECES), text[at : at + 9]])
            + text[at + chance.randint(0, 3) :]
        )
    return text


def test_a_column_of_numbers_is_read_right_or_refused():
    chance, read = random.Random(1), 0
    for _ in range(ROUNDS):
        decimals, size, locale = chance.randint(0, 4), 10 ** chance.randint(1, 9), chance.choice(LOCALES)
        numbers = [Decimal(chance.randint(-size, size)).scaleb(-decimals) for _ in range(chance.randint(1, 6))]
        pattern = (chance.choice(["#,##0.", "0."]) + "0" * decimals).rstrip(".")
        cells = [tidy(format_decimal(each, pattern, locale)) for each in numbers]
        with suppress(InputError):
            assert [each.value for each in read_column(cells, str, None, lambda: None)] == numbers, cells
            read += 1
    assert read > 0.85 * ROUNDS


def test_a_column_of_dates_is_read_right_or_refused():
    chance, read = random.Random(2), 0
    for _ in range(ROUNDS):
        first, step = date(1990, 1, 1) + timedelta(chance.randrange(12000)), chance.choice([1, 7, 30])
        days = [first + timedelta(step * n) for n in range(chance.randint(1, 20))]
        locale, form = chance.choice(LOCALES), chance.choice(["short", "medium", "long", "full"])
        cells = [tidy(format_date(day, form, locale)) for day in days]
        with suppress(InputError):
            assert [period.start for period in read_dates(cells, str, None)] == days, cells
            read += 1
    assert read > 0.9 * ROUNDS


def test_any_cell_gives_finite_numbers_and_real_dates_or_nothing():
    chance = random.Random(3)
    for _ in range(5 * ROUNDS):
        cell = "".join(chance.choices(PIECES, k=chance.randint(0, 7)))
        assert all(number.value.is_finite() for number in readings(cell).values())
        assert all(period.start <= period.end for period in date_readings(cell).values())


def test_a_damaged_series_is_read_in_order_or_refused():
    chance = random.Random(4)
    for _ in range(ROUNDS):
        text, select = chance.choice(list(LAYOUTS.values()))
        with suppress(InputError):
            days = [
                day for day, _ in cut(read_series(mutated(chance, text).encode(), "f", select), None, None).observations
            ]
            assert days == sorted(set(days))


def test_a_damaged_table_has_named_rows_or_is_refused():
    chance = random.Random(5)
    for _ in range(ROUNDS):
        with suppress(InputError):
            table = read_table(
                mutated(chance, chance.choice(list(TABLES.values()))).encode(), "f", meaning_of, Settings()
            )
            assert all(map(table.name, table.rows))
            assert all(each.value.is_finite() for c in table.columns for each in table.numbers(c, True).values())


def test_a_damaged_case_calculates_or_is_refused(tmp_path):
    chance = random.Random(6)
    texts = [(INPUTS / name / "case.toml").read_text("utf-8") for name in ("pts-2011", "rme-2022")]
    for _ in range(ROUNDS // 3):
        with suppress(InputError):
            result = reportgen.calculate(write_files(tmp_path, {"case.toml": mutated(chance, chance.choice(texts))}))
            assert all(each.rate.is_finite() for each in result.scenarios.values())
