"""A case with everything that its files hold."""

from dataclasses import dataclass
from pathlib import Path

from reportgen.case.folder import Folder
from reportgen.case.named.library import Library
from reportgen.case.schema import CaseFile
from reportgen.case.tables import FigureTable
from reportgen.case.texts import TextFile
from reportgen.case.theme import Theme
from reportgen.case.toml_file import Places
from reportgen.estimators.series.keys import SeriesRef
from reportgen.reading.grid import tidy
from reportgen.reading.series import Series


@dataclass(frozen=True)
class StoredResult:
    """A result's JSON, which only the calculation stage can read."""

    file: str
    text: str


@dataclass(frozen=True, repr=False)
class Case:
    """A validated case. `name` and `path` are public; the other fields may change between releases."""

    path: Path
    spec: CaseFile
    places: Places
    folder: Folder
    overrides: tuple[str, ...]
    peers: FigureTable | None
    comparisons: tuple[FigureTable, ...]
    series: dict[SeriesRef, Series]
    library: Library
    texts: tuple[TextFile, ...]
    theme: Theme
    previous: "Case | StoredResult | None"
    draft: StoredResult | None
    # The case without --set, where a stated share must move as far as the gearing is moved.
    untried: "Case | None"
    checksums: dict[str, str]
    # The place of each string in case.toml, for faults that show only when a document is written.
    text_places: dict[str, str]
    # What the preview watches.
    watched: tuple[Path, ...]

    @property
    def name(self) -> str:
        return self.path.parent.name

    def place_of_text(self, text: str) -> str | None:
        return self.text_places.get(tidy(text))

    def __repr__(self) -> str:
        return f"Case({str(self.path)!r})"
