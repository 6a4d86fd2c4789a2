"""What a careful colleague would point out. Unlike bad input, a finding does not stop the work."""

from dataclasses import dataclass
from typing import Literal

# Users accept findings by these codes, so a code never changes its meaning. docs/check.md lists them.
CODES = (
    "peer-inconsistent",
    "peer-summary",
    "peer-spelling",
    "peer-criteria",
    "unused-parameter",
    "rounding-changes-rate",
    "implausible-value",
    "inconsistent-parameters",
    "fixed-value-changed",
    "missing-source",
    "due-for-review",
    "windows-disagree",
    "series-gap",
    "suspect-prices",
    "provisional-data",
    "hidden-row",
    "statistics-row",
    "own-row",
    "comment-column",
    "stray-text",
    "dates-out-of-order",
    "retroactive-rate",
    "missing-legal-basis",
    "missing-date",
    "missing-appeal",
    "missing-signatory",
    "missing-reason",
    "typed-figure",
    "stale-figure",
    "translation-differs",
    "translation-missing",
    "text-not-shown",
    "missing-glyph",
    "page-count",
    "word-template",
    "revised-draft",
    "rewording-outdated",
    "edit-not-taken",
    "translation-behind",
    "unused-acceptance",
)


@dataclass(frozen=True)
class Finding:
    code: str
    place: str
    # What an acceptance in the case names: a parameter, a peer, a file.
    subject: str
    message: str
    remedy: str
    severity: Literal["warning", "error"] = "warning"
    # The case's reason for accepting it.
    accepted: str | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.severity} [{self.code}] {self.message} {self.remedy}"
