"""`diff`."""

import difflib
from argparse import Namespace
from decimal import Decimal
from pathlib import Path
from typing import Any

from reportgen.calculation.calculate import calculate
from reportgen.calculation.result import Result, restore
from reportgen.calculation.scenario import Scenario
from reportgen.case.case import Case
from reportgen.case.loading import read_stored_result
from reportgen.cli.terminal import print_json, print_table
from reportgen.model.arithmetic import decimals_of, in_plain_words, is_exact, rounded
from reportgen.model.quantities import QUANTITIES
from reportgen.model.units import unit_suffix
from reportgen.review.difference import Entry, difference
from reportgen.workflow.api import load

_ABSENT = "-"
_STEPS = {
    "redefined": "new value and method",
    "elsewhere": "in another scenario",
    "where_given": "in the scenarios that give it",
    "method": "method",
    "added": "added",
    "dropped": "removed",
    "formula": "new formula",
    "removed": "no longer used",
    "judgement": "stated instead of calculated",
    "earlier_judgement": "calculated instead of stated",
}


def _open(path: Path, allow: list[Path]) -> tuple[Case | None, Result]:
    if path.suffix.lower() == ".json":
        return None, restore(read_stored_result(path))
    case = load(path, allow=allow)
    return case, calculate(case, analyse=False)


def diff(arguments: Namespace) -> None:
    (old_case, old), (new_case, new) = (_open(path, arguments.allow) for path in (arguments.old, arguments.new))
    found = difference(
        old, new, arguments.scenario, new_case.spec.peers.renamed if new_case and new_case.spec.peers else None
    )
    if old_case and new_case:
        before, after = ({text.file: text.body.splitlines() for text in case.texts} for case in (old_case, new_case))
        for entry in found["files"]:
            lines = difflib.unified_diff(before.get(entry["name"], []), after.get(entry["name"], []), n=0, lineterm="")
            entry["lines"] = list(lines)[2:]
    if arguments.json:
        print_json(found)
        return
    for name, change in found["rates"].items():
        title = f"Rate ({name})" if len(found["rates"]) > 1 else "Rate"
        if change:
            _print_rate(title, change, new.scenarios[name])
        else:
            _print_new_rate(title, found["new_rates"][name])
    for entry in found["headlines"]:
        print(" ".join(_row(f"Also set, {entry['name']}:", entry)))
    peers = found["peers"]
    groups = {
        "Parameters": [
            [each["name"], _figure(each["old"]), "->", _figure(each["new"])] for each in found["parameters"]
        ],
        "Method": [_row(each["name"], each) for each in found["method"]],
        "Peers": [[name, way, "", ""] for way in ("joined", "left") for name in peers[way]]
        + [_row(f"{each['peer']}, {each['name']}", each) for each in peers["changed"]],
    }
    for title, rows in groups.items():
        print(f"\n{title}: {'' if rows else 'no change'}".rstrip())
        print_table(rows, indent="  ")
    _print_text(found["text"], found["files"])


def _kind(name: str, terms: str) -> str:
    """A quantity that is always real says so itself, whatever its scenario is."""
    return name if name in QUANTITIES and QUANTITIES[name].terms == "real" else f"{name} in {terms} terms"


def _print_new_rate(title: str, rate: Entry) -> None:
    new = f"{rate['value']}{unit_suffix(rate['unit'])}"
    if "old_value" in rate:
        old = f"{rate['old_value']}{unit_suffix(rate['old_unit'])}"
        print(f"{title}: {old} -> {new}. The units differ, so no change is calculated.")
    else:
        print(f"{title}: {new} is new. The old result has none like it.")


def _print_rate(title: str, change: Entry, new: Scenario) -> None:
    old, difference = Decimal(change["old_rate"]), Decimal(change["difference"])
    unit = unit_suffix(change["old_headline"]["unit"])
    size = f"{difference:+f}{' percentage points' if unit == ' %' else unit}"
    print(f"{title}: {old:f}{unit} -> {new.rate:f}{unit} ({size})")
    kinds = [_kind(change["old_headline"]["name"], change["old_terms"]), _kind(new.headline, new.terms)]
    if kinds[0] != kinds[1]:
        restated = f" Restated as that, the old rate is {change['restated']}{unit}." if "restated" in change else ""
        print(f"  The old rate is {kinds[0]}, and the new one {kinds[1]}.{restated}")
    if "old_label" in change and change["scenario"] != new.name:
        print(f"  The old rate is that of {change['scenario']}.")
    if difference != sum(Decimal(step["shown"]) for step in change["steps"]):
        print(
            f"  Before the rates are rounded: {Decimal(change['old']):.4f}{unit} -> {Decimal(change['new']):.4f}{unit}"
        )
    rows = []
    for step in change["steps"]:
        is_parameter = step["kind"] in ("parameter", "redefined")
        alone = change["quantities"].get(step["name"], {}).get("alone") if is_parameter else None
        detail = " -> ".join(change["choices"].get(step["name"], ())) or _STEPS.get(step["kind"])
        name = f"{step['name']} ({detail})" if detail else step["name"]
        rows.append([name, _signed(alone["change"]) if alone else "", _signed(step["shown"])])
    if rows:
        print_table([["", "effect alone", "share of the change"], *rows], right=(1, 2), indent="  ")
    for effect in change["peer_effects"]:
        statistics = [f"{each['statistic']} {each.get('at', '')}".strip() for each in effect.get("statistics", ())]
        _print_peer_effect(effect, " -> ".join(statistics or change["choices"].get(effect["name"], ())), unit)


def _print_peer_effect(effect: Entry, choice: str, unit: str) -> None:
    name = f"{effect['name']} ({choice})" if choice else effect["name"]
    words = [f"  Included in {', '.join(effect['parameters'])}: {name}"]
    if "rate" in effect:
        shown = Decimal(effect["shown"])
        rate = rounded(Decimal(effect["rate"]), decimals_of(shown))
        words.append(f", {_signed(effect['shown'])}. With that as it was, the new rate would be {rate:f}{unit}")
        if effect["earlier_figures"]:
            words.append(f" (on the old figures of {', '.join(effect['earlier_figures'])})")
    print(*words, ".", sep="")


def _signed(points: str) -> str:
    return f"{Decimal(points):+f}" if Decimal(points) else points


def _figure(entry: Entry | None) -> str:
    if not entry:
        return _ABSENT
    value = Decimal(entry["value"])
    return in_plain_words(value, entry["unit"], entry["decimals"] + 2 * (not is_exact(value, entry["decimals"])))


def _row(name: str, entry: Entry) -> list[str]:
    def short(value: Any) -> str:
        text = _ABSENT if value is None else str(value)
        whole, point, fraction = text.partition(".")
        return whole + point + fraction[:4] if fraction.isdecimal() else text

    return [name, short(entry["old"]), "->", short(entry["new"])]


def _print_text(sentences: list[Entry], files: list[Entry]) -> None:
    print(f"\nText and files: {'' if sentences or files else 'no change'}".rstrip())
    for entry in sentences:
        print(
            f"  {entry['name']}",
            *(f"    {sign} {entry[key]}" for sign, key in (("-", "old"), ("+", "new")) if entry[key] is not None),
            sep="\n",
        )
    for entry in files:
        state = "changed" if entry["old"] and entry["new"] else "added" if entry["new"] else "removed"
        print(
            f"  {entry['name']}: {state}",
            *(f"    {line}" for line in entry.get("lines", ()) if state == "changed"),
            sep="\n",
        )
