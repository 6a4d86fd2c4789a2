"""Small cases for the standard text, and ways to read one section of it.

In the minimal case the rate is 0.75 × the cost of equity + 0.4 × the cost of debt = 7.05 %. So a point on the risk-free
rate adds 1.15 to it, one on the equity risk premium 0.60, one on the debt premium 0.40, and 0.1 on the beta 0.375.
"""

from types import SimpleNamespace

from tests.support import document, lines_of

PREVIOUS = '[previous]\ncase = "../old"\n'
COMPARISON = '[[comparisons]]\nfile = "others.csv"\n'


def lines(doc, section):
    return lines_of(SimpleNamespace(body=doc.body.get_element_by_id(section)))


def said(doc, section):
    return " ".join(lines(doc, section))


def percent(**figures):
    return {name: f'"{value} %"' for name, value in figures.items()}


def after(make_case, old, kind="decision", language="en", more="", **new):
    """The document of a case whose previous one had the settings `old`."""
    make_case(name="old", year=2025, **old)
    return document(make_case(PREVIOUS + more, **new), kind, language)


def table(header, figures, names=("Alpha", "Bravo", "Charlie", "Delta", "Echo")):
    return f"name,{header}\n" + "".join(f"{name},{each}\n" for name, each in zip(names, figures.split(), strict=False))


def yields(figures):
    return "date,yield (%)\n" + "".join(f"2025-{month:02},{each}\n" for month, each in enumerate(figures.split(), 1))
