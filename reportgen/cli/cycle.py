"""`new`, `roll` and `serve`."""

import shlex
from argparse import Namespace
from contextlib import suppress

from reportgen.calculation.calculate import calculate
from reportgen.cli.terminal import note
from reportgen.errors import InputError
from reportgen.workflow.api import load


def new(arguments: Namespace) -> None:
    from reportgen.workflow.starting import start_case

    start_case(arguments.folder, arguments.example)
    print(arguments.folder / "case.toml")
    note(f"Edit that file, then run: reportgen build {shlex.quote(str(arguments.folder))}")


def roll(arguments: Namespace) -> None:
    from reportgen.workflow.rolling import roll_case

    case = load(arguments.case, allow=arguments.allow)
    calculate(case, analyse=False)  # it becomes the previous case, so it must calculate
    roll_case(case, arguments.folder)
    print(arguments.folder / "case.toml")
    try:
        calculate(load(arguments.folder, allow=arguments.allow), progress=note)
    except InputError as error:
        note(f"The new case needs this before it builds:\n{error}")
    note(
        f"Carried-over values are marked review = true. "
        f"To list them, run: reportgen check {shlex.quote(str(arguments.folder))}"
    )


def serve(arguments: Namespace) -> None:
    from reportgen.workflow.preview import Preview
    from reportgen.workflow.serving import LOOPBACK, make_server

    preview = Preview(arguments.case, [folder.resolve() for folder in arguments.allow])
    with make_server(preview, arguments.port) as server, suppress(KeyboardInterrupt):
        print(f"http://{LOOPBACK}:{server.server_port}/", flush=True)
        note("Open that address in a browser. The page follows your saved changes. Ctrl-C stops the preview.")
        server.serve_forever()
