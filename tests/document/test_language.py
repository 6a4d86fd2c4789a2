import re
import subprocess
from collections import Counter
from datetime import date
from decimal import Decimal
from functools import cache

import pytest
from babel.messages.pofile import read_po

import reportgen
from locales.update import messages_in_use
from reportgen.document.compose import compose
from reportgen.language.formats import Formats
from reportgen.language.language import Language
from tests.support import EXAMPLES, INPUTS, KINDS, LANGUAGES, ROOT, program, words

DICTIONARIES = {"nb": "nb_NO", "sv": "sv_SE", "is": "is_IS", "en": "en_GB"}
PLACEHOLDER = re.compile(r"\{(\w+)(?::\w+)?\}")


@cache
def catalogue(language):
    with (ROOT / "locales" / language / "LC_MESSAGES/messages.po").open("rb") as file:
        return [message for message in read_po(file, abort_invalid=True) if message.id]


def forms(text):
    return [text] if isinstance(text, str) else list(text)


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_catalogue_has_every_message_and_no_other(language):
    done = {
        (message.id, message.context)
        for message in catalogue(language)
        if all(forms(message.string)) and not message.fuzzy
    }
    assert done == {(message.id, message.context) for message in messages_in_use() if message.id}, (
        "run python locales/update.py"
    )


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_translation_has_the_placeholders_of_its_original(language):
    for message in catalogue(language):
        wanted = set(PLACEHOLDER.findall(forms(message.id)[-1]))
        assert all(set(PLACEHOLDER.findall(form)) == wanted for form in forms(message.string)), message.id


@pytest.mark.parametrize("language", LANGUAGES)
def test_spelling(language):
    text = PLACEHOLDER.sub("", "\n".join(form for message in catalogue(language) for form in forms(message.string)))
    text = re.sub(r"\| \w+=", "", text).replace("/", " ")
    command = [program("hunspell"), "-l", "-i", "utf-8", "-d", DICTIONARIES[language]]
    checked = subprocess.run(command, input=f"{text} xqzzt".replace("’", "'"), capture_output=True, encoding="utf-8")
    if "dictionary" in checked.stderr:
        pytest.skip(f"needs the hunspell dictionary {DICTIONARIES[language]}")
    accepted = (ROOT / "locales" / language / "accepted-terms.txt").read_text("utf-8").split()
    assert {word.lower().strip(".:") for word in checked.stdout.split() if word[1:]} - set(accepted) == {"xqzzt"}


@pytest.mark.parametrize(
    ("locale", "rate", "amount", "day"),
    [
        ("nb", "1,43\u00a0%", "−1\u00a0234,50", "1. mars 2021"),
        ("sv", "1,43\u00a0%", "−1\u00a0234,50", "1 mars 2021"),
        ("is", "1,43%", "−1.234,50", "1. mars 2021"),
        ("en_GB", "1.43%", "−1,234.50", "1 March 2021"),
    ],
)
def test_numbers_and_dates_follow_the_language(locale, rate, amount, day):
    formats = Formats(locale)
    assert formats.percent(Decimal("1.425")) == rate
    assert formats.number(Decimal("-1234.5"), 2) == amount
    assert formats.day(date(2021, 3, 1)) == day
    assert formats.number(Decimal("-0.004"), 2) == f"0{formats.decimal_mark}00"


def test_icelandic_21_is_singular_and_11_plural(make_case):
    language = Language(reportgen.load(make_case()), "is")
    said = {
        count: language.counted("The rate is the mean of {count} scenario.", "", count).split()[-1]
        for count in (1, 2, 11, 21)
    }
    assert said[1] == said[21] != said[11] == said[2]


def numbers_in(document):
    """In text, formulas, descriptions and charts, each read with the language's own decimal mark."""
    for abstract in document.body.xpath("//section[@id='abstract']"):
        abstract.drop_tree()
    for number in document.body.xpath("//span[@class='number'] | //a[@href and not(*)]"):
        number.text = number.text.replace(".", " ")
    mark = document.language.formats.decimal_mark
    texts = [*document.body.itertext(), *document.body.xpath("//@alt")]
    texts += [bar.text for shape in document.shapes for bar in getattr(shape, "bars", ())]
    return Counter(re.findall(r"−?\d+(?:\|\d+)?", re.sub(rf"(?<=\d)[{mark}](?=\d)", "|", " ".join(texts))))


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_kind_holds_the_same_numbers_in_the_four_languages(example):
    case = reportgen.load(INPUTS / example)
    result = reportgen.calculate(case)
    for kind in KINDS:
        documents = [compose(case, result, kind, language) for language in LANGUAGES]
        assert len({words(each.body) for each in documents}) == 4
        first, *others = map(numbers_in, documents)
        assert others == [first] * 3, kind
        assert f"{result.deciding[0].rate}".replace(".", "|") in first
