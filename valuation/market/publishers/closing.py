"""The closing bid and offer, which history lacks: from the session's statistics, or a snapshot of the market."""

import datetime as dt
import re
from collections import Counter, defaultdict
from functools import cache
from typing import Any

from navsite.tables.extracts import Extract
from navsite.tables.problems import Place
from navsite.text import N_, Message, Refusal
from valuation.market.publishers import boards
from valuation.market.publishers.bond_days import BondDays
from valuation.market.publishers.coverage import board_days
from valuation.market.publishers.history import LATER_SESSION, OTHER_BOARD, board_of, gives_quote, unless_zero
from valuation.market.publishers.iss import Block, Values, day_of, number_of, rows_of
from valuation.market.publishers.known import Known, Listed

#: Moscow time. Continuous trading ends at 18:40 and the main session at 18:50; public data lag by 15 minutes.
LAST_HOUR, CLOSING, CLOSED = "18:00:00", "18:39:00", "19:05:00"

_MAIN_SESSION = (None, "1")
_OTHER_SESSION = N_("not the main session")
_TOO_EARLY = N_("taken long before the close")
_TURNOVER = {"trades": "NUMTRADES", "volume": "VOLTODAY", "value": "VALTODAY"}
_PRICES = {"low": "LOW", "high": "HIGH", "close": "LCLOSEPRICE", "waprice": "WAPRICE", "market_price2": "MARKETPRICE2"}

Dated = list[tuple[int, dt.date, Values]]


class _Quotes:
    """Rows sorted into extracts. The day's results stand only until history brings its own."""

    def __init__(self, place: Place, known: Known) -> None:
        self.place, self.known = place, known
        self.first = Extract(place, "quotes")
        self._rows: dict[tuple[str, ...], list[tuple[int, Any]]] = defaultdict(list)

    def ours(self, rows: Dated) -> list[tuple[int, dt.date, Values, Listed]]:
        """The busiest board first."""
        found = []
        for number, day, row in rows:
            security = self.known.find(row.get("SECID"), row.get("ISIN"), day)
            if isinstance(security, str):
                self.first.skipped[security] += 1
            elif not gives_quote(row, security):
                self.first.skipped[OTHER_BOARD] += 1
            elif row.get("TRADINGSESSION") not in _MAIN_SESSION:
                self.first.skipped[_OTHER_SESSION] += 1
            else:
                found.append((number, day, row, security))
        return sorted(found, key=lambda each: _activity(*each[2:]), reverse=True)

    def add(self, number: int, day: dt.date, row: Values, security: Listed, figures: dict[str, Any]) -> None:
        key = {"date": day, "security": security.code, "venue": boards.VENUE}
        self._rows[tuple(figures)].append((number, key | figures | board_of(row, security)))

    def extracts(self) -> list[Extract]:
        found = [
            Extract(self.place, "quotes", rows, estimated=tuple(sorted(rows[0][1].keys() - {"bid", "offer"})))
            for rows in self._rows.values()
        ]
        if found:
            found[0].skipped, found[0].notes = self.first.skipped, self.first.notes
        return found or [self.first]


def _activity(row: Values, security: Listed) -> tuple[Any, bool]:
    return number_of(row.get("NUMTRADES")) or 0, boards.trading_currency(row) == security.currency


def _spread(row: Values, bid: str, offer: str) -> dict[str, Any]:
    """Nothing if both are blank, so that a captured pair stays."""
    pair = {"bid": unless_zero(row.get(bid)), "offer": unless_zero(row.get(offer))}
    return pair if any(pair.values()) else {}


def _results(row: Values) -> dict[str, Any]:
    prices = {name: unless_zero(row.get(column)) for name, column in _PRICES.items()}
    return {name: row.get(column) for name, column in _TURNOVER.items()} | prices


def data_day(blocks: dict[str, Block]) -> dt.date | None:
    """The trading day that a reply's `dataversion` names, if it does."""
    for _, row in rows_of(blocks, "dataversion"):
        stamp = re.fullmatch(r"(20\d\d)(\d\d)(\d\d)\d{6}", row.get("SEQNUM") or "")
        if text := row.get("TRADE_DATE") or (stamp and "-".join(stamp.groups())):
            return day_of(text)
    return None


def is_later_session(blocks: dict[str, Block]) -> bool:
    """Whether the reply is of a weekend's or a holiday's session, whose trades count in the next trading day."""
    sessions = (row.get("TRADE_SESSION_DATE") for _, row in rows_of(blocks, "dataversion"))
    day = data_day(blocks)
    return any(session and day and day_of(session) > day for session in sessions)


def _at_weekend(blocks: dict[str, Block], rows: Dated, known: Known) -> bool:
    """The same, of a reply that does not say."""
    stated = any(row.get("TRADE_SESSION_DATE") for _, row in rows_of(blocks, "dataversion"))
    return bool(rows) and not stated and all(known.is_weekend_session(day) for _, day, _ in rows)


def _passed_over(place: Place, rows: int) -> list[Extract]:
    return [Extract(place, "quotes", skipped=Counter({LATER_SESSION: rows}))]


def _covered(place: Place, rows: Dated) -> list[Extract]:
    main = [each for each in rows if each[2].get("TRADINGSESSION") in _MAIN_SESSION]
    return [board_days(place, main, whole=True)] if main else []


def _statistics_day(place: Place, blocks: dict[str, Block]) -> dt.date:
    named = re.findall(r"\d{4}-\d\d-\d\d|\d\d\.\d\d\.\d{4}", place.file)
    if day := data_day(blocks) or (day_of(named[-1]) if named else None):
        return day
    raise Refusal("The session's statistics name no date. Put it in the file's name, as in secstats_2026-03-31.json.")


def read_statistics(place: Place, blocks: dict[str, Block], known: Known) -> list[Extract]:
    quotes, rows = _Quotes(place, known), blocks["secstats"].rows
    if is_later_session(blocks):
        return _passed_over(place, len(rows))
    main = [row for _, row in rows if row.get("TRADINGSESSION") in _MAIN_SESSION]
    if not main:
        quotes.first.notes.append(
            Message(
                "The file holds no main session, and only its bid and offer close the day. Ask with tradingsession=1."
            )
        )
    elif not any(row.get("LCLOSEPRICE") or (row.get("TIME") or "").zfill(8) >= CLOSING for row in main):
        raise Refusal("These statistics were taken before the main session closed, so they hold no closing prices.")
    named = cache(lambda: _statistics_day(place, blocks) if main else known.today)
    dated = [(number, day_of(row["TRADEDATE"]) if row.get("TRADEDATE") else named(), row) for number, row in rows]
    if main and _at_weekend(blocks, dated, known):
        return _passed_over(place, len(rows))
    for number, day, row, security in quotes.ours(dated):
        quotes.add(number, day, row, security, _results(row) | _spread(row, "LASTBID", "LASTOFFER"))
    return [*quotes.extracts(), *_covered(place, dated)]


def _time(row: Values) -> str:
    return (row["SYSTIME"] or "")[11:].zfill(8)


def _bond_days(place: Place, rows: list[tuple[int, dt.date, Values, Listed]]) -> list[Extract]:
    """A snapshot's accrued coupon is for its settlement date."""
    bonds = BondDays(place)
    for number, day, row, security in (each for each in rows if "ACCRUEDINT" in each[2]):
        if row.get("SETTLEDATE"):
            figures = row["ACCRUEDINT"], row.get("FACEVALUEONSETTLEDATE")
            bonds.add(number, row, security, day_of(row["SETTLEDATE"]), *figures, converted_on=day)
        bonds.add(number, row, security, day, None, row.get("FACEVALUE"))
    return bonds.extracts(provisional=True)


def read_snapshot(place: Place, blocks: dict[str, Block], known: Known) -> list[Extract]:
    """After the close: the day's results. In the last hour: the bid and offer, where the day has none yet."""
    if "SYSTIME" not in blocks["marketdata"].columns:
        raise Refusal("The market snapshot lacks the column SYSTIME, so its date is not known.")
    terms = {(row.get("SECID"), row.get("BOARDID")): row for _, row in rows_of(blocks, "securities")}
    rows = [(at, terms.get((row.get("SECID"), row.get("BOARDID")), {}) | row) for at, row in blocks["marketdata"].rows]
    if is_later_session(blocks):
        return _passed_over(place, len(rows))
    quotes, with_spread, stated = _Quotes(place, known), cache(known.with_spread), data_day(blocks) or dt.date.max
    dated = [(number, min(day_of(row.get("SYSTIME")), stated), row) for number, row in rows]
    if _at_weekend(blocks, dated, known):
        return _passed_over(place, len(rows))
    early, bare, ours, taken = "", False, quotes.ours(dated), set()
    for number, day, row, security in ours:
        if (time := _time(row)) >= CLOSED:
            spread = _spread(row, "LASTBID", "LASTOFFER")
            quotes.add(number, day, row, security, _results(row) | spread)
            bare = bare or not spread
        elif time < LAST_HOUR:
            quotes.first.skipped[_TOO_EARLY] += 1
        elif security.code in with_spread(day):
            quotes.first.skipped[N_("the day already has a bid or an offer")] += 1
        elif security.code in taken:
            quotes.first.skipped[OTHER_BOARD] += 1
        elif spread := _spread(row, "BID", "OFFER"):
            quotes.add(number, day, row, security, spread)
            taken.add(security.code)
            early = max(early, time[:5])
        else:
            quotes.first.skipped[N_("no bid or offer")] += 1
    if early:
        note = Message(
            "The snapshot was taken at {time}, before the close. Only its bid and offer are loaded; "
            "the session's statistics (secstats) replace them with the closing ones.",
            time=early,
        )
        quotes.first.notes.append(note)
    if bare:
        note = Message("After the close a snapshot has no bid or offer. Load the session's statistics (secstats) too.")
        quotes.first.notes.append(note)
    closed = [each for each in dated if _time(each[2]) >= CLOSED]
    return [*quotes.extracts(), *_covered(place, closed), *_bond_days(place, ours)]
