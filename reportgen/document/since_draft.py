"""What the templates say of the frozen draft, and the warning that a consultation is no longer that draft."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from markupsafe import Markup

from reportgen.calculation.records import Change
from reportgen.case.case import Case
from reportgen.case.commands import command
from reportgen.case.draft import DRAFT_FILE
from reportgen.document.draft_view import DraftView
from reportgen.document.exhibits.draft_table import changed_rows, from_draft, last_year
from reportgen.document.naming import Naming
from reportgen.document.view import Headline, Rate, View
from reportgen.errors import listing
from reportgen.findings import Finding
from reportgen.language.phrases import Phrase
from reportgen.model.arithmetic import decimals_of
from reportgen.model.units import is_currency, unit_suffix
from reportgen.observations.draft import Window, revision


@dataclass(frozen=True)
class Pair:
    """A rate whose `analysis.change` is that from the draft, and the draft's rate. Either may lack the other."""

    rate: Rate
    # One of the draft's further headlines, where that has become the rate.
    then: Headline | None
    # The changes since the previous case, today's and the draft's, where both start from the same rate.
    yearly: tuple[Change, Change] | None


class SinceDraft:
    def __init__(self, case: Case, draft: DraftView, kind: str) -> None:
        self._case, self._today, self._kind = case, draft.today, kind
        self.view: View = draft
        self.found = revision(draft.result, self._today.result, case.spec.peers.renamed if case.spec.peers else {})
        self.is_revised = kind == "consultation" and self.found.is_revised

    @cached_property
    def name(self) -> Phrase:
        phrase = self.view.language.phrase
        # Translators: This and the next always follow "in", "since" or "with", so give them the form for that.
        return phrase("the earlier draft") if self._kind == "consultation" else phrase("the draft for consultation")

    @cached_property
    def pairs(self) -> list[Pair]:
        drafted, pairs = {_key(each): each for each in (*self.view.rates, *self.view.further)}, []
        for today in self._today.rates:
            rate = from_draft(self._today, today)
            change = rate.analysis.change
            then = drafted[change.scenario, change.old_headline.name] if change and change.old_headline else None
            now, before = last_year(self._today, today), then.analysis.change if isinstance(then, Rate) else None
            is_shared = now and before and (now.year, now.old_rate) == (before.year, before.old_rate)
            pairs.append(Pair(rate, then, (now, before) if now and before and is_shared else None))
        return pairs

    @property
    def dropped(self) -> list[Headline]:
        """What the draft proposed and nothing now takes the place of."""
        kept = {(p.then.scenario.name, name) for p in self.pairs if p.then for name in p.rate.scenario.stated}
        kept |= {_key(pair.then) for pair in self.pairs if pair.then}
        return [each for each in (*self.view.rates, *self.view.further) if _key(each) not in kept]

    def which(self, pair: Pair) -> Markup:
        """The draft's figure that the rate is compared with, where that is not plain."""
        if not isinstance(pair.then, Rate):
            return pair.then.description if pair.then else Markup()
        return pair.then.label if pair.then.label != pair.rate.label else Markup()

    def further(self, pair: Pair) -> Iterator[tuple[Headline, str | None]]:
        """The other headlines that are not as they were, each with the draft's figure."""
        for each in self._today.further if pair.then else ():
            assert pair.then
            name, drafted = each.figure.key[1], pair.then.scenario
            old = self.view.figures.rate(drafted, name).text if name in drafted.stated else None
            if each.scenario is pair.rate.scenario and old != each.figure.text:
                yield each, old

    def ranges(self, pair: Pair) -> list[list[str]]:
        """The ends of the draft's range and of today's, where they differ. Either may have none."""
        old, new = _ends(self.view, pair.then), _ends(self._today, pair.rate)
        return [old, new] if old != new else [[], []]

    @cached_property
    def _untabled(self) -> list[str]:
        listed = {name for pair in self.pairs for name in changed_rows(self._today, pair.rate)}
        return [name for name in self.found.quantities if name not in listed]

    @property
    def unlisted(self) -> list[str]:
        """What the case gives otherwise than the draft did, and no table of changes shows."""
        return [name for name in self._given_in(self._today) if name in self.view.result.records]

    @property
    def added(self) -> list[str]:
        return [name for name in self._given_in(self._today) if name not in self.view.result.records]

    @property
    def removed(self) -> Phrase | None:
        """In the draft's words, since today's case no longer has them."""
        names = [name for name in self._given_in(self.view) if name not in self._today.result.records]
        return Naming(self.view).terms(names) if names else None

    def _given_in(self, view: View) -> list[str]:
        return [name for name in self._untabled if view.selection.is_given(name)]

    @property
    def has_all_peers_new(self) -> bool:
        peers = self._today.result.peers
        return bool(peers and 1 < len(self.found.new_figures) == len(peers.included))

    def signed(self, change: Change) -> str:
        unit = change.unit if is_currency(change.unit) else "number"
        return self.view.formats.value(change.difference, unit, decimals_of(change.difference), signed=True)

    def period(self, window: Window) -> Markup:
        first, last = map(self.view.formats.day, window)
        return self.view.language.say("from {first} to {last}", first=first, last=last)

    def findings(self) -> Iterator[Finding]:
        if self.is_revised:
            yield self._revised()
        elif self._kind == "decision" and self.earlier_date and self._today.result.consultation.date:
            yield self._redated()

    @property
    def earlier_date(self) -> date | None:
        """The draft's date, where the case now has another."""
        then = self.view.result.consultation.date
        return then if then != self._today.result.consultation.date else None

    def _redated(self) -> Finding:
        """A revised draft may have gone out without being frozen, and then the decision misquotes it."""
        message = (
            f"The decision says that the draft went out on {self._today.result.consultation.date}, "
            f"but quotes the frozen draft of {self.earlier_date}."
        )
        remedy = (
            "If a revised draft went out, save the attachment result.json of its PDF as draft.json. "
            "If the same draft went out on another day than was planned, accept this finding."
        )
        return Finding("revised-draft", self._case.places("consultation", "date"), "decision", message, remedy)

    def _revised(self) -> Finding:
        rates = [
            ", ".join(f"{each.rate:f}{unit_suffix(each.quantities[each.headline].unit)}" for each in result.deciding)
            for result in (self._today.result, self.view.result)
        ]
        changed = dict.fromkeys((*self.found.quantities, *self.found.ranges))
        given = [name for name in changed if self._today.selection.is_given(name)]
        message = "The consultation has other figures than the frozen draft, and is marked as revised."
        message += f" The rate is {rates[0]}, and was {rates[1]}." if rates[0] != rates[1] else ""
        message += f" Changed: {listing(given)}." if given else ""
        case = self._case
        remedy = (
            'If the consultation is over, take "consultation" out of kinds, or build with --kind decision. '
            "If this draft replaces the other, give it its own date and deadline, send it out and then run: "
            + command("freeze", case.path, "--replace", allowed=case.folder.allowed)
        )
        return Finding("revised-draft", DRAFT_FILE, "consultation", message, remedy)


def _key(headline: Headline) -> tuple[str, str]:
    return headline.scenario.name, headline.figure.key[1]


def _ends(view: View, headline: Headline | None) -> list[str]:
    if not headline or not (found := headline.scenario.range):
        return []
    if isinstance(headline, Rate):
        return [view.as_stated(each, headline) for each in (found.low, found.high)]
    ends = found.quantities.get(_key(headline)[1])
    return list(view.figures.ends(headline.figure, ends)) if ends else []


def since_draft(case: Case, drafted: View, kind: str) -> SinceDraft | None:
    return SinceDraft(case, drafted, kind) if isinstance(drafted, DraftView) else None
