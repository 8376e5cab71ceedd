"""Tables saved as people's programs save them."""

import csv
import datetime as dt
import io
from typing import NamedTuple


class Percent(NamedTuple):
    """A cell formatted as per cent; 0.075 shows as 7.5%."""

    fraction: float


def as_csv(rows, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)


def _saved(save):
    content = io.BytesIO()
    save(content)
    return content.getvalue()


def as_xlsx(sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row, cells in enumerate(rows, 1):
            for column, value in enumerate(cells, 1):
                if isinstance(value, Percent):
                    sheet.cell(row, column, value.fraction).number_format = "0.00%"
                elif value != "":
                    sheet.cell(row, column, value)
    return _saved(book.save)


def with_shared_texts(rows):
    """An XLSX as Excel saves it, with each text kept once in a part of its own."""
    import xlsxwriter

    def save(content):
        with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "dd.mm.yyyy"}) as book:
            sheet = book.add_worksheet()
            for number, cells in enumerate(rows):
                sheet.write_row(number, 0, cells)

    return _saved(save)


def as_xls(sheets):
    import xlwt

    book = xlwt.Workbook()
    percent, day = xlwt.easyxf(num_format_str="0.000%"), xlwt.easyxf(num_format_str="DD.MM.YYYY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, value in enumerate(cells):
                if isinstance(value, Percent):
                    sheet.write(row, column, value.fraction, percent)
                elif isinstance(value, dt.date):
                    sheet.write(row, column, value, day)
                elif value == "#N/A":
                    sheet.row(row).set_cell_error(column, "#N/A!")
                else:
                    sheet.write(row, column, value)
    return _saved(book.save)


def as_ods(sheets):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableRow

    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        table = Table(name=name)
        for cells in rows:
            row = TableRow()
            for value in cells:
                row.addElement(_ods_cell(value))
            table.addElement(row)
        book.spreadsheet.addElement(table)
    return _saved(book.write)


def _ods_cell(value):
    from odf.table import TableCell
    from odf.text import P

    if isinstance(value, Percent):
        return TableCell(valuetype="percentage", value=value.fraction)
    if isinstance(value, dt.date):
        return TableCell(valuetype="date", datevalue=value.isoformat())
    if not isinstance(value, str):
        return TableCell(valuetype="float", value=value)
    cell = TableCell(valuetype="string")
    cell.addElement(P(text=value))
    return cell


def mutated(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(content))
        content[at : at + chance.choice([1, 1, 1, 0, 9])] = chance.choice([chance.randbytes(1), b"9", b'"', b"\xff"])
    return bytes(content)


WORKBOOKS = {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}
