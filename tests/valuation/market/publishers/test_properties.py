"""However a publisher's file is damaged, reading it ends in rows or in a refusal."""

import contextlib
import datetime as dt
import json
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from navsite.tables.sheets import Document
from navsite.text import Refusal
from tests.valuation.market.publishers.replies import BOND_ISIN, daily_rates, iss, key_rates, schedule, session, traded
from valuation.market.publishers import read_published, terms
from valuation.market.publishers.iss import read_blocks
from valuation.market.publishers.known import Known, Listed

DAY = dt.date(2026, 3, 31)
KNOWN = Known(DAY, [Listed("AAA", "", "", "RUB"), Listed("BOND", "", BOND_ISIN, "RUB", Decimal(1000))])
REPLIES = [
    iss(history=[traded(DAY)], history_cursor=[{"INDEX": 0, "TOTAL": 9}]),
    iss(secstats=[session()], dataversion=[{"seqnum": 20260331190000}]),
    iss(marketdata=[session(SYSTIME=f"{DAY} 18:30:00", BID=1)], securities=[{"SECID": "AAA", "BOARDID": "TQBR"}]),
    iss(dividends=[{"secid": "AAA", "registryclosedate": str(DAY), "value": 1, "currencyid": "RUB"}]),
    schedule(offers=[{"offerdate": "2026-07-06", "value": 1000}], securities=[{"isin": BOND_ISIN, "LISTLEVEL": 1}]),
]
TEXTS = [
    daily_rates(DAY),
    key_rates(DAY),
    b'<calendar year="2012"><holiday id="1" title="x"/><day d="01.02" t="1" h="1"/></calendar>',
    b'Date,"1 Mo","1 Yr","2 Yr"\n03/31/2026,1.5,2,3\n',
    b"Effective Date,Rate Type,Rate (%)\n03/31/2026,SOFR,4.3\n",
]
ODD = st.sampled_from([None, "", 0, -1, "1e99", "NaN", "x", "0001-01-01", "9999-12-31", [], {"a": 1}, True])
SEEDED = settings(max_examples=300, derandomize=True, deadline=None)


def read(content):
    document = Document("reply", content)
    with contextlib.suppress(Refusal):
        for extract in read_published(document, KNOWN) or ():
            assert all(number > 0 and row for number, row in extract.rows)
    with contextlib.suppress(Refusal):
        assert terms.issue(BOND_ISIN, [read_blocks(document)]).terms["isin"] == BOND_ISIN


@SEEDED
@given(st.sampled_from(REPLIES), st.data())
def test_odd_values_and_missing_columns(reply, data):
    blocks = json.loads(reply)
    block = blocks[data.draw(st.sampled_from(sorted(blocks)))]
    at = data.draw(st.integers(0, len(block["columns"]) - 1))
    if data.draw(st.booleans()):
        block["data"][-1][at] = data.draw(ODD)
    else:
        block["columns"][at] = "renamed"
    read(json.dumps(blocks).encode())


@SEEDED
@given(st.sampled_from(TEXTS), st.integers(0, 300), st.integers(0, 12), st.text('09.,/"<>x\n', max_size=3))
def test_damaged_text(text, at, length, junk):
    at %= len(text)
    read(text[:at] + junk.encode() + text[at + length :])
