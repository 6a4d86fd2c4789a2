"""A Markdown file becomes a section of the tree. Raw HTML in it stays text."""

import re
from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import unquote

from lxml import html
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from markupsafe import Markup, escape
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin

from reportgen.case.folder import Folder
from reportgen.case.images import Image, load_picture
from reportgen.case.texts import TextFile
from reportgen.document.exhibits.library import ExhibitLibrary
from reportgen.document.exhibits.table import Row, Table
from reportgen.document.own_text.exhibit_names import Caption
from reportgen.document.own_text.formulas import to_mathml
from reportgen.document.own_text.names import reference
from reportgen.document.own_text.prose import with_firm_spaces
from reportgen.document.own_text.sandbox import TOKEN, Expanded, Mistake, Name, expand
from reportgen.document.slugs import slug
from reportgen.document.view import View
from reportgen.language.language import plain

_NAMED = re.compile(r"\s*\{#([\w-]+)\}\s*$")
_TAGS = {"em": "em", "strong": "strong", "bullet_list": "ul", "list_item": "li", "blockquote": "blockquote"}


def _parser(quotes: str) -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False, "typographer": True, "quotes": quotes})
    parser.enable(["table", "smartquotes"]).disable("code")  # an indented paragraph is not a program
    return parser.use(footnote_plugin, always_match_refs=True).use(
        dollarmath_plugin, allow_space=False, allow_digits=False
    )


class MarkdownReader:
    """Reads one text. Its faults go to the view's problems."""

    def __init__(
        self, text: TextFile, view: View, exhibits: ExhibitLibrary, folder: Folder, images: list[Image]
    ) -> None:
        self._text, self._view, self._exhibits, self._folder, self._images = text, view, exhibits, folder, images
        self._expanded = Expanded("", [])
        self._footnotes: dict[int, SyntaxTreeNode] = {}
        self._caption: Caption | None = None

    def read(self, root: Name) -> html.HtmlElement:
        """A `div` of blocks, in which headings have become nested sections."""
        text, language = self._text, self._view.language
        self._expanded = expand(text.body, root, lambda line: f"{text.file}:{text.first_line + line - 1}")
        # "1. juli" at the start of a line is a date, which Markdown would take for a list.
        months = "|".join(map(re.escape, self._view.formats.month_names()))
        source = re.sub(rf"(?m)^(\d{{1,2}})\.(?= (?:{months})\b)", r"\1\\.", self._expanded.text)
        quotes = plain(language.say("“”‘’"))[:4] if text.language == language.code else "\"\"''"
        blocks = SyntaxTreeNode(_parser(quotes).parse(source)).children
        for block in [each for each in blocks if each.type == "footnote_block"]:
            blocks.remove(block)
            self._footnotes = {note.meta["id"]: note for note in block.children}
        markup = self._expanded.filled(Markup().join(self._sections(blocks)))
        if self._caption:
            self._fault(self._caption.title, "no table follows this caption. Add one, or remove the caption.")
        element = html.fragment_fromstring(markup, create_parent="div")
        for link in element.iterfind(".//a[@data-ref]"):
            if link.get("data-place") == text.file:
                link.set("data-place", self._place(link.get("data-ref").replace("-", "_"), link.get("data-ref")))
        return element

    def _place(self, *snippets: str) -> str:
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
        return Markup().join(map(self._node, node.children))

    def _plain(self, text: str) -> str:
        return TOKEN.sub(lambda token: plain(self._expanded.fragments[int(token[1])].shown), text)

    def _node(self, node: SyntaxTreeNode) -> Markup:
        if node.type in _TAGS:
            return Markup("<{0}>{1}</{0}>").format(_TAGS[node.type], self._children(node))
        match node.type:
            case "text":
                return escape(with_firm_spaces(node.content))
            case "softbreak":
                return Markup(" ")
            case "hardbreak":
                return Markup("<br>")
            case "paragraph":
                return self._paragraph(node)
            case "ordered_list":
                return Markup('<ol start="{}">{}</ol>').format(node.attrs.get("start", 1), self._children(node))
            case "heading":  # inside a list or a quotation
                return Markup("<p><strong>{}</strong></p>").format(self._children(node))
            case "code_inline" | "fence":
                code = Markup("<code>{}</code>").format(self._plain(node.content))
                return Markup("<p>{}</p>").format(code) if node.type == "fence" else code
            case "link":
                return self._link(node)
            case "image":
                return self._fault(
                    node.content, "a picture needs a paragraph of its own. Put an empty line on each side."
                )
            case "table":
                return self._table(node)
            case "footnote_ref":
                return self._footnote(node)
            case "math_inline" | "math_block" | "math_block_label":
                return self._formula(node)
        return self._children(node)

    def _paragraph(self, node: SyntaxTreeNode) -> Markup:
        inline = node.children[0].children
        if inline and inline[0].type == "image" and all(_NAMED.fullmatch(each.content) for each in inline[1:]):
            return self._picture(inline[0], self._titled(Markup().join(map(self._node, inline[1:])))[1])
        content = self._children(node)
        if (token := TOKEN.fullmatch(content)) and (fragment := self._expanded.fragments[int(token[1])]).is_block:
            self._caption = fragment.shown if isinstance(fragment.shown, Caption) else self._caption
            return content
        return content if node.hidden else Markup("<p>{}</p>").format(content)

    def _link(self, node: SyntaxTreeNode) -> Markup:
        address, content = str(node.attrs["href"]), self._children(node)
        if address.startswith("#"):
            return (content + " " if content else "") + reference(unquote(address[1:]), self._text.file)
        if not re.match(r"(https?://|mailto:)\S", address):
            return self._fault(unquote(address), "a link must start with https://, mailto: or #. Correct it.")
        return Markup('<a href="{}">{}</a>').format(address, content or address)

    def _picture(self, node: SyntaxTreeNode, name: str) -> Markup:
        source, alt = unquote(str(node.attrs["src"])), self._plain(node.content).strip()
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
        return Markup('<span class="footnote">{}</span>').format(Markup(" ").join(paragraphs))

    def _formula(self, node: SyntaxTreeNode) -> Markup:
        def figure(token: re.Match[str]) -> str:
            return "\\text{" + re.sub(r"[\\{}]", "", self._plain(token[0])) + "}"

        try:
            math = to_mathml(TOKEN.sub(figure, node.content), node.type != "math_inline")
        except Mistake as mistake:
            return self._fault(node.content, str(mistake))
        if node.type == "math_inline":
            return math
        return Markup('<div class="equation numbered" id="{}">{}</div>').format(slug(node.info), math)
