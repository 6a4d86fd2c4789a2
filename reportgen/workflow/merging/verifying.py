"""Builds the document again from the changed files, and finds the edits that it does not show as the editor wrote."""

from collections.abc import Hashable, Iterator, Mapping, Sequence

from reportgen.calculation.calculate import calculate
from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.loading import load_case
from reportgen.document.compose import compose
from reportgen.document.origins.blocks import blocks_of
from reportgen.document.origins.pieces import Piece, every, flat, loose, splitter
from reportgen.document.origins.tracing import Origins
from reportgen.document.tree import Document
from reportgen.workflow.merging.alignment import Built, Edit, in_order
from reportgen.writers.word.baseline import Shape, Shapes


def with_files(case: Case, result: Result, files: Mapping[str, bytes]) -> tuple[Case, Result]:
    trial = load_case(case.path, allowed=case.folder.allowed, unsaved=files)
    return trial, calculate(trial) if case.path.name in files else result


def rebuilt(case: Case, result: Result, kind: str, language: str) -> Document:
    """The other kinds share the texts, so they must still build too."""
    for other in case.spec.decision.kinds:
        if other != kind:
            compose(case, result, other, language)
    return compose(case, result, kind, language)


def _reading(shape: Shape, pieces: Sequence[Piece]) -> Hashable:
    return shape, loose(flat(pieces))


def _expected(ours: Sequence[Built], edits: Sequence[Edit]) -> Iterator[tuple[Hashable, Built | Edit]]:
    changes = {edit.old: edit for edit in edits if edit.old}
    added: dict[Built | None, list[Edit]] = {}
    for edit in edits:
        if edit.is_placed:
            added.setdefault(edit.after, []).append(edit)
    for block in ours:
        own = changes.get(block)
        if not own:
            yield _reading(block.shape, block.pieces), block
        for edit in [*([own] if own and not own.is_placed else []), *added.get(block, ())]:
            if edit.new:
                is_relabelled = edit.is_placed or not edit.base or edit.base.shape != edit.new.shape
                yield _reading(edit.new.shape if is_relabelled else block.shape, edit.pieces), edit


def failures(document: Document, origins: Origins, ours: Sequence[Built], edits: Sequence[Edit]) -> list[Edit]:
    split, shapes = splitter(document.language.formats).split, Shapes()
    found = [_reading(shapes.of(each), split([*each.label, *each.runs])) for each in blocks_of(document.body)]
    expected = list(_expected(ours, edits))
    pairs = in_order([reading for reading, _ in expected], found)
    failed: list[Edit] = []
    disturbed: list[int] = []
    for (a, b), (next_a, next_b) in zip([(-1, -1), *pairs], [*pairs, (len(expected), len(found))], strict=True):
        missing = [each for _, each in expected[a + 1 : next_a]]
        failed += [each for each in missing if isinstance(each, Edit)]
        blocks = [each for each in missing if isinstance(each, Built)]
        # A text of case.toml may be shown in several places, and then changes in all of them.
        is_echo = len(missing) == next_b - b - 1 and all(_repeats(each, origins, edits) for each in blocks)
        if (missing or next_b > b + 1) and not is_echo:
            before = expected[max(a, 0)][1]
            disturbed.append(_position(before) if isinstance(before, Edit) else before.at)
    if failed or not edits:
        return failed
    return list(dict.fromkeys(min(edits, key=lambda edit: abs(_position(edit) - at - 0.6)) for at in disturbed))


def _position(edit: Edit) -> int:
    return edit.near.at if edit.near else 0


def _repeats(block: Built, origins: Origins, edits: Sequence[Edit]) -> bool:
    def texts(each: Built) -> set[str]:
        return {flat(own.inner).lower().rstrip(".") for own in every(each.origin.pieces) if own in origins.strings}

    said = flat(block.pieces).lower()
    return any(text in said for edit in edits if edit.old for text in texts(edit.old))
