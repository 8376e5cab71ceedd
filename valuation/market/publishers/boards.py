"""The exchange's boards: which give the quote, and in what currency each trades."""

import re

from valuation.market.publishers.iss import Values, currency

VENUE = "MOEX"

#: The order-book boards, T+ and the older T0, without the repo boards that share their prefix.
_MAIN = re.compile(r"TQ[A-Z]{2}|EQ(?!RP|RD|RE|RY|WP|WD|WE|WY)[A-Z]{2}")
#: Negotiated deals, with and without the central counterparty; not repos (PSR…) or placements (PSAU, PAU…).
_NEGOTIATED = re.compile(r"PT[A-Z]{2}|PS(?!R|AU|BB)[A-Z]{2}")
#: For the files that name no currency.
_CURRENCIES = {
    **dict.fromkeys(("TQTD", "TQBD", "TQOD", "TQFD", "TQPD", "TQUD", "TQIU", "PTTD", "PSTD", "PTOD", "PTSD"), "USD"),
    **dict.fromkeys(("TQTE", "TQBE", "TQOE", "TQFE", "TQPE", "PTTE", "PSTE", "PTOE"), "EUR"),
    **dict.fromkeys(("TQTY", "TQOY", "TQFY", "PTOY"), "CNY"),
}


def is_main(row: Values) -> bool:
    return bool(_MAIN.fullmatch(row.get("BOARDID") or ""))


def is_negotiated(row: Values) -> bool:
    return bool(_NEGOTIATED.fullmatch(row.get("BOARDID") or ""))


def is_for_bonds(row: Values) -> bool:
    return bool(re.fullmatch(r"[TE]Q(O[A-Z]|CB|IR|IU|IY|RD|UD)", row.get("BOARDID") or ""))


def trading_currency(row: Values) -> str:
    return currency(row.get("CURRENCYID")) or _CURRENCIES.get(row.get("BOARDID") or "", "RUB")
