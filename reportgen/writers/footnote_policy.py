"""Keeps a footnote on the page of its call, which `footnote-policy: line` alone does not.

WeasyPrint 70 sends a page's footnotes on to the next page where that makes room for a paragraph's second line.
We move the paragraph instead.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def footnotes_on_their_page() -> Iterator[None]:
    from weasyprint.layout import block

    lay_out_lines = block._linebox_layout

    def amended(context: Any, box: Any, index: int, child: Any, lines: Any, page_is_empty: bool, *rest: Any) -> Any:
        sent_earlier = list(context.reported_footnotes)
        is_given_up, *outcome = lay_out_lines(context, box, index, child, lines, page_is_empty, *rest)
        sent_now = [note for note in context.reported_footnotes if note not in sent_earlier]
        if is_given_up or page_is_empty or not sent_now:
            return is_given_up, *outcome
        for note in sent_now:
            context.unlayout_footnote(note)
            context.layout_footnote(note)
        return True, *outcome

    block._linebox_layout = amended
    try:
        yield
    finally:
        block._linebox_layout = lay_out_lines
