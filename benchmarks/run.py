"""Measures the ratios of docs/performance.md: `python -m benchmarks.run [ROUNDS]`, on Linux."""

import compileall
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median

from benchmarks import preview
from benchmarks.cases import write_case
from benchmarks.measuring import REPORTGEN, measure, report
from benchmarks.word import report_word
from reportgen import resources

PYTHON = [sys.executable, "-c"]
# The frozen case, so that the work stays the same when the example grows.
NKOM = Path(__file__).resolve().parents[1] / "tests/format1/nkom-2022"
WEASYPRINT = 'import weasyprint; weasyprint.HTML("print.html").write_pdf("weasyprint.pdf", pdf_variant="pdf/a-3a")'
TYPST = f"""
import json, typst
import matplotlib.pyplot as plt
for number, bars in enumerate(json.load(open("charts.json"))):
    labels, starts, widths, texts = zip(*bars)
    figure, axes = plt.subplots(figsize=(6.3, 0.5 + 0.18 * len(bars)), layout="constrained")
    axes.bar_label(axes.barh(labels, widths, left=starts), texts)
    figure.savefig(f"chart{{number}}.svg")
    plt.close(figure)
typst.compile("decision.typ", "typst.pdf", font_paths=[{str(resources.FONTS)!r}], pdf_standards=["a-3b"])
"""
SIZES = {"peers": (15, 150), "years": (5, 50), "chapters": (10, 190)}
TARGETS = [
    ("calc", "pandas", 1),
    ("calc, today's example", "pandas", 1),
    ("help", "pandas", 1),
    ("one PDF", "weasyprint", 1.3),
    ("one PDF, one core", "weasyprint", 1.3),
    ("one PDF", "typst", 2),
    ("four PDFs", "one PDF", 2.5),
    (preview.TEXT_EDIT, "one PDF", 0.1),
    (preview.PDF, "typst", 1.5),
    (preview.WHAT_IF, "one PDF", 0.05),
    (preview.WHAT_IF_PAGE, "one PDF", 0.05),
]


def main(rounds: int, folder: Path) -> None:
    compileall.compile_dir(resources.FONTS.parent, quiet=1)  # as an installation has it
    # In a process of its own, since a child's peak memory starts from its parent's.
    measure([sys.executable, Path(__file__).with_name("rivals.py"), NKOM, "nb", folder], folder)
    pdf = [*REPORTGEN, "build", "--format=pdf"]
    commands = {
        "pandas": [*PYTHON, "import pandas"],
        "help": [*REPORTGEN, "--help"],
        "calc": [*REPORTGEN, "calc", NKOM],
        "calc, today's example": [*REPORTGEN, "calc", "nkom-2022"],
        "weasyprint": [*PYTHON, WEASYPRINT],
        "typst": [*PYTHON, TYPST],
        "one PDF": [*pdf, NKOM, "--lang=nb"],
        "one PDF, one core": [*pdf, NKOM, "--lang=nb", "--jobs=1"],
        "four PDFs": [*pdf, NKOM, "--jobs=2"],
    }
    for dimension, sizes in SIZES.items():
        for size in sizes:
            commands[f"{size} {dimension}"] = [*pdf, write_case(folder / f"{dimension}{size}", **{dimension: size})]
    runs = defaultdict(list)
    with preview.author_at_work(NKOM, folder) as author:
        for _ in range(rounds):  # in turns, so that a busy minute touches all alike
            for name, command in commands.items():
                runs[name].append(measure(command, folder))
            for name, times in author.round().items():
                runs[name].append(times)

    def compare(ours: str, other: str, target: float, unit: str = "s") -> None:
        figures = (median(run[unit == "MB"] for run in runs[name]) for name in (ours, other))
        report(f"{ours} / {other}", *figures, unit, target)

    for ours, other, target in TARGETS:
        compare(ours, other, target)
    for dimension, (usual, large) in SIZES.items():
        for unit in "s", "MB":
            compare(f"{large} {dimension}", f"{usual} {dimension}", 12, unit)
    report_word(min(rounds, 3), folder)
    formats = [f"--format={each}" for each in ("html", "docx", "xlsx", "json")]
    peaks = {name: measure([*pdf, name, *formats, "--jobs=1"], folder)[1] for name in resources.example_names()}
    largest = max(peaks, key=peaks.__getitem__)
    print(
        f"peak memory: {peaks[largest]:.0f} MB ({largest}), target 400: {'met' if peaks[largest] < 400 else 'MISSED'}"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 5, Path(scratch))
