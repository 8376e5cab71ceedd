"""The Bank of Russia's official exchange rates."""

from navsite.tables.extracts import Extract
from navsite.tables.sheets import Document
from navsite.text import Refusal
from valuation.market.publishers.known import Known

#: One currency's rates over a period name it only by the Bank's own code.
_CODES = """
    R01010=AUD R01020A=AZN R01030=DZD R01035=GBP R01060=AMD R01080=BHD R01090B=BYN R01100=BGN R01105=BOB
    R01115=BRL R01135=HUF R01150=VND R01200=HKD R01210=GEL R01215=DKK R01230=AED R01235=USD R01239=EUR
    R01240=EGP R01270=INR R01280=IDR R01300=IRR R01335=KZT R01350=CAD R01355=QAR R01370=KGS R01375=CNY
    R01395=CUP R01500=MDL R01503=MNT R01520=NGN R01530=NZD R01535=NOK R01540=OMR R01565=PLN R01580=SAR
    R01585F=RON R01589=XDR R01625=SGD R01670=TJS R01675=THB R01685=BDT R01700J=TRY R01710A=TMT R01717=UZS
    R01720=UAH R01760=CZK R01770=SEK R01775=CHF R01800=ETB R01805F=RSD R01810=ZAR R01815=KRW R01820=JPY
    R02005=MMK
"""
_CURRENCIES = dict(pair.split("=") for pair in _CODES.split())


def read(document: Document, known: Known) -> list[Extract] | None:
    root = document.xml
    if root is None or root.tag != "ValCurs":
        return None
    if not len(root) and (error := (root.text or "").strip()):
        raise Refusal("This is the Bank of Russia's error message, not rates: “{error}”.", error=error[:200])
    extract = Extract(document.place, "fx_rates")
    for number, rate in enumerate((rate for rate in root if rate.tag in ("Valute", "Record")), 1):
        currency = (
            rate.findtext("CharCode") if rate.tag == "Valute" else _currency(rate.get("Id") or root.get("ID") or "")
        )
        values = {"currency": currency, "rate": rate.findtext("Value"), "nominal": _nominal(rate.findtext("Nominal"))}
        extract.rows.append((number, {"date": rate.get("Date") or root.get("Date"), "base": "RUB", **values}))
    if not extract.rows:
        raise Refusal("This reply of the Bank of Russia has no rates.")
    return [extract]


def _nominal(text: str | None) -> str:
    """A blank would be taken for 1."""
    if not (text and text.strip()):
        raise Refusal("A rate in this reply of the Bank of Russia has no nominal.")
    return text


def _currency(code: str) -> str:
    if code.strip() not in _CURRENCIES:
        raise Refusal("The Bank's currency code “{code}” is not known here. Load the daily rates.", code=code[:20])
    return _CURRENCIES[code.strip()]
