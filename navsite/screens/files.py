"""Files that leave the product: spreadsheets in which text stays text, served only as downloads."""

import datetime as dt
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header

from navsite.money import plain
from navsite.screens.columns import Column, as_text

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
EXCEL_DIGITS = 15
DAY, A4 = "dd.mm.yyyy", 9
#: Widths, in letters.
NARROWEST, WIDEST, FILTER_BUTTON = 8, 70, 2
MEASURED_ROWS, HEADING_HEIGHT = 2000, 46


class File(NamedTuple):
    name: str
    content: bytes
    media_type: str = "application/octet-stream"

    def response(self) -> HttpResponse:
        name = "".join(letter if letter.isprintable() and letter not in '/\\"' else "_" for letter in self.name)
        disposition = content_disposition_header(as_attachment=True, filename=name)
        return HttpResponse(self.content, self.media_type, headers={"Content-Disposition": disposition})


def spreadsheet(name: str, columns: Sequence[Column], rows: Iterable[Any]) -> File:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        sheet = book.add_worksheet("".join(letter for letter in name if letter.isalnum() or letter == " ")[:31] or None)
        heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
        money, day, moment = (book.add_format({"num_format": code}) for code in ("#,##0.00", DAY, f"{DAY} hh:mm"))
        labels = [str(column.label) for column in columns]
        widths = [max(len(label) // 2, *map(len, label.split() or [""])) + FILTER_BUTTON for label in labels]
        sheet.set_row(0, HEADING_HEIGHT)
        for position, label in enumerate(labels):
            sheet.write_string(0, position, label, heading)
        line = 0
        for line, row in enumerate(rows, 1):
            for position, column in enumerate(columns):
                value = column.read(row)
                if line <= MEASURED_ROWS:
                    widths[position] = max(widths[position], len(as_text(value, column.style)))
                if isinstance(value, dt.datetime):
                    sheet.write_datetime(line, position, timezone.make_naive(value), moment)
                else:
                    value = as_text(value, column.style) if column.style == "publisher" else value
                    write_cell(sheet, line, position, value, money if column.style == "money" else None, day)
        _lay_out(sheet, widths, line)
    return File(f"{name}.xlsx", content.getvalue(), XLSX)


def _lay_out(sheet: Any, widths: Sequence[int], last_line: int) -> None:
    for position, width in enumerate(widths):
        sheet.set_column(position, position, min(max(width, NARROWEST), WIDEST) + 2)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, last_line, len(widths) - 1)
    sheet.set_paper(A4)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)


def write_cell(sheet: Any, line: int, position: int, value: Any, number_format: Any, date_format: Any) -> None:
    """Never a formula. A number with more digits than Excel keeps is written as text."""
    if isinstance(value, Decimal) and len(value.normalize().as_tuple().digits) > EXCEL_DIGITS:
        sheet.write_string(line, position, plain(value), number_format)
    elif isinstance(value, Decimal | int) and not isinstance(value, bool):
        sheet.write_number(line, position, value, number_format)
    elif type(value) is dt.date:
        sheet.write_datetime(line, position, value, date_format)
    elif value is not None:
        write_text(sheet, line, position, as_text(value))


def write_text(sheet: Any, line: int, position: int, text: str, *style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own markup
        sheet.write_rich_string(line, position, text[0], text[1], text[2:], *style)
    else:
        sheet.write_string(line, position, text, *style)
