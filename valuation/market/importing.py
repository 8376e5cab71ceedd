"""What is particular about importing market data, and the publishers' readers."""

import datetime as dt
from collections.abc import Iterable, Iterator
from functools import partial

from django.db import connection
from django.utils import timezone

from funds.ledger.securities import SecurityKind
from funds.models import Counterparty, RulesetVersion, Security
from funds.models.rulesets import rules_of
from funds.rules import presets
from navsite.imports.catalogue import PUBLISHERS, Importer, Publishers, Reader, importer
from navsite.imports.load import Load
from navsite.imports.loading import REVIEWS
from navsite.imports.staging import Stage
from navsite.tables.reading import Chunk
from navsite.text import Message
from valuation.market import whole_schedules  # noqa: F401  (declares the importer of bond_events)
from valuation.market.busiest_board import keep_busiest
from valuation.market.models import FxRate, Price, Quote, Rating, Ticker
from valuation.market.models.calendar import calendar_exceptions
from valuation.market.publishers import read_published
from valuation.market.publishers.boards import VENUE
from valuation.market.publishers.known import Known, Listed, Renamed
from valuation.market.venues import listings

_SHARES = (SecurityKind.SHARE, SecurityKind.RECEIPT)


def listed_securities() -> list[Listed]:
    """A foreign share in a foreign currency needs its card or a quote to say that the exchange lists it."""
    own = [name for name in Listed._fields if name != "listed"]
    rows = Security.objects.order_by("pk").values_list(*own, "venues", "listing_level", "kind", "issuer__country")
    found, foreign = [], set()
    for *fields, venues, level, kind, country in rows:
        security = Listed(**dict(zip(own, fields, strict=True)))._replace(
            listed=True if level else VENUE in venues.split() if venues else None
        )
        abroad = country != "RU" or security.isin[:2] not in ("", "RU")
        if security.listed is None and abroad and security.currency != "RUB" and kind in _SHARES:
            foreign.add(security.code)
        found.append(security)
    quoted = {code for code, venue, _first in listings(foreign) if venue == VENUE} if foreign else set()
    return [row._replace(listed=row.code in quoted) if row.code in foreign else row for row in found]


def known_securities() -> Known:
    tickers = Ticker.objects.filter(venue=VENUE).values_list("security__code", "ticker", "since", "until")
    return Known(
        timezone.localdate(),
        listed_securities(),
        with_spread=_with_spread,
        tickers=map(Renamed._make, tickers),
        calendar=calendar_exceptions,
    )


def _reader() -> Reader:
    return partial(read_published, known=known_securities())


def _with_spread(day: dt.date) -> set[str]:
    quotes = Quote.current().filter(date=day, venue=VENUE).exclude(bid=None, offer=None)
    return set(quotes.values_list("security__code", flat=True))


PUBLISHERS.append(Publishers(_reader, looks_up=Security, also=(Ticker,)))


def _keep_names(stage: Stage, column: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT DISTINCT {column} FROM staged")
        stage.load.met[column].update(name for (name,) in cursor.fetchall())


def _unnamed(load: Load) -> Iterator[Message]:
    """Before there is any fund, the presets stand for the rules."""
    venues, sources = load.met["venue"] - {VENUE}, load.met["source"]
    if not (venues or sources):
        return
    rulesets = list(rules_of(list(RulesetVersion.current().values_list("pk", flat=True))).values())
    rules = [each.securities for each in rulesets or map(presets.load, presets.names())]
    for name in sorted(venues - {venue.code for each in rules for venue in each.venues}):
        yield Message("No fund's rules name the venue “{name}”, so its quotes are not used.", name=name)
    for name in sorted(sources - {getattr(step, "source", "") for each in rules for step in each.all_steps()}):
        yield Message("No fund's rules name the source “{name}”, so its prices are not used.", name=name)


REVIEWS.append(_unnamed)


@importer(Quote)
class Quotes(Importer):
    in_percent = ("low", "high", "close", "waprice", "market_price2", "bid", "offer", "clearing_price")

    def staged(self, stage: Stage) -> None:
        keep_busiest(stage)
        _keep_names(stage, "venue")

    def doubtful(self, chunk: Chunk) -> Iterable[int]:
        """`Quote.clean` compares the low with the high; most rows pass at a glance."""
        pairs = zip(chunk.columns.get("low", ()), chunk.columns.get("high", ()), strict=False)
        return [
            at for at, (low, high) in enumerate(pairs) if low and high and low != high and float(low) >= float(high)
        ]


@importer(Price)
class Prices(Importer):
    in_percent = ("price",)

    def staged(self, stage: Stage) -> None:
        _keep_names(stage, "source")


@importer(FxRate)
class FxRates(Importer):
    implied = ("nominal",)


@importer(Rating)
class Ratings(Importer):
    codes_of = {"subject": (Counterparty, Security)}
