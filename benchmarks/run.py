"""Measures the ratios of docs/performance.md: `python -m benchmarks.run [ROUNDS]`, on Linux."""

import compileall
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from urllib.request import ProxyHandler, build_opener

from benchmarks.cases import write_case
from benchmarks.measuring import REPORTGEN, measure
from benchmarks.tables import report_tables
from reportgen import resources

PYTHON = [sys.executable, "-c"]
NKOM = resources.EXAMPLES / "nkom-2022"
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


def preview_seconds(folder: Path, rounds: int) -> float:
    """From saving a text to holding the new page."""
    case, fetch, times = shutil.copytree(NKOM, folder / "preview"), build_opener(ProxyHandler({})).open, []
    with subprocess.Popen([*REPORTGEN, "serve", case, "--port=0"], stdout=subprocess.PIPE, text=True) as server:
        address = server.stdout.readline().strip() + "decision/nb"
        fetch(address).read()
        for edit in range(3 * rounds):
            start = time.perf_counter()
            with (case / "text/background.nb.md").open("a") as text:
                text.write(f"\nEdit{edit}\n")
            assert f"Edit{edit}".encode() in fetch(address).read()
            times.append(time.perf_counter() - start)
        server.terminate()
    return median(times)


def main(rounds: int, folder: Path) -> None:
    compileall.compile_dir(resources.FONTS.parent, quiet=1)  # as an installation has it
    # In a process of its own, since a child's peak memory starts from its parent's.
    measure([sys.executable, Path(__file__).with_name("rivals.py"), NKOM, "nb", folder], folder)
    pdf = [*REPORTGEN, "build", "--format=pdf"]
    commands = {
        "pandas": [*PYTHON, "import pandas"],
        "help": [*REPORTGEN, "--help"],
        "calc": [*REPORTGEN, "calc", NKOM],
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
    for _ in range(rounds):  # in turns, so that a busy minute touches all alike
        for name, command in commands.items():
            runs[name].append(measure(command, folder))
    seconds, megabytes = ({name: median(run[at] for run in each) for name, each in runs.items()} for at in (0, 1))
    seconds["preview"] = preview_seconds(folder, rounds)

    def report(ours: str, other: str, target: float, figures: dict[str, float] = seconds) -> None:
        ratio, unit = figures[ours] / figures[other], "s" if figures is seconds else "MB"
        measured = f"{figures[ours]:.2f} / {figures[other]:.2f} {unit}"
        print(f"{ours} / {other}: {ratio:.2f} ({measured}), target {target}: {'met' if ratio <= target else 'MISSED'}")

    report("calc", "pandas", 1)
    report("help", "pandas", 1)
    report("one PDF", "weasyprint", 1.3)
    report("one PDF, one core", "weasyprint", 1.3)
    report("one PDF", "typst", 1.5)
    report("four PDFs", "one PDF", 2.5)
    report("preview", "one PDF", 0.1)
    for dimension, (usual, large) in SIZES.items():
        report(f"{large} {dimension}", f"{usual} {dimension}", 12)
        report(f"{large} {dimension}", f"{usual} {dimension}", 12, megabytes)
    report_tables(1, folder)  # its PDF takes minutes
    formats = [f"--format={each}" for each in ("html", "docx", "xlsx", "json")]
    peaks = {name: measure([*pdf, name, *formats, "--jobs=1"], folder)[1] for name in resources.example_names()}
    largest = max(peaks, key=peaks.__getitem__)
    print(
        f"peak memory: {peaks[largest]:.0f} MB ({largest}), target 400: {'met' if peaks[largest] < 400 else 'MISSED'}"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 5, Path(scratch))
