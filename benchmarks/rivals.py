"""Prepares the same decision for WeasyPrint alone, and for matplotlib with Typst. This part is not timed."""

import json
import re
import sys
from pathlib import Path

import reportgen
from reportgen.document.compose import compose
from reportgen.document.exhibits.chart import Tornado
from reportgen.document.tree import Document
from reportgen.writers.pictures import draw_all
from reportgen.writers.print_page import pictures_wanted, print_page

SIGNS = {"mfrac": "frac({}, {})", "msub": "attach({}, b: {})"}


def prepare(case_path: Path, language: str, folder: Path) -> None:
    case = reportgen.load(case_path)
    document = compose(case, reportgen.calculate(case), "decision", language)
    printed = print_page(document, draw_all(*pictures_wanted(document)))
    page = printed.html
    for number, (address, (content, media_type)) in enumerate(printed.assets.items()):
        name = f"{number}.{'svg' if 'svg' in media_type else 'ttf'}"
        (folder / name).write_bytes(content)
        page = re.sub(rf"{re.escape(address)}\b", name, page)
    (folder / "print.html").write_text(page, "utf-8")
    (folder / "charts.json").write_text(json.dumps([bars_of(shape) for shape in document.shapes]))
    (folder / "decision.typ").write_text(typst_source(document), "utf-8")


def bars_of(shape) -> list[tuple[str, float, float, str]]:
    if isinstance(shape, Tornado):
        base = shape.base.value
        return [(label, base, end.value - base, end.text) for label, *ends in shape.rows for end in ends if end]
    return [(bar.label, bar.start, bar.end - bar.start, bar.text) for bar in shape.bars]


def typst_source(document: Document) -> str:
    settings = (
        f'#set document(title: "{document.title}")\n#set page(numbering: "1 / 1", header: [{document.authority}])\n'
        f'#set text(font: "Source Serif 4", size: 10.5pt, lang: "{document.language.code}", hyphenate: true)\n'
    )
    return settings + markup(document.body)


def quoted(text: str | None) -> str:
    return json.dumps(re.sub(r"[ \n]+", " ", text or ""), ensure_ascii=False)


def formula(element) -> str:
    parts = [formula(child) for child in element]
    return SIGNS[element.tag].format(*parts) if element.tag in SIGNS else " ".join(parts) or quoted(element.text)


def markup(element) -> str:
    def text(content: str | None) -> str:
        return f"#{quoted(content)};" if content and content.strip() else ""

    if element.tag == "math":
        return f"$ {formula(element)} $"
    if element.tag == "img":
        return f'#image("chart{element.get("data-chart")}.svg");'
    if "contents" in element.classes:
        return "#outline(title: none);"
    if element.tag == "table":
        cells = ", ".join(f"[{markup(cell)}]" for cell in element.iter("th", "td"))
        return f"{''.join(map(markup, element.iter('caption')))}#table(columns: {len(element.find('.//tr'))}, {cells});"
    inner = text(element.text) + "".join(markup(child) + text(child.tail) for child in element)
    if re.fullmatch(r"h\d", element.tag):
        return f"#heading(level: {max(1, int(element.tag[1]) - 1)})[{inner}];"
    if "footnote" in element.classes:
        return f"#footnote[{inner}];"
    if "landscape" in element.classes:
        return f"#page(flipped: true)[{inner}];"
    return f"{inner}\n\n" if element.tag in ("p", "li", "dd", "div", "figcaption") else inner


if __name__ == "__main__":
    prepare(Path(sys.argv[1]), sys.argv[2], Path(sys.argv[3]))
