"""Generated Markdown reads as it was typed in the PDF, in a browser and in a word processor, list labels included."""

import random
import re
import subprocess
from itertools import count

import pytest

from tests.support import built, case_text, convert, needs_pango, program, write_files

NUMERALS = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx".split()
COUNTERS = [str, lambda n: chr(96 + n), lambda n: chr(64 + n), lambda n: NUMERALS[n - 1]]
PHRASES = [
    *(
        "US$/NOK og A$/NOK",
        "0,5*5,4*2",
        "(1-t)*D*r",
        "r_f og r_m",
        "S&P <b>",
        "a < b > c",
        "-0,25 og +0,5",
        "(*) og (*)",
    ),
    *("$5 til $6", "[1] og [2]", "nr. #4", "~5 ^2", "5. juni", "á þ ð"),
]
# What is typed, and how it reads.
MARKED = [
    ("*lett*", "lett"),
    ("**tung**", "tung"),
    ("{{ gearing }} prosent", "40 prosent"),
    ("[ord](https://a.example)", "ord"),
]
OPENINGS = ["17. mai", "1. jan.", "3. kvartal", "2024.", "+ 0,5", "> 50,5", "A. Smith", "Tekst"]


class Typist:
    """Each line ends in a word of its own, by which it is found again."""

    def __init__(self, seed):
        self.random, self.serial, self.typed, self.read = random.Random(seed), count(), [], []

    def line(self, typed_start, read_start):
        phrases = [self.random.choice([*zip(PHRASES, PHRASES, strict=True), *MARKED]) for _ in range(2)]
        end = f"zq{next(self.serial)}"
        self.typed.append(f"{typed_start}ord {phrases[0][0]} og {phrases[1][0]} {end}")
        self.read.append(f"{read_start} ord {phrases[0][1]} og {phrases[1][1]} {end}".strip())

    def numbered(self, indent=""):
        choose = self.random.choice
        counter, mark = choose(COUNTERS), choose(["{}.", "{})", "({})"])
        mark = "3.{}" if counter is str and self.random.random() < 0.2 else mark
        number, gap = self.random.randint(1, 9), choose([" ", "\t", "\u00a0"])
        for step in [1, *(choose([1, 1, 2, 3]) for _ in range(self.random.randint(1, 3)))]:
            label = mark.format(counter(number))
            self.line(f"{indent}{label}{gap}", label)
            if not indent and gap == "\t" and self.random.random() < 0.4:
                self.numbered("    ")
            number += step

    def block(self):
        opening = self.random.choice(OPENINGS)
        self.line(f"{opening} ", opening)
        self.typed.append("")
        self.line("", "")
        self.typed += [""] * self.random.randint(0, 1)
        if self.random.random() < 0.75:
            self.numbered()
        else:
            bullet = self.random.choice(["- ", "*\u00a0", "•\t"])
            for start in self.random.sample(["5. juni", "9. ledd", "Tekst", "3 selskaper"], 2):
                self.line(f"{bullet}{start} ", f"• {start}")
        self.typed.append("")
        self.line("", "")
        self.typed.append("")


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    typist = Typist(14)
    for _ in range(40):
        typist.block()
    files = {"case.toml": case_text(), "text/background.nb.md": "\n".join(typist.typed)}
    return write_files(tmp_path_factory.mktemp("typed"), files), typist.read


def lines_in(pdf):
    text = subprocess.run([program("pdftotext"), "-layout", pdf, "-"], capture_output=True, check=True).stdout.decode()
    text = text.replace("( j)", "(j)")  # Poppler takes the kerning for a space
    return [" ".join(line.split()) for line in text.splitlines() if re.search(r"zq\d", line)]


@needs_pango
def test_the_pdf(typed, tmp_path):
    assert lines_in(built(typed[0], "pdf", tmp_path, language="nb")) == typed[1]


def test_word(typed, tmp_path):
    assert lines_in(convert([built(typed[0], "docx", tmp_path, language="nb")], "pdf", tmp_path)[0]) == typed[1]


def test_the_html(typed, tmp_path, browser):
    page = browser.new_page()
    page.goto(built(typed[0], "html", tmp_path, language="nb").as_uri())
    # A browser draws the labels, and only its tree for screen readers has them as text.
    nodes = page.context.new_cdp_session(page).send("Accessibility.getFullAXTree")["nodes"]
    by_id = {node["nodeId"]: node for node in nodes}

    def spoken(node):
        if node.get("role", {}).get("value") in ("StaticText", "ListMarker"):
            return "\n" * (node["role"]["value"] == "ListMarker") + node["name"]["value"]
        inner = "".join(spoken(by_id[each]) for each in node.get("childIds", ()))
        return f"\n{inner}\n" if node.get("role", {}).get("value") in ("paragraph", "heading") else inner

    lines = re.findall(r".*zq\d+", spoken(nodes[0]))
    assert [" ".join(line.split()) for line in lines] == typed[1]
