"""What `roll` has carried over from last year, and nobody has confirmed."""

import re
from collections.abc import Iterator

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.commands import command
from reportgen.case.marks import QUOTES_DRAFT, holds, markable, name_of, still_marked, value_name
from reportgen.errors import listing
from reportgen.findings import Finding
from reportgen.model.values import KeyPath
from reportgen.review.prose import own_figures_in

# Text in these answers one year's consultation, or explains one year's change.
_OF_ONE_YEAR = ("consultation", "since-draft", "notification", "change")
_YEAR = re.compile(r"(?<!\w)(?:19|20|21)\d\d(?!\w|[.,]\d|:\d)")


def findings(case: Case, result: Result) -> Iterator[Finding]:
    due: list[tuple[KeyPath, str]] = [(path, name) for path, name, part, _ in case.spec.every_part() if part.review]
    for path, name in [*due, *([(("peers",), "peers")] if case.spec.peers and case.spec.peers.review else [])]:
        what = "The peer table" if name == "peers" else name
        message = f"{what} is carried over from last year and is due for review."
        yield Finding("due-for-review", case.places(*path), name, message, _remedy(case, value_name(path)))
    for name, each, left in still_marked(case):
        message = f"{name} is carried over from last year" + (
            f", and has {listing(left)}." if left else " and is due for review."
        )
        yield Finding("due-for-review", each.place, name, message, _remedy(case, name))


def _remedy(case: Case, name: str) -> str:
    return f"Update it if need be, then run: {command('confirm', case.path, name)}"


def to_mark(case: Case, result: Result) -> dict[str, list[str]]:
    """What in this year's case will be out of date next year, each with the words that show it."""
    decision, consultation = case.spec.decision, case.spec.consultation
    days = (decision.date, decision.applies_from, decision.applies_to, consultation.date, consultation.deadline)
    # The data end in the year before, and a year that is further off belongs to a law or a source.
    years = {str(year) for year in (*range(decision.year - 1, decision.year + 2), *(d.year for d in days if d))}
    marks = {name: left for name, _, left in still_marked(case)}
    always = {name_of([text.file]) for text in case.texts if text.section.replace("_", "-") in _OF_ONE_YEAR}
    always |= {name_of(("comparisons", index)) for index in range(len(case.spec.comparisons))}
    always |= {name_of(("tables", name)) for name, table in case.spec.tables.items() if table.file}
    always |= {name_of((*path, "comment")) for path, _, part, _ in case.spec.every_part() if part.comment}
    for name, each in markable(case).items():
        words = [year for year in _YEAR.findall(each.words) if year in years] + own_figures_in(each.words, result)
        words += [typed for typed in (decision.reference, QUOTES_DRAFT) if typed and holds(each.words, typed)]
        if name in always or marks.get(name) == []:
            marks[name] = []
        elif words:
            marks[name] = list(dict.fromkeys([*marks.get(name, ()), *words]))
    return marks
