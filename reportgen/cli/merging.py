"""`merge`."""

from argparse import Namespace

from reportgen.case.commands import command
from reportgen.case.rewordings import OPEN_FILE
from reportgen.cli.terminal import note
from reportgen.errors import refusal
from reportgen.model.arithmetic import working_precision
from reportgen.workflow.api import load
from reportgen.workflow.merging import merge_word


def merge(arguments: Namespace) -> int:
    if arguments.case.is_file() and arguments.file.is_dir():
        raise refusal(str(arguments.case), "the case comes first. Write: reportgen merge CASE FILE.docx")
    with working_precision():
        merged = merge_word(load(arguments.case, allow=arguments.allow), arguments.file, arguments.dry_run)
    print(merged.report, end="")
    files = ", ".join(merged.files)
    if not files:
        note(
            "Nothing is changed." if merged.report else "The file has no edits that the case lacks. Nothing is changed."
        )
    elif arguments.dry_run:
        note(f"\nNothing is written. Without --dry-run, these would change: {files}")
    else:
        note(f"\nWrote {files}.\nNext, run: {command('check', arguments.case, allowed=arguments.allow)}")
    if merged.not_taken and not arguments.dry_run:
        note(f"{merged.not_taken} edit(s) are not taken. Both texts of each are kept in {OPEN_FILE}.")
    return int(bool(merged.not_taken))
