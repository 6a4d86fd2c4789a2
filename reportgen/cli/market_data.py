"""`series` and `beta`."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from pathlib import Path

from pydantic import ValidationError

from reportgen.calculation.beta_records import Role
from reportgen.case.beta_schema import ExcludedDay, Mending
from reportgen.cli.terminal import note, print_json, print_table
from reportgen.errors import refusal
from reportgen.findings import Finding
from reportgen.model.arithmetic import mean, rounded, tidied, working_precision
from reportgen.reading.dates import DayFromUtc, Period
from reportgen.reading.files import read_bytes
from reportgen.reading.grid import Settings
from reportgen.reading.series import Series, read_series
from reportgen.reading.window import cut, read_period
from reportgen.review.suspect_prices import command_remedy, correction_text, message, option


def _read(arguments: Namespace, path: Path, select: Sequence[str]) -> Series:
    sheet = arguments.sheet if path == arguments.file else None
    settings = Settings(sheet, arguments.encoding, arguments.decimal, arguments.date_order)
    return read_series(read_bytes(path, str(path)), str(path), select, settings)


def _period(option: str, text: str) -> Period:
    try:
        return read_period(text)
    except ValueError as error:
        raise refusal(option, str(error)) from None


def _window(arguments: Namespace) -> tuple[date | None, date | None]:
    start = _period("--from", arguments.start).start if arguments.start is not None else None
    end = _period("--to", arguments.to).end if arguments.to is not None else None
    if start and end and start > end:
        raise refusal("--from", "it is later than --to. Swap them.")
    return start, end


def series(arguments: Namespace) -> None:
    found = _read(arguments, arguments.file, arguments.select)
    window = cut(found, *_window(arguments))
    (first, first_value), (last, last_value) = window.observations[0], window.observations[-1]
    values = [value for _, value in window.observations]
    with working_precision():
        average = tidied(mean(values))
    missing = sum(window.start <= day <= window.end for day in found.missing)
    for remark in window.remarks:
        note(f"{found.file}: {remark}")
    if any(isinstance(day, DayFromUtc) for day, _ in window.observations):
        note(f"{found.file}: the times are read as local midnight written in UTC, which is the next day.")
    if arguments.json:
        facts = {"series": found.name, "read_as": found.description, "frequency": found.frequency, "unit": found.unit}
        facts |= {"first": str(first), "last": str(last), "lowest": f"{min(values):f}", "highest": f"{max(values):f}"}
        print_json(
            {**facts, "count": len(values), "mean": f"{average:f}", "missing": missing, "remarks": window.remarks}
        )
        return
    rows = [
        ["Read as", found.description],
        ["Series", found.name],
        ["Frequency", found.frequency],
        ["Unit", found.unit or "not given"],
    ]
    rows += [["First", f"{first}  {first_value:f}"], ["Last", f"{last}  {last_value:f}"], ["Count", str(len(values))]]
    rows += [
        ["Marked as missing", str(missing)],
        ["Range", f"{min(values):f} to {max(values):f}"],
        ["Mean", f"{rounded(average, 6):f}"],
    ]
    print_table(rows)


def _mending(arguments: Namespace, role: Role) -> Mending:
    options = {"splits": "split", "unit_changes": "unit-change", "drop": "drop", "dated": "dated"}
    given = {key: getattr(arguments, option(role, name)[2:].replace("-", "_")) for key, name in options.items()}
    if role == "currency" and not arguments.currency and any(given.values()):
        raise refusal("--currency", "an option mends the exchange rate, but none is given. Name its file.")
    for key, part in ("splits", "ratio"), ("unit_changes", "factor"):
        given[key] = [{"date": day, part: rest} for day, _, rest in (text.partition("=") for text in given[key])]
    try:
        return Mending.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        key = str(first["loc"][0])
        example = {
            "splits": ' A whole value is "2024-06-12=2:1".',
            "unit_changes": ' A whole value is "2024-06-12=100".',
        }
        cause = first["msg"].removeprefix("Value error, ") + example.get(key, "")
        raise refusal(option(role, options[key]), cause) from None


def beta(arguments: Namespace) -> None:
    from reportgen.calculation.regression import BetaRequest, regress

    start, end = _window(arguments)
    assert start and end
    share, index = (
        _read(arguments, arguments.file, arguments.select),
        _read(arguments, arguments.index, arguments.index_select),
    )
    currency = _read(arguments, arguments.currency, arguments.currency_select) if arguments.currency else None
    excluded = []
    for day, _, reason in (text.partition("=") for text in arguments.exclude):
        if not reason.strip() or (period := _period("--exclude", day)).length != "daily":
            raise refusal(f"--exclude {day}", 'give a day and its reason, as in --exclude "2020-03-12=Trading halt".')
        excluded.append(ExcludedDay(date=period.start, reason=reason))
    roles: tuple[Role, ...] = ("share", "index", "currency")
    fit = regress(
        BetaRequest(
            share,
            index,
            start,
            end,
            arguments.frequency,
            arguments.dimson,
            arguments.rolling,
            currency,
            arguments.divide,
            excluded,
            {role: _mending(arguments, role) for role in roles},
        )
    )
    for remark in fit.remarks:
        note(remark)
    findings = [
        Finding("suspect-prices", each.file, share.name, message(each, fit), command_remedy(each))
        for each in fit.suspicions
    ]
    for correction in fit.corrections:
        note(f"Corrected {correction_text(correction)}")
    for finding in findings:
        note(str(finding))
    if arguments.json:
        facts = fit.model_dump(mode="json", exclude={"files", "returns"})
        print_json({**facts, "frequency": arguments.frequency, "findings": [asdict(each) for each in findings]})
        return
    figures = {
        "Beta (Dimson)" if arguments.dimson else "Beta": fit.beta,
        "Standard error": fit.standard_error,
        "R²": fit.r_squared,
    }
    figures |= {"Correlation": fit.correlation, "Relative risk": fit.relative_risk}
    rows = [
        ["Share", share.name],
        ["Index", index.name],
        ["Returns", f"{fit.count} {arguments.frequency}, {fit.first} to {fit.last}"],
    ]
    rows += [[name, f"{rounded(value, 4):f}"] for name, value in figures.items()]
    rows.insert(5, ["95 % interval", f"{rounded(fit.low, 4):f} to {rounded(fit.high, 4):f}"])
    rows += [[f"Left out {day.date}", str(day.reason)] for day in fit.excluded]
    print_table([*rows, *([f"Rolling to {day}", f"{rounded(value, 4):f}"] for day, value in fit.rolling)])
