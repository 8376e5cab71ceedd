"""The exchange's trading history: of securities, as quotes, and of indices."""

import re
from typing import Any

from navsite.tables.extracts import Extract
from navsite.tables.problems import Place
from navsite.text import N_, Refusal
from valuation.market.publishers import boards
from valuation.market.publishers.iss import Block, Values
from valuation.market.publishers.known import Known, Listed

UNKNOWN_SECURITY = N_("a security that is not in the books")
OTHER_BOARD = N_("not the main board")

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
_INDEX_BOARDS = ("SNDX", "RTSI", "MMIX", "INAV", "INPF", "SDII")


def read(place: Place, blocks: dict[str, Block], known: Known) -> list[Extract]:
    block = blocks["history"]
    if lacking := {"BOARDID", "SECID", "TRADEDATE"} - block.columns:
        raise Refusal("The exchange's history lacks the columns {columns}.", columns=", ".join(sorted(lacking)))
    if "CAPITALIZATION" in block.columns or all(row.get("BOARDID") in _INDEX_BOARDS for _, row in block.rows):
        return [_indices(place, block)]
    return [*_quotes(place, block, known), _trading_days(place, block)]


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


def _trading_days(place: Place, block: Block) -> Extract:
    days = {row.get("TRADEDATE"): number for number, row in reversed(block.rows) if boards.is_main(row)}
    return Extract(
        place, "venue_days", [(number, {"venue": boards.VENUE, "date": day}) for day, number in days.items()]
    )


def _quotes(place: Place, block: Block, known: Known) -> list[Extract]:
    """The quote is that of the main board in the security's currency, or else of the one in roubles."""
    main, in_roubles = Extract(place, "quotes"), Extract(place, "quotes", fills_gaps=True)
    negotiated = Extract(place, "quotes", parts="board")
    for number, row in block.rows:
        security, currency = known.security(row.get("SECID"), row.get("ISIN")), boards.trading_currency(row)
        if security is None:
            main.skipped[UNKNOWN_SECURITY] += 1
        elif row.get("TRADINGSESSION") not in _WHOLE_DAY:
            main.skipped[N_("one session, not the whole day")] += 1
        elif boards.is_main(row) and currency in (security.currency, "RUB"):
            own = currency == security.currency
            quote = _key(row, security) | _figures(row, block) | {"currency": None if own else currency}
            (main if own else in_roubles).rows.append((number, quote))
        elif boards.is_negotiated(row) and currency == security.currency:
            deals = {f"negotiated_{name}": row.get(column) for name, column in _TURNOVER.items()}
            negotiated.rows.append((number, _key(row, security) | deals | {"board": row["BOARDID"]}))
        else:
            main.skipped[OTHER_BOARD] += 1
    # Where two main boards overlap, as when trading moves to a new one, the later row wins: make that the busier.
    for extract in (main, in_roubles):
        extract.rows.sort(key=lambda row: (row[1].get("trades") or "").partition(".")[0].zfill(12))
    return [main, *(extract for extract in (in_roubles, negotiated) if extract.rows)]


def _key(row: Values, security: Listed) -> dict[str, Any]:
    return {"date": row.get("TRADEDATE"), "security": security.code, "venue": boards.VENUE}


def _figures(row: Values, block: Block) -> dict[str, Any]:
    figures = {name: row.get(column) for name, column in _TURNOVER.items() if column in block.columns}
    for name, columns in _PRICES.items():
        if block.columns.intersection(columns):
            figures[name] = next(filter(None, (unless_zero(row.get(column)) for column in columns)), None)
    return figures
