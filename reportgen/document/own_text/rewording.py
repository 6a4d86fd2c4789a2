"""Puts the case's rewordings in place of the standard paragraphs.

A rewording knows its paragraph by that paragraph's words, with the figures left open. Other facts give other words, as
does another release. The standard text then stands, since it is true, and a finding asks for a review.
"""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from markupsafe import Markup, escape

from reportgen.calculation.result import Result
from reportgen.case.rewordings import Rewording, load_rewordings, rewordings_file
from reportgen.case.texts import Placement, TextFile
from reportgen.document.origins.pieces import Piece, every
from reportgen.document.origins.trace import Trace
from reportgen.document.origins.tracing import Anchors, Origin, Origins, opening_words, slots
from reportgen.document.own_text.sandbox import Mistake, Name, pick
from reportgen.document.renderer import Renderer
from reportgen.document.tree import Element, element, to_markup
from reportgen.findings import Finding

_LISTS = ("ol", "ul")
_GONE = "is gone. If it comes back, as when a date is filled in, the rewording is used again."
_HOLDERS = ("section", "header", "main", "li", "div", "blockquote")


def reword(body: Element, renderer: Renderer, trace: Trace, kind: str) -> list[Finding]:
    return list(_Reworder(body, renderer, trace, kind).run())


def directions(origins: Sequence[Origin], result: Result) -> dict[str, str]:
    """How the paragraphs' figures have moved since last time, which the editor may have put into words."""
    found = {}
    elements = [each.element for origin in origins for each in every(origin.pieces) if each.kind == "figure"]
    for address in (each.get("data-live") for each in elements if each is not None):
        scenario, name, *_ = address.split("/")
        for analysis in [result.analyses[scenario]] if scenario in result.analyses else result.analyses.values():
            if (change := analysis.change) and name == result.scenarios[scenario].headline:
                found[f"{scenario}.rate"] = change.direction
            elif change and name in change.quantities:
                found[f"{scenario}.{name}"] = change.quantities[name].direction
    return {name.removeprefix("base."): str(way) for name, way in found.items()}


class _Reworder:
    def __init__(self, body: Element, renderer: Renderer, trace: Trace, kind: str) -> None:
        self._renderer, self._trace, self._kind = renderer, trace, kind
        self._rewordings, self._places = load_rewordings(trace.case.folder, renderer.language.code)
        origins, anchors = Origins(body, trace, renderer.language.formats), Anchors()
        origins.name_standards()
        self._standards = {each.standard: each for each in origins.blocks if each.standard}
        trace.standards = {each.block.element: standard for standard, each in self._standards.items()}
        self._anchors = {anchors.of(each)[:3]: each for each in origins.blocks}
        self._targets = {name.partition("--")[0] for name in body.xpath(".//@id")}
        self._last_after: dict[Origin, Element] = {}

    def run(self) -> Iterator[Finding]:
        contents: dict[int, Element] = {}
        faults: dict[int, str] = {}
        for at, rewording in enumerate(self._rewordings):
            try:
                contents[at] = self._read(at, rewording)
            except Mistake as mistake:
                faults[at] = str(mistake)
        # Those that share a standard paragraph are one edit, such as a move, and stand or fall together.
        while lost := {each for at in faults for each in self._rewordings[at].rests_on}:
            if not (more := [at for at in contents if lost & {*self._rewordings[at].rests_on}]):
                break
            for at in more:
                del contents[at]
                faults[at] = "It belongs with another rewording that is not used."
        for at, fault in sorted(faults.items()):
            yield from self._finding(at, f"This rewording is not used, and the standard text stands. {fault}")
        for at, content in contents.items():
            yield from self._moved_otherwise(at)
            if self._rewordings[at].after is not None:
                yield from self._add(at, content)
        for at, content in contents.items():
            if standard := self._rewordings[at].replaced:
                self._replace(at, self._standards[standard].block.element, content)

    def _finding(self, at: int, message: str) -> Iterator[Finding]:
        """Another kind of document simply has other paragraphs."""
        if (rewording := self._rewordings[at]).kind == self._kind:
            remedy = "Review it: delete the entry, and if you still want it, edit a new Word file and merge that."
            yield Finding("rewording-outdated", self._places("paragraphs", at), rewording.section, message, remedy)

    def _moved_otherwise(self, at: int) -> Iterator[Finding]:
        """Our own words are as true as they were, but the editor may have added more."""
        rewording = self._rewordings[at]
        today = directions([self._standards[each] for each in rewording.rests_on], self._renderer.view.result)
        if changed := [name for name, way in rewording.facts.items() if today.get(name, way) != way]:
            ways = "; ".join(f'{name} from "{rewording.facts[name]}" to "{today[name]}"' for name in changed)
            message, place = f"The facts behind this rewording have changed: {ways}.", self._places("paragraphs", at)
            remedy = "It is still used, so read its text. Then correct its facts, or delete the entry."
            yield Finding("rewording-outdated", place, rewording.section, message, remedy)

    def _nearest(self, section: str, words: str, likeness: float = 0.4) -> Origin | None:
        known = {name: each for (its, name, _), each in self._anchors.items() if its == section}
        return next((known[each] for each in get_close_matches(words, known, n=1, cutoff=likeness)), None)

    def _read(self, at: int, rewording: Rewording) -> Element:
        if lost := next((each for each in rewording.rests_on if each not in self._standards), None):
            near = self._nearest(lost.section, lost.words, 0.55)
            now = f'now reads "{opening_words(near.pieces, 160)}"' if near and near.pieces else _GONE
            raise Mistake(f'The facts or the standard text have changed: its paragraph in "{lost.section}" {now}')
        if any(each.replaced == rewording.replaced for each in self._rewordings[:at] if each.replaced):
            raise Mistake("An earlier entry rewords the same paragraph.")
        if rewording.after is not None and rewording.draws_on and not self._anchor_of(rewording):
            raise Mistake(f'What it stood after in "{rewording.section}" has changed.')
        origins, problems = [self._standards[each] for each in rewording.rests_on], self._renderer.view.problems
        pieces = [piece for origin in origins for piece in slots(origin.pieces)]
        figures = {str(number): piece for number, piece in enumerate(pieces, 1)}
        texts = {piece.text: piece for piece in pieces if piece.kind == "own"}
        names = {
            "figure": lambda: Name(call=lambda number: Name(_markup(figures[pick(str(number), figures, "figure")]))),
            "text": lambda: Name(call=lambda name: Name(_markup(texts[pick(name, texts, "text")]))),
        }
        code, known = self._renderer.language.code, len(problems.found)
        line = int(self._places("paragraphs", at, "text").rpartition(":")[2])
        with problems.gathering():
            text = TextFile(rewordings_file(code), "", code, Placement(), rewording.text, line)
            content = self._renderer.read(text, names, at)
        if faults := problems.found[known:]:
            del problems.found[known:]
            raise Mistake(f"Its text has a fault: {faults[0].message}")
        if missing := set(content.xpath(".//@data-ref")) - self._targets - set(content.xpath(".//@id")):
            raise Mistake(f'It refers to "{min(missing)}", which the document does not have.')
        return content

    def _replace(self, at: int, old: Element, content: Element) -> None:
        """The old element stays, with its look, and takes the first paragraph's words."""
        inner = [each for each in old if each.tag in (*_LISTS, "p", "div")]
        if not len(content) and old.tag in ("p", "li", "dd") and not inner:
            for section in old.iterancestors("section"):
                section.set("data-own", "")  # so that its heading stays
            if old.tag == "dd" and old.getprevious() is not None:
                old.getprevious().drop_tree()
            old.drop_tree()
            return
        first = content[0] if len(content) and content[0].tag == "p" else element("p")
        rest = [each for each in content if each is not first]
        old.text, old[:] = first.text, [*first, *inner]
        shown = next(each for each in reversed(self._trace.texts) if each.rewording == at)
        shown.elements.insert(0, old)
        for each in reversed(rest):
            old.insert(len(old) - len(inner), each) if old.tag in ("li", "dd") else _outermost(old).addnext(each)

    def _anchor_of(self, rewording: Rewording) -> Origin | None:
        keys = ((rewording.section, str(rewording.after), at) for at in range(min(rewording.position, 999), 0, -1))
        return next(filter(None, map(self._anchors.get, keys)), None)

    def _add(self, at: int, content: Element) -> Iterator[Finding]:
        rewording = self._rewordings[at]
        section, after = rewording.section, str(rewording.after)
        if not (anchor := self._anchor_of(rewording)):
            anchor = self._nearest(section, after) or self._anchors.get((section, "", 1))
            outcome = "It may now be out of place or untrue." if anchor else "It is left out."
            yield from self._finding(at, f'What this paragraph stood after in "{section}" has changed. {outcome}')
            if not anchor or rewording.kind != self._kind:
                return
        last = self._last_after.get(anchor, anchor.block.element)
        for block in list(content):
            last = _put_after(last, block, rewording.level)
        self._last_after[anchor] = last


def _outermost(block: Element) -> Element:
    """The table, chart or list of terms that it is part of, or else itself."""
    while block.getparent().tag not in _HOLDERS:
        block = block.getparent()
    return block


def _put_after(last: Element, block: Element, level: int) -> Element:
    """An item joins the list that it stands by. Returns what the next block is to follow."""
    items = [each for each in (last, *last.iterancestors()) if each.tag == "li"][::-1]
    if items and "references" in items[0].getparent().classes and block.tag == "p":
        block.tag = "li"
        items[0].addnext(block)
        return block
    if block.tag not in _LISTS:
        is_last = items and items[0].getnext() is None and items[0].getparent().getparent().tag in _HOLDERS
        if items and not is_last:
            items[-1].append(block)
        else:
            _outermost(items[0] if items else last).addnext(block)
        return block
    added = list(block)
    if len(items) >= level:
        holder = items[level - 1].getparent()
        holder[holder.index(items[level - 1]) + 1 : holder.index(items[level - 1]) + 1] = added
        return added[-1]
    following = next(items[-1].iterchildren(*_LISTS), None) if items else _outermost(last).getnext()
    if following is not None and following.tag == block.tag:
        following[:0] = added
    elif items:
        items[-1].append(block)
    else:
        _outermost(last).addnext(block)
    return added[-1]


def _markup(piece: Piece) -> Markup:
    inner = Markup().join(map(_styled, piece.inner))
    if piece.kind == "note":
        return Markup('<span class="footnote">{}</span>').format(inner)
    if piece.element is not None and piece.kind != "figure" and piece.kind != "text":
        return Markup(to_markup(piece.element))
    if piece.element is not None and piece.kind == "figure":
        return Markup('<span data-live="{}">{}</span>').format(piece.element.get("data-live"), piece.text)
    return inner if piece.kind == "own" else Markup("<br>") if piece.text == "\n" else escape(piece.text)


def _styled(piece: Piece) -> Markup:
    markup, style = _markup(piece), piece.style
    for tag in filter(None, (style.shift, "em" * style.italic, "strong" * style.bold)):
        markup = Markup("<{0}>{1}</{0}>").format(tag, markup)
    return Markup('<a href="{}">{}</a>').format(style.link, markup) if style.link else markup
