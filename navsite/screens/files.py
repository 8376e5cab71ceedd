"""Files that leave the product: spreadsheets in which text stays text, served only as downloads."""

import datetime as dt
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from navsite.money import plain
from navsite.screens.columns import Column, as_text

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
EXCEL_DIGITS = 15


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
        formats = {
            "money": book.add_format({"num_format": "#,##0.00"}),
            "date": book.add_format({"num_format": "dd.mm.yyyy"}),
        }
        sheet.set_column(0, len(columns) - 1, 22)
        sheet.freeze_panes(1, 0)
        for position, column in enumerate(columns):
            sheet.write_string(0, position, str(column.label), heading)
        for line, row in enumerate(rows, 1):
            for position, column in enumerate(columns):
                write_cell(sheet, line, position, column.read(row), formats.get(column.style), formats["date"])
    return File(f"{name}.xlsx", content.getvalue(), XLSX)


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
