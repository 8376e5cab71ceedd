"""What a reader may know besides the file."""

import datetime as dt
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from typing import NamedTuple


class Listed(NamedTuple):
    """One of our securities."""

    code: str
    ticker: str
    isin: str
    currency: str
    face_value: Decimal | None = None
    issue_date: dt.date | None = None
    perpetual: bool = False


class Known:
    def __init__(
        self,
        today: dt.date,
        securities: Iterable[Listed] = (),
        payments: Callable[[str], Collection[tuple[dt.date, str]]] = lambda code: (),
        with_spread: Callable[[dt.date], Collection[str]] = lambda day: (),
    ) -> None:
        """`payments` gives a bond's stored coupons and redemptions; `with_spread`, what has a bid or offer on a day."""
        self.today, self.payments, self.with_spread = today, payments, with_spread
        listed = list(securities)
        self._securities = {security.code.upper(): security for security in listed if not security.ticker}
        self._securities |= {security.isin.upper(): security for security in listed if security.isin}
        self._securities |= {security.ticker.upper(): security for security in listed if security.ticker}

    def security(self, *names: str | None) -> Listed | None:
        """The security with one of these tickers or ISINs. A security with no ticker goes by its code."""
        return next(filter(None, (self._securities.get(name.upper()) for name in names if name)), None)
