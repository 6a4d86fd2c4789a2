"""Credit ratings on S&P's (and Fitch's) and Moody's scales."""

import re

_STANDARD = "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C D"
_MOODYS = "AAA AA1 AA2 AA3 A1 A2 A3 BAA1 BAA2 BAA3 BA1 BA2 BA3 B1 B2 B3 CAA1 CAA2 CAA3 CA C"
SCALE = tuple(_STANDARD.split())
_NOTCHES = {name: notch for scale in (_STANDARD, _MOODYS) for notch, name in enumerate(scale.split())}
_NOTCHES |= {"BAA": _NOTCHES["BBB"], "BA": _NOTCHES["BB"], "CAA": _NOTCHES["CCC"]}
UNRATED = "unrated"


def is_unrated(rating: str) -> bool:
    return rating.casefold() in ("", "nr", "n.r.", "wr", UNRATED, "not rated")


def notch(rating: str) -> int | None:
    """0 is the best rating. None is not a rating."""
    return _NOTCHES.get(re.sub(r"[() ]", "", re.sub("[−–]", "-", rating)).upper())


def rating_class(rating: str, classes: list[str]) -> str | None:
    """Which of the classes the rating falls in: its own notch, or else its letters, so BBB- falls in BBB."""
    if (own := notch(rating)) is None:
        return UNRATED if is_unrated(rating) and UNRATED in classes else None
    by_notch = {notch(name): name for name in classes}
    return by_notch.get(own) or by_notch.get(notch(SCALE[own].rstrip("+-")))
