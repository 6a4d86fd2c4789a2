"""`new`, `freeze`, `roll`, `confirm` and `serve`."""

from argparse import Namespace
from contextlib import suppress

from reportgen.calculation.calculate import calculate
from reportgen.case.commands import command
from reportgen.case.loading import load_case
from reportgen.cli.terminal import note
from reportgen.errors import InputError
from reportgen.model.arithmetic import working_precision
from reportgen.model.units import unit_suffix
from reportgen.workflow.api import load


def new(arguments: Namespace) -> None:
    from reportgen.workflow.starting import start_case

    start_case(arguments.folder, arguments.example)
    print(arguments.folder / "case.toml")
    note(f"Edit that file, then run: {command('build', arguments.folder)}")


def freeze(arguments: Namespace) -> None:
    from reportgen.workflow.freezing import freeze_case

    with working_precision():
        case = load_case(arguments.case, allowed=[each.resolve() for each in arguments.allow], with_draft=False)
    frozen = freeze_case(case, arguments.replace, note)
    print(frozen.path)
    rates = (f"{each.rate:f}{unit_suffix(each.quantities[each.headline].unit)}" for each in frozen.result.deciding)
    note(f"The draft {'was already' if frozen.was_stored else 'is'} frozen at {', '.join(rates)}.")
    if frozen.set_aside:
        note(f"The earlier draft is kept as {frozen.set_aside.name}, and is no longer used.")
    if case.spec.consultation.responses:
        note("The case already has responses. Make sure that these are the figures that the respondents saw.")


def roll(arguments: Namespace) -> None:
    from reportgen.workflow.rolling import roll_case

    case = load(arguments.case, allow=arguments.allow)
    result = calculate(case, progress=note)
    with working_precision():
        roll_case(case, result, arguments.folder)
    print(arguments.folder / "case.toml")
    try:
        calculate(load(arguments.folder, allow=arguments.allow), progress=note)
    except InputError as error:
        note(f"The new case needs this before it builds:\n{error}")
    note(
        "Carried-over values are marked review = true, and texts and tables are listed under [check.review].\n"
        f"To see them, run: {command('check', arguments.folder, allowed=arguments.allow)}\n"
        f"When you have reviewed them all, run: {command('confirm', arguments.folder, '--all')}"
    )


def confirm(arguments: Namespace) -> None:
    from reportgen.workflow.confirming import confirm_case

    confirmed, left = confirm_case(arguments.case, arguments.names, arguments.all)
    for name in confirmed:
        print(name)
    note(f"{len(confirmed)} confirmed, {len(left)} still marked.")


def serve(arguments: Namespace) -> None:
    from reportgen.workflow.preview import Preview
    from reportgen.workflow.serving import LOOPBACK, make_server

    preview = Preview(arguments.case, [folder.resolve() for folder in arguments.allow])
    with make_server(preview, arguments.port) as server, suppress(KeyboardInterrupt):
        print(f"http://{LOOPBACK}:{server.server_port}/", flush=True)
        note("Open that address in a browser. The page follows your saved changes. Ctrl-C stops the preview.")
        server.serve_forever()
