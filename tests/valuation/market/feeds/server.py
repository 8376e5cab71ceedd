"""A loopback stand-in for the exchange and the Bank, which can misbehave."""

import datetime as dt
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.valuation.market.publishers.replies import daily_rates, iss, key_rates, session, traded

TODAY = dt.date(2026, 3, 31)
PAGE = 2


def curve(day):
    names = ["B1", "B2", "B3", "T1", *(f"G{number}" for number in range(1, 10))]
    return iss(params=[{"tradedate": str(day), "tradetime": "18:50:00", **dict.fromkeys(names, 1)}])


def paged(rows, query, cursor=True):
    start = int(query["start"])
    position = {"history_cursor": [{"INDEX": start, "TOTAL": len(rows), "PAGESIZE": PAGE}]} if cursor else {}
    return iss(history=rows[start : start + PAGE], **position)


def shares(day):
    return [traded(day, code) for code in ("AA", "AAA", "BBB", "CCC", "ZZZ")]


def _key_rates(query):
    return key_rates(*re.findall(r"(\d{4}-\d\d-\d\d)T", query["body"]))


#: By the end of the path. Bonds come with no cursor.
HONEST = {
    "/history/engines/stock/markets/shares/securities.json": lambda query: paged(shares(query["date"]), query),
    "/history/engines/stock/markets/bonds/securities.json": lambda query: paged(
        [traded(query["date"], "BOND", "TQCB")], query, cursor=False
    ),
    "/ndm/securities.json": lambda query: paged([traded(query["date"], "AAA", "PSEQ", NUMTRADES=2)], query),
    "/index/securities/IMOEX.json": lambda query: paged([traded(query["till"], "IMOEX", "SNDX", CLOSE=2800)], query),
    "/securities.json": lambda query: iss(dataversion=[{"seqnum": f"{TODAY:%Y%m%d}190500"}]),
    "/shares/secstats.json": lambda query: iss(secstats=[session()]),
    "/bonds/secstats.json": lambda query: iss(secstats=[session("BOND", BOARDID="TQCB")]),
    "/zcyc.json": lambda query: curve(query["date"]),
    "/XML_daily.asp": lambda query: daily_rates(dt.date(*map(int, reversed(query["date_req"].split("/"))))),
    "/DailyInfo.asmx": _key_rates,
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        query = dict(parse_qsl(url.query), body=self.rfile.read(int(self.headers["Content-Length"] or 0)).decode())
        self.server.asked.append((url.path, query))
        if self.server.faults:
            self.server.faults.pop(0)(self)
            return
        routes = (*self.server.routes.items(), *HONEST.items())
        route = next((route for end, route in routes if url.path.endswith(end)), None)
        self.answer(route(query) if callable(route) else route or b"", 200 if route else 404)

    do_POST = do_GET

    def answer(self, content, status=200, **headers):
        self.send_response(status)
        for name, value in ({"Content_Length": len(content)} | headers).items():
            self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *arguments):
        pass


class Publishers(ThreadingHTTPServer):
    """`routes` override the honest replies; each of `faults` takes over one request."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.routes, self.faults, self.asked, self.stopping = {}, [], [], threading.Event()
        self.address = f"http://127.0.0.1:{self.server_port}"

    def handle_error(self, request, client_address):
        """A client that has given up is expected."""
