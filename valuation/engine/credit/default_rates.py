"""The agencies' published default rates, as the user loaded them."""

from funds.rules.ratings import STUDY_GROUPS, Agency, rank, spelled, study_row
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, remembered
from valuation.engine.credit.findings import model
from valuation.engine.facts.market import DefaultRate

RATE = Phrase("credit.default_rate", "{agency:Agency} {rating}: default rate {pd:n}%, by the study of {day:date}.")
MAPPED = Phrase("credit.mapped_rating", "ACRA has no rate for {rating}, so it is taken on the scale of Expert RA.")
NO_RATE = Phrase(
    "credit.no_default_rate", "The default rate of {agency:Agency} for {rating} is not loaded.", fix="default_rates"
)
NO_MAPPED_RATE = Phrase(
    "credit.no_mapped_rate",
    "Neither the default rate of ACRA for {rating} nor that of Expert RA for {mapped} is loaded.",
    fix="default_rates",
)


@remembered
def _latest(book: Book) -> dict[tuple[Agency, str], DefaultRate]:
    known = sorted((row for row in book.inputs.default_rates if row.date <= book.date), key=lambda row: row.date)
    return {(row.agency, study_row(row.agency, row.rating)): row for row in known}


def _find(book: Book, agency: Agency, name: str) -> DefaultRate | None:
    """A grade's own row, or else that of a group which holds it."""
    names = [name, *(group for group, grades in STUDY_GROUPS.items() if name in grades)]
    return next(filter(None, (_latest(book).get((agency, each)) for each in names)), None)


def _stated(row: DefaultRate, *details: Reason) -> tuple[DefaultRate, Reason]:
    return row, RATE(agency=row.agency, rating=row.rating, pd=row.pd, day=row.date, details=details)


def default_rate(book: Book, agency: Agency, rating: str) -> tuple[DefaultRate, Reason]:
    name = study_row(agency, rating)
    if found := _find(book, agency, name):
        return _stated(found)
    rating = spelled(agency, name)
    matching = next((row.expert_ra for row in model(book).rated.scales if name in row.acra), None)
    if agency is not Agency.ACRA or not matching:
        raise Missing(NO_RATE(agency=agency, rating=rating))
    # Of several matching grades the highest rate counts, so at least the lowest grade's must be known.
    lowest = max(matching, key=rank)
    if not _find(book, Agency.EXPERT_RA, lowest):
        raise Missing(NO_MAPPED_RATE(rating=rating, mapped=spelled(Agency.EXPERT_RA, lowest)))
    rows = filter(None, (_find(book, Agency.EXPERT_RA, each) for each in matching))
    return _stated(max(rows, key=lambda row: row.pd), MAPPED(rating=rating))
