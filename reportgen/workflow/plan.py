"""Which files a build writes."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.case.case import Case
from reportgen.case.facts import KINDS, MULTILINGUAL
from reportgen.errors import Problems, suggestion

FORMATS = ("pdf", "html", "docx", "xlsx", "json")
_USUAL_FORMATS = ("pdf", "html")
# These hold the calculation and no document, so a sheet in several languages has none.
RESULT_FORMATS = ("xlsx", "json")


class Task(NamedTuple):
    kind: str
    language: str
    formats: tuple[str, ...]

    def file_name(self, case: Case, extension: str) -> str:
        return f"{case.name}-{self.kind}-{self.language}.{extension}"


def make_plan(
    case: Case, kinds: Sequence[str] = (), languages: Sequence[str] = (), formats: Sequence[str] = ()
) -> list[Task]:
    decision, problems = case.spec.decision, Problems()
    languages = ["nb" if code.lower() == "no" else code.lower() for code in languages]
    choices = {
        "--kind": (kinds, KINDS),
        "--lang": (languages, (*case.theme.languages, MULTILINGUAL)),
        "--format": (formats, FORMATS),
    }
    for option, (given, known) in choices.items():
        for name in given:
            if name not in known:
                problems.add(f"{option} {name}", f"there is no such choice. {suggestion(name, known)}")
    kinds = kinds or (("summary",) if languages == [MULTILINGUAL] else decision.kinds)
    formats = tuple(dict.fromkeys(formats or _USUAL_FORMATS))
    page_formats = tuple(each for each in formats if each not in RESULT_FORMATS)
    if MULTILINGUAL in languages and not ("summary" in kinds and page_formats):
        problems.add(f"--lang {MULTILINGUAL}", "only the summary has it, as pdf, html or docx. Add --kind summary.")
    problems.raise_any()
    single = [code for code in dict.fromkeys(languages or decision.languages) if code != MULTILINGUAL]
    plan = [Task(kind, code, formats) for kind in dict.fromkeys(kinds) for code in single]
    if "summary" in kinds and page_formats and (MULTILINGUAL in languages or (not languages and len(single) > 1)):
        plan.append(Task("summary", MULTILINGUAL, page_formats))
    return plan
