"""A Word document becomes the case's own text.

blocks -> items -> chapters -> matching -> placing -> writing -> saving
"""

import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.calculation.calculate import calculate
from reportgen.case.case import Case
from reportgen.document.slugs import slug
from reportgen.errors import refusal, suggestion
from reportgen.language.language import Language
from reportgen.model.values import language_code
from reportgen.reading.word import read_word_file
from reportgen.reading.word.model import Foreign, Picture, WordFile, paragraphs_of
from reportgen.workflow.importing import vocabulary
from reportgen.workflow.importing.chapters import Chapter, outline
from reportgen.workflow.importing.figures import Figures
from reportgen.workflow.importing.items import Exhibit, arrange
from reportgen.workflow.importing.matching import match_chapters
from reportgen.workflow.importing.pictures import Unusable, picture_file
from reportgen.workflow.importing.placing import Part, imported_texts, origin, place, unused
from reportgen.workflow.importing.references import References
from reportgen.workflow.importing.remarks import Remark, Topic, excerpt, report
from reportgen.workflow.importing.saving import add_files, try_out
from reportgen.workflow.importing.sections import Section, find_sections
from reportgen.workflow.importing.writing import Writer

_PICTURES = "pictures"


@dataclass(frozen=True)
class Imported:
    """`report` is also kept in the case, as the file `notes`."""

    language: str
    texts: int
    report: str
    notes: Path


def import_word(path: Path, case: Case, language: str | None = None) -> Imported:
    word, source, root = read_word_file(path), path.name, case.path.parent
    language = _language(word, case, language, source)
    if earlier := imported_texts(case, source, language):
        remedy = f"To import it again, delete {earlier[0].file} and the other texts that start with its name."
        raise refusal(source, f"it has been imported into this case, so nothing was written. {remedy}")
    result, remarks = calculate(case), list(_left_out(word, case, language))
    sections = find_sections(case, result, language)

    def on_frame(text: str) -> None:
        if text.strip():
            remarks.append(Remark(Topic.CHANGED, f"the box or frame around {excerpt(text)} is gone."))

    chapters = outline(arrange(word.blocks, on_frame), remarks)
    match_chapters(chapters, sections, sections.keys() & set(map(slug, result.records)))
    parts, on_places = place(chapters, case, sections, language)
    if not (written := [part for part in parts if not part.is_empty]):
        raise refusal(source, "it holds no text to import. Name another file.")
    files, pictures = _pictures(chapters, root, slug(path.stem)[:30] or "picture")
    figures, references = Figures(result, Language(case, language)), References(parts, sections, case, language)
    for number, part in enumerate(written, 1):
        file = f"text/{part.name}.{language}.md"
        text, own = Writer(part, figures, references, pictures).write(file, origin(source, number, len(written)))
        files[file] = text.encode()
        remarks += [Remark(Topic.SECTION, _whereabouts(part, sections, case), file), *own]
    try_out(case, result, files, language, source)
    told = report([replace(each, place=each.place or source) for each in (*on_places, *remarks)])
    notes = unused("notes-on-import", {each.stem.lower() for each in root.iterdir()}) + ".txt"
    add_files(files | {notes: told.replace("\n", os.linesep).encode()}, root)
    return Imported(language, len(written), told, root / notes)


def _language(word: WordFile, case: Case, given: str | None, source: str) -> str:
    """By its commonest words. The language that Word proofs in is often that of the template."""
    known = case.theme.languages
    if given:
        if (code := language_code(given)) not in known:
            raise refusal(f"--lang {given}", f"there is no such choice. {suggestion(given, known)}")
        return code
    words = Counter(re.findall(r"\w+", " ".join(each.text for each in paragraphs_of(word.blocks)).lower()))
    scores = Counter({code: sum(words[w] for w in each.split()) for code, each in vocabulary.COMMON_WORDS.items()})
    (best, most), (_, second) = scores.most_common(2)
    own = case.spec.decision.languages
    if most >= 3 and most >= 1.5 * second and set(own) <= set(scores):
        return best
    if len(own) == 1:
        return own[0]
    raise refusal(source, f"its language is not clear. Add --lang with one of {', '.join(own)}.")


def _left_out(word: WordFile, case: Case, language: str) -> Iterator[Remark]:
    if language not in case.spec.decision.languages:
        message = f'it is in "{language}", which the case is not. Add that to languages in case.toml.'
        yield Remark(Topic.DOUBT, message)
    if word.changes:
        yield Remark(Topic.CHANGED, f"its tracked changes ({len(word.changes)}) were taken as accepted.")
    for comment in word.comments:
        on = f" on {excerpt(comment.about)}" if comment.about else ""
        yield Remark(Topic.LOST, f"a comment by {excerpt(comment.author)}{on}: {excerpt(comment.text, 500)}.")
    if hidden := "".join(word.hidden).strip():
        yield Remark(Topic.LOST, f"hidden text: {excerpt(hidden, 500)}.")
    if margins := [each for each in word.margins if re.search(r"[^\W\d]", each)]:
        yield Remark(
            Topic.LOST, f"headers and footers, which come from the theme: {excerpt(' | '.join(margins), 200)}."
        )


def _pictures(chapters: Chapter, root: Path, stem: str) -> tuple[dict[str, bytes], dict[Exhibit, str]]:
    """The files, and the file of each exhibit. One that cannot be shown is marked as not carried."""
    files: dict[str, bytes] = {}
    names: dict[Exhibit, str] = {}
    made: dict[tuple[bytes, tuple[float, ...]], str | Foreign] = {}
    taken = {each.stem.lower() for each in (root / _PICTURES).glob("*")}
    for exhibit in (item for chapter in chapters.walk() for item in chapter.items if isinstance(item, Exhibit)):
        if not isinstance(picture := exhibit.content, Picture):
            continue
        if (key := (picture.content, picture.crop)) not in made:
            try:
                content, ending = picture_file(picture)
                made[key] = name = f"{_PICTURES}/{unused(f'{stem}-{len(files) + 1}', taken)}.{ending}"
                files[name] = content
            except Unusable as cause:
                made[key] = Foreign(str(cause))
        if isinstance(outcome := made[key], str):
            names[exhibit] = outcome
        else:
            exhibit.content = outcome
    return files, names


def _whereabouts(part: Part, sections: Mapping[str, Section], case: Case) -> str:
    heading = excerpt(f"{part.chapter.number} {part.chapter.title}")
    only = (
        ""
        if part.kinds >= set(case.spec.decision.kinds) & {"decision", "consultation"}
        else f", in a {min(part.kinds)} only"
    )
    if part.is_new:
        side = "after" if "after" in part.settings else "before"
        return f"{heading} is a new section, {side} {part.settings.get(side)}{only}."
    return f"{heading} is added to {excerpt(sections[part.section].title or part.section)}{only}."
