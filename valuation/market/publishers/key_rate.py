"""The Bank of Russia's key rate, as its web service gives it: a row for each working day."""

from navsite.tables.extracts import Extract
from navsite.tables.sheets import Document
from navsite.text import Refusal
from valuation.market.publishers.known import Known


def read(document: Document, known: Known) -> list[Extract] | None:
    root = document.xml
    if root is None or root.tag not in ("Envelope", "KeyRate"):
        return None
    if (fault := root.find(".//Fault")) is not None:
        error = " ".join((fault.findtext("faultstring") or "".join(fault.itertext())).split())
        raise Refusal("This is the Bank of Russia's error message, not rates: “{error}”.", error=error[:200])
    if not any(element.tag.startswith("KeyRate") for element in root.iter()):
        return None
    rows = [{"date": (row.findtext("DT") or "").strip()[:10], "rate": row.findtext("Rate")} for row in root.iter("KR")]
    if not rows:
        raise Refusal("This reply of the Bank of Russia has no rates.")
    return [Extract(document.place, "key_rate", list(enumerate(rows, 1)))]
