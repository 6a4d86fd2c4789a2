"""What a merge leaves to be done, in `edits/open.toml`: edits not taken, versions behind and figures typed."""

from collections.abc import Iterable, Iterator, Sequence

import tomlkit

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.rewordings import OPEN_FILE, Behind, NotTaken, OpenPoints, Typed, load_open_points, rewordings_file
from reportgen.case.versions import checksum_of, dotted, is_still_behind, strings_of
from reportgen.model.values import KeyPath
from reportgen.review.prose import name_of_figure
from reportgen.workflow.merging.drafts import as_saved, toml_table

_HEAD = "# What reportgen merge has left to be done. reportgen check reports each entry while it matters.\n"


def behind(case: Case, language: str, edited: Iterable[tuple[str, KeyPath]]) -> list[Behind]:
    """An edit to a version that was itself behind catches up, and does not put the other behind in turn."""
    waiting = [each for each in load_open_points(case.folder)[0].behind if is_still_behind(case, each)]
    found: list[Behind] = []
    for file, key in dict.fromkeys(edited):
        own = (file, dotted(key))
        ahead = {each.edited_in for each in waiting if (each.file, each.part) == own}
        found += [
            Behind(language=other, edited_in=language, file=its, part=part, checksum=checksum_of(case, its, part))
            for other, its, part in _versions(case, language, file, key)
            if other != language and other not in ahead
        ]
    return found


def _versions(case: Case, language: str, file: str, key: KeyPath) -> Iterator[tuple[str, str, str]]:
    if file == rewordings_file(language):
        yield from ((other, rewordings_file(other), dotted(key)) for other in case.spec.decision.languages)
    elif key and key[-1] == language:
        paths = ((other, dotted((*key[:-1], other))) for other in case.theme.languages)
        yield from ((other, file, path) for other, path in paths if path in strings_of(case))
    elif not key:
        name = next(text.name for text in case.texts if text.file == file)
        yield from ((text.language, text.file, "") for text in case.texts if text.name == name)


def typed_figures(result: Result, language: str, figures: Iterable[str]) -> list[Typed]:
    """Those that equal one of the case's, so that `check` can tell when that one has moved."""
    named = ((figure, name_of_figure(figure, result)) for figure in figures)
    return [Typed(language=language, figure=figure, equalled=name) for figure, name in named if name]


def with_open_points(
    case: Case,
    trial: Case,
    not_taken: Sequence[NotTaken],
    now_behind: Sequence[Behind],
    settled: set[str],
    typed: Sequence[Typed],
) -> dict[str, bytes]:
    """The file, where it changes. `settled` holds the editor's texts that the case now has."""
    earlier = load_open_points(case.folder)[0]
    again = {(each.theirs, each.section) for each in not_taken if each.theirs}
    known = {(each.theirs, each.section, each.why, each.ours): each for each in earlier.not_taken}
    kept = [
        each for each in earlier.not_taken if each.theirs not in settled and (each.theirs, each.section) not in again
    ]
    points = OpenPoints(
        not_taken=tuple(
            dict.fromkeys([*kept, *(known.get((e.theirs, e.section, e.why, e.ours), e) for e in not_taken)])
        ),
        behind=tuple(dict.fromkeys([*(each for each in earlier.behind if is_still_behind(trial, each)), *now_behind])),
        typed=tuple(dict.fromkeys([*earlier.typed, *typed])),
    )
    if set(points.not_taken) == set(earlier.not_taken) and points.typed == earlier.typed and not now_behind:
        return {}
    document = tomlkit.parse(_HEAD)
    for name, entries in points.model_dump(exclude_defaults=True).items():
        document[name] = tomlkit.aot()
        for entry in entries:
            document[name].append(toml_table(entry))
    return {OPEN_FILE: as_saved(case, OPEN_FILE, tomlkit.dumps(document))}
