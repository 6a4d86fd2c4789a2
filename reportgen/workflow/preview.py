"""The preview's pages. Each is made from the files as they are now, so it is never stale."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from jinja2 import Environment, FileSystemLoader

from reportgen import resources
from reportgen.calculation.calculate import calculate
from reportgen.case.facts import KINDS, MULTILINGUAL
from reportgen.case.loading import find_case, load_case
from reportgen.case.theme import shipped_languages
from reportgen.document.compose import compose
from reportgen.errors import InputError
from reportgen.review import review
from reportgen.writers.html import write_html

_MOST_WATCHED = 5000
_BARE_PAGE = (
    '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>reportgen</title></head>\n<body></body></html>'
)


class Preview:
    def __init__(self, given: Path, allowed: Sequence[Path] = ()) -> None:
        self._path, self._allowed = find_case(given), allowed
        self._watched: Sequence[Path] = [self._path.parent]
        self._languages = shipped_languages()
        self._toolbar = Environment(loader=FileSystemLoader(resources.TEMPLATES), autoescape=True).get_template(
            "preview.html"
        )

    def home(self) -> str:
        try:
            decision = load_case(self._path, (), self._allowed).spec.decision
        except InputError:
            return "/decision/en"
        return f"/{decision.kinds[0]}/{decision.languages[0]}"

    def stamp(self) -> str:
        """Changes when a file that the case reads is saved, added or removed."""
        return hashlib.sha256(repr(sorted(islice(self._states(), _MOST_WATCHED))).encode()).hexdigest()[:16]

    def _states(self) -> Iterator[tuple[str, int, int]]:
        for root in self._watched:
            for folder, folders, names in os.walk(root) if root.is_dir() else [(str(root.parent), [], [root.name])]:
                folders[:] = sorted(name for name in folders if not name.startswith(".") and name != "out")
                for path in (Path(folder, name) for name in sorted(names) if not name.startswith((".", "~"))):
                    try:
                        state = path.stat()
                    except OSError:  # an editor is replacing it
                        continue
                    yield str(path), state.st_mtime_ns, state.st_size

    def page(self, kind: str, language: str) -> str | None:
        """None where there is no such document."""
        stamp, page = self.stamp(), _BARE_PAGE
        problems: list[str] = []
        findings: list[str] = []
        try:
            case = load_case(self._path, (), self._allowed)
            self._languages = case.theme.languages
            if self._watched != case.watched:
                self._watched = case.watched
                stamp = self.stamp()
            if self._has(kind, language):
                result = calculate(case)
                document = compose(case, result, kind, language)
                page = write_html(document).decode()
                findings = [str(each) for each in review(case, result, document.findings) if not each.accepted]
        except InputError as error:
            problems = [str(problem) for problem in error.problems]
        if not self._has(kind, language):
            return None
        languages = [*self._languages, *[MULTILINGUAL] * (kind == "summary")]
        toolbar = self._toolbar.render(
            kind=kind,
            language=language,
            kinds=KINDS,
            languages=languages,
            stamp=stamp,
            problems=problems,
            findings=findings,
        )
        head, _, tail = page.rpartition("</body>")
        return f"{head}{toolbar}</body>{tail}"

    def _has(self, kind: str, language: str) -> bool:
        return kind in KINDS and (language in self._languages or (kind, language) == ("summary", MULTILINGUAL))
