"""Roundings and floors. Each one in use is disclosed in every document, whatever its sections have become."""

from collections.abc import Iterator
from decimal import Decimal

from lxml import html
from markupsafe import Markup

from reportgen.calculation.filling import decimals_for
from reportgen.document.figures import LiveFigure
from reportgen.document.terms import quoted, term
from reportgen.document.tree import Element
from reportgen.document.view import View
from reportgen.estimators.quantity import Quantity
from reportgen.language.language import qualified
from reportgen.language.phrases import Phrase, lowered

_MARK = "data-discloses"
# Where the note goes, by preference.
_SECTIONS = ("formula", "method", "summary", "result", "values", "parameters", "in-brief", "about")
_MOST_SCENARIOS_LISTED = 3


def disclosing(live: LiveFigure, what: str, words: Markup) -> Markup:
    """Marks words that disclose the figure's "floor" or "rounding", so that the note need not."""
    return Markup('<span {}="{} {}">{}</span>').format(_MARK, what, live.address, words)


def precisely(view: View, quantity: Quantity, value: Decimal) -> str:
    """An earlier value of the quantity, with the decimals that tell the two apart."""
    return view.figures.like(quantity, value, decimals_for(quantity.model_copy(update={"value": value}), 2))


def _within(view: View, live: LiveFigure) -> Iterator[LiveFigure]:
    yield live
    for part in filter(None, (*view.figures.parts(live), view.figures.estimate(live))):
        yield from _within(view, part)


def _precision(view: View, decimals: int) -> Markup:
    if not decimals:
        # Translators: This and the next follow "rounded to".
        return view.language.say("a whole number")
    return lowered(view.language.counted("{count:word} decimal", "{count:word} decimals", decimals))


def _rounded(view: View, quantity: Quantity, name: Phrase, is_brief: bool) -> Markup:
    phrase, decimals = view.language.phrase, quantity.rounding or 0
    if quantity.unrounded is None or quantity.unrounded == quantity.value or is_brief:
        # Translators: This and the next are listed in "The calculation rounds {values}."
        return phrase("{name} to {precision}", name=name, precision=_precision(view, decimals)).plain
    before = precisely(view, quantity, quantity.unrounded)
    value = view.formats.value(quantity.value, quantity.unit, decimals)
    return phrase("{name} from {before} to {value}", name=name, before=before, value=value).plain


def _items(view: View, disclosed: set[str]) -> Iterator[tuple[str, Markup]]:
    say = view.language.say
    for name in view.selection.shown:
        variants = view.variants(name)
        is_brief = len(variants) > _MOST_SCENARIOS_LISTED
        for variant in variants:
            for live in _within(view, variant.figure):
                quantity = live.quantity
                label = qualified(view.path_label(live), Markup() if is_brief else variant.label)
                if quantity.floor is not None and f"floor {live.address}" not in disclosed:
                    floor = view.figures.exactly(quantity, quantity.floor)
                    if quantity.before_floor is None or is_brief:
                        yield "limit", say("{name}, not below {floor}", name=label, floor=floor)
                    else:
                        before = precisely(view, quantity, quantity.before_floor)
                        yield (
                            "floor",
                            say("{name}, raised from {before} to {floor}", name=label, before=before, floor=floor),
                        )
                if quantity.rounding is None or f"rounding {live.address}" in disclosed:
                    continue
                is_plain = live is variant.figure and label == view.figures.label(name)
                yield (
                    "rounding",
                    _rounded(view, quantity, term(view, name) if is_plain else quoted(view, label), is_brief),
                )


def disclose(body: Element, view: View) -> None:
    """Adds a note on those that the document does not mention."""
    disclosed = set(body.xpath(f".//@{_MARK}"))
    for marked in body.xpath(f".//*[@{_MARK}]"):
        marked.drop_tag()
    items, say = list(dict.fromkeys(_items(view, disclosed))), view.language.say
    floors, limits = (Markup("; ").join(words for kind, words in items if kind == what) for what in ("floor", "limit"))
    rounded = view.formats.join(words for kind, words in items if kind == "rounding")
    if any(mark.startswith("rounding ") for mark in disclosed):
        rounding = say("The calculation also rounds {values}.", values=rounded)
    else:
        rounding = say("The calculation rounds {values}.", values=rounded)
    sentences = [rounding] * bool(rounded)
    sentences += [say("Held to a floor: {values}.", values=floors)] * bool(floors)
    sentences += [say("The calculation is subject to these floors: {values}.", values=limits)] * bool(limits)
    if not sentences:
        return
    main = body.find("main")
    sections = {each.get("id"): each for each in main.iter("section")}
    holder = next((sections[name] for name in _SECTIONS if name in sections), main)
    position = next((at for at, each in enumerate(holder) if each.tag == "section"), len(holder))
    holder.insert(position, html.fragment_fromstring(Markup("<p>{}</p>").format(Markup(" ").join(sentences))))
