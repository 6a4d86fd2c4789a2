"""How far a row's name shows it to be a statistic of the other rows, in the four languages."""

import re
from enum import Enum, auto

from reportgen.patterns import deferred
from reportgen.reading import words

# No company is called any of these.
_SURE = deferred(
    r"averages?|avg|(\w*gjennom|\w*genom|gj|bransje|bransch|års|uveid|veid)?snitt(et|lig|ligt|verdi|värde)?|"
    r"\w*(medelvärde[nt]?|medeltal(et)?|middelverdi(en)?|meðaltal|meðalgildi|miðgildi)|median(en|verdi|värde)|"
    r"\w*(quartiles?|[kq]vartil\w*|percentiles?|per[sc]entil(en|er)?|prosentil\w*|deciles?|de[sc]il(en|er)?)|pctl|"
    r"(?!árs)\w*fjórðung(ur|smark|amark|smörk|amörk|aspönn)|hundraðs(mark|mörk|hlutamark)|tíundamark|"
    r"st(an)?d?(ard)?(dev(iation)?[ps]?|av(v|vik|viket|vikelse|vikelsen)?|err(or)?|feil|fel)|"
    r"st(aðal)?(frávik|fráv|frv)|staðal(villa|skekkja)|spännvidd|variationsvidd|"
    r"varian(ce|s|sen)|dreifni|varia(sjon|tion)s(bredde?|koeff?i[sc]ient)|"
    r"correlation|korrela(sjon|tion)|fylgni|skewness|kurtosis|geomean|trimmean|konfidensintervall|öryggisbil"
)
_STANDARD = deferred(r"\b(st|std|standard|staðal|gj) (?=dev|av|err|feil|fel|fráv|snitt)")
# Statistics that also stand in the names of companies, such as Median Technologies.
_CENTRES = frozenset("mean means median medel middel".split())
# Statistics that are whole names of companies or of ordinary rows, too.
_DOUBTFUL = deferred(
    r"hele|hela|whole|ave|ci|midpoint|midtpunkt|mittpunkt|coefficient|variation|bound|limit|grense|gräns|mörk|"
    r"(sub|del)?(total[aten]*|sum(ma|men)?)|totalmark(ed|nad)(et|en)?|samtals|alls|alt|heild|samlet|sammanlagt|"
    r"min(imum|st|ste|sta)?|ma(x|ks)(imum)?|m(in|ax|aks)(imums?|i)?(verdi|värde)|high(est)?|low(est)?|largest|smallest|"
    r"høy(est|este)?|lav(est|este)?|størst[ea]?|hög(st|sta)?|låg|lägsta?|störst[ea]?|hæst[ai]?|lægst[ai]?|"
    r"hámark|lágmark|range|interval|intervall|spread|spenn|spann|spredning|spridning|spönn|bil|iqr|sd|std|σ|cv|"
    r"deviation|avvik|avvikelse|frávik|mode|typetall|typvärde|count|number|n|antall?|fjöldi|[qk][1-3]|p\d\d?"
)
# Words for the group as a whole.
_GROUP = deferred(
    r"all[ae]?|allir|öll|overall|peers?|group|sample|market|sector|industry|companies|firms|countries|observations|"
    r"mark(ed|nad)(et|en)?|markaður(inn)?|markaðar|heildarmarkaður|sektor(en)?|brans(je|jen|ch|chen)|"
    r"\w*grupp(e|en|a)?|\w*hóp(ur|urinn|s|sins)|utvalg(et)?|urval(et)?|úrtak|selskap(er|ene)|bolag(en)?|"
    r"företag(en)?|fyrirtækja|fyrirtæki|félaga|observa(sjoner|tioner)|athugana"
)
_QUALIFIER = deferred(
    r"\d+(st|nd|rd|th|e|a)?|[ae]|(un)?weighted|simple|arithmetic|geometric|harmonic|trimmed|adjusted|grand|cap|"
    r"u?(vektet|veid)|o?viktat|ó?vegið|(aritmet|geometr)iskt?|enkelt|hreint|einfalt|upper|lower|first|third|"
    r"øvre|nedre|övre|undre|efri|neðri|values?|verdi|värde|gildi|and|to|og|och|til|till|of|av|i|í|the|confidence"
)
_EXCEPT = deferred(
    r"wo|of|for|av|för|fyrir|ex|e[xk]+s?[ck]?l\w*|except|without|with|less|in[ck]l\w*|uten|utan|utom|unntatt|med|án|með|að"
)
_PERCENTILE = deferred(r"\d\d? ?%")
_LEGAL_FORM = deferred(r"sa|se|ab|as|asa|plc|inc|ltd|ag|nv|oyj?|e?hf|spa|corp|gmbh")


class Likeness(Enum):
    NONE = auto()
    # Only words for the whole group, as in "Peer group".
    GROUP = auto()
    # A statistic among other words, as in "Median Technologies" and "Total Nordic".
    PARTLY = auto()
    # A statistic that is also a name, as "Total" was.
    DOUBTFUL = auto()
    # A sure statistic among other words, as in "Nordic average", but also in "Norway, five-year average".
    LIKELY = auto()
    CERTAIN = auto()


def likeness(name: str) -> Likeness:
    text = " ".join(
        re.findall(r"[^\W_]+", re.sub(r"\b(\w)\.(?=\w\b)", r"\1", name.casefold()[:200].replace("w/o", "wo")))
    )
    tokens = _STANDARD.sub(r"\1", text).split()
    # What follows "excluding" or stands in brackets may be any company's name.
    bracket = len(re.findall(r"[^\W_]+", name.partition("(")[0])) or len(tokens)
    cut = next((at for at, token in enumerate(tokens) if at and _EXCEPT.fullmatch(token)), len(tokens))
    head = tokens[: min(cut, bracket)]
    if _PERCENTILE.fullmatch(name):
        return Likeness.DOUBTFUL
    if not head or _LEGAL_FORM.fullmatch(head[-1]):
        return Likeness.NONE
    sure, doubtful, group, qualifiers = (
        sum(bool(pattern.fullmatch(token)) for token in head) for pattern in (_SURE, _DOUBTFUL, _GROUP, _QUALIFIER)
    )
    centres = sum(token in _CENTRES for token in head)
    if sure + doubtful + group + qualifiers + centres < len(head):
        is_partly = centres or head[0] in ("total", "totalt", "sum", "summa", "samtals")
        return Likeness.LIKELY if sure else Likeness.PARTLY if is_partly else Likeness.NONE
    # "Total Group" can be a company, and "Total market" cannot.
    is_explained = len(head) > 1 and (doubtful > 1 or bool(group)) and head[1:] != ["group"]
    has_value_word = head[-1] in ("value", "verdi", "värde", "gildi")
    is_compound = head[0].startswith(("totalmark", "heildarmark"))
    if sure or centres or is_compound or (doubtful and (is_explained or has_value_word or cut < len(tokens))):
        return Likeness.CERTAIN
    return Likeness.DOUBTFUL if doubtful else Likeness.GROUP if group else Likeness.NONE


def is_summary(name: str) -> bool:
    """By its name alone."""
    return bool(words.SUMMARY_ROW.fullmatch(name)) or likeness(name) in (Likeness.LIKELY, Likeness.CERTAIN)


def leaves_some_out(name: str) -> bool:
    """Whether the name is that of a statistic of only some of the rows."""
    tokens = re.findall(r"[^\W_]+", name.casefold())
    return any(_EXCEPT.fullmatch(token) and token not in ("of", "for", "av", "för") for token in tokens)
