"""What ten times the pages cost `import` and `merge`: `python -m benchmarks.word [ROUNDS]`, on Linux."""

import shutil
import sys
import tempfile
import zipfile
from pathlib import Path
from statistics import median

from benchmarks.cases import write_case
from benchmarks.measuring import REPORTGEN, measure, report

# The chapters that make a document of so many pages.
CHAPTERS = {20: 12, 200: 192}
TARGET = 12


def _edit_each_chapter(built: Path, edited: Path) -> None:
    with zipfile.ZipFile(built) as source, zipfile.ZipFile(edited, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            content = source.read(name)
            if name == "word/document.xml":
                assert b">See.<" in content
                content = content.replace(b">See.<", b">See the note.<")
            target.writestr(name, content)


def report_word(rounds: int, folder: Path) -> None:
    """The edits grow with the pages, and `import` reads the same file into a case without texts."""
    empty, trial, commands = write_case(folder / "empty"), folder / "trial", {}
    for pages, chapters in CHAPTERS.items():
        case, edited = write_case(folder / f"pages{pages}", chapters=chapters), folder / f"edited{pages}.docx"
        measure([*REPORTGEN, "build", case, "--format=docx"], folder)
        _edit_each_chapter(folder / f"out/{case.name}-decision-en.docx", edited)
        commands["import", pages] = empty, ["import", edited, trial]
        commands["merge", pages] = case, ["merge", trial, edited]
    runs = {key: [] for key in commands}
    for _ in range(rounds):
        for key, (case, command) in commands.items():
            runs[key].append(measure([*REPORTGEN, *command], shutil.copytree(case, trial)))
            shutil.rmtree(trial)
    for name in "import", "merge":
        for at, unit in enumerate(("s", "MB")):
            usual, large = (median(run[at] for run in runs[name, pages]) for pages in CHAPTERS)
            report(f"{name}, 200 / 20 pages", large, usual, unit, TARGET)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        report_word(int(sys.argv[1]) if sys.argv[1:] else 3, Path(scratch))
