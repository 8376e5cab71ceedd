"""Pure: the publishers' own files, recognised by their content and turned into rows of our tables."""

from collections.abc import Callable

from navsite.tables.extracts import Extract
from navsite.tables.sheets import Document
from valuation.market.publishers import bank_rates, calendars, exchange, foreign_rates, fx_rates, key_rate
from valuation.market.publishers.known import Known

#: A reader returns None for a file that is not its own, and raises `Refusal` for its own that is an error or cut short.
Reader = Callable[[Document, Known], list[Extract] | None]

READERS: list[Reader] = [
    exchange.read,
    fx_rates.read,
    key_rate.read,
    calendars.read,
    bank_rates.read,
    foreign_rates.read,
]


def read_published(document: Document, known: Known) -> list[Extract] | None:
    for reader in READERS:
        if (extracts := reader(document, known)) is not None:
            return extracts
    return None
