"""What templates call their fields and styles, in English, Norwegian, Swedish and Icelandic."""

import re
import unicodedata

from reportgen.patterns import deferred

# Where the letter's own text begins.
TEXT = "{text}"
_FIELDS = {
    "{reference}": "reference, ref, our ref, our reference, case number, case no, file number, document number, "
    "referanse, vår ref, vår referanse, saksnr, saksnummer, sak nr, arkivsaksnr, arkivsak id, vår saksnr, "
    "diarienummer, diarienr, dnr, vårt dnr, vårt diarienummer, vår beteckning, vår referens, referens, ärendenummer, "
    "ärendenr, málsnúmer, málsnr, tilvísun, tilv, okkar tilvísun",
    "{date}": "date, our date, letter date, document date, decision date, dato, vår dato, brevdato, dok dato, "
    "dokumentdato, vedtaksdato, datum, vårt datum, beslutsdatum, dokumentdatum, dagsetning, dags",
    "{recipients}": "recipient, recipients, recipient name, addressee, address block, mottaker, mottakere, "
    "mottakernavn, mottakers navn, adressat, mottagare, mottagarens namn, viðtakandi, viðtakendur, móttakandi",
    "{copies}": "copies, copy, copy to, cc, kopi, kopi til, kopimottakere, kopia, kopia till, afrit",
    "{title}": "title, document title, heading, tittel, dokumenttittel, overskrift, titel, rubrik, ärenderubrik, "
    "titill, fyrirsögn",
    "{subject}": "subject, emne, ämne, efni",
    "{kind}": "kind, document type, dokumenttype, dokumenttyp, tegund skjals",
    "{authority}": "authority, company, myndighet, virksomhet, stofnun",
    "{case_officer}": "case officer, our ref name, saksbehandler, vår saksbehandler, saksbehandlernavn, handläggare, "
    "vår handläggare, föredragande, ábyrgðarmaður",
    "{contact}": "contact, kontakt, kontaktperson, tengiliður",
    "{year}": "year, år, ár",
    TEXT: "text, body, body text, start, start here, tekst, brødtekst, brevtekst, start her, brödtext, texti, meginmál",
    # A case has nothing that answers to these.
    "": "your ref, your reference, your date, deres ref, deres referanse, deres dato, dykkar ref, dykkar dato, "
    "er referens, er beteckning, ert datum, ert dnr, tilvísun yðar, yðar tilvísun, ykkar tilvísun",
}
# By our style's id. Word keeps the English name of a built-in style, and translates its id.
STYLES = {
    "BodyText": "body text, text body, brødtekst, brödtext, meginmál, meginmálstexti",
    **{
        f"Heading{level}": f"heading {level}, overskrift {level}, rubrik {level}, fyrirsögn {level}"
        for level in range(1, 6)
    },
    "Title": "title, tittel, titel, rubrik, titill",
    "Subtitle": "subtitle, undertittel, underrubrik, undirtitill",
    "TOCHeading": "toc heading, contents heading, overskrift for innholdsfortegnelse, innehållsförteckningsrubrik",
    **{f"TOC{level}": f"toc {level}, innh {level}, innehåll {level}, efnisyfirlit {level}" for level in (1, 2)},
    "ListBullet": "list bullet, punktliste, punktmerket liste, punktlista, áherslumerktur listi",
    "ListNumber": "list number, nummerert liste, numrerad lista, tölusettur listi",
    "ListContinue": "list continue",
    "Quote": "quote, quotations, sitat, citat, tilvitnun",
    "Caption": "caption, bildetekst, beskrivning, skýringartexti, myndatexti",
    "TableText": "table text, tabelltekst, tabelltext, töflutexti",
    "TableHeading": "table heading, tabelloverskrift, tabellrubrik, töflufyrirsögn",
    "TableNote": "table note, kilde, källa, heimild",
    "FootnoteText": "footnote text, footnote, fotnotetekst, fotnotstext, texti neðanmálsgreinar",
    "FootnoteReference": "footnote reference, fotnotereferanse, fotnotsreferens, tilvísun neðanmálsgreinar",
    "Hyperlink": "hyperlink, hyperkobling, hyperlänk, tengill",
}
_SPELLED_OUT = str.maketrans({"ø": "o", "æ": "ae", "ð": "d", "þ": "th"})
_PROMPT = deferred(
    r"^(klikk?|klicka|click|smelltu)\b.*?\b(skrive inn|ange|enter|færa inn|slá inn)\s+((a|en|et|ett)\s)?"
    r"|^(skriv inn|sett inn|skriv|velg|ange|välj|enter|type|insert|pick|veldu)\s+((a|the|en)\s)?"
    r"|\s(her|här|here|hér)\.?$",
    re.IGNORECASE,
)


def folded(name: str) -> str:
    """Vår ref., VAR_REF and VårRef are one name."""
    letters = unicodedata.normalize("NFKD", name[:200].lower().translate(_SPELLED_OUT))
    return "".join(filter(str.isalnum, letters))


_WORDINGS = {folded(name): wording for wording, names in _FIELDS.items() for name in names.split(",")}


def wording_of_label(label: str) -> str | None:
    return _WORDINGS.get(folded(label))


def wording_of(name: str) -> str | None:
    """Also of a prompt such as "Click here to enter a date", and behind an archive system's prefix, as in Sdo_."""
    for each in (
        name,
        _PROMPT.sub("", name[:200].strip("[]«» ")),
        re.sub(r"^[A-Z][a-z]{2}_(?<!Var_)(?<!Ert_)", "", name),
    ):
        if (found := wording_of_label(each)) is not None:
            return found
    return None
