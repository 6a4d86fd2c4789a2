"""What an import has to tell, and the report that is made of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum


class Topic(Enum):
    SECTION = "Sections"
    LIVE = "Figures that are now live"
    DOUBT = "Typed, and to be checked"
    CHANGED = "Carried in another form"
    LOST = "Not carried"


@dataclass(frozen=True)
class Remark:
    """The place is filled in when the text that it concerns has got its file and line."""

    topic: Topic
    message: str
    place: str = ""
    # A figure that stays typed, and the name of the case's figure that it equals.
    equal: tuple[str, str] | None = None


def excerpt(text: str, longest: int = 70) -> str:
    text = " ".join(text.split())
    return f'"{text if len(text) <= longest else text[: longest - 3] + "..."}"'


def report(remarks: Sequence[Remark]) -> str:
    lines = {
        topic: [f"  {each.place}: {each.message}\n" for each in dict.fromkeys(remarks) if each.topic is topic]
        for topic in Topic
    }
    return "\n".join(f"{topic.value} ({len(own)})\n{''.join(own)}" for topic, own in lines.items() if own)
