"""The examples' text, as it was last read. It guards against change; the figures have tests of their own.

After a change that is meant, run `UPDATE_SNAPSHOTS=1 pytest tests/document/test_snapshots.py` and read the diff.
"""

import os
from pathlib import Path

import pytest

import reportgen
from tests.support import EXAMPLES, INPUTS, document, lines_of

SNAPSHOTS = Path(__file__).parent / "snapshots"


def documents():
    """Each example as its first kind in its first language and in English, and the demo as every kind."""
    for example in EXAMPLES:
        decision = reportgen.load(INPUTS / example).spec.decision
        for language in dict.fromkeys([decision.languages[0], "en"]):
            yield example, decision.kinds[0], language
    yield from (("demo", kind, "en") for kind in ("consultation", "factsheet", "summary"))


@pytest.mark.parametrize(("example", "kind", "language"), list(dict.fromkeys(documents())))
def test_the_text_is_as_it_was_read(example, kind, language):
    path, found = SNAPSHOTS / f"{example}-{kind}-{language}.txt", lines_of(document(INPUTS / example, kind, language))
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text("\n".join(found) + "\n", "utf-8", newline="\n")
    assert found == path.read_text("utf-8").splitlines()
