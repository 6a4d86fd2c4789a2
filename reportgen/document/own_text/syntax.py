"""Our Markdown: CommonMark with tables, footnotes and formulas, less eager to take a typed sign for a mark."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline, emphasis
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath.index import math_block_dollar, math_inline_dollar
from mdit_py_plugins.footnote import footnote_plugin

from reportgen import limits
from reportgen.case.images import PICTURE
from reportgen.document.lists import Label
from reportgen.document.own_text.line_starts import respell, with_plain_spaces

# Past this the parser drops text without a word.
_LEVELS = 5 * limits.TEXT_NESTING
_ENDS_OPERAND = re.compile(r"[^\W_]|[)\]%\ue001]")
_STARTS_OPERAND = re.compile(r"[\w(\ue000]|[-−][0-9]")
_NUMBERS = re.compile(r"[0-9)%\ue001]\*(?:[0-9(\ue000]|[-−][0-9])")
_LAST_PART = re.compile(r"(\*+)[^\W_]+\1(?![\w(\ue000*])")
_MIDDLE_PART = re.compile(r"(?<=[^\W\dA-Z_])\*[^\W\dA-Z_]{2,}\*(?=[^\W\dA-Z_]{2})|(?<=[^\W\d_])\*\*+[^\W\d_]")
_ON_FROM_PART = re.compile(r"(?<=[^\W\d_]{2})\*[^\W\dA-Z_]{2}[^*=]*[^\s*]\*(?![\w(\ue000])")
_MARKS_A_NOTE = re.compile(r"\*+(?:[)\]]|[,.;:](?:\s|$))")
_NOT_A_FORMULA = re.compile(
    r"(?<=[A-Z])\$(?![_^\\])"  # US$
    r"|\$[/),;:]"  # $/MWh
    r"|\$[0-9\ue000][^$\\=^_]{0,99}\s[^\W\d_]{2,}\s[^$\\=^_]{0,99}\$"  # $5 or 6$
    r"|\$[^$\\]{0,99}(?:[/(–]|[^_^$]-)\$"  # $m/$bn
)
_TAG = re.compile(r"<br ?/?>|<(su[bp])>([^<]+)</\1>")
_LINK = re.compile(r"(?<=\]\()((?:https?://|mailto:)[^\s()<>\"']* [^\n()<>\"']*?[^\s()<>\"'])(?=\))")
_WINDOWS_SHARE = re.compile(r"(?<!\S)\\\\(?=[\w.-]+\\\w)")
_DEFINITION = re.compile(
    r"^( {0,3})\[(?!\^)(?=[^\]]+\]:\s*[^\s<#/]+\s*(?:[(\"'].*)?$)(?![^\]]+\]:\s*(?:\w+:|\S+\.\w{3,4}\b))"
)
_NOTE = re.compile(r"^(\[\^[^\]\s]+\]:\s*)(?:([0-9]+)(?=[.)]\s)|(?=[-+>]\s*[0-9]))")
_read_formula = math_inline_dollar(allow_space=False, allow_digits=False)


class TooDeep(Exception):
    pass


@dataclass(frozen=True)
class Parsed:
    blocks: list[SyntaxTreeNode]
    # As Markdown read them. They are as many as in the source.
    lines: list[str]
    # By line, where Markdown saw another label than was typed.
    labels: dict[int, Label]


def _formula(state: StateInline, silent: bool) -> bool:
    is_dollar = state.src[state.pos] == "$" and not _NOT_A_FORMULA.match(state.src, state.pos)
    return is_dollar and _read_formula(state, silent)


def _emphasis(state: StateInline, silent: bool) -> bool:
    """A star between two factors multiplies them, and one before a comma or a bracket marks a note."""
    source, start, known = state.src, state.pos, len(state.delimiters)
    if not emphasis.tokenize(state, silent):
        return False
    is_inside = start > 0 and _ENDS_OPERAND.match(source, start - 1) and _STARTS_OPERAND.match(source, state.pos)
    if is_inside and source[start] == "*":
        is_in_word = _MIDDLE_PART.match(source, start) or _ON_FROM_PART.match(source, start)
        is_product = _NUMBERS.match(source, start - 1)
        is_sum = "=" in source[max(start - 80, 0) : start] and state.pos - start == 1
        for delimiter in state.delimiters[known:]:
            delimiter.open &= not is_product and bool(_LAST_PART.match(source, start) or (is_in_word and not is_sum))
            delimiter.close &= not is_product
    elif _MARKS_A_NOTE.match(source, start):
        for delimiter in state.delimiters[known:]:
            delimiter.open = False
            delimiter.close &= source[start - 1 : start] not in ("(", "[")
    return True


def _tag(state: StateInline, silent: bool) -> bool:
    """The only HTML that is read: <br>, <sub> and <sup>."""
    if not (found := _TAG.match(state.src, state.pos, limit := state.posMax)):
        return False
    if not silent and found[1]:
        state.push(f"{found[1]}_open", found[1], 1)
        state.pos, state.posMax = found.span(2)
        state.md.inline.tokenize(state)
        state.push(f"{found[1]}_close", found[1], -1)
    elif not silent:
        state.push("hardbreak", "br", 0)
    state.pos, state.posMax = found.end(), limit
    return True


@cache
def _parser(quotes: str, is_sentence: bool = False) -> MarkdownIt:
    """Without `quotes`, quotation marks stay as they are. A sentence has no formulas, notes or pictures."""
    parser = MarkdownIt(
        "commonmark", {"html": False, "typographer": bool(quotes), "quotes": quotes, "maxNesting": _LEVELS}
    )
    parser.enable(["table", "smartquotes"]).disable("code")  # an indented paragraph is not a program
    parser.inline.ruler.at("emphasis", _emphasis)
    parser.inline.ruler.before("autolink", "tag", _tag)
    if is_sentence:
        return parser.disable("image")
    parser.inline.ruler.before("escape", "math_inline", _formula)
    parser.block.ruler.before("fence", "math_block", math_block_dollar(allow_blank_lines=True))
    return parser.use(footnote_plugin, always_match_refs=True)


def _with_addresses(line: str) -> str:
    """Markdown wants an address with spaces in angle brackets, and would hide a line such as "[1]: Damodaran"."""

    def picture(found: re.Match[str]) -> str:
        title = re.sub(r"^[“”„«](.*).$", r'"\1"', found["title"] or "")
        name = re.sub(r"\\(?=\w)", "/", found["name"].strip("<>"))
        return f"![{found['alt']}](<{name}> {title})"

    line = _NOTE.sub(r"\1\2\\", _DEFINITION.sub(r"\1\\[", line))
    if "`" in line:
        return line
    line = _WINDOWS_SHARE.sub(r"\\\\\\\\", line)
    return _LINK.sub(r"<\1>", PICTURE.sub(picture, line)) if "](" in line else line


def _verbatim(lines: list[str]) -> Iterator[tuple[int, bool]]:
    """The lines of code, formulas and tables, and whether it is a table's."""
    source, parser = "\n".join(lines), _parser("")
    tokens = parser.block.parse(source, parser, {}, []) if re.search(r"```|~~~|\$\$|\|", source) else None
    for token in tokens or ():
        numbers = range(*token.map or (0, 0))
        if token.type == "table_open":
            yield from ((number, True) for number in numbers if "|" in lines[number])
        elif token.type in ("fence", "math_block", "math_block_label"):
            yield from ((number, False) for number in numbers[1:])


def parse_text(source: str, quotes: str) -> Parsed:
    typed, lines = source.split("\n"), with_plain_spaces(source)
    verbatim = dict(_verbatim(lines))
    lines = [
        _with_addresses(line) if verbatim.get(number, True) else typed[number] for number, line in enumerate(lines)
    ]
    for _ in range(3):
        spelt, labels = respell(lines, verbatim)
        tokens = _parser(quotes).parse("\n".join(spelt))
        if any(token.level > 2 * limits.TEXT_NESTING + 4 for token in tokens):
            raise TooDeep
        # A respelt line that did not become an item would show a wrong number.
        if not (
            missed := labels.keys() - {each.map[0] for each in tokens if each.map and each.type == "list_item_open"}
        ):
            return Parsed(SyntaxTreeNode(tokens).children, spelt, labels)
        verbatim |= dict.fromkeys(missed, False)
    return Parsed(SyntaxTreeNode(_parser(quotes).parse("\n".join(lines))).children, lines, {})


def parse_sentence(source: str) -> SyntaxTreeNode:
    return SyntaxTreeNode(_parser("", is_sentence=True).parseInline(_with_addresses(source)))
