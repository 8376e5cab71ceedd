"""The US Treasury's par yield curve, and the New York Fed's reference rates such as SOFR."""

import datetime as dt
import re
from collections.abc import Iterator
from decimal import Decimal

from navsite.money import round_to
from navsite.tables.extracts import Extract
from navsite.tables.grid import Sheet
from navsite.tables.problems import refusal_at
from navsite.tables.sheets import Document
from navsite.text import Message
from valuation.market.publishers.known import Known
from valuation.market.publishers.rate_sheets import UNPUBLISHED, with_rates

_TERM = re.compile(r"([0-9]{1,2}(?:\.[0-9])?) (mo|month|yr)")
_NO_RATE = ("", "N/A", "NA")


def read(document: Document, known: Known) -> list[Extract] | None:
    extracts = []
    for sheet in document.sheets:
        header = [cell.strip().lower() for cell in sheet.top[0][1]]
        if {"effective date", "rate type", "rate (%)"} <= set(header):
            extracts.append(_reference_rates(sheet, header))
        elif "date" in header and sum(bool(_TERM.fullmatch(cell)) for cell in header) > 2:
            extracts.append(_par_yields(sheet, header))
    return with_rates(extracts)


def _rows(sheet: Sheet, header: list[str]) -> Iterator[tuple[int, dict[str, str]]]:
    for number, cells in sheet.rows():
        if number <= sheet.top[0][0] or not any(map(str.strip, cells)):
            continue
        if sheet.separator and len(cells) != len(header):
            raise refusal_at(sheet.place.at(number), Message("The row does not match the header, or is cut short."))
        yield number, dict(zip(header, [*map(str.strip, cells), *[""] * len(header)], strict=False))


def _day(sheet: Sheet, number: int, text: str) -> dt.date:
    """Both publishers write the month first."""
    for form in ("%m/%d/%Y", "%m/%d/%y", "%Y-%m-%d"):
        try:
            return dt.datetime.strptime(text, form).date()  # noqa: DTZ007
        except ValueError:
            continue
    cause = Message("“{text}” is not a date as this publisher writes it: month/day/year.", text=text[:40])
    raise refusal_at(sheet.place.at(number), cause)


def _par_yields(sheet: Sheet, header: list[str]) -> Extract:
    terms = {
        term[0]: Decimal(term[1]) / (1 if term[2] == "yr" else 12) for term in map(_TERM.fullmatch, header) if term
    }
    extract = Extract(sheet.place, "curve_points")
    for number, row in _rows(sheet, header):
        common = {"date": _day(sheet, number, row["date"]), "currency": "USD", "country": "US"}
        for label, years in terms.items():
            if row[label] in _NO_RATE:
                extract.skipped[UNPUBLISHED] += 1
            else:
                extract.rows.append((number, common | {"years": round_to(years, 8).normalize(), "rate": row[label]}))
    return extract


def _reference_rates(sheet: Sheet, header: list[str]) -> Extract:
    extract = Extract(sheet.place, "indices")
    for number, row in _rows(sheet, header):
        if row["rate (%)"] in _NO_RATE:
            extract.skipped[UNPUBLISHED] += 1
        else:
            day = _day(sheet, number, row["effective date"])
            extract.rows.append((number, {"date": day, "code": row["rate type"], "yield": row["rate (%)"]}))
    return extract
