"""Figures that are typed into the prose, names that are spelt two ways, and translations that differ."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from itertools import groupby
from typing import NamedTuple

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.rewordings import OPEN_FILE, Typed, load_open_points, load_rewordings
from reportgen.case.texts import TextFile, typed_when_imported
from reportgen.findings import Finding
from reportgen.model.arithmetic import decimals_of, is_exact, rounded
from reportgen.model.names import company_key
from reportgen.model.units import Unit
from reportgen.model.values import Text

_LIVE = re.compile(r"\{\{.{0,1000}?\}\}|\{%.{0,1000}?%\}", re.DOTALL)
_NOT_PROSE = re.compile(
    rf"{_LIVE.pattern}|<!--.{{0,5000}}?-->|\]\([^)\n]{{0,500}}\)|\[\^\w+\]|\{{#[\w-]+\}}|https?://\S+", re.DOTALL
)
_FIGURE = re.compile(
    r"(?<![\w.,/])(?P<number>[-−]?\d{1,9}(?:[.,]\d{1,9})?)(?![.,/]?\d)"
    r"(?:\s?(?P<percent>\\?%|(?:per ?cent|prosent|procent|prósent)\b)"
    r"|\s?(?P<bp>bp\b|bas(?:is)? ?p\w+|(?:grunn)?punkt\w+))?"
)
_THOUSANDS = re.compile(r"(?<=\d)[.,\s](?=\d{3}\b)")
_CAPITALISED = re.compile(r"\b[^\W\d_a-zà-þ]\w+(?: [^\W_a-zà-þ]\w*){0,2}")


class _Passage(NamedTuple):
    text: str
    file: str
    first_line: int
    subject: str
    language: str = ""


class _Known(NamedTuple):
    name: str
    value: Decimal
    unit: Unit
    decimals: int

    def is_typed_as(self, value: Decimal, is_rate: bool) -> bool:
        typed = decimals_of(value)
        # Without a unit, only a figure with two decimals is unlikely to be a section or a count.
        if (is_rate and self.unit != "percent") or (not is_rate and typed < 2):
            return False
        return rounded(self.value, typed) == value and (typed >= self.decimals or is_exact(self.value, typed))


def findings(case: Case, result: Result) -> Iterator[Finding]:
    passages = [_Passage(text.body, text.file, text.first_line, text.name, text.language) for text in case.texts]
    passages += _reworded(case)
    for key, text in _sentences(case):
        versions = {case.spec.decision.languages[0]: text} if isinstance(text, str) else text
        own = {code: _in_case_file(case, key, version)._replace(language=code) for code, version in versions.items()}
        # A respondent's figure is the respondent's, and must not move with ours.
        passages += own.values() if key != "comment" else ()
        yield from _differences(case, own)
    current, previous = list(_current(result)), [*_drafted(result), *_previous(result)]
    merged = load_open_points(case.folder)[0].typed
    for passage in passages:
        yield from _typed_figures(passage, current, previous, merged)
        yield from _names(passage, result)
    in_use = [text for text in case.texts if text.language in case.spec.decision.languages]
    for _, group in groupby(sorted(in_use, key=lambda text: text.name), key=lambda text: text.name):
        texts = {text.language: text for text in group}
        yield from _differences(
            case, {code: _Passage(t.body, t.file, t.first_line, t.name) for code, t in texts.items()}
        )
        yield from _placements(case, texts)


def _reworded(case: Case) -> Iterator[_Passage]:
    """Without the figures that the standard paragraphs have in words, which are not the editor's."""
    for language in case.spec.decision.languages:
        rewordings, places = load_rewordings(case.folder, language)
        for at, rewording in enumerate(rewordings):
            ours = {found[0] for each in rewording.rests_on for found in _FIGURE.finditer(each.words)}
            text = _FIGURE.sub(partial(_unless_among, ours), rewording.text)
            file, _, line = places("paragraphs", at, "text").rpartition(":")
            yield _Passage(text, file, int(line), rewording.section, language)


def _unless_among(figures: set[str], found: re.Match[str]) -> str:
    return "" if found[0] in figures else found[0]


def _sentences(case: Case) -> Iterator[tuple[str, Text]]:
    """The prose of case.toml, by its key."""
    spec = case.spec
    holders: list[object] = [spec.decision, spec.decision.notification, spec.consultation, *spec.consultation.responses]
    holders += [part for _, _, part, _ in spec.every_part()]
    keys = (
        "background",
        "legal_basis",
        "consequences",
        "update",
        "appeal",
        "under",
        "appeal_from",
        "appeal_under",
        "publication",
        "outcome",
        "comment",
        "assessment",
        "change",
        "reason",
        "note",
    )
    yield from ((key, text) for holder in holders for key in keys if (text := getattr(holder, key, None)))
    yield from (("questions", text) for text in spec.consultation.questions)
    if spec.peers:
        yield from (("peers", text) for text in (*spec.peers.criteria, *spec.peers.exclude.values()))


def _in_case_file(case: Case, key: str, version: str) -> _Passage:
    file, _, line = (case.place_of_text(version) or "case.toml:1").rpartition(":")
    return _Passage(version, file, int(line) if line.isdecimal() else 1, key)


def _current(result: Result) -> Iterator[_Known]:
    several = len(result.deciding) > 1
    yield from (
        _Known(
            f"{each.name}.rate" if several else "rate",
            each.rate,
            each.quantities[each.headline].unit,
            decimals_of(each.rate),
        )
        for each in result.deciding
    )
    for scenario in result.scenarios.values():
        for name, quantity in scenario.quantities.items():
            if name in scenario.in_use or ((not quantity.is_derived or quantity.own_formula) and not scenario.combines):
                differs = any(
                    name in other.quantities and other.quantities[name].value != quantity.value
                    for other in result.calculated
                )
                live = f"{scenario.name}.{name}" if differs else name
                yield _Known(live, quantity.value, quantity.unit, quantity.decimals)
                if (estimate := quantity.estimate) and (estimate.own_formula or not estimate.is_derived):
                    yield _Known(f"{live}.estimate", estimate.value, estimate.unit, estimate.decimals)


def _previous(result: Result) -> Iterator[_Known]:
    for name, analysis in result.analyses.items():
        if change := analysis.change:
            start = f"{name}.previous" if len(result.analyses) > 1 else "previous"
            yield _Known(f"{start}.rate", change.old_rate, change.unit, decimals_of(change.old_rate))
            yield from (
                _Known(f"{start}.{key}", each.old, each.unit, each.decimals)
                for key, each in change.quantities.items()
                if key in result.scenarios[name].in_use
            )


def _drafted(result: Result) -> Iterator[_Known]:
    yield from (each._replace(name=f"draft.{each.name}") for each in _current(result.draft)) if result.draft else ()


def own_figures_in(text: str, result: Result) -> list[str]:
    """The typed figures that equal one of the result's, its draft's or last time's."""
    known = [*_current(result), *_drafted(result), *_previous(result)]
    return [found[0] for found in _FIGURE.finditer(text) if _equal_to(found, known)]


def name_of_figure(number: str, result: Result) -> str | None:
    """Of today's figure that a typed number equals, as a percentage or else as it stands."""
    matches = (_FIGURE.fullmatch(each) for each in (f"{number} %", number))
    known = (_equal_to(found, list(_current(result))) for found in matches if found)
    return next((each.name for each in known if each), None)


def _equal_to(found: re.Match[str], among: list[_Known]) -> _Known | None:
    value = Decimal(found["number"].replace(",", ".").replace("−", "-")).scaleb(-2 if found["bp"] else 0)
    return next((each for each in among if each.is_typed_as(value, bool(found["percent"] or found["bp"]))), None)


def _lines(passage: _Passage) -> Iterator[tuple[str, str]]:
    prose = _NOT_PROSE.sub(lambda found: " " + "\n" * found[0].count("\n"), passage.text)
    return ((f"{passage.file}:{number}", line) for number, line in enumerate(prose.split("\n"), passage.first_line))


def _typed_figures(
    passage: _Passage, current: list[_Known], previous: list[_Known], merged: Sequence[Typed]
) -> Iterator[Finding]:
    roughly = [each._replace(decimals=0) for each in current]
    # What a figure once equalled, when that was, and where it is remembered.
    once = {each.figure: (each.equalled, "merged", OPEN_FILE) for each in merged if each.language == passage.language}
    once |= {
        figure: (name, "imported", "the comment in the file")
        for figure, name in typed_when_imported(passage.text).items()
    }
    for place, line in _lines(passage):
        for found in _FIGURE.finditer(line):
            if known := _equal_to(found, current):
                message = f'"{found[0]}" is typed, and equals {known.name}.'
                yield Finding(
                    "typed-figure", place, passage.subject, message, f"Write {{{{ {known.name} }}}} if that is meant."
                )
            elif known := _equal_to(found, previous):
                new = known.name.removeprefix("draft.").replace("previous.", "")
                whose = "the draft's" if known.name.startswith("draft.") else "last time's"
                remedy = f"Write {{{{ {new} }}}} for the new value, or {{{{ {known.name} }}}} for the old."
                yield Finding(
                    "stale-figure",
                    place,
                    passage.subject,
                    f'"{found[0]}" is typed, and equals {whose} value.',
                    remedy,
                )
            elif found["number"] in once and not _equal_to(found, roughly):
                name, event, record = once[found["number"]]
                message = f'"{found[0]}" is typed, and equalled {name} when the text was {event}.'
                remedy = f"Write {{{{ {name} }}}} if that is meant, or else delete it from {record}."
                yield Finding("stale-figure", place, passage.subject, message, remedy)


def _names(passage: _Passage, result: Result) -> Iterator[Finding]:
    by_key = {company_key(peer.name): peer.name for peer in result.peers.members} if result.peers else {}
    for place, line in _lines(passage) if by_key else ():
        for words in (found.split(" ") for found in _CAPITALISED.findall(line)):
            for written in dict.fromkeys(
                " ".join(words[start:end]) for start in range(3) for end in range(start + 1, 4)
            ):
                name = by_key.get(company_key(written)) if written else None
                if name and written.casefold() not in name.casefold() and name.casefold() not in written.casefold():
                    yield Finding(
                        "peer-spelling",
                        place,
                        name,
                        f'The text has "{written}", and the peer table "{name}".',
                        "Use one spelling.",
                    )
                    break


def _contents(passage: _Passage) -> Counter[str]:
    """What a translation must keep: live figures, typed numbers, headings and footnotes."""
    live = [
        re.sub(r'title\s*=\s*["“„«][^"”“»]*.|\s+', "", each)
        for each in _LIVE.findall(passage.text)
        if "caption" not in each
    ]
    prose = _THOUSANDS.sub("", _NOT_PROSE.sub(" ", passage.text))
    numbers = [each.replace(",", ".") for each in re.findall(r"\d+(?:[.,]\d+)?", prose)]
    marks = ["a heading"] * len(re.findall(r"(?m)^#+ ", passage.text)) + ["a footnote"] * len(
        re.findall(r"(?m)^\[\^\w+\]:", passage.text)
    )
    return Counter([*live, *numbers, *marks])


def _original(case: Case, languages: list[str]) -> str:
    return next(code for code in (*case.spec.decision.languages, *languages) if code in languages)


def _differences(case: Case, versions: dict[str, _Passage]) -> Iterator[Finding]:
    first = _original(case, list(versions))
    original = _contents(versions[first])
    for code, passage in versions.items():
        own = _contents(passage)
        faults = [
            f"{verb} {', '.join(list(each)[:8])}"
            for verb, each in (("lacks", original - own), ("adds", own - original))
            if each
        ]
        if faults:
            message = f'Beside the "{first}" version, the "{code}" one {" and ".join(faults)}.'
            yield Finding(
                "translation-differs",
                f"{passage.file}:{passage.first_line}",
                passage.subject,
                message,
                "Bring the two in line.",
            )


def _placements(case: Case, texts: dict[str, TextFile]) -> Iterator[Finding]:
    original = texts[_original(case, list(texts))]
    for text in texts.values():
        if keys := [
            key for key, value in text.placement if key != "title" and value != getattr(original.placement, key)
        ]:
            message = f"Its settings differ from those of {original.file} in {', '.join(keys)}, so the sections differ."
            yield Finding(
                "translation-differs", f"{text.file}:1", text.name, message, "Give the two the same settings."
            )
