"""A paragraph as one string, however Word has split it into runs."""

import copy
from collections.abc import Iterator, Sequence

from lxml import etree

from reportgen.case.word_template.package import W, Xml, remove
from reportgen.case.word_template.record import SLOT

# Stands for a field in a paragraph's text.
FIELD = "\ufffc"
_SIGNS = {f"{W}tab": "\t", f"{W}ptab": "\t", f"{W}br": "\n", f"{W}cr": "\n", f"{W}noBreakHyphen": "-"}
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


def split_runs(root: Xml) -> None:
    """So that each holds one thing."""
    for run in root.findall(f".//{W}r"):
        for content in reversed([each for each in run if each.tag != f"{W}rPr"][1:]):
            run.addnext(run_like(run, content))


def run_like(model: Xml | None, content: Xml) -> Xml:
    made = etree.Element(f"{W}r")
    if model is not None and (settings := model.find(f"{W}rPr")) is not None:
        made.append(copy.deepcopy(settings))
    made.append(content)
    return made


def text_element(text: str) -> Xml:
    made = etree.Element(f"{W}t", {_SPACE: "preserve"})
    made.text = text
    return made


def runs_in(holder: Xml) -> Iterator[Xml]:
    """Without those in a text box, which is a text of its own."""
    for child in holder:
        if child.tag == f"{W}r":
            yield child
        else:
            yield from runs_in(child)


def text_of_run(run: Xml) -> str:
    return "".join((each.text or "") if each.tag == f"{W}t" else _SIGNS.get(each.tag, "") for each in run)


def text_of(runs: Xml | Sequence[Xml]) -> str:
    return "".join(map(text_of_run, runs_in(runs) if isinstance(runs, etree._Element) else runs))


def slots_in(holder: Xml) -> list[int]:
    return [int(each.get(SLOT)) for each in holder.iterfind(f".//{W}t[@{SLOT}]")]


def isolate(paragraph: Xml, start: int, end: int) -> list[Xml]:
    """The runs that hold just this stretch of the paragraph's text."""
    found, at, runs = [], 0, list(runs_in(paragraph))[::-1]
    while runs and at < end:
        text = text_of_run(run := runs.pop())
        if cut := next((each - at for each in (start, end) if at < each < at + len(text)), 0):
            runs.append(rest := run_like(run, text_element(text[cut:])))
            run.addnext(rest)
            run.replace(run.find(f"{W}t"), text_element(text := text[:cut]))
        if text and at >= start:
            found.append(run)
        at += len(text)
    return found


def replace_runs(runs: Sequence[Xml], slot: Xml) -> None:
    """Paragraphs that held only the rest of the field go with it."""
    runs[0].addprevious(slot)
    paragraphs = dict.fromkeys(next(run.iterancestors(f"{W}p"), None) for run in runs)
    for run in runs:
        remove(run)
    for paragraph in paragraphs:
        if paragraph is not None and paragraph.find(f".//{W}r") is None:
            remove(paragraph)
