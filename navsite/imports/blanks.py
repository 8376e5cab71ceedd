"""A table's template: an empty workbook with its headers, formats and lists of choices."""

import datetime as dt
import io
import textwrap
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from navsite.imports.catalogue import SHEET_NAME_LENGTH, sheets_of
from navsite.imports.sorting import CHOICES_SHEET, GUIDE_SHEET
from navsite.screens.files import XLSX, File, write_text
from navsite.tables.layout import DATED, NUMERIC, Column, Kind, Layout, fold

_ROWS_WITH_LISTS = 10_000
_GUIDE_WIDTH = 110
_LONG_TEXTS = ("name", "description", "address")

Rows = Sequence[Mapping[str, str | dt.date]]


def heading(layout: Layout, column: Column) -> str:
    """The column's title, unless another column has it too."""
    return column.title if layout.by_header[fold(column.title)] is column else column.name


def description(column: Column) -> str:
    if column.kind is Kind.TEXT and column.hint:
        return column.hint
    return f"{capfirst(_form(column))}. {column.hint}".strip()


def _form(column: Column) -> str:
    if column.kind is Kind.CHOICE:
        return "; ".join(map(column.shown, column.choices))
    return {
        Kind.DIGITS: _("digits"),
        Kind.BOOLEAN: _("yes or no"),
        Kind.DATE: _("a date"),
        Kind.MONTH: _("a month, or a date in it"),
        Kind.INTEGER: _("a whole number"),
        Kind.DECIMAL: _("a number"),
        Kind.PERCENT: _("a number, with or without a % sign"),
    }.get(column.kind, _("text"))


def blank(layout: Layout) -> File:
    return workbook(layout.title, [(sheet, ()) for sheet in sheets_of(layout)])


def workbook(title: str, tables: Sequence[tuple[Layout, Rows]], guide: Sequence[tuple[str, str]] = ()) -> File:
    """A sheet for each table, with the cells that are already known, after a sheet of the guide's topics and texts."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        if guide:
            _write_guide(book, guide)
        sheets = [book.add_worksheet(_sheet_name(layout)) for layout, _rows in tables]
        lists, free_columns = book.add_worksheet(CHOICES_SHEET), count()
        lists.hide()
        for sheet, (layout, rows) in zip(sheets, tables, strict=True):
            sheet.freeze_panes(1, 0)
            sheet.set_row(0, 46)
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
            for position, column in enumerate(layout.columns):
                _write_header(book, sheet, position, layout, column)
                _write_known(sheet, position, column, rows)
                if choices := _choices(column):
                    source = _write_choices(lists, next(free_columns), choices)
                    sheet.data_validation(
                        1, position, _ROWS_WITH_LISTS, position, {"validate": "list", "source": source}
                    )
    return File(f"{title}.xlsx", content.getvalue(), XLSX)


def _write_guide(book: Any, guide: Sequence[tuple[str, str]]) -> None:
    sheet = book.add_worksheet(str(GUIDE_SHEET))
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.hide_gridlines(2)
    for position, width in enumerate((34, _GUIDE_WIDTH)):
        look = book.add_format({"bold": not position, "text_wrap": True, "valign": "top"})
        sheet.set_column(position, position, width, look)
    for number, (topic, text) in enumerate(guide):
        sheet.write_string(number, 0, topic)
        write_text(sheet, number, 1, text)
        sheet.set_row(number, 8 + 15 * len(textwrap.wrap(text, _GUIDE_WIDTH - 10)))


def _sheet_name(layout: Layout) -> str:
    return "".join(letter for letter in layout.title[:SHEET_NAME_LENGTH] if letter not in "[]:*?/\\'")


def _write_header(book: Any, sheet: Any, position: int, layout: Layout, column: Column) -> None:
    look = {"bold": column.required, "text_wrap": True, "valign": "top", "bottom": 1, "bg_color": "#EEF2F6"}
    sheet.write_string(0, position, heading(layout, column), book.add_format(look))
    need = _("Required") if column.required else _("Optional")
    sheet.write_comment(0, position, f"{need}. {description(column)}", {"x_scale": 3, "y_scale": 2})
    cells = book.add_format({"num_format": _number_format(column)})
    sheet.set_column(position, position, _width(column), cells, {"level": 1, "hidden": True} if column.rare else {})


def _width(column: Column) -> int:
    if column.name in _LONG_TEXTS:
        return 40
    if column.kind in (Kind.CHOICE, Kind.BOOLEAN):
        return min(42, max(16, *(len(choice) + 3 for choice in _choices(column))))
    return 14 if column.kind in DATED or column.name in ("fund", "currency", "country") else 22


def _choices(column: Column) -> list[str]:
    return [_("Yes"), _("No")] if column.kind is Kind.BOOLEAN else list(map(column.shown, column.choices))


def _write_known(sheet: Any, position: int, column: Column, rows: Rows) -> None:
    for number, row in enumerate(rows, 1):
        if isinstance(known := row.get(column.name), dt.date):
            sheet.write_datetime(number, position, known)
        elif known:
            write_text(sheet, number, position, column.shown(known))


def _number_format(column: Column) -> str:
    """Text columns are formatted as text, so that a spreadsheet leaves an INN or an account number alone."""
    return "dd.mm.yyyy" if column.kind in DATED else "General" if column.kind in NUMERIC else "@"


def _write_choices(lists: Any, position: int, choices: list[str]) -> str:
    """Gives the formula that names the cells."""
    from xlsxwriter.utility import xl_range_abs

    for row, choice in enumerate(choices):
        lists.write_string(row, position, choice)
    return f"='{CHOICES_SHEET}'!{xl_range_abs(0, position, len(choices) - 1, position)}"
