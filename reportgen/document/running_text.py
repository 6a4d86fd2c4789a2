"""What is done to the running text once the user's own is in it."""

from reportgen.document.tree import Element
from reportgen.language.formats import NO_BREAK
from reportgen.language.language import Language, plain

_RUNNING = (
    ".//*[self::p or self::li or self::dd]/descendant::text()"
    "[not(ancestor::figure or ancestor::math or ancestor::*[@class='result' or @class='derivation' or @data-fallback])]"
)


def join_paragraphs(body: Element) -> None:
    """An empty `p[data-reasons]` marks the place of the user's reasons. Without any, the text around it runs on."""
    for mark in body.xpath(".//p[@data-reasons]"):
        before, after = mark.getprevious(), mark.getnext()
        mark.drop_tree()
        if before is not None and before.attrib.pop("data-runs-on", None) and after is not None and after.tag == "p":
            after.text = " " + (after.text or "")
            before.classes |= after.classes
            before.append(after)
            after.drop_tag()
    for paragraph in body.xpath(".//p[@data-runs-on]"):
        del paragraph.attrib["data-runs-on"]


def spell_per_cent(body: Element, language: Language) -> None:
    # Translators: What running text writes after a figure, where that is not the sign. Tables keep the sign.
    word = plain(language.say("%"))
    for text in body.xpath(_RUNNING) if word.isalpha() else ():
        holder = text.getparent()
        if f"{NO_BREAK}%" in text and _language_of(holder.getparent() if text.is_tail else holder) in (
            "",
            language.tag,
        ):
            setattr(holder, "tail" if text.is_tail else "text", text.replace(f"{NO_BREAK}%", NO_BREAK + word))


def _language_of(each: Element) -> str:
    return str(each.xpath("string(ancestor-or-self::*[@lang][1]/@lang)"))
