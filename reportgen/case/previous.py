"""How faults in the previous case are told. It may lie anywhere, so a case could name any file to have it quoted."""

from reportgen.case.commands import command
from reportgen.case.folder import Folder
from reportgen.errors import InputError, Problem, refusal


class BrokenChain(Problem):
    """A cycle, or too many previous cases. The message holds nothing from inside a file."""


def within_previous(name: str, folder: Folder, place: str, error: InputError) -> InputError:
    """`name` is what `[previous]` gives, at `place` in the case of `folder`."""
    given = folder.root / name.replace("\\", "/")
    path, is_result = given / "case.toml" if given.is_dir() else given, given.suffix.lower() == ".json"
    if chain := [each for each in error.problems if isinstance(each, BrokenChain)]:
        return InputError(BrokenChain(place, chain[0].message))
    if folder.reaches(path) and folder.reaches(path.parent):
        start = name.removesuffix("case.toml").rstrip("/")
        placed = (
            each if is_result or each.place.startswith("..") else Problem(f"{start}/{each.place}", each.message)
            for each in error.problems
        )
        return InputError(*placed)
    if is_result:
        remedy = "Write one with reportgen calc CASE --json, or upgrade reportgen if a newer one wrote it."
        return refusal(place, f'"{name}" is not a result that this reportgen reads. {remedy}')
    return refusal(
        place,
        f'"{name}" is not a sound case. It is outside this case\'s folder, so it is not quoted here. '
        f"To see its faults, run: {command('calc', given.resolve(), allowed=folder.allowed)}",
    )
