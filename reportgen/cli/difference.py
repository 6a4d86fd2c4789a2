"""`diff`."""

import difflib
from argparse import Namespace
from decimal import Decimal
from pathlib import Path
from typing import Any

from reportgen.calculation.result import Result, restore
from reportgen.case.case import Case
from reportgen.case.loading import read_stored_result
from reportgen.cli.terminal import print_json, print_table
from reportgen.model.arithmetic import in_plain_words, is_exact
from reportgen.review.difference import Entry, difference
from reportgen.workflow.api import calculate, load

_ABSENT = "-"


def _open(path: Path, allow: list[Path]) -> tuple[Case | None, Result]:
    if path.suffix.lower() == ".json":
        return None, restore(read_stored_result(path))
    case = load(path, allow=allow)
    return case, calculate(case)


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
        _print_rate(f"Rate ({name})" if len(found["rates"]) > 1 else "Rate", change)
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


def _print_rate(title: str, change: Entry | None) -> None:
    if not change:
        print(f"{title}: the old result has no rate of this kind to compare with.")
        return
    old, difference = Decimal(change["old_rate"]), Decimal(change["difference"])
    print(f"{title}: {old:f} % -> {old + difference:f} % ({difference:+f} percentage points)")
    rows = []
    for step in change["steps"]:
        alone = change["quantities"].get(step["name"], {}).get("alone")
        rows.append([step["name"], _signed(alone["change"]) if alone else "", _signed(step["shown"])])
    if rows:
        print_table([["", "effect alone", "share of the change"], *rows], right=(1, 2), indent="  ")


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
