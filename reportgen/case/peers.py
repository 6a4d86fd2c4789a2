"""Checks that the peer table holds what the case asks of it, and says which columns are derived."""

from collections.abc import Iterator

from reportgen.case.headers import in_different_money
from reportgen.case.peer_schema import Peers
from reportgen.case.schema import CaseFile
from reportgen.case.tables import FigureTable, check_chosen_columns, offer
from reportgen.case.toml_file import Places
from reportgen.errors import Problems
from reportgen.model import ratings
from reportgen.model.expression import Expression, names_in, parse
from reportgen.model.formulas import peer_formulas
from reportgen.model.quantities import unit_of
from reportgen.model.record import Relevering
from reportgen.model.units import Unit, is_currency
from reportgen.model.values import KeyPath

_GEARING_FROM_RATIO = "debt_to_equity / (1 + debt_to_equity)"


def formulas_for_table(table: FigureTable, unlevering: Relevering, blume: bool) -> dict[str, Expression]:
    """The gearing comes from the ratio of debt to equity where the table lacks the amounts."""
    formulas = peer_formulas(unlevering, blume)
    if "debt_to_equity" in table.headings and not set(names_in(formulas["gearing"])) <= table.headings.keys():
        return formulas | {"gearing": parse(_GEARING_FROM_RATIO)}
    return formulas


def columns_asked_for(spec: CaseFile) -> Iterator[tuple[KeyPath, str, Unit | None]]:
    """Each use of a peer column, with the unit that the use needs."""
    for path, name, part, unit in spec.every_part():
        if part.peers:
            yield path, part.column or name, "number" if is_currency(unit) else unit
        if part.by:
            yield path, part.by, None
    if spec.peers:
        yield from ((("peers", "derive"), name, None) for name in spec.peers.derive)
        if spec.peers.correlate:
            yield ("peers", "correlate"), spec.peers.correlate, None


def derived_columns(spec: CaseFile, table: FigureTable) -> dict[str, Expression]:
    """The formulas of the columns that are asked for and can be derived, each after those that it needs."""
    peers = spec.peers
    assert peers
    formulas = formulas_for_table(table, peers.unlevering or spec.method.relevering, bool(peers.blume))
    at_hand = {*table.headings, "debt_beta", "tax_rate", "blume_weight", "market_weight"}
    at_hand |= {"raw_beta"} if peers.betas else set()
    plan: dict[str, Expression] = {}

    def can_derive(name: str) -> bool:
        return name in formulas and all(each in at_hand or can_derive(each) for each in names_in(formulas[name]))

    def add(name: str) -> None:
        if (name not in table.headings or name in peers.derive) and can_derive(name):
            for operand in names_in(formulas[name]):
                add(operand)
            plan[name] = formulas[name]

    for _, column, _ in columns_asked_for(spec):
        add(table.key_of(column))
    return plan


def needed_columns(spec: CaseFile, table: FigureTable, plan: dict[str, Expression]) -> set[str]:
    """The columns of figures without which the result cannot be worked out again."""
    asked = {table.key_of(column) for _, column, _ in columns_asked_for(spec)}
    estimated = {"raw_beta"} if spec.peers and spec.peers.betas else set()
    return {*asked, *estimated, *plan, *(name for formula in plan.values() for name in names_in(formula))}


def check_peers(spec: CaseFile, table: FigureTable, places: Places, problems: Problems) -> None:
    peers = spec.peers
    assert peers
    plan = derived_columns(spec, table)
    units = {key: heading.unit for key, heading in table.headings.items()} | {key: unit_of(key) for key in plan}
    units |= {"raw_beta": "number"} if peers.betas else {}
    units |= {"debt_beta": "number"} if peers.debt_beta_by_rating else {}
    check_chosen_columns(peers, table, units, places("peers", "hide" if peers.show is None else "show"), problems)
    needed = needed_columns(spec, table, plan)
    problems.found += [fault for key, faults in table.faults.items() if key in needed for fault in faults]
    if "gearing" in plan and "net_debt" in names_in(plan["gearing"]):
        debt, equity = table.headings["net_debt"].header, table.headings["market_value"].header
        if in_different_money(debt, equity):
            problems.add(table.file, f'"{debt}" and "{equity}" are in different units. Give both in one unit.')
    for path, column, unit in columns_asked_for(spec):
        key = table.key_of(column)
        if key not in units or (path[-1] == "derive" and key not in plan):
            # Only a column that can take the role is offered.
            headers = [each.header for each in table.headings.values() if each.unit and unit in (None, each.unit)]
            problems.add(
                places(*path),
                f'{table.file} has no column "{column}", nor the columns to derive it from. '
                f"{offer(column, headers) + ' ' if headers else ''}"
                f'Add the column, or say which it is with columns = {{ "Header" = "{key}" }} under [peers].',
            )
        elif units[key] is None or (unit and units[key] != unit):
            problems.add(
                places(*path), f'the column "{column}" does not hold figures in the right unit. Choose another.'
            )
    names = [row.name for row in table.rows]
    named: list[tuple[KeyPath, str]] = [(("exclude", name), name) for name in peers.exclude]
    named += [(("betas", "companies", name), name) for name in (peers.betas.companies if peers.betas else ())]
    for path, name in named:
        if name not in names:
            problems.add(places("peers", *path), f'{table.file} has no peer "{name}". {offer(name, names)}')
    for row in table.rows if table.headings and not peers.betas else ():
        if not (row.figures or row.texts or row.name in peers.exclude):
            problems.add(row.place, "the row has only a name. Fill it in, or delete it if it is a heading or a note.")
    if set(names) <= peers.exclude.keys():
        problems.add(places("peers", "exclude"), "every peer is excluded. Keep at least one.")
    if peers.blume and "equity_beta" not in plan and not places.overridden:
        problems.add(
            places("peers", "blume"),
            "the Blume adjustment would have no effect. It turns a raw_beta column into equity_beta where a parameter "
            'needs that. Name the column raw_beta, or add derive = ["equity_beta"].',
        )
    if peers.countries and "country" not in table.headings:
        problems.add(places("peers", "countries"), f'{table.file} has no column "country". Add it.')
    if peers.minimum_rating or peers.debt_beta_by_rating:
        _check_ratings(peers, table, places, problems)


def _check_ratings(peers: Peers, table: FigureTable, places: Places, problems: Problems) -> None:
    if "rating" not in table.headings:
        problems.add(places("peers"), f'the case uses ratings, but {table.file} has no column "rating". Add it.')
        return
    classes = list(peers.debt_beta_by_rating)
    for row in table.rows:
        rating = row.texts.get("rating", "")
        needs_class = classes and row.name not in peers.exclude and not {"debt_beta", "asset_beta"} & row.figures.keys()
        if ratings.notch(rating) is None and not ratings.is_unrated(rating):
            problems.add(f"{row.place}, rating", f'"{rating}" is not a rating. Write it as "BBB-" or "Baa3".')
        elif needs_class and not ratings.rating_class(rating, classes):
            problems.add(
                row.place, f'no debt beta fits this peer. Add "{rating or ratings.UNRATED}" to debt_beta_by_rating.'
            )
