"""Reads a case folder, and reports every fault that it finds in one go."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from reportgen import limits, resources
from reportgen.case.case import Case, StoredResult
from reportgen.case.consistency import check_consistency
from reportgen.case.draft import load_draft
from reportgen.case.folder import Folder
from reportgen.case.overrides import apply_overrides
from reportgen.case.parsing import parse_case
from reportgen.case.peers import check_peers, columns_asked_for
from reportgen.case.previous import BrokenChain, within_previous
from reportgen.case.prices import price_refs
from reportgen.case.responses import load_responses
from reportgen.case.schema import CaseFile
from reportgen.case.tables import FigureTable, load_table
from reportgen.case.taken_values import entries, load_library, take_values
from reportgen.case.texts import load_texts
from reportgen.case.theme import Style, Theme, load_theme
from reportgen.case.toml_file import Places, parse_toml
from reportgen.errors import InputError, Problems, refusal, suggestion
from reportgen.estimators.series.keys import SeriesRef
from reportgen.model.units import is_currency
from reportgen.model.values import FrozenDict
from reportgen.reading.files import decode, read_bytes
from reportgen.reading.grid import tidy
from reportgen.reading.series import Series, read_series

CASE_FILE = "case.toml"


def find_case(given: Path) -> Path:
    """A folder, its `case.toml`, or the name of a shipped example."""
    if not given.exists() and str(given) in resources.example_names():
        given = resources.EXAMPLES / given
    path = given / CASE_FILE if given.is_dir() else given
    if path.suffix.lower() in (".pdf", ".docx", ".xlsx", ".html"):
        raise refusal(
            str(given), "this is a document, not a case. A PDF's result is its attachment result.json: save that."
        )
    if not path.is_file():
        hint = (
            "Rename case.toml.txt."
            if Path(f"{path}.txt").is_file()
            else "Name a case, or start one with reportgen new."
        )
        raise refusal(str(given), f"there is no {CASE_FILE} here. {hint}")
    return path.parent.resolve() / path.name


def read_stored_result(path: Path) -> StoredResult:
    return StoredResult(path.name, decode(read_bytes(path, str(path)), str(path))[0])


def load_case(
    given: Path,
    overrides: Iterable[str] = (),
    allowed: Iterable[Path] = (),
    later: tuple[Path, ...] = (),
    with_draft: bool = True,
    unsaved: Mapping[str, bytes] | None = None,
) -> Case:
    """`later` holds the cases that led here through `[previous]`."""
    path, overrides = find_case(given), tuple(overrides)
    folder = Folder(path.parent, tuple(allowed), unsaved=unsaved or {})
    raw, places = parse_toml(folder.read_text(path.name, path.name), path.name)
    problems = Problems()
    apply_overrides(raw, overrides, places, problems)
    library = load_library(raw, folder, places, problems)
    unread = take_values(raw, folder, library, places, problems)
    spec, removed = parse_case(raw, places, problems)
    check_consistency(spec, places, removed | unread, problems)

    peers = _peers(spec, folder, places, problems) if ("peers",) not in removed else None
    comparisons = []
    for index, comparison in enumerate(spec.comparisons):
        with problems.gathering():
            comparisons.append(load_table(comparison, folder, places("comparisons", index), problems))
    series = _series(spec, peers, folder, places, problems)
    theme, theme_folder = Theme(Style(), places), folder
    with problems.gathering():
        theme, theme_folder = load_theme(folder, spec.output.theme, places("output", "theme"))
    for language in spec.decision.languages:
        if language not in theme.languages:
            hint = suggestion(language, theme.languages) if len(language) > 2 else f"Use {', '.join(theme.languages)}."
            problems.add(places("decision", "languages"), f'there is no catalogue for "{language}". {hint}')
    texts = load_texts(folder, theme.languages, problems)
    previous = draft = None
    with problems.gathering():
        draft = load_draft(spec, folder) if with_draft else None
    spec, response_places = load_responses(spec, folder, theme.languages, places, problems)
    with problems.gathering():
        previous = _previous(spec, folder, places, (*later, path))
    problems.raise_any()
    assert library
    watched = [folder.root, theme_folder.root, *folder.allowed]
    if spec.previous:
        watched += previous.watched if isinstance(previous, Case) else [folder.root / spec.previous.case]
    return Case(
        path=path,
        spec=spec,
        places=places,
        folder=folder,
        overrides=overrides,
        peers=peers,
        comparisons=tuple(comparisons),
        series=FrozenDict(series),
        library=library,
        texts=texts,
        theme=theme,
        previous=previous,
        draft=draft,
        untried=_untried(spec, path, folder) if overrides else None,
        checksums=FrozenDict(sorted(folder.checksums.items())),
        text_places=FrozenDict(
            response_places | {tidy(text): places(*keys) for keys, text in entries(raw) if isinstance(text, str)}
        ),
        watched=tuple(dict.fromkeys(watched)),
    )


def _untried(spec: CaseFile, path: Path, folder: Folder) -> Case | None:
    if any(spec.records[name].follows and each.method for _, name, each in spec.every_definition()):
        with suppress(InputError):  # it is whole only with what --set adds
            return load_case(path, (), folder.allowed, with_draft=False)
    return None


def _peers(spec: CaseFile, folder: Folder, places: Places, problems: Problems) -> FigureTable | None:
    if not spec.peers:
        for path, column, _ in columns_asked_for(spec):
            problems.add(places(*path), f'{column} is taken from the peers. Add [peers] with file = "peers.csv".')
        return None
    with problems.gathering():
        table = load_table(spec.peers, folder, places("peers", "file"), problems)
        check_peers(spec, table, places, problems)
        return table
    return None


def _series(
    spec: CaseFile, peers: FigureTable | None, folder: Folder, places: Places, problems: Problems
) -> dict[SeriesRef, Series]:
    wanted = [
        (path, ref, part.statistic != "inflation" and not is_currency(unit))
        for path, _, part, unit in spec.every_part()
        for ref in part.series_refs()
    ]
    if spec.peers and spec.peers.betas and peers:
        rows = [row for row in peers.rows if row.name not in spec.peers.exclude]
        wanted += [(path, ref, False) for path, ref in price_refs(spec.peers.betas, rows, ("peers", "betas"))]
    for name, run in spec.betas.items() if spec.peers and peers else ():
        assert spec.peers and peers
        rows = [replace(row, figures={}) for row in peers.rows if row.name not in spec.peers.exclude]
        wanted += [(path, ref, False) for path, ref in price_refs(run, rows, ("betas", name))]
    loaded: dict[SeriesRef, Series] = {}
    for path, ref, is_rate in wanted:
        with problems.gathering():
            if not ref.series:
                raise refusal(places(*path), 'no file is named. Add series = "prices.csv".')
            if ref not in loaded:
                content = folder.read(ref.series, places(*path))
                series = loaded[ref] = read_series(
                    content, ref.series, ref.select, ref.settings, is_rate and ref.unit != "bp"
                )
                if ref.unit and series.unit and ref.unit != series.unit:
                    raise refusal(
                        places(*path), f'unit is "{ref.unit}", but {ref.series} says {series.unit}. Remove unit.'
                    )
    return loaded


def _previous(spec: CaseFile, folder: Folder, places: Places, chain: tuple[Path, ...]) -> Case | StoredResult | None:
    """It may lie anywhere on the disk, since only a valid case or result can be read this way."""
    if not spec.previous:
        return None
    name, place = spec.previous.case, places("previous", "case")
    given = folder.root / name.replace("\\", "/")
    if name.startswith(("//", "\\\\")) or "\0" in name or not given.exists():
        raise refusal(place, f'the previous case "{name}" is missing. Name its folder, or its result as a .json file.')
    path = None if given.suffix.lower() == ".json" else find_case(given)
    if path and path in chain:
        circle = " -> ".join(each.parent.name for each in (*chain, path))
        message = f"the previous cases form a cycle: {circle}. Remove [previous] from the oldest."
        raise InputError(BrokenChain(place, message))
    if path and len(chain) > limits.PREVIOUS_CASES:
        message = f"over the limit of {limits.PREVIOUS_CASES} previous cases. Link one to a stored result."
        raise InputError(BrokenChain(place, message))
    try:
        return load_case(path, (), folder.allowed, chain, with_draft=False) if path else read_stored_result(given)
    except InputError as error:
        raise within_previous(name, folder, place, error) from None
