"""What a merge tells: each edit with its place, the comments, and what is left to do."""

from collections.abc import Iterator, Sequence

from reportgen.case.rewordings import Behind, NotTaken
from reportgen.document.origins.pieces import readable
from reportgen.workflow.merging.alignment import Edit

# Words that are shown on each side of a change.
_CONTEXT = 6


def texts_of(edit: Edit) -> tuple[str, str]:
    """The case's text and the editor's."""
    old, new = (f"{each.shape.label} {readable(each.pieces)}".strip() if each else "" for each in (edit.old, edit.new))
    return old, new


def _shared(ones: Sequence[str], others: Sequence[str]) -> int:
    differing = (at for at, (one, other) in enumerate(zip(ones, others, strict=False)) if one != other)
    return next(differing, min(len(ones), len(others)))


def _change(old: str, new: str) -> Iterator[str]:
    """Without the long stretches that both have."""
    ones, others = old.split(), new.split()
    start = max(0, _shared(ones, others) - _CONTEXT) if old != new else 0
    same_end = _shared(ones[::-1], others[::-1])
    end = max(0, min(same_end, len(ones) - start - _CONTEXT, len(others) - start - _CONTEXT) - _CONTEXT)
    for sign, words in (("-", ones), ("+", others)) if old != new else ((" ", others[: 2 * _CONTEXT]),):
        if words:
            kept = words[start : len(words) - end * (old != new)]
            is_cut = end if old != new else len(others) > 2 * _CONTEXT
            yield f"    {sign} {'... ' * bool(start)}{' '.join(kept)}{' ...' * bool(is_cut)}"


def _what(edit: Edit, old: str, new: str) -> str:
    if not edit.new or not edit.old:
        return "added" if edit.new else "deleted"
    if edit.is_placed:
        return "moved" if old == new else "moved and changed"
    return "emphasis or link changed" if old == new else "changed"


def report(
    taken: Sequence[Edit], not_taken: Sequence[NotTaken], comments: Sequence[str], behind: Sequence[Behind]
) -> str:
    def of_edit(edit: Edit) -> str:
        old, new = texts_of(edit)
        notices = (f"    Note: {each}" for each in dict.fromkeys(edit.notices))
        return "\n".join([f"{edit.place}: {_what(edit, old, new)}", *_change(old, new), *notices])

    topics = {
        "Taken": [of_edit(each) for each in taken if each.place and not each.is_relabelling],
        "Not taken": ["\n".join([f"{each.place}: {each.why}", *_change(each.ours, each.theirs)]) for each in not_taken],
        "Comments, which stay in the Word file": comments,
        "Other languages that are now behind": [f"{each.file}, {each.part}".rstrip(", ") for each in behind],
    }
    return "\n".join(
        f"{topic} ({len(lines)})\n" + "".join(f"  {line}\n" for line in lines)
        for topic, lines in topics.items()
        if lines
    )
