"""Icelandic sentences decline the case's own words only where the forms are known."""

import pytest

import reportgen
from tests.support import document, lines_of, refusal_of

DECISION = """languages = ["is"]
jurisdiction = "IS"
subject = "Dreifing á gasi"
under = "{}"
appeal_to = "úrskurðarnefnd netmála"
appeal_via = "{}"
"""
FORMS = """[forms.is]
"dreifing á gasi" = { acc = "dreifingu á gasi", gen = "dreifingar á <gasi>" }
"úrskurðarnefnd netmála" = { gen = "úrskurðarnefndar netmála" }
"Netstofa" = { dat = "Netstofu" }
"""


@pytest.fixture
def said(make_case):
    def text(forms="", under="12. gr. netlaga", via="Netstofa"):
        return " ".join(lines_of(document(make_case(forms, decision=DECISION.format(under, via)), language="is")))

    return text


def test_the_given_forms_are_used(said):
    text = said(FORMS)
    assert "kæranleg til úrskurðarnefndar netmála. Kæru skal senda Netstofu." in text
    assert "vegna dreifingar á <gasi> skuli vera" in text and "vegna dreifingar á <gasi>." in text


def test_no_form_is_guessed(said):
    text = said(under="lög um net")
    assert "fer úrskurðarnefnd netmála með úrskurðarvald í málinu. Við kæru tekur Netstofa." in text
    assert "er dreifing á gasi." in text and "sbr. lög um net:" in text and "||" not in text


def test_an_acronym_and_an_abbreviated_provision_need_no_forms(said):
    text = said(via="NS")
    assert "Kæru skal senda NS." in text and "Með vísan til 12. gr. netlaga er" in text


def test_an_unknown_form_is_refused(make_case):
    message = refusal_of(reportgen.load, make_case('[forms.is]\nNetstofa = { dative = "Netstofu" }'))
    assert "case.toml:" in message and "dat" in message.replace("dative", "")
