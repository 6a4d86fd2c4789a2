"""Synthetic charts of every shape, ordinary and extreme."""

import math
import random
from datetime import date, timedelta
from itertools import accumulate, pairwise

from reportgen.document.exhibits.chart import (
    Axis,
    Bar,
    Bars,
    Columns,
    Dot,
    Dots,
    Group,
    GroupedBars,
    Level,
    Line,
    Lines,
    Scatter,
    Tornado,
)
from reportgen.language.formats import Formats

NB = Formats("nb")
LONG = "Aktieselskabet for telekommunikasjonsinfrastrukturutbygging i de nordlige landsdeler og på øyene"
REFERENCES = (Level(5.0, "Median 5,00 %"), Level(5.1, "Gjennomsnitt 5,10 %"), Level(7, "Tak 7,00 %"))


def level(value):
    return Level(value, f"{value:,.2f}".replace(",", "\u00a0").replace(".", ","))


def bars(values, label="Selskap", strong=1):
    return tuple(Bar(f"{label} {at}", 0, value, level(value).text, at == strong) for at, value in enumerate(values))


def bridge(*levels, **more):
    steps = [Bar(f"Steg {at}", a, b, f"{b - a:+.2f}") for at, (a, b) in enumerate(pairwise(levels))]
    old, new = (Bar(name, 0, levels[at], level(levels[at]).text, True) for name, at in (("Før", 0), ("Nå", -1)))
    return Bars((old, *steps, new), joined=True, **more)


def groups(count, series, label="Land", **more):
    rows = (
        Group(
            f"{label} {row}",
            tuple(
                None if (row, at) == (2, 0) else level(4 + 5 * math.cos(3 * row / count + at / 2))
                for at in range(series)
            ),
            row == 1,
        )
        for row in range(count)
    )
    return GroupedBars(tuple(rows), tuple(f"År {2020 + at}" for at in range(series)), **more)


def walk(seed, count, days=30, size=0.2):
    chance = random.Random(seed)
    values = accumulate((chance.gauss(0, size) for _ in range(count - 1)), initial=3 + seed / 3)
    return tuple((date(2005, 1, 3) + timedelta(days * at), value) for at, value in enumerate(values))


def dots(count, label="Selskap", size=1, unit="percent", **more):
    chance = random.Random(count)
    named = (
        Dot(f"{label} {at}", size * chance.gauss(40, 9), size * chance.gauss(5, 1), at == 0) for at in range(count)
    )
    return Dots(tuple(named), NB, Axis("Gjeldsandel", unit), Axis("Avkastning", unit), **more)


def tornado(**more):
    rows = (("Beta", level(4.6), level(6.1)), ("Gjeldsandel", level(5.5), level(5.4)), (LONG, None, level(5.2)))
    return Tornado(level(5.3), rows, ("Lavere verdi", "Høyere verdi"), **more)


def over(xs, size=1):
    return tuple((x, size * math.log(at + 2)) for at, x in enumerate(xs))


MAKE_UP = (Bar("Egenkapital", 0, 3.5, "+3,50"), Bar("Gjeld", 3.5, 5.4, "+1,90"), Bar("Avrunding", 5.4, 5.3, "−0,10"))
SHAPES = {
    "bars": Bars(bars([7.2, 6.1, 5, 4.4, -1.2]), references=REFERENCES),
    "bridge": bridge(7.01, 7.74, 7.05, 7.15, 7.09),
    "negative bridge": bridge(-2, -2.2, -2.1),
    "make-up": Bars((*MAKE_UP, Bar("Rente", 0, 5.3, "5,30", True)), joined=True),
    "one bar": Bars(bars([0])),
    "long bars": Bars(bars([2.5e8, -4e7, 1e6], LONG), Level(1e8, LONG), references=(Level(1.1e8, LONG),)),
    "columns": Columns(bars([6, -1, 7.1, 7], "År")),
    "crowded columns": Columns(bars([6, 5, 4], LONG)),
    "tornado": tornado(),
    "groups": groups(4, 3),
    "groups with references": groups(3, 2, LONG, references=REFERENCES),
    "many series": groups(2, 7),
    "fifty bars": Bars(bars([9 - at / 7 for at in range(50)])),
    "many bars": Bars(bars([9 - at / 900 for at in range(10_000)], strong=4000), level(5)),
    "thirty groups": groups(30, 3),
    "many groups": groups(3000, 3),
    "series": Lines(
        (Line("Observasjoner", walk(1, 120)), Line("Glidende snitt", walk(1, 120)[20::12], True)),
        NB,
        True,
        (date(2009, 1, 1), date(2012, 1, 1)),
        Level(3.5, "Gjennomsnitt 3,50 %"),
    ),
    "four lines": Lines(
        tuple(Line(f"Land {at}", walk(at, 30 if at == 2 else 60)) for at in range(4)), NB, True, references=REFERENCES
    ),
    "a dozen lines": Lines(
        tuple(Line(f"Selskap {at}", walk(at, 40, size=0.1), at == 5) for at in range(12)), NB, False
    ),
    "long lines": Lines(tuple(Line(LONG, walk(at, 10_000, 1, 0.05)) for at in range(3)), NB, True),
    "one point": Lines((Line("Rente", walk(1, 1)),), NB, True),
    "days": Lines((Line("Rente", walk(1, 9, 1)),), NB, True),
    "months": Lines((Line("", walk(1, 14)),), NB, True),
    "years": Lines((Line("Inntekt", over(range(2019, 2024), 2e7)),), NB, False, suffix="NOK"),
    "maturities": Lines((Line("Kurve", over([0.25, 1, 5, 10, 30], -1)),), NB, True, x_label="Løpetid i år"),
    "regression": Scatter(
        tuple((d.x - 40, d.y - 5) for d in dots(200).dots), NB, 0, Level(0.05, "Helning 0,05"), "Indeks", "Aksje"
    ),
    "dots": dots(16, references=REFERENCES[:2]),
    "one dot": dots(1),
    "long dots": dots(6, LONG, 1e6, "NOK"),
    "forty dots": dots(40, "Land"),
    "many dots": dots(10_000),
}
