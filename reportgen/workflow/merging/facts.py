"""Facts that a standard paragraph states in words, and that an editor has typed over: a count, a name or a direction.

Such a rewording would contradict the case, and with it the tables and the other paragraphs.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from reportgen.calculation.result import Result
from reportgen.document.origins.pieces import Piece
from reportgen.language.language import Language, plain
from reportgen.language.phrases import COUNTS
from reportgen.model.values import Text
from reportgen.workflow.merging.words import original, text_of

# More new words than this are a new sentence, and not another name.
_LONGEST_NAME = 6
_WORD = re.compile(r"[^\W_]+")


def _words(pieces: Sequence[Piece]) -> list[str]:
    return [each.text for each in pieces if each.kind in ("text", "figure") and each.text.isalnum()]


def _named_facts(result: Result) -> Iterator[tuple[Text | None, str]]:
    """Each name, with where it is typed."""
    decision = result.decision
    for key in "appeal_to", "appeal_via", "case_officer", "contact":
        yield getattr(decision, key), f"{key} in case.toml"
    for key in "recipients", "parties":
        yield from ((each, f"{key} in case.toml") for each in getattr(decision, key))
    yield from ((each.name, "signatories in case.toml") for each in decision.signatories)
    yield from ((each.source, f"the source of {each.name} in case.toml") for each in result.every_quantity())
    yield from ((each.name, "the peer table") for each in (result.peers.members if result.peers else ()))


class Facts:
    def __init__(self, result: Result, language: Language) -> None:
        self._names = {plain(language.name(name)): where for name, where in _named_facts(result) if name}
        counts = enumerate(map(language.phrase, COUNTS), 1)
        self._counts = {plain(form): count for count, each in counts for form in (each.plain, *each.forms.values())}
        self._counts |= {str(count): count for count in range(100)}
        # Translators: Pairs of opposites in our sentences, in every form that they have there.
        pairs = plain(language.say("rises/falls higher/lower above/below up/down raises/reduces")).split()
        self._opposites = {(a, b) for pair in pairs for a, b in (pair.split("/"), pair.split("/")[::-1])}

    def typed_over(self, old: Sequence[Piece], new: Sequence[Piece], standard: str | None) -> Iterator[str]:
        """What to tell of each. `new` is what has become of `old`, which may be a rewording of `standard`."""
        ours = {*_WORD.findall(standard or "")}
        positions, last = {each: at for at, each in enumerate(old)}, -1
        kept = {each.was for each in new}
        for is_new, group in groupby(enumerate(new), lambda each: original(each[1]) not in positions):
            places, pieces = zip(*group, strict=True)
            if not is_new:
                last = positions[pieces[-1].was]
                continue
            following = new[places[-1] + 1].was if places[-1] + 1 < len(new) else None
            between = old[last + 1 : positions[following] if following else len(old)]
            touched = between or old[max(last, 0) :][:1]
            if ours.issuperset(_words([each for each in touched if each.source])) and (
                standard or not any(each.source for each in touched)
            ):  # the user's own words are free
                gone = _words([each for each in between if each not in kept])
                before = _words(old[: last + 1])[-1:]
                yield from self._changed(gone, _words(pieces))
                yield from self._renamed(gone or before, _words(pieces), text_of(old), text_of(new))

    def _changed(self, gone: list[str], added: list[str]) -> Iterator[str]:
        if len(gone) != 1 or len(added) != 1:
            return
        was, now = gone[0].lower(), added[0].lower()
        is_count = was in self._counts and self._counts.get(now, self._counts[was]) != self._counts[was]
        if is_count or (was, now) in self._opposites:
            yield (
                f'"{gone[0]}" is changed to "{added[0]}", but it follows from the case. '
                "Change the fact or the data behind it in case.toml, and merge again."
            )

    def _renamed(self, touched: list[str], added: list[str], old: str, new: str) -> Iterator[str]:
        if len(added) > _LONGEST_NAME or not any(word[0].isupper() for word in added):
            return
        for name, where in self._names.items():
            is_touched = touched and {*touched} <= {*_WORD.findall(name)}
            whole = re.compile(rf"(?<!\w){re.escape(name.rstrip('.'))}(?!\w)")
            if is_touched and whole.search(old) and not whole.search(new):
                yield f'"{name}" is changed, but the build fills it in. Change {where}, and merge again.'
