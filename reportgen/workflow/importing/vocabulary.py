"""The words by which headings and sentences are understood, in English, Norwegian, Swedish and Icelandic.

Each is a regular expression for text in lower case. A new language needs its words in every table.
"""

import re

# A name comes before the shorter ones that it holds.
QUANTITIES = {
    "equity_risk_premium": r"(equity|market) (risk )?premium|erp|mrp|markeds(risiko)?premie\w*|markedets risikopremie"
    r"|risikopremie\w* for egenkapital\w*|(aktie)?marknads(risk)?premie\w*|markaðs(áhættu)?álag\w*"
    r"|áhættuálag\w* markað\w*",
    "risk_free_rate": r"risk.?free (real )?(interest )?rate|risikofrie? (real)?rente\w*|riskfria? (real)?ränta\w*"
    r"|áhættulaus\w+ (raun)?(vext|vöxt|vaxt)\w+",
    "debt_premium": r"(debt|credit) (risk )?(premium|spread)s?|(kreditt|gjelds)(risiko)?(premie|påslag)\w*"
    r"|(kredit|skuld)(risk)?premie\w*|skuldaálag\w*",
    "cost_of_equity": r"cost of equity|return on equity|egenkapitalkostnad\w*"
    r"|avkastningskrav\w* (til|på) egenkapital\w*"
    r"|(kostnad\w* för|avkastningskrav\w* på) eget kapital|(ávöxtunarkr\w+|kostnað\w*) eigin fjár|eiginfjárkostnað\w*",
    "cost_of_debt": r"cost of debt|gjeldskostnad\w*|lånerente\w*|kostnad\w* för (skuld\w*|lånat kapital)"
    r"|kostnað\w* (skulda|lánsfjár)|lánsfjárkostnað\w*",
    "gearing": r"gearing( ratio)?|leverage|debt (share|ratio)|capital structure|gjelds(andel|grad)\w*"
    r"|skuld(sättningsgrad|andel)\w*|kapitalstruktur\w*|skuldahlutf\w+|skuldsetningarhlutf\w+|fjármagnsskipan",
    "equity_share": r"equity (share|ratio)|egenkapitalandel\w*|andel\w* eget kapital|eiginfjárhlutf\w+",
    "tax_rate": r"((corporate|corporation|income) )*tax rate|corporat\w+ tax|skattesats\w*|(selskaps|bolags)skatt\w*"
    r"|(tekju)?skatt[as]?hlutf\w+|tekjuskatt\w*|^(tax|taxation|skatt|skattar|skattur)$",
    "inflation": r"(rate of )?inflation( rate|en)?|inflasjon(en)?|verðbólg(a|an|u|una)",
    "asset_beta": r"(asset|unlevered) betas?|(forretnings|eiendels|aktiva|tillgångs|eigna)bet\w+|óvog\w+ bet\w+",
    "debt_beta": r"debt betas?|(gjelds|skuld|skulda)bet\w+",
    "equity_beta": r"(equity |levered )?betas?|(egenkapital|aksje|aktie|eiginfjár)bet\w+|vog\w+ bet\w+"
    r"|beta-?(verdi|värde|gild|stuð)\w*",
    "total_market_return": r"total market return|markedsavkastning\w*|marknadsavkastning\w*",
}
RATE = (
    r"(weighted average )?cost of capital|wacc(-en)?|(?<=the )rate( of return)?|(?<=\ba )rate( of return)?"
    r"|kalkulatoriske? rente\w*|(referanse|kalkyle)rente\w*|renten|(?<=\ben )rente|kapitalkostnad\w*|avkastningskrav\w*"
    r"|kalkylränta\w*|räntan|(?<=\ben )ränta|ávöxtunarkr\w+|veg\w+ meðaltal\w* fjármagnskostnaðar|fjármagnskostnað\w*"
)
# Quantities that go by one name, and are told apart by the words of BASES.
FAMILIES = {
    "rate": "rate wacc_pre_tax wacc_post_tax wacc_vanilla real_wacc_pre_tax real_wacc_post_tax real_wacc_vanilla",
    "risk_free_rate": "risk_free_rate real_risk_free_rate",
    "cost_of_equity": "cost_of_equity cost_of_equity_pre_tax",
    "cost_of_debt": "cost_of_debt cost_of_debt_post_tax",
    "equity_beta": "equity_beta",
}
BASES = {
    "pre_tax": r"(before|pre).tax|(før|före) skatt|fyrir skatta?",
    "post_tax": r"(after|post).tax|(etter|efter) skatt|eftir skatta?",
    "vanilla": r"vanilla",
    "real": r"reala?|reell[et]?|realt|(að )?raunvirði|real(rente|ränta)\w*|raun(vext|vöxt|vaxt)\w+",
    "nominal": r"nominal|nominell[aet]?|(að )?nafnvirði",
}

_COMPARISON = r"(internasjonal|internationell|international|alþjóðleg\w*) (comparison|sammenli\w+|jämförelse|saman\w+)"
_CALCULATING = r"(calculation|determination|estimation|fastsettelse|beregning|beräkning|fastställande|útreikningur) \w+"
# A heading is one of these as a whole, or starts with it where the pattern ends in ".*".
SECTIONS = {
    "contents": r"(table of )?contents|innh[ao]ld(sfortegnelse)?|innehåll(sförteckning)?|efnisyfirlit",
    "abstract": r"abstract( in english)?|english summary|summary in english",
    "in-brief": r"(executive )?summary|overview|sammendrag|oppsummering|sammanfattning|samantekt|útdráttur|ágrip",
    "legal-basis": r"(the )?(legal|regulatory|statutory) (basis|framework|background)"
    r"|(rettslige?|regulatoriske?) (grunnlag|utgangspunkt\w*|ramme\w*)|hjemmel\w*|lovgrunnlag|regelverk\w*"
    r"|rättsliga? (grund\w*|utgångspunkt\w*|reglering)|tillämpliga bestämmelser|gällande rätt"
    r"|laga(grundvöllur|heimild\w*|rammi|umhverfi)",
    "background": r"(introduction|background|innledning|introduksjon|bakgrunn|inledning|bakgrund|inngangur|bakgrunnur"
    r"|forsaga|málavextir|sakens bakgrunn|ärendet)( (and|og|och) \w+| (to|for|till) (the )?\w+)?",
    "how-to-respond": r"how to respond|responding to.*|inbjudan att lämna synpunkter|høringsfrist|frist for merknader"
    r"|frestur til athugasemda",
    "consultation": r"((summary|oppsummering|sammanfattning) \w+ (the )?)?((public|national|nasjonal) )?"
    r"(consultation( responses)?|responses|høring\w*|samråd\w*|remissvar\w*|(inkomna )?synpunkter|(innanlands)?samráð"
    r"|athugasemdir( hagsmunaaðila)?|umsagnir)",
    "notification": r"(notification|notifikasjon|notifisering|notifiering)( .*)?|samráð við esa|tilkynning til esa",
    "method": r"(the )?(method(s|ology)?|approach|metode\w*|metodikk|metod(en|er|ik)?|tillvägagångssätt|aðferð\w*)"
    r"( (and|og|och|for|för|við) .*)?|(the )?wacc.(formula|formel\w*|formúla\w*|model\w*)",
    "peer-group": r"((the|use of a|choice of|bruk av|valg av|val av|val á) )?(peer group|peers|comparators"
    r"|sammenli[gk]nings(gruppe|selskap)\w*|jämförelse(grupp|bolag|företag)\w*|(viðmiðunar|samanburðar)(hóp|fyrirt)\w+)"
    r"( .*)?",
    "parameters": r"((the|wacc|mer om wacc).)?(parameters?|parametere?|parametre\w*|parametrar\w*|breytur|forsendur)"
    rf"( (of|in|i|í) .*)?|{_CALCULATING} (the |den )?({RATE})",
    "statement-of-reasons": r"(\w+ )?(assessment|vurdering(er)?)|reasons|begrunnelse|skäl(en)?( för beslutet)?"
    r"|motivering|pts bedömning|rökstuðningur",
    "result": r"(results?|conclusions?|resultat(et|er)?|konklusjon(er)?|slutsats(er)?|niðurst(aða|öður))( .*)?"
    r"|(sammanvägd|samlad) bedömning|samlet vurdering",
    "change": r"(changes? (since|from)|endring(er)? (fra|siden)|förändring(ar)? (sedan|från)|breyting(ar)? frá) .*",
    "history": r"historical rates|historisk utvikling|historisk utveckling|söguleg þróun",
    "comparison": rf"{_COMPARISON}|(comparison|sammenli\w+|jämförelse|samanburður) (with|med|við) (other|andre|andra|"
    r"önnur|aðra) .*",
    "sensitivity": r"(sensitivit|følsomhet|känslighet|næmni)\w*( analysis)?",
    "consequences": r"(consequences|impact|konsekvens\w*|áhrif)( (for|on|of|för|av|á) .*)?",
    "updates": r"((annual|årlig|árleg) )?(updat(e|es|ing)|oppdatering\w*|uppdatering\w*|uppfærsla)( .*)?",
    "decision": r"((the|our|\w+s) )?(decision|ruling|vedtak|beslut|avgörande)|ákvörðunarorð|ákvörðun",
    "entry-into-force": r"entry into force|commencement|ikraft\w+|gildistaka",
    "appeal": r"(rights? (of|to) |how to )?appeals?|(klage(rett|adgang|frist)?|överklagande\w*"
    r"|kæru(heimild|leið|frest)\w*"
    r"|málskot\w*)( .*)?|(underrättelse om|hur man) överklaga\w*",
    "proposal": r"((our|\w+s) )?(proposals?|forslag( til vedtak)?|förslag( till beslut)?|tillaga)",
    "questions": r"(consultation )?questions|(hørings)?spørsmål|(samråds)?frågor|spurningar",
    "glossary": r"glossary|definitions|abbreviations|ordliste|definisjoner|ordlista|definitioner|orðskýringar"
    r"|skilgreiningar",
    "references": r"references|bibliography|referanser|litteratur\w*|kilder|referenser|käll(or|förteckning)|heimild\w+",
}
APPENDIX = r"(appendix|annex|vedlegg|bilaga|viðauki|fylgiskjal)"
TABLE, FIGURE = r"(table|tabell|tafla)", r"(figure|fig\.|figur|chart|diagram|graf|mynd|bilde?)"
CITED = {
    "section": r"sections?|chapter|kapittel|kap\.|avsnitt|punkt|kapitel|kafl[ai]",
    "table": r"table|tabell|tafla|töflu",
    "figure": r"figure|figur|mynd",
    "equation": r"equation|formula|formel|li[gk]ning|ekvation|jafna|jöfnu|formúl[au]",
}
CLOSING = r"yours (faithfully|sincerely)|med (vennlig )?hilsen|med vänlig\w* hälsning\w*|virðingarfyllst"

PER_CENT = r"%|per ?cent\b|pro[sc]ent\b|prósent\b|pst\b"
BASIS_POINTS = r"bps?\b|basis ?p(oints?|unkt\w*|oeng)|baspunkt\w*|(grunn)?punkt(er|ar|a|um)\b"

# All that a sentence says besides a name and a figure, where it simply states the value.
PLAIN = frozenset(
    """
    we our the a an this it is are be shall will has have set sets uses use used applies apply applied adopts adopt
    keeps keep kept retains proposes propose proposed assumes assume assumed finds concludes decides gives give yields
    results becomes amounts equals comes calculated estimated calculates estimates of at to in on as with and that
    therefore thus accordingly hence overall authority basis calculation decision value for statutory resulting
    vi vår den det dette denne en et er blir skal har settes setter satt fastsettes fastsetter fastsatt legger legges
    lagt til grunn bruker brukes benytter benyttes anvender foreslår viderefører gir utgjør beregnet beregnes anslås
    på av i med og at derfor dermed således samlet vurdering etter bakgrunn lik ny nye beregningen vedtaket verdi
    detta denna ett är ska skall sätts sätter fastställs fastställer använder används tillämpar föreslår bedömer anser
    ger uppgår beräknas beräknad till och att därför därmed således vara beräkningen beslutet utgår
    við er eru verður verða skal skulu ákveður ákveðið ákveðin ákveðinn ákveðnir notar notað notuð miðar miðað leggur
    lagt grundvallar gefur nemur nema reiknast metur metið metin telur að á í og því þannig þetta þessi vera sé hefur
    """.split()
)
# After one of these, a sentence gives its grounds, which may be in any words.
CLAUSE = r", (which|as|since|based|som|slik|basert|vilket|baserat|sem)\b|\b(because|fordi|eftersom|þar sem)\b"
# A sentence with one of these may speak of another time, another's view or a value that is only imagined.
ELSEWHERE = (
    r"last|previous\w*|earlier|former\w*|then|was|were|had|until|since|next|if|would|could|might|suppose|example|e\.g"
    r"|instead|not|alternativ\w*|scenario\w*|sensitivit\w*|argue\w*|claim\w*|respondent\w*|according|other|draft"
    r"|fjor\w*|forrige|tidligere|sist\w*|var|ble|hadde|inntil|neste|dersom|hvis|ville|kunne|eksempel\w*|ikke|hevde\w*"
    r"|anfør\w*|ifølge|andre|varsl?e\w*|høring\w*|fjol\w*|förra|föregående|tidigare|blev|hade|nästa|skulle|exempel\w*"
    r"|inte|hävda\w*|anför\w*|enligt|andra|samråd\w*|fyrra|fyrri|síðast\w*|áður|voru|hafði|næst\w*|ef|væri|yrði|myndi"
    r"|dæmi\w*|ekki|samkvæmt|önnur|annarra|samráð\w*"
)
EARLIER = (
    r"(last|previous) (year|time|decision)\w*|previously|fjor\w*|forrige|tidligere|fjol\w*|förra|föregående|tidigare"
    r"|í fyrra|fyrri|síðast\w*|áður"
)

# What follows one of these is somebody's view.
REPORTED = (
    r"\b(argue[sd]?|claim(s|ed)?|submit(s|ted)?|writes|states|says|proposes|respondents?|mener|hevder|anfører|skriver"
    r"|uttaler|foreslår|anser|menar|hävdar|anför|föreslår|telur|telja|segir|leggur til)\b"
)
# The start of a subsection's heading, where it gives the authority's own value.
CONCLUDING = (
    r"(\w+ )?(conclusion|assessment|proposal|decision|konklusjon|vurdering|forslag|slutsats|bedömning|förslag"
    r"|niðurstaða|mat|tillaga)\b"
)

COMMON_WORDS = {
    "en": "the of and is that to with from this are",
    "nb": "og til ikke av fra er å etter ved gjeld",
    "sv": "och att är för från till inte av ett efter",
    "is": "og að í á við sem fyrir ekki með eru",
}


def whole_words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{pattern})(?!\w)", re.IGNORECASE)
