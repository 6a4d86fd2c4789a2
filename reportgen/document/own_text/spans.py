"""What stands inside a paragraph of Markdown becomes markup: text, emphasis, links and formulas."""

import re
from collections.abc import Callable
from urllib.parse import quote, unquote

from markdown_it.tree import SyntaxTreeNode
from markupsafe import Markup

from reportgen.document.own_text.formulas import to_mathml
from reportgen.document.own_text.names import reference
from reportgen.document.own_text.sandbox import LINE_BREAK, TOKEN, Expanded, Mistake, as_markup
from reportgen.document.slugs import slug
from reportgen.language.language import plain

_TOKEN_IN_ADDRESS = re.compile(r"%EE%80%80(\d+)%EE%80%81")


class Spans:
    """`fault` takes the words at fault and the message. `blocks` writes the nodes that this does not know."""

    def __init__(
        self,
        expanded: Expanded,
        file: str,
        fault: Callable[[str, str], Markup],
        blocks: Callable[[SyntaxTreeNode], Markup] | None = None,
    ) -> None:
        self._expanded, self._file, self._fault, self._blocks = expanded, file, fault, blocks or self.children

    def children(self, node: SyntaxTreeNode) -> Markup:
        return Markup().join(map(self.node, node.children))

    def plain(self, text: str) -> str:
        return TOKEN.sub(
            lambda token: plain(self._expanded.fragments[int(token[1])].shown), text.replace(LINE_BREAK, "")
        )

    def node(self, node: SyntaxTreeNode) -> Markup:
        match node.type:
            case "em" | "strong" | "sub" | "sup":
                return Markup("<{0}>{1}</{0}>").format(node.type, self.children(node))
            case "text":
                return as_markup(node.content)
            case "softbreak":
                return Markup(" ")
            case "hardbreak":
                return Markup("<br>")
            case "code_inline":
                return Markup("<code>{}</code>").format(self.plain(node.content))
            case "link":
                return self._link(node)
            case "math_inline" | "math_block" | "math_block_label":
                return self._formula(node)
        return self._blocks(node)

    def _link(self, node: SyntaxTreeNode) -> Markup:
        def figure(token: re.Match[str]) -> str:
            return quote(self.plain(unquote(token[0])), safe="/:,@?=&")

        address, content = _TOKEN_IN_ADDRESS.sub(figure, str(node.attrs["href"])), self.children(node)
        self._expanded.allowance.spend(len(address), self._file)
        if address.startswith("#"):
            return (content + " " if content else "") + reference(unquote(address[1:]), self._file)
        if not re.match(r"(https?://|mailto:)\S", address):
            return self._fault(unquote(address), "a link must start with https://, mailto: or #. Correct it.")
        return Markup('<a href="{}">{}</a>').format(address, content or address)

    def _formula(self, node: SyntaxTreeNode) -> Markup:
        def figure(token: re.Match[str]) -> str:
            return "\\text{" + re.sub(r"[\\{}]", "", self.plain(token[0])) + "}"

        try:
            math = to_mathml(TOKEN.sub(figure, node.content.replace(LINE_BREAK, "")), node.type != "math_inline")
        except Mistake as mistake:
            return self._fault(node.content, str(mistake))
        if node.type == "math_inline":
            return math
        return Markup('<div class="equation numbered" id="{}">{}</div>').format(slug(node.info), math)
