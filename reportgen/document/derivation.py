"""A figure's derivation as a tree, down to each source."""

from collections.abc import Iterator
from dataclasses import dataclass

from markupsafe import Markup, escape

from reportgen.document.figures import LiveFigure
from reportgen.document.own_text.prose import Prose
from reportgen.document.provenance import data_files, provenance
from reportgen.document.view import View
from reportgen.language.language import plain


@dataclass(frozen=True)
class Derivation:
    figure: LiveFigure
    # The scenario, where the tree branches into several.
    scenario: Markup = Markup()
    formula: Markup = Markup()
    filled: str = ""
    remarks: tuple[Markup, ...] = ()
    children: tuple["Derivation", ...] = ()
    # It is derived in full further up.
    is_repeat: bool = False

    def walk(self) -> Iterator["Derivation"]:
        if not self.is_repeat:
            yield self
            for child in self.children:
                yield from child.walk()


def derive(
    view: View, live: LiveFigure, seen: set[tuple[str, ...]] | None = None, scenario_label: Markup | None = None
) -> Derivation:
    seen = set() if seen is None else seen
    if live.key in seen:
        return Derivation(live, is_repeat=True)
    seen.add(live.key)
    quantity, scenario, figures = live.quantity, live.scenario, view.figures
    if quantity.origin == "scenarios":
        behind = view.result.counted_in(scenario, quantity.name)
        children = [
            derive(view, figures.of(each, quantity.name), seen, figures.scenario_label(each)) for each in behind
        ]
    elif quantity.is_derived:
        operands = [figures.operand(scenario, name) for name in quantity.operands]
        labels = [None if each.scenario is scenario else figures.scenario_label(each.scenario) for each in operands]
        children = [derive(view, each, seen, label) for each, label in zip(operands, labels, strict=True)]
    else:
        children = [derive(view, part, seen) for part in (*figures.parts(live), figures.estimate(live)) if part]
    remarks = provenance(view, live)
    if quantity.reason:
        remarks.insert(0, view.language.say("It is chosen by judgement."))
    if quantity.reason:
        remarks.append(escape(plain(Prose(view).inline(quantity.reason))))
    elif quantity.origin == "stated" and (quantity.estimate or not remarks):
        remarks.insert(0, view.language.say("It is given, not calculated."))
    if quantity.series or quantity.cell or quantity.table:
        remarks.append(data_files(view, quantity))
    return Derivation(
        figure=live,
        scenario=scenario_label or Markup(),
        formula=view.equations.general_text(quantity.formula) if quantity.is_derived and quantity.formula else Markup(),
        filled=view.equations.filled_text(live) if quantity.formula else "",
        remarks=(*remarks, *_peer_values(view, live)),
        children=tuple(children),
    )


def _peer_values(view: View, live: LiveFigure) -> Iterator[Markup]:
    if (taken := live.quantity.peers) and (group := view.result.peers):
        column = group.columns[taken.column]
        values = [
            f"{peer.name} {view.formats.value(peer.figures[taken.column], column.unit, column.decimals)}"
            for peer in group.included
            if taken.column in peer.figures
        ]
        yield view.language.say("Values from {file}: {values}.", file=group.file, values="; ".join(values))
        if column.formula:
            yield view.language.say(
                "Formula for a peer: {formula}.", formula=view.equations.general_text(column.formula, of_peers=True)
            )
