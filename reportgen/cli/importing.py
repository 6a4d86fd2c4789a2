"""`import`, which cannot be a function's name."""

from argparse import Namespace

from reportgen.cli.terminal import note
from reportgen.errors import refusal
from reportgen.model.arithmetic import working_precision
from reportgen.shells import quoted
from reportgen.workflow.api import load
from reportgen.workflow.importing import import_word


def import_(arguments: Namespace) -> None:
    if arguments.file.is_dir() and arguments.case.is_file():
        raise refusal(str(arguments.file), "the Word file comes first. Write: reportgen import FILE.docx CASE")
    if not arguments.case.exists():  # an example's name would be loaded, and written into
        raise refusal(str(arguments.case), "there is no such case. Start one with reportgen new.")
    with working_precision():
        imported = import_word(arguments.file, load(arguments.case, allow=arguments.allow), arguments.lang)
    print(imported.report, end="")
    note(
        f'\nWrote {imported.texts} text(s) in "{imported.language}". This report is kept in {imported.notes}.\n'
        "The standard text states the figures too, so remove what is now said twice. "
        f"To read it all, run: reportgen serve {quoted(arguments.case)}"
    )
