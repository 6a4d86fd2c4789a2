"""Every command and option. They are public: an option that is here stays."""

from argparse import ArgumentParser
from pathlib import Path

from reportgen.version import __version__


def _allow(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--allow",
        action="append",
        default=[],
        type=Path,
        metavar="FOLDER",
        help="another folder that the case may read",
    )


def _case(parser: ArgumentParser, can_set: bool = False) -> None:
    parser.add_argument(
        "case", type=Path, metavar="CASE", help="a case's folder or case.toml, or the name of an example"
    )
    if can_set:
        parser.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="[SCENARIO.]NAME=VALUE",
            help="replace a parameter for this run",
        )
    _allow(parser)


def _json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def _series(parser: ArgumentParser, needs_window: bool) -> None:
    parser.add_argument("--select", action="append", default=[], metavar="NAME", help="a label that picks the series")
    parser.add_argument(
        "--from", dest="start", required=needs_window, metavar="DATE", help="such as 2016-04 or 2016-04-01"
    )
    parser.add_argument("--to", required=needs_window, metavar="DATE", help="included in the window")
    parser.add_argument("--sheet", help="the sheet of a workbook")
    parser.add_argument("--encoding", help="such as cp1250, where it is not recognised")
    parser.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, where it is ambiguous")
    parser.add_argument("--date-order", choices=["dmy", "mdy", "ymd"], help="the order in dates, where it is ambiguous")
    _json(parser)


def _mending(parser: ArgumentParser, prefix: str, series: str) -> None:
    group = parser.add_argument_group(f"faults in {series}")
    for name, metavar, purpose in (
        ("split", "DATE=NEW:OLD", 'a split that the prices are not adjusted for, as in "2024-06-12=2:1"'),
        ("unit-change", "DATE=FACTOR", "divide the prices before that day, as by 100 from pence to pounds"),
        ("drop", "DATE", 'leave out a price, those of "DATE..DATE", or all that are "unchanged"'),
    ):
        group.add_argument(f"--{prefix}{name}", action="append", default=[], metavar=metavar, help=purpose)
    group.add_argument(
        f"--{prefix}dated",
        choices=["close", "first-day", "day-before", "day-after"],
        help="how a date relates to the day of its price",
    )


def make_parser() -> ArgumentParser:
    root = ArgumentParser(
        prog="reportgen",
        description="Drafts a cost-of-capital (WACC) decision from figures that are typed once.",
        allow_abbrev=False,
    )
    root.add_argument("--version", action="version", version=f"reportgen {__version__}")
    commands = root.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, module: str, purpose: str) -> ArgumentParser:
        parser = commands.add_parser(
            name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}.", allow_abbrev=False
        )
        parser.set_defaults(run=(module, name))
        return parser

    new = command("new", "cycle", "start a case that builds at once")
    new.add_argument("folder", type=Path, metavar="DIR")
    new.add_argument(
        "--from", dest="example", default="starter", metavar="EXAMPLE", help="an example to copy, such as demo"
    )

    build = command("build", "documents", "write the documents")
    _case(build, can_set=True)
    build.add_argument("--out", type=Path, default=Path("out"), metavar="DIR", help="where to write (default: out)")
    build.add_argument(
        "--kind",
        action="append",
        default=[],
        metavar="K",
        help="decision, consultation, annex, report, factsheet or summary",
    )
    build.add_argument(
        "--lang", action="append", default=[], metavar="L", help="nb, sv, is or en; for the summary also multilingual"
    )
    build.add_argument(
        "--format",
        action="append",
        default=[],
        metavar="F",
        help="pdf, html, docx, xlsx or json (default: pdf and html)",
    )
    build.add_argument("--jobs", type=int, metavar="N", help="processes to use (default: one per core, at most 4)")

    calc = command("calc", "calculation", "print the calculation")
    _case(calc, can_set=True)
    _json(calc)

    explain = command("explain", "explanation", "show how a figure is derived, down to its sources")
    _case(explain, can_set=True)
    explain.add_argument("quantity", metavar="QUANTITY", help="such as wacc_pre_tax, low.gearing or rate")

    check = command("check", "documents", "look for mistakes")
    _case(check)
    check.add_argument("--strict", action="store_true", help="exit with 1 on a warning too")
    _json(check)

    serve = command("serve", "cycle", "preview the documents while you write")
    _case(serve)
    serve.add_argument("--port", type=int, help="default: 8765, or a free one")

    freeze = command("freeze", "cycle", "store the draft's figures in the case, as draft.json")
    _case(freeze)
    freeze.add_argument("--replace", action="store_true", help="set an earlier draft aside under another name")

    word = command("import", "importing", "make a Word document the case's own text")
    word.set_defaults(run=("importing", "import_"))
    word.add_argument("file", type=Path, metavar="FILE.docx")
    word.add_argument("case", type=Path, metavar="CASE", help="a case's folder or case.toml")
    word.add_argument("--lang", metavar="L", help="nb, sv, is or en (default: told from the text)")
    _allow(word)

    merge = command("merge", "merging", "take the edits in a Word file that was built here back into the case")
    merge.add_argument("case", type=Path, metavar="CASE", help="a case's folder or case.toml")
    merge.add_argument("file", type=Path, metavar="FILE.docx")
    merge.add_argument("--dry-run", action="store_true", help="show what would change, and write nothing")
    _allow(merge)

    roll = command("roll", "cycle", "make next year's case")
    _case(roll)
    roll.add_argument("folder", type=Path, metavar="DIR")

    confirm = command("confirm", "cycle", "remove the marks of roll from what you have reviewed")
    confirm.add_argument("case", type=Path, metavar="CASE", help="a case's folder or case.toml")
    confirm.add_argument("names", nargs="*", metavar="NAME", help="as check names it, such as gearing")
    confirm.add_argument("--all", action="store_true", help="confirm everything that is marked")

    diff = command("diff", "difference", "compare two cases or stored results")
    diff.add_argument("old", type=Path, metavar="OLD")
    diff.add_argument("new", type=Path, metavar="NEW")
    diff.add_argument("--scenario", help="the old scenario to compare with, where that is not clear")
    _allow(diff)
    _json(diff)

    series = command("series", "market_data", "show how a downloaded file is understood")
    series.add_argument("file", type=Path, metavar="FILE")
    _series(series, needs_window=False)

    beta = command("beta", "market_data", "estimate one beta")
    beta.add_argument("file", type=Path, metavar="PRICES")
    beta.add_argument("--index", type=Path, required=True, metavar="FILE")
    beta.add_argument("--index-select", action="append", default=[], metavar="NAME")
    _series(beta, needs_window=True)
    beta.add_argument("--frequency", choices=["daily", "weekly", "monthly"], default="weekly")
    beta.add_argument("--dimson", action="store_true", help="add a lead and a lag of the index")
    beta.add_argument("--rolling", type=int, choices=range(1, 21), metavar="YEARS", help="also estimate rolling betas")
    beta.add_argument("--currency", type=Path, metavar="FILE", help="an exchange rate to multiply the prices by")
    beta.add_argument("--currency-select", action="append", default=[], metavar="NAME")
    beta.add_argument("--divide", action="store_true", help="divide by the exchange rate instead")
    beta.add_argument(
        "--exclude", action="append", default=[], metavar="DATE=REASON", help="leave out a day's price move"
    )
    _mending(beta, "", "the share's prices")
    _mending(beta, "index-", "the index")
    _mending(beta, "currency-", "the exchange rate")

    schema = command("schema", "calculation", "print a JSON Schema")
    schema.add_argument("of", choices=["case", "result", "theme"])
    return root
