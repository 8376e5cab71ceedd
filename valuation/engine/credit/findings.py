"""A sign that was found, and what every search for one needs."""

import datetime as dt
from typing import NamedTuple

from funds.rules.credit.model import CreditModel
from funds.rules.credit.signs import Sign, SignRule
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, remembered

NO_MODEL = Phrase(
    "credit.no_model", "The ruleset sends this asset to the adjustment for credit risk, but does not define one."
)


class Finding(NamedTuple):
    sign: Sign
    since: dt.date
    reason: Reason
    #: When its cause ended. The sign holds on until it is cured.
    ended_on: dt.date | None = None
    judgement: int | None = None


def model(book: Book) -> CreditModel:
    if book.rules.credit.model is None:
        raise Missing(NO_MODEL())
    return book.rules.credit.model


@remembered
def sign_rules(book: Book) -> dict[Sign, SignRule]:
    return {row.sign: row for row in model(book).signs}
