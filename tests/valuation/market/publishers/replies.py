"""Invented replies in the publishers' shapes."""

import json

BOND_ISIN = "RU000A0ZZZZ2"


def iss(**blocks):
    """Compact JSON from lists of rows; `history_cursor` stands for `history.cursor`."""
    content = {
        name.replace("_cursor", ".cursor"): {
            "columns": (columns := list(dict.fromkeys(column for row in rows for column in row))),
            "data": [[row.get(column) for column in columns] for row in rows],
        }
        for name, rows in blocks.items()
    }
    return json.dumps(content, ensure_ascii=False).encode()


def traded(day, secid="AAA", board="TQBR", **figures):
    row = {"BOARDID": board, "TRADEDATE": str(day), "SECID": secid, "NUMTRADES": 12, "VOLUME": 100, "VALUE": 10100}
    return row | {"LOW": 100, "HIGH": 102, "LEGALCLOSEPRICE": 101.5, "WAPRICE": 101} | figures


def session(secid="AAA", **figures):
    row = {"SECID": secid, "BOARDID": "TQBR", "TRADINGSESSION": "1", "TIME": "18:49:55", "NUMTRADES": 11}
    return row | {"LASTBID": 101.4, "LASTOFFER": 101.6, "LCLOSEPRICE": 101.5, "WAPRICE": 100.9} | figures


def schedule(coupons=(("2026-07-01", 50, 10), ("2027-01-01", None, None)), redemptions=(("2027-01-01", 1000),), **more):
    bond = {"isin": BOND_ISIN, "secid": BOND_ISIN, "initialfacevalue": 1000, "faceunit": "SUR"}
    starts = ["2026-01-01", *(day for day, _, _ in coupons)]
    return iss(
        amortizations=[bond | {"amortdate": day, "value": value, "valueprc": value / 10} for day, value in redemptions],
        coupons=[
            bond | {"coupondate": day, "startdate": start, "value": value, "valueprc": rate}
            for start, (day, value, rate) in zip(starts, coupons, strict=False)
        ],
        offers=[bond | offer for offer in more.pop("offers", ())],
        **more,
    )


def daily_rates(day, value="80,5"):
    rate = f"<CharCode>USD</CharCode><Nominal>1</Nominal><Name>Доллар США</Name><Value>{value}</Value>"
    content = f'<ValCurs Date="{day:%d.%m.%Y}"><Valute ID="R01235">{rate}</Valute></ValCurs>'
    return f'<?xml version="1.0" encoding="windows-1251"?>{content}'.encode("cp1251")


def soap(body):
    return (
        f'<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>{body}</s:Body></s:Envelope>'.encode()
    )


def key_rates(*days):
    rows = "".join(f"<KR><DT>{day}T00:00:00+03:00</DT><Rate>16.00</Rate></KR>" for day in days)
    return soap(f"<KeyRateXMLResponse><KeyRate>{rows}</KeyRate></KeyRateXMLResponse>")
