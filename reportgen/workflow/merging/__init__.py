"""The edits in a Word file that we built go back into the case.

edited       the Word file as blocks
alignment    the blocks as built, as edited and as today become edits
words        which of an edit's words and figures were there before
screening, facts    the edits that no text can take
carrying, placing, splices, markdown, drafts    the others become new contents of the case's files
verifying    a build from those must give the editor's text, or the edit is not taken
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from reportgen import limits, resources
from reportgen.calculation.calculate import calculate
from reportgen.case.case import Case
from reportgen.case.facts import KINDS, MULTILINGUAL
from reportgen.case.rewordings import NotTaken, Standard, load_rewordings
from reportgen.document.compose import compose
from reportgen.document.origins.pieces import every, splitter
from reportgen.document.origins.tracing import Origins, opening_words, origins_of
from reportgen.document.tree import Element
from reportgen.errors import InputError, refusal
from reportgen.reading.word import read_word_file
from reportgen.reading.word.model import WordFile
from reportgen.workflow.merging import verifying
from reportgen.workflow.merging.alignment import Alignment, Built, Edit, built_blocks
from reportgen.workflow.merging.carrying import Carrier
from reportgen.workflow.merging.drafts import Drafts
from reportgen.workflow.merging.edited import edited_blocks
from reportgen.workflow.merging.markdown import slots_in
from reportgen.workflow.merging.open_points import behind, typed_figures, with_open_points
from reportgen.workflow.merging.placing import Placer
from reportgen.workflow.merging.report import report, texts_of
from reportgen.workflow.merging.screening import Screen, without_lost_headings
from reportgen.workflow.merging.words import Words
from reportgen.workflow.publishing import publish
from reportgen.writers.word.baseline import Baseline, baseline_in, margin_words

_NOT_SHOWN = "A build would not show it as it was edited. Type it into the case yourself."
_OTHER_LEVEL = " Or give the heading the level of the next one, since it cannot divide a chapter."


@dataclass(frozen=True)
class Merged:
    report: str
    # Relative to the case.
    files: tuple[str, ...]
    not_taken: int


def merge_word(case: Case, path: Path, dry_run: bool = False) -> Merged:
    root = case.folder.root
    if root.is_relative_to(resources.EXAMPLES) and not dry_run:
        raise refusal(case.name, f"a shipped example is never changed. Copy it: reportgen new mine --from {case.name}")
    word = read_word_file(path)
    merged, files = _Merge(case, word, _baseline(word, case, path.name), path.name).run()
    if files and not dry_run:
        publish(files, root)
    return merged


def _baseline(word: WordFile, case: Case, name: str) -> Baseline:
    baseline = baseline_in(word.custom_xml)
    if not baseline or baseline.kind not in KINDS or baseline.language not in (*case.theme.languages, MULTILINGUAL):
        raise refusal(
            name,
            "it does not say how it was built: it is another program's or an older reportgen's, or it has been through "
            "Inspect Document. Build a new one and copy the edits to it, or take in its text with reportgen import.",
        )
    if baseline.language == MULTILINGUAL:
        raise refusal(name, "a sheet in several languages cannot be merged. Edit the summary of one language.")
    return baseline


class _Merge:
    def __init__(self, case: Case, word: WordFile, baseline: Baseline, name: str) -> None:
        self._case, self._word, self._name = case, word, name
        self._kind, self._language, self._result = baseline.kind, baseline.language, calculate(case)
        document = compose(case, self._result, self._kind, self._language)
        self._origins = origins_of(document)
        self._origins.name_standards()
        self._ours = built_blocks(self._origins)
        self._trace_rewordings(self._origins, document.trace.standards)
        self._theirs = edited_blocks(word, baseline, splitter(document.language.formats))
        self._alignment = Alignment(baseline.blocks, self._ours, self._theirs)
        is_other = baseline.authority != document.authority and 2 * self._alignment.unchanged < len(baseline.blocks)
        if baseline.year != case.spec.decision.year or is_other:
            cause = f'it was built from another case, of "{baseline.authority[:80]}" for {baseline.year}.'
            raise refusal(name, f"{cause} Name that case, or use reportgen import.")
        self._screen = Screen(case, document, self._ours)
        self._baseline = baseline
        self._tries = 0

    def _trace_rewordings(self, origins: Origins, standards: Mapping[Element, Standard]) -> None:
        """A figure in a rewording has its number there, and may need another where it is moved to."""
        rewordings = load_rewordings(self._case.folder, self._language)[0]
        for origin in origins.blocks:
            if origin.rewording is None:
                continue
            origin.standard = standards.get(origin.block.element)
            slots = [
                (each, at, call)
                for each in rewordings[origin.rewording].rests_on
                for at, call in enumerate(slots_in(each), 1)
            ]
            for live in (each.live for each in every(origin.pieces) if each.live):
                number = re.fullmatch(r"\{\{\s*figure\((\d+)\)\s*\}\}", live.written)
                fitting = [slots[int(number[1]) - 1]] if number else [each for each in slots if each[2] == live.written]
                if fitting:
                    live.standard, live.number, _ = fitting[0]

    def run(self) -> tuple[Merged, dict[str, bytes]]:
        edits = self._screen.moved_sections(without_lost_headings(self._alignment.edits()))
        self._screen.screen(edits, words := Words(edits))
        drafts, files, trial = self._settle(edits)
        taken = [each for each in edits if not each.refusal]
        not_taken = list(
            dict.fromkeys(self._not_taken(each) for each in edits if each.refusal and not each.is_relabelling)
        )
        not_taken += self._in_margins()
        now_behind = behind(self._case, self._language, (each for each in drafts.edited_parts() if each[0] in files))
        refused = {each.theirs for each in not_taken}
        settled = {texts_of(Edit(None, each))[1] for each in self._theirs} - refused
        typed = typed_figures(self._result, self._language, (each for edit in taken for each in words.typed(edit)))
        files |= with_open_points(self._case, trial, not_taken, now_behind, settled, typed)
        return Merged(report(taken, not_taken, list(self._comments()), now_behind), tuple(files), len(not_taken)), files

    def _settle(self, edits: Sequence[Edit]) -> tuple[Drafts, dict[str, bytes], Case]:
        """Tries until every edit that is left comes out as the editor wrote it."""
        while self._tries < limits.MERGE_TRIES:
            wanted = [each for each in edits if not each.refusal]
            drafts = self._drafts(wanted)
            if any(each.refusal for each in wanted):
                continue
            if not wanted:
                return drafts, {}, self._case
            try:
                trial, failed = self._try(files := drafts.files(), wanted)
            except InputError as error:
                culprit = self._culprit(wanted)
                why = f"The case would not build with it: {error.problems[0].message}"
                self._fail(culprit, why)
                continue
            if not failed:
                return drafts, files, trial
            for edit in failed:
                is_heading = not edit.old and edit.new and edit.new.shape.role == "heading"
                self._fail(edit, _NOT_SHOWN + _OTHER_LEVEL * bool(is_heading))
        raise refusal(
            self._name, "too many of its edits cannot be carried, so nothing is written. Merge fewer at a time."
        )

    def _fail(self, edit: Edit, why: str) -> None:
        if edit.is_retried:
            edit.refuse(why)
        edit.is_retried = True

    def _drafts(self, edits: Sequence[Edit]) -> Drafts:
        moved = {
            each.was for edit in edits for each in every(edit.pieces) if each.was and (each.is_moved or edit.is_placed)
        }
        scenarios = list(self._result.scenarios)
        drafts = Drafts(self._case, self._kind, self._language, scenarios[0] if len(scenarios) == 1 else None, moved)
        for edit in edits:
            edit.place = ""
        Carrier(self._origins, self._result, self._screen, drafts).carry(edits)
        Placer(self._case, self._origins, self._ours, self._screen, drafts).place(edits)
        return drafts

    def _try(self, files: dict[str, bytes], edits: Sequence[Edit]) -> tuple[Case, list[Edit]]:
        self._tries += 1
        trial, result = verifying.with_files(self._case, self._result, files)
        document = verifying.rebuilt(trial, result, self._kind, self._language)
        return trial, verifying.failures(document, self._origins, self._ours, edits)

    def _culprit(self, edits: Sequence[Edit]) -> Edit:
        """The first edit with which the case does not build, by halving."""
        sound, faulty = 0, len(edits)
        while faulty - sound > 1:
            middle = (sound + faulty) // 2
            try:
                self._try(self._drafts(edits[:middle]).files(), [])
                sound = middle
            except InputError:
                faulty = middle
        return edits[faulty - 1]

    def _place(self, block: Built | None) -> str:
        if not block:
            return self._name
        return self._origins.place_of(block.origin) or f'section "{block.origin.section or "head"}"'

    def _not_taken(self, edit: Edit) -> NotTaken:
        ours, theirs = texts_of(edit)
        section = edit.near.origin.section if edit.near else ""
        return NotTaken(place=self._place(edit.near), section=section, why=edit.refusal, ours=ours, theirs=theirs)

    def _in_margins(self) -> Iterator[NotTaken]:
        why = "Headers and footers come from [decision] in case.toml and from the Word template. Change them there."
        known = self._baseline.margins
        for text in self._word.margins:
            if known is not None and not margin_words(text).issubset(known):
                yield NotTaken(place=f"{self._name}, header or footer", why=why, theirs=" ".join(text.split()))

    def _comments(self) -> Iterator[str]:
        anchors = {key: at for at, each in reversed(list(enumerate(self._theirs))) for key in each.comments}
        for comment in sorted(self._word.comments, key=lambda each: anchors.get(each.id, len(self._theirs))):
            at = anchors.get(comment.id)
            about = " ".join(comment.about.split())[:80] or (
                opening_words(self._theirs[at].pieces) if at is not None else ""
            )
            place = self._place(None if at is None else self._alignment.counterpart(at))
            on = f' on "{about}"' if about else ""
            yield f"{place}: {comment.author or 'Someone'}{on}: {' '.join(comment.text.split())}"
