"""One text of `case.toml` becomes markup. Only one that plainly holds Markdown is read as such."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from markupsafe import Markup

from reportgen.case.texts import Placement, TextFile
from reportgen.document.allowance import Allowance
from reportgen.document.own_text.sandbox import Mistake, Name, as_markup, expand
from reportgen.errors import Problems
from reportgen.language.language import fallback

if TYPE_CHECKING:
    from reportgen.document.own_text.markdown import MarkdownReader

BlockReader = Callable[[TextFile], "MarkdownReader"]
_INLINE_MARK = re.compile(
    r"(?<![\w*])([*_]{1,3})[^\s*_](?:[^*_]{0,2000}[^\s*_])?\1|\]\((?:https?:|mailto:|#)|<(?:https?:|su[bp]>|br>)|\\[*_]"
)
_BLOCK_MARK = re.compile(
    r"^\[\^\S+\]:|\^\[[^\W\d][^\]]* [^\]]*\]|"
    r"^!\[|^\s*\$\$|\$[^\s$][^$]{0,2000}?(?<=[\\^_=])[^$]{1,2000}\$|\| ?:?--|^#{1,6}\s+[^\W\d]|^> [^\W\d]",
    re.MULTILINE,
)
_ITEM = re.compile(r"^[ \t]*(?:[^\w\s]|\(?[\w.]{1,7}[.)]|[0-9.]{3,9}|o(?=\t))[^\S\n]", re.MULTILINE)


def _has_list(source: str) -> bool:
    """Two items, or one under the line that introduces it."""
    items = list(_ITEM.finditer(source))
    return len(items) > 1 or any(source[: item.start()].rstrip().endswith(":") for item in items)


def holds_markdown(source: str) -> bool:
    return bool(_INLINE_MARK.search(source) or _BLOCK_MARK.search(source) or _has_list(source))


class Sentences:
    """Marks that make no sound Markdown are printed as they were typed. `foreign` is the language of a fallback."""

    def __init__(self, typed: str, root: Name, place: str, foreign: str | None, allowance: Allowance) -> None:
        self._typed, self._place, self._foreign = typed, place, foreign
        self._expanded = expand(typed, root, lambda _: place, allowance)

    def _marked(self, content: Markup) -> Markup:
        return fallback(content, self._foreign, self._place) if self._foreign else content

    def _each(self, write: Callable[[str], Markup]) -> list[Markup]:
        blocks = [block.replace("\n", " ") for block in re.split(r"\n\s*\n", self._expanded.text) if block.strip()]
        return [self._marked(self._expanded.filled(write(block))) for block in blocks]

    def _spans(self, block: str) -> Markup:
        if not _INLINE_MARK.search(block):
            return as_markup(block)
        from reportgen.document.own_text.spans import Spans
        from reportgen.document.own_text.syntax import parse_sentence

        def fault(words: str, message: str) -> Markup:
            raise Mistake(message)

        try:
            return Spans(self._expanded, self._place, fault).children(parse_sentence(block))
        except Mistake:
            return as_markup(block)

    def inline(self) -> Markup:
        return Markup(" ").join(self._each(self._spans))

    def paragraphs(self, reader: BlockReader | None, problems: Problems) -> Markup:
        if reader and holds_markdown(self._expanded.text):
            known = len(problems.found)
            text = TextFile(self._place, "", self._foreign or "", Placement(), self._typed, first_line=0)
            blocks = reader(text).read_sentences(self._expanded, self._marked)
            if len(problems.found) == known:
                # A lead-in needs a paragraph before a list. One that stays empty is left out.
                return blocks if blocks.startswith("<p>") or not blocks else Markup("<p></p>") + blocks
            del problems.found[known:]
        return Markup().join(Markup("<p>{}</p>").format(each) for each in self._each(self._spans))
