"""The names by which sections, tables, figures and equations are referred to."""

import re


def slug(*words: object) -> str:
    return "-".join(re.findall(r"[^\W_]+", " ".join(map(str, words)).lower()))
