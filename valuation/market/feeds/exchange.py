"""The requests to Moscow Exchange's ISS."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any
from urllib.parse import quote

from funds.ledger.securities import SecurityKind
from navsite.tables.sheets import Document
from navsite.text import Refusal
from valuation.market.feeds.client import Client
from valuation.market.feeds.tasks import Fetched, NotGiven, Task, check_days
from valuation.market.publishers import terms
from valuation.market.publishers.boards import VENUE
from valuation.market.publishers.closing import data_day, is_later_session
from valuation.market.publishers.exchange import has_rows
from valuation.market.publishers.iss import Block, cursor, day_of, read_blocks

_MARKETS = ("shares", "bonds")
_NEGOTIATED = "ndm"
_MOST_PAGES = 1000

Reply = tuple[Document, dict[str, Block]]


def _ask(client: Client, name: str, path: str, block: str, parameters: Mapping[str, Any]) -> Reply:
    document = client.get(f"{name}.json", f"{path}.json", {"iss.meta": "off", **parameters})
    blocks = read_blocks(document)
    if block == "dividends" and block not in blocks and "description" in blocks:
        raise NotGiven("The exchange does not give dividends. Enter them by hand.")
    if block not in blocks:
        raise Refusal("The reply is not the exchange's “{block}”: {start}", block=block, start=_start(document))
    return document, blocks


def _start(document: Document) -> str:
    return "".join(filter(str.isprintable, document.head[:80]))


def _pages(client: Client, name: str, path: str, parameters: Mapping[str, Any]) -> Iterator[Reply]:
    """History's pages that hold rows: as far as its cursor says or, without one, up to an empty page."""
    start, previous, total = 0, None, None
    for _ in range(_MOST_PAGES):
        document, blocks = _ask(client, f"{name}_{start}", path, "history", {**parameters, "start": start})
        rows, page = blocks["history"].rows, cursor(blocks, "history")
        total = page[1] if page and total is None else total
        if rows == previous or (page and page != (start, total)) or (not rows and start < (total or 0)):
            raise Refusal("The exchange's pages do not follow one another at row {row:n}.", row=start + 1)
        if rows:
            yield document, blocks
        start, previous = start + len(rows), rows
        if not rows or (total is not None and start >= total):
            return
    raise Refusal("The exchange's reply has more than {limit:n} pages.", limit=_MOST_PAGES)


def _dated(task: Task, replies: list[Reply], block: str) -> Fetched:
    returned = {row.get("TRADEDATE") for _, blocks in replies for _, row in blocks[block].rows}
    return Fetched(
        [document for document, blocks in replies if blocks[block].rows], check_days(task, map(day_of, returned))
    )


def _check_both_markets(task: Task, present: list[bool]) -> None:
    """A day that counted as loaded with one market missing would make that market's securities look untraded."""
    if any(present) and not all(present) and task.expected:
        raise Refusal("The exchange has published only a part of {day:date} so far.", day=task.last)


def history(client: Client, task: Task) -> Fetched:
    def market(name: str, **parameters: Any) -> list[Reply]:
        path = f"/history/engines/stock/markets/{name}/securities"
        return list(_pages(client, f"history_{name}_{task.last}", path, {"date": task.last, **parameters}))

    markets = [market(name) for name in _MARKETS]
    _check_both_markets(task, [bool(pages) for pages in markets])
    negotiated = market(_NEGOTIATED, numtrades=1) if any(markets) else []
    fetched = _dated(task, [reply for pages in (*markets, negotiated) for reply in pages], "history")
    if all(map(_is_its_own_day, markets)):  # every page is in, which the pages alone may not show
        fetched.documents.append(Document("venue_days.csv", f"venue,date\n{VENUE},{task.last}\n".encode()))
    return fetched


def _is_its_own_day(pages: list[Reply]) -> bool:
    rows = (row for _, blocks in pages for _, row in blocks["history"].rows)
    return any(row.get("TRADE_SESSION_DATE") in (None, row.get("TRADEDATE")) for row in rows)


def indices(client: Client, task: Task) -> Fetched:
    path = f"/history/engines/stock/markets/index/securities/{task.subject}"
    pages = _pages(client, f"history_{task.subject}_{task.last}", path, {"from": task.first, "till": task.last})
    return _dated(task, list(pages), "history")


def curve(client: Client, task: Task) -> Fetched:
    reply = _ask(
        client, f"zcyc_{task.last}", "/engines/stock/zcyc", "params", {"date": task.last, "iss.only": "params"}
    )
    return _dated(task, [reply], "params")


def closing(client: Client, task: Task) -> Fetched:
    """The statistics are always those of the latest session and name no date, so the market is asked for its own."""
    replies = []
    for market in _MARKETS:
        path = f"/engines/stock/markets/{market}"
        _, version = _ask(client, f"version_{market}", f"{path}/securities", "dataversion", {"iss.only": "dataversion"})
        if (day := data_day(version)) is None:
            raise Refusal("The exchange did not say which day its statistics are for.")
        if (day < task.last or is_later_session(version)) and not task.expected:
            return Fetched([], None)
        check_days(task, [day])
        replies.append(_ask(client, f"secstats_{market}_{day}", f"{path}/secstats", "secstats", {"tradingsession": 1}))
    documents = [document for document, blocks in replies if has_rows(blocks)]
    _check_both_markets(task, [has_rows(blocks) for _, blocks in replies])
    return Fetched(documents, task.last if documents else None)


def _about(client: Client, name: str, topic: str, block: str) -> Reply:
    parameters = {"limit": "unlimited"} if topic == "bondization" else {}
    return _ask(client, f"{topic}_{name}", f"/securities/{quote(name, safe='')}/{topic}", block, parameters)


def _if_any(reply: Reply) -> Fetched:
    return Fetched([reply[0]] if has_rows(reply[1]) else [], None)


def schedule(client: Client, task: Task) -> Fetched:
    return _if_any(_about(client, task.subject, "bondization", "coupons"))


def dividends(client: Client, task: Task) -> Fetched:
    return _if_any(_about(client, task.subject, "dividends", "dividends"))


def security(client: Client, isin: str) -> list[Document]:
    """The search's reply, which names the issuer, and a bond's schedule; and the description, if it can be had."""
    search, blocks = _ask(client, f"search_{isin}", "/securities", "securities", {"q": isin})
    listed = terms.listing(isin, [blocks])
    ticker, kind, found = listed["SECID"] or "", terms.kind_of(listed), [search]
    with suppress(Refusal):
        found.append(_ask(client, f"description_{isin}", f"/securities/{quote(ticker, safe='')}", "description", {})[0])
    if kind is SecurityKind.BOND:
        found.append(_about(client, ticker, "bondization", "coupons")[0])
    return found
