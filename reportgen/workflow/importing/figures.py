"""Typed figures become live where they can only be the case's. Those that merely may be are pointed out.

Equal values prove nothing: last year's gearing, a peer's and a respondent's may all be 40 %. So the sentence or its
section must name the quantity, and nothing may make the figure another time's or another's.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from reportgen.calculation.result import Result
from reportgen.language.language import Language, plain
from reportgen.model.arithmetic import decimals_of, rounded
from reportgen.workflow.importing import vocabulary
from reportgen.workflow.importing.known import Known, current_figures, earlier_figures
from reportgen.workflow.importing.remarks import Remark, Topic, excerpt
from reportgen.workflow.importing.vocabulary import whole_words

# Stands for what is not text, such as a formula.
OBJECT = "\ufffc"
_FIGURE = re.compile(
    r"(?<![\w.,/§])(?<!§\s)(?<!\d[\s:–-])(?P<number>[-−–]?\d{1,6}(?:[.,]\d{1,9})?)(?![.,/:]?\d)"
    rf"(?:\s?(?P<percent>{vocabulary.PER_CENT})|\s?(?P<bp>{vocabulary.BASIS_POINTS})|(?!\w))",
    re.IGNORECASE,
)
_SENTENCE = re.compile(r"(?s).+?(?:[.!?]\s+(?=[^\sa-zà-þ\d])|$)")
_WORD = re.compile(r"[^\s.,:;()]+")
_YEAR = re.compile(r"(?<![\d/.,-])(?:19|20)\d\d(?![\d/]|[.,]\d)")
_CLAUSE = re.compile(vocabulary.CLAUSE)
_ELSEWHERE, _EARLIER = whole_words(vocabulary.ELSEWHERE), whole_words(vocabulary.EARLIER)
_BASES = {name: whole_words(pattern) for name, pattern in vocabulary.BASES.items()}
_CITED = re.compile(rf"(?i)\b(?:{'|'.join(vocabulary.CITED.values())}|nr\.|no\.)\s\(?$")
_LONGEST_SENTENCE = 1000


@dataclass(frozen=True)
class Replacement:
    """A stretch of typed text, and the live figure that takes its place."""

    start: int
    end: int
    expression: str


@dataclass(frozen=True)
class Setting:
    """Where a paragraph stands. `lead` is the text that introduces it.

    `is_ours` says that its section gives the case's own values, and `is_foreign` that it gives those of others.
    `subject` is the quantity that the section is about.
    """

    lead: str = ""
    is_ours: bool = False
    is_foreign: bool = False
    subject: str = ""


@dataclass(frozen=True)
class _Typed:
    """`subject` is the quantity that is named last before it, and `gap` the words between the two."""

    found: re.Match[str]
    value: Decimal
    unit: str
    subject: str
    gap: str
    # Only the section names its subject.
    is_implied: bool = False

    def equals(self, known: Known, is_loosely: bool = False) -> bool:
        typed = decimals_of(self.value)
        if known.unit != self.unit or rounded(known.value, typed) != self.value:
            return False
        return is_loosely or typed >= known.decimals or known.value == self.value

    @property
    def is_distinctive(self) -> bool:
        """As 7.05, 42.5 and a beta of 0.83 are, and 40.00 and 3.1 are not."""
        digits = self.value.normalize()
        return decimals_of(digits) >= 2 or (decimals_of(digits) == 1 and len(digits.as_tuple().digits) >= 3)


class Figures:
    def __init__(self, result: Result, language: Language) -> None:
        decision = result.decision
        self._year, self._decimal_mark = decision.year, language.formats.decimal_mark
        self._formats = language.formats
        self._current, self._earlier = list(current_figures(result)), list(earlier_figures(result))
        own = {name: plain(language.name(each.label)) for name, each in result.records.items() if each.is_own}
        patterns = {name: rf"{re.escape(label)}" for name, label in own.items() if label}
        patterns = {**patterns, **vocabulary.QUANTITIES, "rate": vocabulary.RATE, **patterns}
        self._subjects = {f"q{at}": name for at, name in enumerate(patterns)}
        self._names = whole_words("|".join(f"(?P<q{at}>{each})" for at, each in enumerate(patterns.values())))
        ours = (plain(language.name(each)) for each in (decision.authority, decision.short_name, decision.subject))
        self._ours = whole_words(
            "|".join([*(rf"{re.escape(each)}(?:’s|'s|:?s)?" for each in ours if each), str(self._year)])
        )
        peers = [re.escape(peer.name.split()[0]) for peer in result.peers.members if peer.name] if result.peers else []
        self._peers = re.compile(rf"(?<!\w)(?:{'|'.join(peers)})" if peers else r"(?!)")

    def judge(self, text: str, setting: Setting, remarks: list[Remark]) -> list[Replacement]:
        lives: list[Replacement] = []
        is_aside = self._turns_away(setting.lead)
        for sentence in _SENTENCE.finditer(text) if re.search(r"\d", text) else ():
            words = sentence[0]
            typed = list(self._typed(words))
            meant = [
                each if each.subject else replace(each, subject=setting.subject, is_implied=True) for each in typed
            ]
            matches = [self._only_match(each, words) for each in meant]
            is_clear = not (is_aside or setting.is_foreign) and len(words) < _LONGEST_SENTENCE and all(matches)
            # All of a sentence's figures or none, or half of a sum would move.
            if typed and is_clear and self._states(words, meant, setting):
                for each, known in zip(typed, filter(None, matches), strict=True):
                    lives.append(live := _live(each, known, sentence.start()))
                    remarks.append(Remark(Topic.LIVE, f"{_around(each)} has {live.expression}."))
            else:
                remarks += filter(None, map(self._doubt, typed))
            is_aside = is_aside or self._turns_away(words)
        if any(int(year) == self._year - 1 for year in _YEAR.findall(text)):
            remarks.append(Remark(Topic.DOUBT, f"{self._year - 1} is last year. Check that it is still meant."))
        return lives

    def _turns_away(self, text: str) -> bool:
        """Whether what follows may be about an earlier year, a peer or another's view."""
        dated = re.findall(r"(?i)\b(?:in|i|for|för|år|árið|ársins) ((?:19|20)\d\d)\b(?![–-])", text)
        is_reported = re.search(vocabulary.REPORTED, text) and not self._ours.match(text.lstrip())
        return bool(_EARLIER.search(text) or self._peers.search(text) or {*dated} - {str(self._year)} or is_reported)

    def _typed(self, sentence: str) -> Iterator[_Typed]:
        names, start = list(self._names.finditer(sentence[:_LONGEST_SENTENCE])), 0
        for found in _FIGURE.finditer(sentence):
            number = re.sub("[−–]", "-", found["number"])
            mark, decimals = re.findall(r"([.,]?)(\d*)$", number)[0]
            has_unit = found["percent"] or found["bp"]
            is_thousands = mark and mark != self._decimal_mark and len(decimals) == 3
            if (
                is_thousands
                or not (has_unit or mark)
                or _CITED.search(sentence[max(found.start() - 12, 0) : found.start()])
            ):
                continue
            name = next((each for each in reversed(names) if start <= each.start() < found.start()), None)
            # "Cost of capital (WACC)" names it twice, and "the rate on debt" is not the rate.
            subject = self._subjects[str(name.lastgroup)] if name else ""
            gap = sentence[name.end() : found.start()] if name else ""
            if not name and (after := self._names.match(sentence, found.end() + 1)):  # as in "40 % gearing"
                subject, start = self._subjects[str(after.lastgroup)], after.end()
            value = Decimal(number.replace(",", ".")).scaleb(-2 if found["bp"] else 0)
            yield _Typed(found, value, "percent" if has_unit else "number", subject, gap)
            start = max(start, found.end())

    def _family(self, subject: str, among: list[Known]) -> list[Known]:
        names = vocabulary.FAMILIES.get(subject, subject).split()
        return sorted((each for each in among if each.name in names), key=lambda each: names.index(each.name))

    def _only_match(self, typed: _Typed, sentence: str) -> Known | None:
        said = {name for name, pattern in _BASES.items() if pattern.search(sentence)}
        family = [each for each in self._family(typed.subject, self._current) if each.fits(said)]
        # Without a word on tax or inflation, only the first of a family can be meant.
        family = family if said else self._family(typed.subject, self._current)[:1]
        known = next((each for each in family if typed.equals(each)), None)
        return known if known and known.is_single else None

    def _states(self, sentence: str, typed: list[_Typed], setting: Setting) -> bool:
        """Whether the sentence does no more than state these values."""
        ending = _CLAUSE.search(sentence, typed[-1].found.end())
        main = sentence[: ending.start()] if ending else sentence
        if {*_YEAR.findall(sentence)} - {str(self._year)} or _EARLIER.search(sentence) or self._peers.search(sentence):
            return False
        if (
            re.search(r"\d", _FIGURE.sub(lambda found: found[0] if found[0].isdigit() else "", sentence[len(main) :]))
            and ending
        ):
            return False
        rest = self._other_words(main, typed)
        if not all(each.is_distinctive and not each.is_implied for each in typed):
            return setting.is_ours and not rest
        is_named = any(not word[0].islower() for word in rest)
        return not (is_named or _ELSEWHERE.search(main) or any(self._other_words(each.gap, []) for each in typed))

    def _other_words(self, text: str, typed: list[_Typed]) -> list[str]:
        for each in reversed(typed):
            text = f"{text[: each.found.start()]} {text[each.found.end() :]}"
        for pattern in (self._ours, self._names, *_BASES.values()):
            text = pattern.sub(" ", text)
        return [word for word in _WORD.findall(text) if word.lower() not in vocabulary.PLAIN]

    def _doubt(self, typed: _Typed) -> Remark | None:
        def equal(among: list[Known]) -> list[Known]:
            named = [each for each in self._family(typed.subject, among) if typed.equals(each, is_loosely=True)]
            return named or [
                each
                for each in among
                if typed.equals(each) and (typed.unit == "percent" or decimals_of(typed.value) > 1)
            ]

        named = [each for each in self._family(typed.subject, self._current) if each.unit == typed.unit]
        now, then = equal(self._current), equal(self._earlier)
        is_stale = then and named and then[0].name == named[0].name and named[0] not in now
        if is_stale or (then and not now):
            today = then[0].expression.replace("previous.", "")
            old = then[0].expression
            said = f"equals last time's value. Write {{{{ {today} }}}} for the new, or {{{{ {old} }}}} for the old."
        elif named and not set(named) & set(now):
            value = self._formats.value(named[0].value, named[0].unit, named[0].decimals)
            said = f"differs from {{{{ {named[0].expression} }}}}, which is {value}."
        elif now:
            said = (
                f"equals {' and '.join(f'{{{{ {each.expression} }}}}' for each in now[:3])}. Write that if it is meant."
            )
            return Remark(Topic.DOUBT, f"{_around(typed)} {said}", equal=(typed.found["number"], now[0].expression))
        else:
            return None
        return Remark(Topic.DOUBT, f"{_around(typed)} {said}")


def _around(typed: _Typed) -> str:
    found = typed.found
    before = found.string[max(found.start() - 45, 0) : found.start()]
    start = "..." + before.partition(" ")[2] if found.start() > 45 else before
    return excerpt((start + found[0]).replace(OBJECT, "…"))


def _live(typed: _Typed, known: Known, offset: int) -> Replacement:
    found, decimals = typed.found, decimals_of(typed.value)
    name = known.expression
    if found["bp"]:
        return Replacement(offset + found.start(), offset + found.end("number"), f"{{{{ {name}.bp }}}}")
    more = f"({decimals})" if decimals > known.decimals and known.value != typed.value else ""
    return Replacement(offset + found.start(), offset + found.end(), f"{{{{ {name}{more} }}}}")
