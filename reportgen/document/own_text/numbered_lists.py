"""The items of a numbered list, with the labels that were typed, become `ol`s that each count regularly."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from reportgen.document.lists import Label

_DEEPEST = 6


@dataclass(frozen=True)
class Item:
    label: Label
    content: Markup
    follows_empty_line: bool


def numbered_list(items: Sequence[Item], left_out: Collection[int]) -> Markup:
    """`left_out` holds the numbers of the items that a condition or a comment has taken out of the text."""
    items = [item for item in items if item.content or item.label.value not in left_out]
    if len(items) > 1 and {item.label for item in items} <= {Label("#.", "1", 1), Label("#)", "1", 1)}:
        items = [replace(item, label=item.label._replace(value=at)) for at, item in enumerate(items, 1)]
    return _nested(items, left_out, _DEEPEST)


def _nested(items: Sequence[Item], left_out: Collection[int], depth: int) -> Markup:
    """Word's pasted lists have no indents, so a) and b) after 1. belong to it."""
    if not items:
        return Markup()
    form = items[0].label.form
    last = max(at for at, item in enumerate(items) if item.label.form == form)
    outer: list[tuple[Item, list[Item]]] = []
    for at, item in enumerate(items):
        opens_inner = outer and item.label.value == 1 and "#" in item.label.mark and item.label.mark != "0#."
        is_inner = opens_inner and (at < last or not item.follows_empty_line)
        if depth and item.label.form != form and outer and (is_inner or outer[-1][1]):
            outer[-1][1].append(item)
        else:
            outer.append((item, []))
    runs: list[tuple[Label, list[Markup]]] = []
    typed = None
    for item, inner in outer:
        if not (typed and _follows(item.label, typed, left_out)):
            runs.append((item.label, []))
        typed = item.label
        runs[-1][1].append((item.content or Markup("<br>")) + _nested(inner, left_out, depth - 1))
    return Markup().join(_ordered(first, contents) for first, contents in runs)


def _follows(label: Label, before: Label, left_out: Collection[int]) -> bool:
    if label.form != before.form or not 0 < label.value - before.value <= len(left_out) + 1:
        return False
    return all(label.type == "1" and each in left_out for each in range(before.value + 1, label.value))


def _ordered(first: Label, contents: Sequence[Markup]) -> Markup:
    kind = Markup(' type="{}"').format(first.type) if first.type != "1" else ""
    mark = Markup(' data-mark="{}"').format(first.mark) if first.mark != "#." else ""
    items = Markup().join(Markup("<li>{}</li>").format(each) for each in contents)
    return Markup('<ol start="{}"{}{}>{}</ol>').format(first.value, kind, mark, items)
