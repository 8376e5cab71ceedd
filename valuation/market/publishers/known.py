"""What a reader may know besides the file."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from navsite.text import N_

NOT_OURS = N_("a security that is not in the books")
NOT_LISTED = N_("our security with this ticker is not listed on this exchange, or has another ISIN")
AMBIGUOUS = N_("several of our securities have this ticker")

#: The exchange's first weekend session.
_WEEKENDS_FROM = dt.date(2025, 3, 1)


class Listed(NamedTuple):
    """One of our securities."""

    code: str
    ticker: str
    isin: str
    currency: str
    face_value: Decimal | None = None
    issue_date: dt.date | None = None
    perpetual: bool = False
    #: Whether the exchange lists it. None: its card does not say.
    listed: bool | None = None
    indexed: bool = False


class Renamed(NamedTuple):
    """A security's ticker on the exchange for some days."""

    code: str
    ticker: str
    since: dt.date | None
    until: dt.date | None

    def holds_on(self, day: dt.date) -> bool:
        return (self.since or day) <= day <= (self.until or day)


class Known:
    def __init__(
        self,
        today: dt.date,
        securities: Iterable[Listed] = (),
        payments: Callable[[str], Collection[tuple[dt.date, str]]] = lambda code: (),
        with_spread: Callable[[dt.date], Collection[str]] = lambda day: (),
        tickers: Iterable[Renamed] = (),
        calendar: Callable[[], Mapping[int, Collection[dt.date]]] = dict,
    ) -> None:
        """`with_spread` gives what has a bid or an offer on a day. No reader needs `payments`.

        `calendar` gives each confirmed year's holidays and working days off.
        """
        self._calendar = cache(calendar)
        self.today, self.payments, self.with_spread = today, payments, with_spread
        self._by_code = {security.code: security for security in securities}
        self._by_isin = {security.isin.upper(): security for security in self._by_code.values() if security.isin}
        self._on_cards: dict[str, list[Listed]] = defaultdict(list)
        for security in self._by_code.values():
            self._on_cards[(security.ticker or security.code).upper()].append(security)
        self._dated: dict[str, list[Renamed]] = defaultdict(list)
        self._renamings: dict[str, list[Renamed]] = defaultdict(list)
        for row in tickers:
            self._dated[row.ticker.upper()].append(row)
            self._renamings[row.code].append(row)

    def security(self, *names: str | None) -> Listed | None:
        """The security with one of these ISINs or, failing that, one of these tickers today."""
        found = (self._by_isin.get(name.upper()) for name in names if name)
        return next(filter(None, found), None) or next(
            (each for name in names if isinstance(each := self.find(name, None, self.today), Listed)), None
        )

    def find(self, ticker: str | None, isin: str | None, day: dt.date) -> Listed | str:
        """By ISIN, or else by the ticker of that day among those that the exchange may list. Or why there is none."""
        ticker, isin = (ticker or "").upper(), (isin or "").upper()
        if found := self._by_isin.get(isin or ticker):
            return found
        dated = [self._by_code[row.code] for row in self._dated.get(ticker, ()) if row.holds_on(day)]
        on_cards = self._on_cards.get(ticker) or self._on_cards.get(isin, [])
        named = dated or [each for each in on_cards if not self._renamed(each, ticker, day)]
        fitting = [each for each in named if (dated or each.listed is not False) and not (isin and each.isin)]
        if len(fitting) > 1:
            fitting = [each for each in fitting if each.listed] or fitting
        if len(fitting) > 1:
            fitting = [each for each in fitting if each.ticker] or fitting
        return fitting[0] if len(fitting) == 1 else AMBIGUOUS if fitting else NOT_LISTED if named else NOT_OURS

    def is_weekend_session(self, day: dt.date) -> bool:
        """For a file that does not say to which trading day its session belongs."""
        return day >= _WEEKENDS_FROM and day.weekday() > 4 and day not in self._calendar().get(day.year, (day,))

    def _renamed(self, security: Listed, ticker: str, day: dt.date) -> bool:
        """Whether its dated tickers say that the one on its card was not its own on that day."""
        return any(row.holds_on(day) or row.ticker.upper() == ticker for row in self._renamings.get(security.code, ()))
