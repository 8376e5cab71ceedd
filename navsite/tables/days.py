"""Dates as people write them, to ISO form."""

import datetime as dt
import re
import unicodedata

from navsite.tables.grid import EXCEL_EPOCH
from navsite.tables.habits import Habits
from navsite.tables.layout import Column, Kind
from navsite.text import Refusal

_ORDER = _DAY_FIRST, _MONTH_FIRST = "day first", "month first"
_MONTHS = (
    *("january январь января", "february февраль февраля", "march март марта", "april апрель апреля", "may май мая"),
    *("june июнь июня", "july июль июля", "august август августа", "september сентябрь сентября"),
    *("october октябрь октября", "november ноябрь ноября", "december декабрь декабря"),
)
_MONTH_NAMES = {
    name[:length]: number for number, names in enumerate(_MONTHS, 1) for name in names.split() for length in (3, 4, 9)
}
#: A time of day is dropped, unless its zone is so far from Moscow's that the date could be another.
_TAIL = re.compile(r"([ t]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[ap]m)?(\+03:?00)?|t00:00:00(\.0+)?z| ?(г\.?|года))$")
_EITHER_ORDER = re.compile(r"(\d\d?)([/-])(\d\d?)\2(\d{4})")
_DAYS = (
    r"(?P<y>\d{4})([-/.])(?P<m>\d\d?)\2(?P<d>\d\d?)",
    r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",
    r"(?P<d>\d\d?)\.(?P<m>\d\d?)\.(?P<y>\d{4}|\d\d)",
    r"«?(?P<d>\d\d?)»?[ .-](?P<m>[a-zа-я]+)\.?[ .-](?P<y>\d{4}|\d\d)",
    r"(?P<m>[a-z]+)\.? (?P<d>\d\d?),? (?P<y>\d{4})",
)
_WHOLE_MONTHS = (r"(?P<y>\d{4})-(?P<m>\d\d)", r"(?P<m>\d\d|[a-zа-я]+)\.?[ ./-](?P<y>\d{4})")
#: A spreadsheet's day numbers for 1982 to 2099.
_SERIALS = range(30_000, 73_051)
_YEARS = range(1900, 2200)


def _tidy(cell: str) -> str:
    return _TAIL.sub("", " ".join(unicodedata.normalize("NFKC", cell[:60]).lower().split()))


class DayCells:
    """One column's cells of one chunk."""

    def __init__(self, column: Column, cells: list[str], habits: Habits) -> None:
        self.column, self.habits = column, habits
        for cell in set(cells):
            if found := _EITHER_ORDER.fullmatch(_tidy(cell)):
                first, second = int(found[1]), int(found[3])
                if min(first, second) <= 12 < max(first, second) <= 31:
                    habits.note(column.name, _DAY_FIRST if first > 12 else _MONTH_FIRST)

    def one(self, cell: str) -> str:
        try:
            day = self._day(_tidy(cell))
        except (ValueError, KeyError):
            day = None
        if day is None or day.year not in _YEARS:
            raise Refusal("“{value}” is not a date. Write it as 31.03.2026.", value=cell[:60])
        return day.isoformat()

    def _day(self, text: str) -> dt.date | None:
        if found := _EITHER_ORDER.fullmatch(text):
            return self._in_order(int(found[1]), int(found[3]), int(found[4]), text)
        if re.fullmatch(r"\d{5}([.,]0+)?", text) and int(text[:5]) in _SERIALS:
            return EXCEL_EPOCH + dt.timedelta(days=int(text[:5]))
        for pattern in _DAYS + (_WHOLE_MONTHS if self.column.kind is Kind.MONTH else ()):
            if found := re.fullmatch(pattern, text):
                year, month = int(found["y"]), found["m"]
                if len(found["y"]) == 2:
                    year += 2000 if year < 70 else 1900
                number = int(month) if month.isdigit() else _MONTH_NAMES[month]
                return dt.date(year, number, int(found.groupdict().get("d", 1)))
        return None

    def _in_order(self, first: int, second: int, year: int, text: str) -> dt.date:
        if first == second or max(first, second) > 12:
            return dt.date(year, min(first, second), max(first, second))
        readings = self.habits.readings(self.column.name, _ORDER)
        if len(readings) != 1:
            raise Refusal("In “{value}” the day cannot be told from the month. Write it as 31.03.2026.", value=text)
        self.habits.rely(self.column.name, _ORDER, readings[0])
        return dt.date(year, second, first) if readings == [_DAY_FIRST] else dt.date(year, first, second)
