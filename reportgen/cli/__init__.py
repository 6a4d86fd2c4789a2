"""The command line: thin commands over the workflow. Results go to standard output, all else to standard error."""

import atexit
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from reportgen.cli.arguments import make_parser
from reportgen.errors import InputError

BAD_INPUT, INTERRUPTED = 2, 130
_MOST_PROBLEMS = 100


def main(argv: Sequence[str] | None = None) -> int:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):  # a redirected stream on Windows would be a code page
            stream.reconfigure(encoding="utf-8", errors="replace")
    arguments = make_parser().parse_args(argv)
    if argv is None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        atexit.register(gc.freeze)  # or Python spends most of a second on freeing the pages as it exits
        gc.set_threshold(100_000)  # loading the models makes many objects and no garbage
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # looking for them reads every installed package
    try:
        module, function = arguments.run
        status: int = getattr(import_module(f"reportgen.cli.{module}"), function)(arguments) or 0
        sys.stdout.flush()
        return status
    except InputError as error:
        lines = [str(problem) for problem in error.problems[:_MOST_PROBLEMS]]
        lines += [f"... and {more} more."] if (more := len(error.problems) - len(lines)) else []
        print(*lines, sep="\n", file=sys.stderr)
    except KeyboardInterrupt:
        print("\nInterrupted. Earlier files are unchanged.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except MemoryError:
        print(
            "There is not enough memory. Earlier files are unchanged. Build fewer documents at a time.", file=sys.stderr
        )
    except OSError as error:
        print(f"{error.filename or 'output'}: {error.strerror or error}. Check the disk and the name.", file=sys.stderr)
    return BAD_INPUT
