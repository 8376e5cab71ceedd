"""The Bank of Russia's workbooks of weighted-average rates: those for non-financial organisations, by term."""

import datetime as dt
import re

from navsite.tables.days import DayCells
from navsite.tables.extracts import Extract
from navsite.tables.grid import Sheet
from navsite.tables.habits import Habits
from navsite.tables.layout import Column, Kind
from navsite.tables.problems import refusal_at
from navsite.tables.sheets import Document
from navsite.tables.words import clean
from navsite.text import Message, Refusal
from valuation.market.publishers.known import Known
from valuation.market.publishers.rate_sheets import UNPUBLISHED, with_rates

_TITLE = "средневзвешенные процентные ставки"
_ORGANISATIONS = "нефинансов"
_CURRENCIES = {"руб": "RUB", "долл": "USD", "евро": "EUR", "юан": "CNY"}
#: The other columns are totals of these.
_TERMS = {
    "до 30 дней": (1, 30),
    "от 31 до 90 дней": (31, 90),
    "от 91 до 180 дней": (91, 180),
    "от 181 дня до 1 года": (181, 365),
    "от 1 года до 3 лет": (366, 1095),
    "свыше 3 лет": (1096, None),
}
_MONTHS = DayCells(Column("month", Kind.MONTH), [], Habits())


def read(document: Document, known: Known) -> list[Extract] | None:
    sheets = [sheet for sheet in document.sheets if _title(sheet).startswith(_TITLE)]
    return with_rates([_rates(sheet, known.today) for sheet in sheets])


def publication_date(month: dt.date, today: dt.date) -> dt.date:
    """The workbook names none: the 10th of the second month after, or the day it is loaded if that is earlier."""
    return min((month + dt.timedelta(days=65)).replace(day=10), today)


def _title(sheet: Sheet) -> str:
    return clean(" ".join(sheet.top[0][1])).lower()


def _rates(sheet: Sheet, today: dt.date) -> Extract:
    named = (
        code
        for text in (sheet.place.sheet.lower(), _title(sheet))
        for word, code in _CURRENCIES.items()
        if word in text
    )
    common = {"kind": "deposit" if "вклад" in _title(sheet) else "loan", "currency": next(named, None)}
    header, terms = _terms(sheet)
    extract = Extract(sheet.place, "bank_rates", estimated=("published_on",))
    for number, cells in sheet.rows():
        if number <= header or not any(map(str.strip, cells[1:])):
            continue
        try:
            month = dt.date.fromisoformat(_MONTHS.one(cells[0].rstrip("* "))).replace(day=1)
        except Refusal as refusal:
            raise refusal_at(sheet.place.at(number), refusal) from None
        dates = {"month": month, "published_on": publication_date(month, today)}
        for position, (days_from, days_to) in terms.items():
            rate = clean(cells[position]) if position < len(cells) else ""
            if re.fullmatch("[-–—…]?", rate):
                extract.skipped[UNPUBLISHED] += 1
            else:
                extract.rows.append(
                    (number, common | dates | {"days_from": days_from, "days_to": days_to, "rate": rate})
                )
    return extract


def _terms(sheet: Sheet) -> tuple[int, dict[int, tuple[int, int | None]]]:
    """The row of terms, and the organisations' column for each. Individuals come first under the same labels."""
    start = None
    for number, cells in sheet.top:
        labels = [clean(cell).lower() for cell in cells]
        columns = {
            days: position
            for position, label in reversed(list(enumerate(labels)))
            for term, days in _TERMS.items()
            if start is not None and position >= start and label.startswith(term)
        }
        if len(columns) == len(_TERMS):
            return number, {position: days for days, position in sorted(columns.items(), key=lambda item: item[1])}
        groups = [position for position, label in enumerate(labels) if _ORGANISATIONS in label]
        if groups and (groups[0] or "физическ" not in labels[0]):
            start = groups[0]
    raise refusal_at(sheet.place, Message("The rates for non-financial organisations by term were not found."))
