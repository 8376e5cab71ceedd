"""Production calendars in xmlcalendar's format."""

import datetime as dt
import re
from xml.etree.ElementTree import Element

from navsite.dates import HOLIDAYS, days
from navsite.tables.extracts import Extract
from navsite.tables.sheets import Document
from navsite.text import Message, Refusal
from valuation.market.publishers.known import Known

#: A day off, a shortened working day, a working Saturday or Sunday.
_WORKING = {"1": False, "2": True, "3": True}


def read(document: Document, known: Known) -> list[Extract] | None:
    """Gives every day of the year, so that it confirms the year and overrides whatever was assumed."""
    root = document.xml
    if root is None or root.tag != "calendar":
        return None
    if (country := root.get("country", "ru")).lower() != "ru":
        raise Refusal("This is the calendar of another country: {country}.", country=country[:20])
    if not re.fullmatch(r"(19|20|21)[0-9]{2}", root.get("year", "")):
        raise Refusal("The calendar does not name its year.")
    year = int(root.get("year", ""))
    decrees = {holiday.get("id") for holiday in root.iter("holiday") if "Указ" in holiday.get("title", "")}
    working = {day: day.weekday() < 5 for day in days(dt.date(year, 1, 1), dt.date(year, 12, 31))}
    decreed = 0
    for listed in root.iter("day"):
        day = _day(year, listed)
        if listed.get("h") in decrees:
            decreed += working[day]
        else:
            working[day] = _WORKING[listed.get("t", "")]
    for holiday in (dt.date(year, *month_day) for month_day in HOLIDAYS):
        if working[holiday] and year > 2012:  # the list has been the same since then
            raise Refusal("The calendar is incomplete: the holiday of {day:date} is not in it.", day=holiday)
    rows = [{"date": day, "working": str(is_working).lower()} for day, is_working in working.items()]
    notes = [Message("Working days in {year}: {count}.", year=year, count=sum(working.values()))]
    if decreed:
        notes.append(Message("Non-working days by presidential decree count as working days: {count}.", count=decreed))
    return [Extract(document.place, "calendar", list(enumerate(rows, 1)), notes=notes)]


def _day(year: int, listed: Element) -> dt.date:
    text = listed.get("d", "")
    try:
        if listed.get("t") in _WORKING:
            return dt.date.fromisoformat(f"{year}-{text.replace('.', '-')}")
    except ValueError:
        pass
    raise Refusal("The calendar's day “{day}” has a bad date or an unknown type.", day=text[:20])
