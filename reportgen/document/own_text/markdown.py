"""A Markdown file becomes a section of the tree. Raw HTML in it stays text."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any
from urllib.parse import unquote

from lxml import html
from markdown_it.tree import SyntaxTreeNode
from markupsafe import Markup

from reportgen import limits
from reportgen.case.folder import Folder
from reportgen.case.images import Image, load_picture
from reportgen.case.texts import TextFile
from reportgen.document.exhibits.library import ExhibitLibrary
from reportgen.document.exhibits.table import Row, Table
from reportgen.document.lists import Label
from reportgen.document.own_text.exhibit_names import Caption
from reportgen.document.own_text.line_starts import numbers_in
from reportgen.document.own_text.numbered_lists import Item, numbered_list
from reportgen.document.own_text.sandbox import TOKEN, Expanded, Name, expand
from reportgen.document.own_text.spans import Spans
from reportgen.document.own_text.syntax import Parsed, TooDeep, parse_text
from reportgen.document.slugs import slug
from reportgen.document.view import View
from reportgen.language.language import plain

_NAMED = re.compile(r"\s*\{#([\w-]+)\}\s*$")
_TAGS = {"bullet_list": "ul", "list_item": "li", "blockquote": "blockquote"}


class MarkdownReader:
    """Reads one text. Its faults go to the view's problems."""

    def __init__(
        self, text: TextFile, view: View, exhibits: ExhibitLibrary, folder: Folder, images: list[Image]
    ) -> None:
        self._text, self._view, self._exhibits, self._folder, self._images = text, view, exhibits, folder, images
        self._expanded, self._parsed = Expanded("", []), Parsed([], [], {})
        self._spans = Spans(self._expanded, text.file, self._fault)
        self._footnotes: dict[int, SyntaxTreeNode] = {}
        self._caption: Caption | None = None
        self._left_out: set[int] = set()
        self._marked: Callable[[Markup], Markup] = Markup

    def _parse(self, expanded: Expanded, quotes: str) -> list[SyntaxTreeNode]:
        self._expanded, self._spans = expanded, Spans(expanded, self._text.file, self._fault, self._block)
        self._left_out = set(Counter(numbers_in(self._text.body)) - Counter(numbers_in(expanded.text)))
        try:
            self._parsed = parse_text(expanded.text, quotes)
        except TooDeep:
            self._fault("", f"lists and quotations nest deeper than the limit of {limits.TEXT_NESTING}. Flatten them.")
        blocks = self._parsed.blocks
        for block in blocks:
            if block.type == "footnote_block":
                self._footnotes = {note.meta["id"]: note for note in block.children}
        notes = Counter(re.findall(r"(?m)^\[\^[^\]\s]+\]:", expanded.text))
        for label in [label for label, count in notes.items() if count > 1]:
            self._fault(label, f"two footnotes are named {label[:-1]}. Rename one.")
        return [block for block in blocks if block.type != "footnote_block"]

    def read_sentences(self, expanded: Expanded, marked: Callable[[Markup], Markup]) -> Markup:
        """A text of `case.toml`, which opens no sections. `marked` is given the content of each paragraph."""
        self._marked = marked
        return expanded.filled(Markup().join(map(self._node, self._parse(expanded, ""))))

    def read(self, root: Name) -> html.HtmlElement:
        """A `div` of blocks, in which headings have become nested sections."""
        text, language = self._text, self._view.language
        expanded = expand(
            text.body, root, lambda line: f"{text.file}:{text.first_line + line - 1}", self._view.allowance
        )
        blocks = self._parse(expanded, plain(language.say("“”‘’"))[:4] if text.language == language.code else "\"\"''")
        markup = expanded.filled(Markup().join(self._sections(blocks)))
        if self._caption:
            self._fault(self._caption.title, "no table follows this caption. Add one, or remove the caption.")
        element = html.fragment_fromstring(markup, create_parent="div")
        for link in element.iterfind(".//a[@data-ref]"):
            if link.get("data-place") == text.file:
                link.set("data-place", self._place(link.get("data-ref").replace("-", "_"), link.get("data-ref")))
        return element

    def _place(self, *snippets: str) -> str:
        if not self._text.first_line:  # a sentence of case.toml, whose place has its line already
            return self._text.file
        body = self._text.body
        marked = [form.format(each) for each in snippets for form in ('"{}"', "#{})", "{}")]
        position = next((at for snippet in marked if (at := body.find(snippet)) >= 0), 0)
        return f"{self._text.file}:{self._text.first_line + body.count(chr(10), 0, position)}"

    def _fault(self, snippet: str, message: str) -> Markup:
        self._view.problems.add(self._place(TOKEN.split(snippet.strip())[0]), message)
        return Markup()

    def _sections(self, blocks: Sequence[SyntaxTreeNode]) -> Iterator[Markup]:
        levels: list[str] = []
        for block in blocks:
            if block.type != "heading":
                yield self._node(block)
                continue
            while levels and levels[-1] >= block.tag:
                levels.pop()
                yield Markup("</section>")
            levels.append(block.tag)
            title, name = self._titled(self._children(block))
            yield Markup('<section data-own="" id="{}"><h2>{}</h2>').format(name, title)
        yield Markup("</section>" * len(levels))

    def _titled(self, content: Markup) -> tuple[Markup, str]:
        named = _NAMED.search(content)
        return (Markup(content[: named.start()]), slug(named[1])) if named else (content, "")

    def _children(self, node: SyntaxTreeNode) -> Markup:
        return self._spans.children(node)

    def _node(self, node: SyntaxTreeNode) -> Markup:
        return self._spans.node(node)

    def _block(self, node: SyntaxTreeNode) -> Markup:
        if node.type in _TAGS:
            return Markup("<{0}>{1}</{0}>").format(_TAGS[node.type], self._children(node))
        match node.type:
            case "paragraph":
                return self._paragraph(node)
            case "ordered_list":
                return numbered_list([self._item(each) for each in node.children], self._left_out)
            case "heading":  # inside a list or a quotation
                return Markup("<p><strong>{}</strong></p>").format(self._children(node))
            case "fence":
                lines = self._spans.plain(node.content).rstrip("\n").split("\n")
                return Markup("<p><code>{}</code></p>").format(Markup("<br>").join(lines))
            case "image":
                return self._fault(
                    node.content, "a picture needs a paragraph of its own. Put an empty line on each side."
                )
            case "table":
                return self._table(node)
            case "footnote_ref":
                return self._footnote(node)
        return self._children(node)

    def _item(self, node: SyntaxTreeNode) -> Item:
        line = node.map[0] if node.map else 0
        label = self._parsed.labels.pop(line, None) or Label(f"#{node.markup}", "1", int(node.info))
        return Item(label, self._children(node), not self._parsed.lines[line - 1].strip(" >"))

    def _paragraph(self, node: SyntaxTreeNode) -> Markup:
        inline = node.children[0].children
        if inline and inline[0].type == "image" and all(_NAMED.fullmatch(each.content) for each in inline[1:]):
            return self._picture(inline[0], self._titled(Markup().join(map(self._node, inline[1:])))[1])
        content = self._children(node)
        if (token := TOKEN.fullmatch(content)) and (fragment := self._expanded.fragments[int(token[1])]).is_block:
            self._caption = fragment.shown if isinstance(fragment.shown, Caption) else self._caption
            return content
        content = self._marked(Markup(re.sub(r"^(<br>)+|(?<!<br>)(<br>)+$", "", content)))
        return content if node.hidden and not node.previous_sibling else Markup("<p>{}</p>").format(content)

    def _picture(self, node: SyntaxTreeNode, name: str) -> Markup:
        source = self._spans.plain(unquote(str(node.attrs["src"])))
        alt = self._spans.plain(re.sub(r"\\([!-/:-@[-`{-~])", r"\1", node.content)).strip()
        if not alt:
            return self._fault(source, "the picture has no description. Write ![What it shows](file.png).")
        with self._view.problems.gathering():
            self._images.append(load_picture(self._folder, source, self._place(source)))
            title = str(node.attrs.get("title", ""))
            caption = Markup("<figcaption>{}</figcaption>").format(title) if title else ""
            image = Markup('<img data-image="{}" alt="{}">').format(len(self._images) - 1, alt)
            return Markup('<figure class="picture" id="{}">{}{}</figure>').format(name, caption, image)
        return Markup()

    def _table(self, node: SyntaxTreeNode) -> Markup:
        rows: list[Any] = [
            [self._expanded.filled(self._children(cell)) for cell in row.children]
            for part in node.children
            for row in part.children
        ]
        for line in self._parsed.lines[slice(*node.map or (0, 0))][2:]:
            cells = re.split(r"(?<!\\)\|", line.lstrip(" \t>").removeprefix("|"))
            if "".join(cells[len(rows[0]) :]).strip():
                self._fault(line, "this row has more cells than there are headings. Add one, or write \\| for a bar.")
        caption, self._caption = self._caption or Caption("", ""), None
        return self._exhibits.set_table(
            Table(caption.title, rows[0], [Row(cells) for cells in rows[1:]]), caption.id
        ).markup

    def _footnote(self, node: SyntaxTreeNode) -> Markup:
        label = f"[^{node.meta.get('label', '')}]"
        # Taken out while it is written, so that a footnote cannot hold itself or another.
        notes, self._footnotes = self._footnotes, {}
        note = notes.get(node.meta["id"])
        paragraphs = [self._children(each) for each in note.children if each.type == "paragraph"] if note else []
        self._footnotes = notes
        if not note or not paragraphs or len(paragraphs) < len(note.children):
            return self._fault(label, f"the footnote {label} needs a line of plain text, as in {label}: The note.")
        self._view.allowance.spend(sum(map(len, paragraphs)), self._text.file)
        return Markup('<span class="footnote">{}</span>').format(Markup(" ").join(paragraphs))
