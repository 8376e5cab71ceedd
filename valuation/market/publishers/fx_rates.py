"""The Bank of Russia's official exchange rates."""

from navsite.tables.extracts import Extract
from navsite.tables.sheets import Document
from navsite.text import Refusal
from valuation.market.publishers.known import Known


def read(document: Document, known: Known) -> list[Extract] | None:
    root = document.xml
    if root is None or root.tag != "ValCurs":
        return None
    if not len(root) and (error := (root.text or "").strip()):
        raise Refusal("This is the Bank of Russia's error message, not rates: “{error}”.", error=error[:200])
    extract = Extract(document.place, "fx_rates")
    for number, rate in enumerate(root.findall("Valute"), 1):
        values = {"currency": rate.findtext("CharCode"), "rate": rate.findtext("Value"), "base": "RUB"}
        extract.rows.append(
            (number, {"date": root.get("Date"), "nominal": _nominal(rate.findtext("Nominal")), **values})
        )
    if not extract.rows:
        raise Refusal("This reply of the Bank of Russia has no rates.")
    return [extract]


def _nominal(text: str | None) -> str:
    """A blank would be taken for 1."""
    if not (text and text.strip()):
        raise Refusal("A rate in this reply of the Bank of Russia has no nominal.")
    return text
