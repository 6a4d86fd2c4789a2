"""Decides what the start of each line is: a list's label, a bullet, or a date or a sign that only looks like one.

Markdown knows few kinds of list, counts their items itself, and takes any +, - or > for a mark. So the lines are
respelt for it, one for one, and the labels that were typed are kept beside them.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from reportgen.document.lists import Label, roman
from reportgen.document.own_text.sandbox import LINE_BREAK
from reportgen.reading.dates import month_number

_ROMAN = {roman(value): value for value in range(1, 90)}
_SPACE = "[ \t\u00a0\u2002-\u200a\u202f]"
_BULLETS = "•·∙▪◦‣●○■□➢\uf0a7\uf0b7\uf0d8"
_LABEL = r"(?:\((?:[0-9]{1,3}|[^\W\d_]|[ivxl]{2,7}|[IVXL]{2,7})\)|(?:[0-9]{1,9}|[^\W\d_]|[ivxl]{2,7}|[IVXL]{2,7})[.)])"
_LEVELS = r"(?:[0-9]{1,2}\.){1,4}[0-9]{1,2}\.?"
_START = re.compile(
    rf"(?P<lead>[ \t]*(?:>[ \t]*)*)(?P<mark>{_LEVELS}|{_LABEL}|[-+*–—{_BULLETS}]|o(?=\t))"
    rf"(?P<gap>{_SPACE}+|$)(?P<rest>.*)"
)
_NATIVE = re.compile(r"[0-9]{1,9}[.)]")
_FIGURE = re.compile(r"[0-9\ue000]")
_AMOUNT = rf"(?:[0-9]+[.,][0-9]|[0-9]+{_SPACE}?(?:%|bps?\b|pro[sc]ent|prósent|per ?cent))"
_COMPARISON = re.compile(rf"[ \t]*>(?:=|[0-9]|{_SPACE}*(?:{_AMOUNT}|[0-9 ]+$|\ue000[0-9]+\ue001$))")
# A number with a point before one of these is an ordinal, as in "1. kvartal".
_COUNTED = re.compile(
    r"(?i)kvartal\w*|kv|halvår\w*|tertial|ledd|punktum|stycket|ársfjórðung\w*|mgr|gr|tölul\w*|málsl\w*"
)


@dataclass
class _Line:
    number: int
    lead: str
    mark: str
    gap: str
    rest: str
    label: Label | None = None
    has_neighbour: bool = False

    @property
    def is_tabbed(self) -> bool:
        return "\t" in self.gap

    @property
    def is_date(self) -> bool:
        word = re.match(r"[^\W\d_]*", self.rest)
        is_ordinal = re.fullmatch(r"[0-9]{1,2}\.", self.mark) and not self.is_tabbed
        return bool(is_ordinal and word and (month_number(word[0]) or _COUNTED.fullmatch(word[0])))

    @property
    def is_signed(self) -> bool:
        return self.mark in "+-–—" and not self.is_tabbed and bool(_FIGURE.match(self.rest))


def with_plain_spaces(source: str) -> list[str]:
    """The lines, without the invisible characters that would hide a mark at their start."""
    source = re.sub(r"(?m)^[\u200b\ufeff]+", "", source)
    source = re.sub(rf"(?m)^(?:{_SPACE}|{LINE_BREAK})+$", "", source)
    source = re.sub(rf"(?m)^{_SPACE}+", lambda found: re.sub(r"[^\t]", " ", found[0]), source)
    source = re.sub(rf"(?m)^( *(?:#{{1,6}}|>)){_SPACE}", r"\1 ", source)
    return re.sub(r"(?m)^(#{2,6})(?=[^\W\d_])", r"\1 ", source).split("\n")


def numbers_in(source: str) -> list[int]:
    """Those that open an item with something in it."""
    return [int(each) for each in re.findall(r"(?m)(?:^|%\}|<!--)[ \t]*([0-9]{1,9})[.)][ \t]+\S", source)]


def respell(lines: Sequence[str], verbatim: Collection[int]) -> tuple[list[str], dict[int, Label]]:
    """The lines for Markdown, and the label of each that opens a numbered item. `verbatim` lines are left alone."""
    spelt, labels, as_text = list(lines), {}, set()
    for stretch in _stretches(lines, verbatim):
        _read_labels(stretch)
        signs, delimiter, marks = _signs(stretch), ".", Counter(line.mark for line in stretch)
        for line in stretch:
            rest = _after_mark(line, lines)
            if line.label and _is_item(line):
                labels[line.number] = line.label
                # Only an item with the number 1 can follow a line of text. The zeros keep the indent.
                width, delimiter = (len(line.mark), line.mark[-1]) if _NATIVE.fullmatch(line.mark) else (2, delimiter)
                spelt[line.number] = f"{line.lead}{f'1{delimiter}'.zfill(width)}{_gap(line)}{rest}"
            elif not line.label and line.number not in signs and _is_bullet(line, marks):
                spelt[line.number] = f"{line.lead}{line.mark if line.mark in '+*' else '-'}{_gap(line)}{rest}"
            elif line.number in signs or (_NATIVE.fullmatch(line.mark) and _is_text(line, lines)):
                spelt[line.number] = f"{line.lead}{_escaped(line.mark)}{line.gap}{line.rest}"
                as_text.add(line.number)
            elif _NATIVE.fullmatch(line.mark):  # Markdown decides
                spelt[line.number], delimiter = f"{line.lead}{line.mark}{_gap(line)}{rest}", line.mark[-1]
    for number in _comparisons(lines, verbatim):
        spelt[number] = lines[number].replace(">", "\\>", 1)
        as_text.add(number)
    for number in as_text & {each - 1 for each in as_text}:  # a column of dates or amounts keeps its lines
        spelt[number] += f" {LINE_BREAK}"
    return spelt, labels


def _gap(line: _Line) -> str:
    return line.gap if set(line.gap) == {" "} else " "


def _escaped(mark: str) -> str:
    return re.sub(r"([-+.)])$", r"\\\1", mark)


def _stretches(lines: Sequence[str], verbatim: Collection[int]) -> Iterator[list[_Line]]:
    """The marked lines, parted wherever a paragraph or a heading stands between them."""
    stretch: list[_Line] = []
    for number, text in enumerate(lines):
        is_run_on = bool(number and lines[number - 1].strip(" \t>")) and not lines[number - 1].startswith("#")
        found = None if number in verbatim else _START.fullmatch(text)
        if found and (found["rest"] or _NATIVE.fullmatch(found["mark"])):
            stretch.append(_Line(number, found["lead"], found["mark"], found["gap"], found["rest"]))
        elif text.startswith("#") or (not is_run_on and text.strip(" \t>") and not text.lstrip(">")[:2].isspace()):
            yield stretch
            stretch = []
    yield stretch


def _readings(mark: str) -> list[Label]:
    """An "i" is the ninth letter or the first numeral."""
    if found := re.fullmatch(r"(.*?)([1-9][0-9]*|0)([.)]?)", mark):
        return [Label(f"{found[1]}#{found[3]}", "1", int(found[2]))]
    if not (letters := mark.strip("().")).isalpha():
        return []
    form, small = mark.replace(letters, "#"), letters.lower()
    readings = []
    if len(small) == 1 and small.isascii():
        readings.append(Label(form, "a" if letters.islower() else "A", ord(small) - ord("a") + 1))
    if small in _ROMAN:
        readings.insert(0 if small == "i" else 1, Label(form, "i" if letters.islower() else "I", _ROMAN[small]))
    return readings or [Label(mark, "1", 1)]


def _read_labels(stretch: Sequence[_Line]) -> None:
    latest: dict[tuple[str, str], tuple[_Line, Label]] = {}
    for line in stretch:
        readings = _readings(line.mark)
        line.label = next(iter(readings), None)
        earlier = [(label, *latest[label.form]) for label in readings if label.form in latest]
        for label, before, its in sorted(earlier, key=lambda each: abs(each[0].value - each[2].value - 1)):
            are_dates = line.is_date and before.is_date and not before.has_neighbour
            is_next = label.value == its.value + 1 and not are_dates
            # After a gap it is an item too, unless a sentence has merely been wrapped there.
            is_later = label.value > its.value and not line.is_date and not before.is_date
            is_close = before.has_neighbour or line.number - before.number <= 2
            if is_next or (is_later and is_close and line.mark.endswith(")")) or (is_later and before.has_neighbour):
                line.label, before.label = label, its
                line.has_neighbour = before.has_neighbour = True
                readings = [label]
                break
        if line.label and "#" not in line.label.mark:  # æ) after z), or á) after a)
            for before, _ in latest.values():
                if before.mark[-1] == line.mark[-1] == ")":
                    line.has_neighbour = before.has_neighbour = True
        if line.has_neighbour or not line.is_date or not earlier:
            latest |= {label.form: (line, label) for label in readings if "#" in label.mark}
    for line, following in pairwise(stretch):
        is_deeper = re.fullmatch(_LEVELS, following.mark) and following.mark.startswith(line.mark.rstrip(".") + ".")
        if line.label and following.label and is_deeper and not line.is_date:
            line.has_neighbour = following.has_neighbour = True


def _is_item(line: _Line) -> bool:
    return line.has_neighbour or (line.is_tabbed and bool(line.rest))


def _is_text(line: _Line, lines: Sequence[str]) -> bool:
    """Whether a number that has no neighbour is a date, a year or all that the line says."""
    is_followed = line.number + 1 < len(lines) and lines[line.number + 1].startswith(f"{line.lead}  ")
    is_year = re.fullmatch(r"[0-9]{4,}[.)]", line.mark)
    return line.is_date or bool(is_year) or not (line.rest or is_followed)


def _signs(stretch: Sequence[_Line]) -> set[int]:
    """The lines whose + or - belongs to the figure after it."""
    marked = {mark: [line for line in stretch if line.mark == mark] for mark in "+-–—"}
    are_signs = {mark: all(line.is_signed for line in lines) for mark, lines in marked.items()}
    has_plus, hyphens = are_signs["+"] and bool(marked["+"]), marked["-"]
    is_lone_amount = len(hyphens) == 1 and not hyphens[0].lead and bool(re.match(_AMOUNT, hyphens[0].rest))
    are_signs["-"] &= has_plus or is_lone_amount
    return {line.number for mark, lines in marked.items() if are_signs[mark] for line in lines} | {
        line.number for line in marked["–"] if re.match(_AMOUNT, line.rest) and line.is_signed
    }


def _is_bullet(line: _Line, marks: Counter[str]) -> bool:
    """A lone dash is punctuation."""
    return line.mark not in "–—" or line.is_tabbed or marks[line.mark] > 1


def _after_mark(line: _Line, lines: Sequence[str]) -> str:
    """A second mark on the line opens a list only where the next line goes on with it."""
    inner = _START.fullmatch(line.rest)
    if not inner or inner["lead"]:
        return f"\\{line.rest}" if _COMPARISON.match(line.rest) else line.rest
    following = _START.fullmatch(lines[line.number + 1]) if line.number + 1 < len(lines) else None
    is_deeper = following and len(following["lead"]) > len(line.lead) and following["mark"][-1] == inner["mark"][-1]
    own = _Line(line.number, "", inner["mark"], inner["gap"], inner["rest"])
    is_text = own.is_date or own.is_signed or not own.rest or (_NATIVE.fullmatch(own.mark) and not is_deeper)
    return f"{_escaped(own.mark)}{own.gap}{own.rest}" if is_text else line.rest


def _comparisons(lines: Sequence[str], verbatim: Collection[int]) -> Iterator[int]:
    """As in "> 50 %", unless the lines around it make a quotation."""
    for number, text in enumerate(lines):
        if number not in verbatim and _COMPARISON.match(text):
            around = lines[max(number - 1, 0) : number + 2]
            if all(_COMPARISON.match(each) or not each.lstrip().startswith(">") for each in around):
                yield number
