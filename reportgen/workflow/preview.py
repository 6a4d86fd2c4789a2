"""What the preview shows and hands out. It is made from the files as they are now, and nothing is written."""

import gc
import threading
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from reportgen.case.case import Case
from reportgen.case.facts import KINDS, MULTILINGUAL
from reportgen.case.loading import find_case
from reportgen.case.theme import shipped_languages
from reportgen.errors import InputError, Problems
from reportgen.model.arithmetic import working_precision
from reportgen.workflow.helpers import collect_seldom
from reportgen.workflow.plan import RESULT_FORMATS, Task
from reportgen.workflow.previewing import trial
from reportgen.workflow.previewing.calculating import Calculated, Calculator
from reportgen.workflow.previewing.pages import Page, Pages
from reportgen.workflow.previewing.watching import stamp_of
from reportgen.workflow.producing import produce
from reportgen.writers.pango import load_weasyprint
from reportgen.writers.pictures import prepare_to_draw

_MOST_KEPT = 8


class Download(NamedTuple):
    name: str
    content: bytes


class _View(NamedTuple):
    kind: str
    language: str
    overrides: tuple[str, ...]


class Preview:
    def __init__(self, given: Path, allowed: Sequence[Path] = ()) -> None:
        path = find_case(given)
        self._name, self._calculator, self._pages = path.parent.name, Calculator(path, allowed), Pages()
        self._watched: Sequence[Path] = [path.parent]
        self._languages = shipped_languages()
        # The last good page of each view, the newest last.
        self._good: dict[_View, Page] = {}
        # matplotlib is not thread-safe. A rate needs no drawing, so it does not wait for a PDF.
        self._drawing = threading.Lock()
        self._has_drawn = threading.Event()
        self.script_hash = self._pages.script_hash

    def home(self) -> str:
        try:
            with working_precision():
                decision = self._calculator.load().spec.decision
        except InputError:
            return "/decision/en"
        return f"/{decision.kinds[0]}/{decision.languages[0]}"

    def stamp(self) -> str:
        """Changes when a file that the case reads is saved, added or removed."""
        return stamp_of(self._watched)

    def warm_up(self) -> None:
        """Loads what a PDF needs while the author reads the first page."""
        self._has_drawn.wait()
        with self._drawing, suppress(InputError):  # without Pango, asking for a PDF says so
            prepare_to_draw()
            load_weasyprint()
            gc.collect()
            gc.freeze()  # the libraries stay, so no later collection need scan them

    def page(self, kind: str, language: str, overrides: Sequence[str] = ()) -> str | None:
        """None where there is no such document."""
        view, problems = _View(kind, language, tuple(overrides)), Problems()
        with self._drawing, working_precision():
            # Taken first, so that a save during the work brings another page. So does a newly watched folder.
            stamp = self.stamp()
            with _reporting(problems):
                self._renew(view)
            if overrides and view not in self._good:  # the fault may lie in the tried values alone
                with _reporting(Problems()):
                    self._renew(view._replace(overrides=()))
            if not self._has(view):
                return None
            page = self._last_good(view)
        self._has_drawn.set()
        return self._pages.whole(
            page,
            view.overrides,
            name=self._name,
            kind=kind,
            language=language,
            kinds=KINDS,
            languages=[*self._languages, *[MULTILINGUAL] * (kind == "summary")],
            stamp=stamp,
            problems=problems.found,
        )

    def rate(self, overrides: Sequence[str]) -> str:
        """The panel's answer to tried values. It needs no analyses and no document."""
        problems, rates = Problems(), []
        with working_precision(), _reporting(problems):
            case = self._calculator.load(overrides)
            tried = Calculated(case, self._calculator.rates_only(case))
            rates = list(trial.rates(tried.result, self._calculator.as_saved(tried)))
        return self._pages.rate(rates=rates, problems=problems.found)

    def download(self, kind: str, language: str, extension: str, overrides: Sequence[str] = ()) -> Download | None:
        """Of what the page shows, which after a mistake is the last good one. None where there is no such file."""
        view, problems = _View(kind, language, tuple(overrides)), Problems()
        with self._drawing, working_precision(), _collecting_seldom():
            with _reporting(problems):
                case = self._load(view)
                if not self._has(view) or (language == MULTILINGUAL and extension in RESULT_FORMATS):
                    return None
                return _file(self._calculator.in_full(case), view, extension)
            shown = self._last_good(view).calculated if self._has(view) else None
            if shown and shown.case.overrides == view.overrides:
                with _reporting(problems):
                    return _file(shown, view, extension)
        raise InputError(*problems.found)

    def _load(self, view: _View) -> Case:
        case = self._calculator.load(view.overrides)
        self._languages, self._watched = case.theme.languages, case.watched
        return case

    def _renew(self, view: _View) -> None:
        case = self._load(view)
        if self._has(view):
            calculated = self._calculator.in_full(case)
            panel = trial.panel_of(calculated.result, self._calculator.as_saved(calculated))
            self._keep(view, self._pages.of(calculated, panel, view.kind, view.language))

    def _has(self, view: _View) -> bool:
        is_multilingual = (view.kind, view.language) == ("summary", MULTILINGUAL)
        return view.kind in KINDS and (view.language in self._languages or is_multilingual)

    def _keep(self, view: _View, page: Page) -> None:
        self._good.pop(view, None)
        self._good = dict([*self._good.items(), (view, page)][-_MOST_KEPT:])

    def _last_good(self, view: _View) -> Page:
        """A view that has not been good yet is made from the files of one that has, if need be without its trial."""
        for wanted in view, view._replace(overrides=()):
            if wanted in self._good:
                return self._good[wanted]
            alike = [page for each, page in self._good.items() if each.overrides == wanted.overrides]
            if alike and (calculated := alike[-1].calculated) and (panel := alike[-1].panel):
                with _reporting(Problems()):
                    self._keep(wanted, self._pages.of(calculated, panel, view.kind, view.language))
                    return self._good[wanted]
        return Page()


def _file(calculated: Calculated, view: _View, extension: str) -> Download:
    product = produce(*calculated, Task(view.kind, view.language, (extension,)))
    if product.problems or product.unavailable:
        raise InputError(*product.problems, *product.unavailable)
    [(name, content)] = product.files.items()
    return Download(f"{name.rpartition('.')[0]}-trial.{extension}" if view.overrides else name, content)


@contextmanager
def _reporting(problems: Problems) -> Iterator[None]:
    """The preview outlives any failure, also one of our own."""
    try:
        with problems.gathering():
            yield
    except OSError as error:
        problems.add(str(error.filename or "the case"), f"{error.strerror or error}. Check the disk and the name.")
    except Exception as error:
        traceback.print_exc()
        problems.add("reportgen", f"it failed with {type(error).__name__}. The terminal has the details.")


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    usual = gc.get_threshold()
    collect_seldom()
    try:
        yield
    finally:
        gc.set_threshold(*usual)
