"""Files are dated by the case, never by the clock, so that a second build gives the same bytes."""

from datetime import UTC, date, datetime

from reportgen.calculation.result import Result

# A zip file cannot hold a date outside these years.
_YEARS = 1980, 2107


def issue_date(result: Result, kind: str = "decision") -> datetime:
    own = result.consultation.date if kind == "consultation" else result.decision.date
    day = own or date(result.decision.year, 1, 1)
    day = min(max(day, date(_YEARS[0], 1, 1)), date(_YEARS[1], 1, 1))
    return datetime(day.year, day.month, day.day, tzinfo=UTC)
