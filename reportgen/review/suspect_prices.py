"""What the screening of prices found, in words, with remedies that can be pasted."""

import json
from decimal import Decimal
from fractions import Fraction

from reportgen.calculation.beta_records import Correction, Regression, Spot, Suspicion
from reportgen.model.arithmetic import rounded

_SHOWN = 5
_DATINGS = {
    "close": "dated by the day of their close",
    "first-day": "bars that are dated by their first day and hold their last day's close",
    "day-before": "dated a day early, as when midnight is written in another time zone",
    "day-after": "dated a day late",
}
_CONDITIONS = {
    "split": "If it is a split",
    "unit-change": "If the unit or the base changed",
    "bad-quote": "If the quote is wrong",
    "unchanged-run": "If nothing was traded",
    "thin-trading": "To measure from trade to trade",
    "weekend-dates": "If the market was closed",
    "dating": "If so",
}


def option(role: str, name: str) -> str:
    return f"--{name}" if role == "share" else f"--{role}-{name}"


def ratio(factor: Decimal) -> str:
    """New shares to old."""
    simple = Fraction(factor).limit_denominator(100)
    if abs(simple / Fraction(factor) - 1) < 1e-9 and min(simple.numerator, simple.denominator) < 10:
        return f"{simple.numerator}:{simple.denominator}"
    return f"{factor.normalize():f}:1"


def correction_text(correction: Correction) -> str:
    day, factor = correction.day, correction.factor or Decimal(1)
    prices = (
        f"price of {day}" if correction.count == 1 else f"{correction.count} prices from {day} to {correction.last}"
    )
    what = {
        "split": f"adjusted for a split of {ratio(factor)} on {day}",
        "unit-change": f"divided the prices before {day} by {factor:f}, for a change of unit",
        "dropped-quotes": f"left out the {prices}" + ("" if correction.declared else ", which cannot be right"),
        "unchanged-prices": f"left out, as unchanged, the {prices}",
        "weekend-dates": f"left out, as repeats on a weekend, the {prices}",
        "time-zone": "read the times as local midnight written in UTC, which is the next day",
        "day-before": "moved the dates a day on",
        "day-after": "moved the dates a day back",
        "first-day": "moved each bar from its first day to its last",
    }[correction.kind]
    return f'{correction.file}, "{correction.series}": {what}{", as declared" if correction.declared else ""}.'


def message(suspicion: Suspicion, regression: Regression, company: str | None = None) -> str:
    beta, now = f"the beta of {company}" if company else "the beta", rounded(regression.beta, 4)
    if suspicion.beta is None:
        effect = f"Too few other prices are left to show the effect on {beta}, which is {now:f}."
    elif (then := rounded(suspicion.beta, 4)) == now:
        effect = f"The remedy leaves {beta} at {now:f}."
        if regression.rolling and suspicion.spots[0].day <= regression.first:
            effect += " It bears on the rolling betas."
    elif suspicion.kind == "different-days":
        effect = f"With Dimson's lead and lag, {beta} goes from {now:f} to {then:f}."
    else:
        effect = f"With the remedy, {beta} goes from {now:f} to {then:f}."
    return f'"{suspicion.series}" {_fault(suspicion)}. {effect}'


def _days(spot: Spot) -> str:
    return f"on {spot.day}" if spot.day == spot.last else f"from {spot.day} to {spot.last}"


def _fault(suspicion: Suspicion) -> str:
    def listed(parts: list[str]) -> str:
        more = f", and {len(parts) - _SHOWN} more" if len(parts) > _SHOWN else ""
        return ", and ".join(parts[:_SHOWN]) + more

    def size(spot: Spot) -> str:
        return f"{rounded(spot.move or Decimal(0), 1):+f} %"

    spots = suspicion.spots
    days, moves = listed([_days(spot) for spot in spots]), [f"{size(spot)} {_days(spot)}" for spot in spots]
    match suspicion.kind:
        case "split":
            splits = [f"{size(spot)} {_days(spot)}, as in a split of {ratio(_factor(spot))}" for spot in spots]
            return f"moves by {listed(splits)}"
        case "unit-change":
            return f"moves by {listed(moves)}, and stays at the new level"
        case "needless-split":
            return f"moves by {listed(moves)} only because of the split or the change of unit that is declared"
        case "bad-quote":
            return f"departs from the neighbouring prices by {listed(moves)}"
        case "unchanged-run":
            return f"is unchanged {days}"
        case "thin-trading":
            return f"is unchanged {suspicion.count} times {days}, as in thin trading"
        case "weekend-dates":
            return f"has a price on a weekend, {days}"
        case "different-days":
            return f"closes earlier in each period than the series that it is compared with, {days}"
    return f"may be out of step {days}: its prices may be {_DATINGS[suspicion.dated or 'close']}"


def _factor(spot: Spot) -> Decimal:
    assert spot.factor
    return spot.factor


def _declaration(suspicion: Suspicion) -> tuple[str, list[str], str, list[str]]:
    """The key of the case with its items, and the option of `beta` with its values."""
    if suspicion.kind == "split":
        pairs = [(spot.day, ratio(_factor(spot))) for spot in suspicion.spots]
        items = [f'{{ date = {day}, ratio = "{text}" }}' for day, text in pairs]
        return "splits", items, "split", [f"{day}={text}" for day, text in pairs]
    if suspicion.kind == "unit-change":
        pairs = [(spot.day, f"{_factor(spot):f}") for spot in suspicion.spots]
        items = [f"{{ date = {day}, factor = {text} }}" for day, text in pairs]
        return "unit_changes", items, "unit-change", [f"{day}={text}" for day, text in pairs]
    if suspicion.kind == "dating":
        return "dated", [f'"{suspicion.dated}"'], "dated", [str(suspicion.dated)]
    spans = [str(spot.day) if spot.day == spot.last else f"{spot.day}..{spot.last}" for spot in suspicion.spots]
    values = ["unchanged"] if suspicion.kind == "thin-trading" else spans
    return "drop", [f'"{value}"' for value in values], "drop", values


def case_remedy(suspicion: Suspicion, regression: Regression, company: str, table: str) -> str:
    listing = f"companies.{json.dumps(company, ensure_ascii=False)}"
    owner = {"share": listing, "index": "index", "currency": f"{listing}.currency"}[suspicion.role]
    if suspicion.kind == "needless-split":
        return f"Correct its date in {owner} of [{table}], or remove it if the prices are already adjusted."
    if suspicion.kind == "different-days":
        return f"Download daily prices, or set dimson = true in [{table}]."
    key, items, _, _ = _declaration(suspicion)
    value = items[0] if key == "dated" else f"[{', '.join(items)}]"
    # TOML refuses a key that is given twice.
    keys = {"split": "splits", "unit-change": "unit_changes", "dropped-quotes": "drop", "unchanged-prices": "drop"}
    if any(keys.get(c.kind) == key and c.declared and c.role == suspicion.role for c in regression.corrections):
        step = f"add {', '.join(items)} to the list {key} of {owner} in [{table}]"
    else:
        step = f"add {key} = {value} to {owner} in [{table}]"
    otherwise = 'add dated = "close" there' if key == "dated" and suspicion.dated != "close" else "accept this"
    return f"{_CONDITIONS[suspicion.kind]}, {step}. Otherwise {otherwise}."


def command_remedy(suspicion: Suspicion) -> str:
    if suspicion.kind == "needless-split":
        return "Correct its date, or remove the option if the prices are already adjusted."
    if suspicion.kind == "different-days":
        return "Download daily prices, or add --dimson"
    _, _, name, values = _declaration(suspicion)
    # Every shell takes double quotes. No full stop follows, since it would be pasted too.
    options = " ".join(f'{option(suspicion.role, name)} "{value}"' for value in values)
    return f"{_CONDITIONS[suspicion.kind]}, add {options}"
