"""What a merge has left to be done."""

from collections.abc import Iterator

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.rewordings import load_open_points
from reportgen.case.versions import is_still_behind
from reportgen.findings import Finding


def findings(case: Case, result: Result) -> Iterator[Finding]:
    points, places = load_open_points(case.folder)
    for at, edit in enumerate(points.not_taken):
        message = f"An edit from Word is not in the case ({edit.place}). {edit.why}"
        remedy = "The entry has both texts. Delete it when you have dealt with it."
        yield Finding("edit-not-taken", places("not_taken", at), edit.section, message, remedy)
    for at, version in enumerate(points.behind):
        if is_still_behind(case, version):
            what = f"{version.file}, {version.part}," if version.part else version.file
            message = f'{what} is behind: the "{version.edited_in}" version has been edited in Word.'
            remedy = f'Make the same change in "{version.language}", or delete the entry if none is needed.'
            yield Finding("translation-behind", places("behind", at), version.file, message, remedy)
