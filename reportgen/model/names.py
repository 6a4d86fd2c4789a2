"""When two spellings name one company."""

import re
import unicodedata
from collections.abc import Mapping
from difflib import SequenceMatcher
from functools import lru_cache

_LEGAL_FORMS = re.compile(
    r"\b(ab|ag|as|asa|a/s|oyj?|plc|ltd|inc|nv|sa|spa|se|hf|ehf|publ|group|holdings?|company|koninklijke)\b"
)


@lru_cache(maxsize=4096)
def company_key(name: str) -> str:
    """The name without case, accents, spaces, brackets and legal form: "Tele 2 AB" and "Tele2" have one key."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    bare = _LEGAL_FORMS.sub("", re.sub(r"\(.*?\)|\.", "", plain))
    return re.sub(r"\W", "", bare) or plain


def key_today(name: str, renamed: Mapping[str, str]) -> str:
    """The key of a company that was listed earlier, and may have been renamed since."""
    names = {company_key(old): new for old, new in renamed.items()}
    return company_key(names.get(company_key(name), name))


def look_alike(first: str, second: str) -> bool:
    """One key, or keys that differ by a slip in a long name, as in Telecom Austria and Telekom Austria."""
    a, b = company_key(first), company_key(second)
    if a == b or min(len(a), len(b)) < 8 or abs(len(a) - len(b)) > 2:
        return a == b
    # "Grid 1" and "Grid 2", or "Company A" and "Company B", are told apart on purpose.
    if re.sub(r"\D", "", a) != re.sub(r"\D", "", b) or (first.split()[:-1] == second.split()[:-1] and a[:-1] == b[:-1]):
        return False
    return SequenceMatcher(None, a, b).ratio() >= 0.9
