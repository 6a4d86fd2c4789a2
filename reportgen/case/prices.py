"""Which price series a regression reads."""

from collections.abc import Iterable, Iterator

from reportgen.case.beta_schema import Betas, Listing
from reportgen.case.tables import Row
from reportgen.estimators.series.keys import SeriesRef
from reportgen.model.values import KeyPath


def listing_of(betas: Betas, row: Row) -> Listing | None:
    """Where a peer's prices are. A peer whose raw beta is typed in the table needs none."""
    if "raw_beta" in row.figures:
        return None
    listing = betas.companies.get(row.name, Listing())
    return (
        listing
        if listing.select or listing.series
        else listing.model_copy(update={"select": (row.texts.get("ticker", row.name),)})
    )


def price_refs(betas: Betas, rows: Iterable[Row], path: KeyPath) -> Iterator[tuple[KeyPath, SeriesRef]]:
    """`path` is where the case has these betas."""
    yield (*path, "index"), betas.index.within(betas)
    for row in rows:
        if listing := listing_of(betas, row):
            for ref in filter(None, (listing, listing.currency)):
                yield (*path, "companies", row.name), ref.within(betas)
