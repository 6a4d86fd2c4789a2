"""Words that give a row or a column its role, in the languages that files come in."""

import re

from reportgen.patterns import deferred


def _pattern(words: str) -> re.Pattern[str]:
    return deferred(words, re.IGNORECASE)


DATE_HEADER = _pattern(
    r"(observation[_ ]|trade[_ ]|ref_)?dates?|datetime|time([_ ]?(period|stamp))?|dato|datum|dags(\.|etning)?|day|dag|"
    r"period|periode|tid|tími|tímabil|month|måned|månad|mánuður|quarter|kvartal|ársfjórðungur|year|år|ár"
)
MONTH_HEADER = _pattern(r"month|måned|mnd\.?|månad|mánuður")
DAY_HEADER = _pattern(r"day|dag|dagur")
VALUE_HEADER = _pattern(r"obs_value|value|verdi|värde|gildi")
REMARK_HEADER = _pattern(
    r"(obs|conf)[_ ].*|.*(status|flags?|comments?|notes?|method|updated?)"
    r"|decimals|realtime_.*|kommentar|merknad|weekday"
)
STATUS_HEADER = _pattern(r"(obs(ervation)?[_ ])?(status|flags?)( \(flag\).*)?|staða")
# The letters are those of SDMX and Eurostat, where "b" marks a break in the series and can stand beside them.
PROVISIONAL = _pattern(
    r"[bdu]*[efp][bdefpu]{0,2}(:.*)?|.*\b(forecast|estimat|provisional|prelimin|project|prognos|foreløp|anslag|"
    r"anslått|skattning|uppskatt|bráðabirgða|áætl|spá\b).*"
)
MISSING_NOTE = _pattern(r"missing|not available|unavailable|no data|mangle|ikke tilgj|sakna|ej tillg|vanta|ekki til")
MEAN_ROW = _pattern(
    r"((peer |group |simple |arithmetic |aritmetisk |hreint )*"
    r"(mean|average|avg|gjennomsnitt|gj\.? ?snitt|snitt|genomsnitt|medel(värde|tal)?|meðaltal))"
    r"( (of|for|av|för) .*| (value|peers?|peer group))?\.?:?( ?\(.*\))?"
)
MEDIAN_ROW = _pattern(r"(median|miðgildi)(verdi|värde)?:?( ?\(.*\))?")
SUMMARY_ROW = _pattern(
    rf"{MEAN_ROW.pattern}|{MEDIAN_ROW.pattern}|(totalt?|sum|summa|i alt|samtals|alls|min(imum)?|ma(x|ks)(imum)?|"
    r"(weighted|vektet|veid|viktat|vegið) (mean|average|gjennomsnitt|snitt|medelvärde|genomsnitt|meðaltal)|"
    r"st(d|andard)?\.? ?(dev(iation)?|avvik(else)?)|staðalfrávik|count|antall?|fjöldi|"
    r"(correlation|korrelasjon|korrelation|fylgni)\b.*)\.?:?"
)
NOTE = _pattern(
    r"([*#¹²³(]|\d\)|(sources?|notes?|kilder?|källa|källor|heimild|merk|anm|skýring\w*)\b).*|.*:.*|(\S+ ){6,}.*|\W+"
)
