"""`--set [SCENARIO.]NAME=VALUE` replaces a parameter's definition for one run."""

import tomllib
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from reportgen.case.schema import BASE
from reportgen.case.toml_file import Places
from reportgen.errors import Problems, suggestion
from reportgen.model.quantities import QUANTITIES


def apply_overrides(raw: dict[str, Any], overrides: Iterable[str], places: Places, problems: Problems) -> None:
    scenarios = raw.get("scenarios", {})
    parameters = raw.setdefault("parameters", {})
    if not all(isinstance(table, dict) for table in (parameters, scenarios)):
        return  # parsing reports that
    scenarios = {name: table for name, table in scenarios.items() if isinstance(table, dict)}
    workings = raw["workings"] if isinstance(raw.get("workings"), dict) else {}
    known = [*QUANTITIES, *workings]
    # One for a single scenario wins over one for all, whichever is typed first.
    for override in sorted(overrides, key=lambda text: "." in text.partition("=")[0]):
        place = f"--set {override}"
        target, _, text = (part.strip() for part in override.partition("="))
        scenario, _, name = target.rpartition(".")
        if not text:
            problems.add(place, "there is no value. Write for instance --set tax_rate=22%.")
        elif name not in known:
            problems.add(place, f'unknown parameter "{name}". {suggestion(name, known)}')
        elif scenario in scenarios:
            scenarios[scenario][name] = _definition(text)
            places.overridden["scenarios", scenario, name] = place
        elif scenario and (scenarios or scenario != BASE):
            problems.add(
                place, f'there is no scenario "{scenario}" to set it in. {suggestion(scenario, scenarios or [BASE])}'
            )
        else:
            parameters[name] = _definition(text)
            places.overridden["parameters", name] = place
            for table in scenarios.values():
                table.pop(name, None)


def _definition(text: str) -> Any:
    try:
        return tomllib.loads(f"value = {text}", parse_float=Decimal)["value"] if text[0] in "{\"'" else text
    except (ValueError, RecursionError):
        return text
