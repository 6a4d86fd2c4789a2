"""What the headers of peer and comparison tables mean, in the four languages."""

import re
import unicodedata

from reportgen.model.quantities import PEER_FIGURES, PEER_TEXTS, QUANTITIES
from reportgen.patterns import deferred

ROW_NUMBER = "row_number"

_SYNONYMS = {
    "name": "company, company name, peer, peer group company, operator, firm, navn, selskap, selskapsnavn, foretak, "
    "namn, bolag, företag, operatör, nafn, fyrirtæki, félag",
    ROW_NUMBER: "no, nr, #",
    "country": "land, ríki, hjemland, hemland",
    "rating": "credit rating, company credit rating, kredittrating, kredittvurdering, kreditbetyg, kreditvärdering, "
    "lánshæfi, lánshæfiseinkunn, lánshæfismat",
    "ticker": "symbol",
    "year": "published, år, publisert, publicerad, ár",
    "gearing": "debt share, debt ratio, gjeldsandel, gjeldsgrad, skuldsättningsgrad, skuldsättning, "
    "skuldandel, skuldahlutfall",
    "equity_share": "equity ratio, egenkapitalandel, eget kapital, andel eget kapital, soliditet, eiginfjárhlutfall",
    "debt_to_equity": "debt/equity, debt to equity ratio, debt/equity ratio, d/e ratio, net debt/equity, "
    "gjeld/egenkapital, skuld/eget kapital, skulder/eget kapital, skuldir/eigið fé",
    "raw_beta": "raw equity beta, rå beta, rå aksjebeta, ujustert beta, rå aktiebeta, ojusterat beta, óleiðrétt beta",
    "equity_beta": "beta, levered beta, β equity, egenkapitalbeta, aksjebeta, ek-beta, aktiebeta, beta med skulder, "
    "voguð beta, eiginfjárbeta",
    "asset_beta": "unlevered beta, β asset, β assets, forretningsbeta, totalkapitalbeta, tillgångsbeta, "
    "óvoguð beta, eignabeta",
    "debt_beta": "gjeldsbeta, skuldbeta, skuldabeta",
    "debt_premium": "credit spread, credit premium, debt risk premium, kredittpremie, gjeldspremie, kreditriskpremie, "
    "kreditspread, skuldaálag",
    "risk_free_rate": "rfr, domestic rfr, home rate, risikofri rente, innenlands rfr, riskfri ränta, "
    "áhættulausir vextir",
    "real_risk_free_rate": "realrente, risikofri realrente, realränta, áhættulausir raunvextir",
    "cost_of_debt": "gjeldskostnad, kostnad för skuld, skuldkostnad, kostnaður skulda",
    "cost_of_equity": "egenkapitalkostnad, kostnad för eget kapital, ávöxtunarkrafa eigin fjár",
    "equity_risk_premium": "erp, market premium, markedspremie, aktiemarknadsriskpremie, markaðsálag",
    "tax_rate": "tax, skatt, skattesats, selskapsskatt, bolagsskatt, skatthlutfall, skattahlutfall",
    "inflation": "inflasjon, verðbólga",
    "net_debt": "netto gjeld, nettogjeld, netto rentebærende gjeld, nettoskuld, hreinar skuldir, nettóskuldir",
    "market_value": "market cap, market capitalisation, markedsverdi, børsverdi, marknadsvärde, "
    "börsvärde, markaðsvirði",
    "wacc_pre_tax": "pre-tax wacc, wacc before tax, wacc før skatt, wacc före skatt, wacc fyrir skatta",
    "wacc_post_tax": "post-tax wacc, wacc after tax, wacc etter skatt, wacc efter skatt, wacc eftir skatta",
    "real_wacc_pre_tax": "real wacc before tax, reell wacc før skatt, real wacc före skatt",
}


# Without its slash it is Germany.
_DEBT_TO_EQUITY = deferred(r"d ?/ ?e|g ?/ ?ek?|s ?/ ?ek?", re.IGNORECASE)
_SCALES = {
    3: r"k|t|tusen|thousands?|þús\.?|'?000s?",
    6: r"m|mn|mm|mill?\.?|millions?|millioner|milj\.?|miljoner|m\.|milljónir",
    9: r"b|bn|billions?|md|mdr|mrd\.?|milliarder|miljarder|ma\.?|milljarðar",
}
_SCALE, _CURRENCY = "|".join(_SCALES.values()), "EUR|USD|GBP|NOK|SEK|ISK|DKK|CHF|kr\\.?|[€$£]"
_MONEY = deferred(
    rf"(?<!\w)(?:(?P<before>{_SCALE}) ?)?(?P<currency>{_CURRENCY})(?: ?(?P<after>{_SCALE}))?(?!\w)"
    rf"|(?<!\w)(?P<alone>{_SCALE})(?=[)\]]?$)",
    re.IGNORECASE,
)
_SYMBOLS = {"€": "EUR", "$": "USD", "£": "GBP", "KR": "", "KR.": ""}
_REMARK = deferred(r"[(\[](.*)[)\]]")


def header_unit(header: str) -> str | None:
    """What a label would lose of the header: "MEUR" of "Market cap (MEUR)"."""
    remark, money = _REMARK.search(header), _MONEY.search(header)
    return remark[1].strip() if remark else money[0] if money and money.start() else None


def in_different_money(first: str, second: str) -> bool:
    """Whether two headers name another currency or another scale, such as millions and billions."""

    def money(header: str) -> tuple[str, int] | None:
        if not (found := _MONEY.search(header)):
            return None
        scale, currency = found["before"] or found["after"] or found["alone"] or "", (found["currency"] or "").upper()
        power = next((power for power, words in _SCALES.items() if re.fullmatch(words, scale, re.IGNORECASE)), 0)
        return _SYMBOLS.get(currency, currency), power

    one, other = money(first), money(second)
    return bool(one and other and (one[1] != other[1] or (one[0] and other[0] and one[0] != other[0])))


def header_key(header: str) -> str:
    """The spelling that headers are compared in: "Mobile share" is mobile_share."""
    return "_".join(re.findall(r"[^\W_]+|#", unicodedata.normalize("NFKC", header).casefold()))


def _squeezed(header: str) -> str:
    return header_key(header).replace("_", "")


_MEANINGS = {_squeezed(word): name for name, words in _SYNONYMS.items() for word in words.split(", ")}
_MEANINGS |= {_squeezed(name): name for name in ("name", *QUANTITIES, *PEER_FIGURES, *PEER_TEXTS)}


def meaning_of(header: str) -> str | None:
    if found := _MEANINGS.get(_squeezed(header)):
        return found
    if _DEBT_TO_EQUITY.fullmatch(header):
        return "debt_to_equity"
    # A remark in brackets can change what a rate or a beta means, but not these.
    bare = _MEANINGS.get(_squeezed(_REMARK.sub("", header)))
    return bare if bare in ("name", "rating", "net_debt", "market_value") else None
