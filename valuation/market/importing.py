"""What is particular about importing market data, and the publishers' readers."""

import datetime as dt
from collections.abc import Iterable
from functools import partial

from django.utils import timezone

from funds.ledger.securities import BondEventKind
from funds.models import BondEvent, Counterparty, Security
from navsite.imports.catalogue import PUBLISHERS, Importer, Publishers, Reader, importer
from navsite.tables.reading import Chunk
from valuation.market.models import FxRate, Price, Quote, Rating
from valuation.market.publishers import read_published
from valuation.market.publishers.boards import VENUE
from valuation.market.publishers.known import Known, Listed


def _reader() -> Reader:
    securities = (Listed(*row) for row in Security.objects.order_by("pk").values_list(*Listed._fields))
    return partial(read_published, known=Known(timezone.localdate(), securities, _payments, _with_spread))


def _payments(security: str) -> list[tuple[dt.date, str]]:
    stored = BondEvent.objects.filter(security__code=security).exclude(kind=BondEventKind.OFFER)
    return list(stored.values_list("date", "kind"))


def _with_spread(day: dt.date) -> set[str]:
    quotes = Quote.current().filter(date=day, venue=VENUE).exclude(bid=None, offer=None)
    return set(quotes.values_list("security__code", flat=True))


PUBLISHERS.append(Publishers(_reader, looks_up=Security))


@importer(Quote)
class Quotes(Importer):
    in_percent = ("low", "high", "close", "waprice", "market_price2", "bid", "offer", "clearing_price")

    def doubtful(self, chunk: Chunk) -> Iterable[int]:
        """`Quote.clean` compares the low with the high; most rows pass at a glance."""
        pairs = zip(chunk.columns.get("low", ()), chunk.columns.get("high", ()), strict=False)
        return [
            at for at, (low, high) in enumerate(pairs) if low and high and low != high and float(low) >= float(high)
        ]


@importer(Price)
class Prices(Importer):
    in_percent = ("price",)


@importer(FxRate)
class FxRates(Importer):
    implied = ("nominal",)


@importer(Rating)
class Ratings(Importer):
    codes_of = {"subject": (Counterparty, Security)}
