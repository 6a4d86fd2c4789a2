"""Picks one of a file's series by `select`. Every name that a message offers picks exactly one."""

from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches

from reportgen.errors import listing, refusal
from reportgen.patterns import deferred
from reportgen.reading.grid import name_key, pastable
from reportgen.reading.layout import Column
from reportgen.reading.numbers import split_unit

_BRACKETS = deferred(r"[(\[]([^()\[\]]+)[)\]]")
# In a code, one letter is the difference between two countries, so the nearest one is no good guess.
_CODE = deferred(r"\d|\w[._]\w|^\W*\w{1,4}\W*$")


def shared_labels(columns: Sequence[Column]) -> frozenset[str]:
    """The labels that all series share, and which therefore tell none apart."""
    return (
        frozenset.intersection(*(frozenset(column.labels) for column in columns)) if len(columns) > 1 else frozenset()
    )


def name_of(column: Column, shared: frozenset[str]) -> str:
    return "; ".join(dict.fromkeys(label for label in column.labels if label not in shared)) or column.header


def choose(columns: Sequence[Column], file: str, select: Sequence[str]) -> Column:
    offers = _offers(columns)
    left = list(range(len(columns)))
    for term in select:
        fitting = _fitting(term, columns, offers, left)
        if not fitting:
            raise refusal(file, f'no series fits select "{term}". {_hint(term, columns, offers, left)}')
        left = fitting
    named = {name_key(term) for term in select}
    exact = [at for at in left if name_key(offers[at]) in named]
    if len(left) > 1 and len(exact) != 1:
        choices = listing((offers[at] for at in left), 40)
        raise refusal(file, f"{len(left)} series fit: {choices}. Name one with select (--select).")
    return columns[(exact or left)[0]]


def _offers(columns: Sequence[Column]) -> list[str]:
    """Series with one name are numbered."""
    shared = shared_labels(columns)
    names = [pastable(name_of(column, shared)) for column in columns]
    counts, seen = Counter(map(name_key, names)), Counter[str]()
    for at, name in enumerate(names):
        if counts[key := name_key(name)] > 1:
            seen[key] += 1
            names[at] = f"{name}; {seen[key]} of {counts[key]}"
    return names


def _fitting(term: str, columns: Sequence[Column], offers: list[str], among: list[int]) -> list[int]:
    """Whole labels come first, then a code or a title within a label, then labels with semicolons between."""
    wanted = name_key(term)
    for spellings in _whole, _parts:
        labels = {label for at in among for label in columns[at].labels}
        fitting = {label for label in labels if wanted in map(name_key, spellings(label))}
        if found := [at for at in among if fitting.intersection(columns[at].labels) or name_key(offers[at]) == wanted]:
            return found
    if ";" not in term:
        return []
    for part in term.split(";"):
        among = _fitting(part, columns, offers, among)
    return among


def _whole(label: str) -> list[str]:
    return [label, split_unit(label)[0]]


def _parts(label: str) -> list[str]:
    return [part for part in (*_BRACKETS.findall(label), _BRACKETS.sub("", label), *label.split(":")) if part.strip()]


def _hint(term: str, columns: Sequence[Column], offers: list[str], among: list[int]) -> str:
    wanted = name_key(term)
    holding = [at for at in among if wanted in name_key(offers[at])]
    if len(holding) == 1:
        return f'Did you mean "{offers[holding[0]]}"?'
    labels = {name_key(label): label for at in among for label in columns[at].labels}
    if not holding and not _CODE.search(term) and (near := get_close_matches(wanted[:100], labels, n=1)):
        holding = _fitting(labels[near[0]], columns, offers, among)
        if len(holding) == 1:
            return f'Did you mean "{pastable(labels[near[0]])}"?'
    return f"The choices are {listing((offers[at] for at in dict.fromkeys([*holding, *among])), 30)}."
