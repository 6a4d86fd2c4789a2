"""The frozen draft, and the change from each of its rates to today's."""

import re
from contextlib import suppress
from graphlib import CycleError

from reportgen.calculation.change import compare
from reportgen.calculation.counterpart import counterpart
from reportgen.calculation.graph import Graph, rules_of
from reportgen.calculation.result import Result, restore
from reportgen.calculation.scenario import Scenario
from reportgen.calculation.steps import is_nothing
from reportgen.case.case import Case, StoredResult
from reportgen.case.draft import DAMAGED, check_identity
from reportgen.errors import InputError, refusal
from reportgen.model.arithmetic import decimals_of, rounded
from reportgen.model.operations import FormulaError
from reportgen.model.values import FrozenDict
from reportgen.version import __version__


def with_draft(case: Case, result: Result) -> Result:
    if not case.draft:
        return result
    draft, renamed = _open(case.draft), case.spec.peers.renamed if case.spec.peers else {}
    check_identity(case.spec, draft.decision)
    changes = {}
    for each in result.deciding:
        old = None
        with suppress(InputError):  # several of the draft's rates fit, so documents say that none is its counterpart
            old = counterpart(draft, result, each, _by_label(draft, each), case.draft.file)
        if old:
            changes[each.name] = compare(draft, old, result, each, renamed)
    return result.model_copy(update={"draft": draft, "since_draft": FrozenDict(changes)})


def _by_label(draft: Result, scenario: Scenario) -> str | None:
    """Readers know a scenario by its label, whatever the case has come to call it."""
    return next((each.name for each in draft.deciding if scenario.label and each.label == scenario.label), None)


def _open(stored: StoredResult) -> Result:
    try:
        draft = restore(stored)
    except InputError:
        writer = re.search(r'"version": ?"(\d{1,4}(?:\.\d{1,4})+)', stored.text)
        if writer and _release(writer[1]) > _release(__version__):
            raise refusal(
                stored.file, f"it was stored by reportgen {writer[1]}, and this is {__version__}. Upgrade reportgen."
            ) from None
        raise refusal(stored.file, f"the file is damaged, or is no draft that reportgen stored. {DAMAGED}") from None
    if draft.overrides:
        raise refusal(stored.file, f"this is a trial calculation, made with --set. {DAMAGED}")
    if not _adds_up(draft):
        raise refusal(stored.file, f"its figures do not follow from each other, so it has been edited. {DAMAGED}")
    return draft


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def _adds_up(draft: Result) -> bool:
    """A result holds its own formulas, so this does not depend on the release."""
    try:
        rules = rules_of(draft)
        values = Graph(rules).values
        is_stated_so = all(
            rounded(each.quantities[name].value, decimals_of(stated)) == stated
            for each in draft.deciding
            for name, stated in each.stated.items()
        )
    except (LookupError, ValueError, ArithmeticError, FormulaError, CycleError):
        return False
    is_derived_so = all(is_nothing(values[node] - rule.quantity.value, values[node]) for node, rule in rules.items())
    return bool(draft.analyses) and is_stated_so and is_derived_so
