"""The exchange's trading history: of securities, as quotes, and of indices."""

import datetime as dt
import re
from functools import cache
from typing import Any

from navsite.tables.extracts import Extract
from navsite.tables.problems import Place
from navsite.text import N_, Refusal
from valuation.market.publishers import boards
from valuation.market.publishers.bond_days import BondDays
from valuation.market.publishers.coverage import board_days
from valuation.market.publishers.iss import Block, Values, cursor, day_of
from valuation.market.publishers.known import NOT_OURS, Known, Listed

UNKNOWN_SECURITY = NOT_OURS
OTHER_BOARD = N_("not the main board")
LATER_SESSION = N_("a weekend or holiday session, which belongs to a later trading day")

_TURNOVER = {"trades": "NUMTRADES", "volume": "VOLUME", "value": "VALUE"}
#: Each price, from the first of these columns that has it.
_PRICES = {
    "low": ("LOW",),
    "high": ("HIGH",),
    "close": ("LEGALCLOSEPRICE", "CLOSE"),
    "waprice": ("WAPRICE",),
    "market_price2": ("MARKETPRICE2",),
}
_WHOLE_DAY = (None, "3")
#: A reply of just this many rows, with no cursor, is most likely one page of several.
_PAGE = 100
_INDEX_BOARDS = ("SNDX", "RTSI", "MMIX", "INAV", "INPF", "SDII")


def read(place: Place, blocks: dict[str, Block], known: Known) -> list[Extract]:
    block = blocks["history"]
    if lacking := {"BOARDID", "SECID", "TRADEDATE"} - block.columns:
        raise Refusal("The exchange's history lacks the columns {columns}.", columns=", ".join(sorted(lacking)))
    if "CAPITALIZATION" in block.columns or all(row.get("BOARDID") in _INDEX_BOARDS for _, row in block.rows):
        return [_indices(place, block)]
    quotes, day_in = Extract(place, "quotes", estimated=("board", "published_as")), cache(_day)
    days = []
    for number, row in block.rows:
        day, session = day_in(row.get("TRADEDATE")), day_in(row.get("TRADE_SESSION_DATE"))
        if row.get("TRADINGSESSION") not in _WHOLE_DAY:
            quotes.skipped[N_("one session, not the whole day")] += 1
        elif day and (session > day if session else known.is_weekend_session(day)):
            quotes.skipped[LATER_SESSION] += 1
        else:
            days.append((number, day or known.today, row))
    return [*_quotes(quotes, block, days, known), _covered(place, blocks, days)]


def _day(text: str | None) -> dt.date | None:
    """A date that cannot be read is left for the table's checks, which name its row."""
    try:
        return day_of(text)
    except Refusal:
        return None


def unless_zero(value: str | None) -> str | None:
    """The exchange writes a missing price or yield as zero."""
    return None if value is None or re.fullmatch(r"0+([.,]0*)?", value) else value


def _indices(place: Place, block: Block) -> Extract:
    extract = Extract(place, "indices")
    for number, row in block.rows:
        figures = {name.lower(): unless_zero(row.get(name)) for name in ("CLOSE", "YIELD") if name in block.columns}
        if any(figures.values()):
            extract.rows.append((number, {"date": row.get("TRADEDATE"), "code": row.get("SECID"), **figures}))
        else:
            extract.skipped[N_("no value")] += 1
    return extract


def _covered(place: Place, blocks: dict[str, Block], rows: list[tuple[int, dt.date, Values]]) -> Extract:
    count, page = len(blocks["history"].rows), cursor(blocks, "history")
    dated = [(number, row.get("TRADEDATE"), row) for number, _, row in rows]
    if page is None or count >= page[1]:
        return board_days(place, dated, whole=page is not None or count != _PAGE)
    return board_days(place, dated, whole=False, page=(page[0] + 1, page[0] + count, page[1]))


def gives_quote(row: Values, security: Listed) -> bool:
    """A main board in the security's currency or in roubles. The import keeps the busiest of them."""
    return boards.is_main(row) and boards.trading_currency(row) in (security.currency, "RUB")


def board_of(row: Values, security: Listed) -> dict[str, Any]:
    currency = boards.trading_currency(row)
    named = {"board": row["BOARDID"], "published_as": (row.get("SECID") or "").upper() or None}
    return named | {"currency": None if currency == security.currency else currency}


def _quotes(main: Extract, block: Block, rows: list[tuple[int, dt.date, Values]], known: Known) -> list[Extract]:
    negotiated, bonds = Extract(main.place, "quotes", parts="board"), BondDays(main.place)
    for number, day, row in rows:
        security = known.find(row.get("SECID"), row.get("ISIN"), day)
        if isinstance(security, str):
            main.skipped[security] += 1
        elif gives_quote(row, security):
            main.rows.append((number, _key(row, security) | _figures(row, block) | board_of(row, security)))
            if "ACCINT" in row or ("FACEVALUE" in row and boards.is_for_bonds(row)):
                bonds.add(number, row, security, row.get("TRADEDATE"), row.get("ACCINT"), row.get("FACEVALUE"))
        elif boards.is_negotiated(row) and boards.trading_currency(row) == security.currency:
            deals = {f"negotiated_{name}": row.get(column) for name, column in _TURNOVER.items()}
            negotiated.rows.append((number, _key(row, security) | deals | {"board": row["BOARDID"]}))
        else:
            main.skipped[OTHER_BOARD] += 1
    return [main, *([negotiated] if negotiated.rows else []), *bonds.extracts()]


def _key(row: Values, security: Listed) -> dict[str, Any]:
    return {"date": row.get("TRADEDATE"), "security": security.code, "venue": boards.VENUE}


def _figures(row: Values, block: Block) -> dict[str, Any]:
    figures = {name: row.get(column) for name, column in _TURNOVER.items() if column in block.columns}
    for name, columns in _PRICES.items():
        if block.columns.intersection(columns):
            figures[name] = next(filter(None, (unless_zero(row.get(column)) for column in columns)), None)
    return figures
