"""What the templates say of the frozen draft, and the warning that a consultation is no longer that draft."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from reportgen.calculation.records import Change
from reportgen.case.case import Case
from reportgen.case.commands import command
from reportgen.case.draft import DRAFT_FILE
from reportgen.document.draft_view import DraftView
from reportgen.document.exhibits.draft_table import changed_rows, from_draft, last_year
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
    then: Rate | None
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
        drafted, pairs = {each.scenario.name: each for each in self.view.rates}, []
        for today in self._today.rates:
            rate = from_draft(self._today, today)
            then = drafted[rate.analysis.change.scenario] if rate.analysis.change else None
            now, before = last_year(self._today, today), then.analysis.change if then else None
            is_shared = now and before and (now.year, now.old_rate) == (before.year, before.old_rate)
            pairs.append(Pair(rate, then, (now, before) if now and before and is_shared else None))
        return pairs

    @property
    def dropped(self) -> list[Headline]:
        """What the draft proposed and nothing now takes the place of."""
        stated = {(p.then.scenario.name, name) for p in self.pairs if p.then for name in p.rate.scenario.stated}
        further = [each for each in self.view.further if (each.scenario.name, each.figure.key[1]) not in stated]
        return [*(each for each in self.view.rates if each.scenario.name in self.found.dropped), *further]

    def further(self, pair: Pair) -> Iterator[tuple[Headline, str | None]]:
        """The other headlines that are not as they were, each with the draft's figure."""
        for each in self._today.further if pair.then else ():
            assert pair.then
            name, drafted = each.figure.key[1], pair.then.scenario
            old = self.view.figures.rate(drafted, name).text if name in drafted.stated else None
            if each.scenario is pair.rate.scenario and old != each.figure.text:
                yield each, old

    def old_range(self, pair: Pair) -> list[str]:
        """The draft's, where it is not today's."""
        old, new = pair.then.scenario.range if pair.then else None, pair.rate.scenario.range
        if not old or (new and (old.low, old.high) == (new.low, new.high)):
            return []
        return [self.view.as_stated(each, pair.then) for each in (old.low, old.high)]

    @property
    def unlisted(self) -> list[str]:
        """What the case gives otherwise than the draft did, and no table of changes shows."""
        today = self._today
        listed = {name for pair in self.pairs for name in changed_rows(today, pair.rate)}
        return [name for name in self.found.quantities if name not in listed and today.selection.is_given(name)]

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
        if not self.is_revised:
            return
        rates = [
            ", ".join(f"{each.rate:f}{unit_suffix(each.quantities[each.headline].unit)}" for each in result.deciding)
            for result in (self._today.result, self.view.result)
        ]
        given = [name for name in self.found.quantities if self._today.selection.is_given(name)]
        message = "The consultation has other figures than the frozen draft, and is marked as revised."
        message += f" The rate is {rates[0]}, and was {rates[1]}." if rates[0] != rates[1] else ""
        message += f" Changed: {listing(given)}." if given else ""
        case = self._case
        remedy = (
            'If the consultation is over, take "consultation" out of kinds, or build with --kind decision. '
            "If this draft replaces the other, send it out and then run: "
            + command("freeze", case.path, "--replace", allowed=case.folder.allowed)
        )
        yield Finding("revised-draft", DRAFT_FILE, "consultation", message, remedy)


def since_draft(case: Case, drafted: View, kind: str) -> SinceDraft | None:
    return SinceDraft(case, drafted, kind) if isinstance(drafted, DraftView) else None
