"""Moscow Exchange's ISS replies, in JSON (compact or extended), XML or CSV, as named blocks of rows."""

import datetime as dt
import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any
from xml.etree.ElementTree import Element

from navsite.tables import limits
from navsite.tables.grid import Sheet
from navsite.tables.problems import refusal_at
from navsite.tables.sheets import Document
from navsite.tables.source import check_size
from navsite.text import Message, Refusal

#: A row by upper-case column name; None for whatever the exchange means as missing.
Values = dict[str, str | None]

_MISSING = (None, "", "0000-00-00")
_BLOCK_NAME = re.compile(r"[a-z_]+(\.[a-z]+)?")
#: A header with one of these is the exchange's, and none of ours.
_OWN_COLUMNS = {"SECID", "BOARDID", "TRADETIME"}


@dataclass
class Block:
    columns: set[str] = field(default_factory=set)
    #: Numbered by line in CSV, and from 1 within the block otherwise.
    rows: list[tuple[int, Values]] = field(default_factory=list)

    def add(self, number: int, values: dict[str, Any]) -> None:
        row = {name.upper(): None if value in _MISSING else str(value).strip() for name, value in values.items()}
        if board := row.get("BOARDID"):
            row["BOARDID"] = board.upper()
        self.columns.update(row)
        self.rows.append((number, row))


def read_blocks(document: Document) -> dict[str, Block]:
    """The reply's blocks by name; none if the file is not an ISS reply."""
    if document.xml is not None:
        return _from_xml(document.xml)
    if document.json is not None:
        return _from_json(document.json)
    if len(document.sheets) == 1 and _is_iss_csv(document.sheets[0]):
        check_size(document.size, limits.DOCUMENT_SIZE)
        return _from_csv(document.sheets[0])
    return {}


def currency(code: str | None) -> str | None:
    return "RUB" if code in ("SUR", "RUR") else code


def _from_xml(root: Element) -> dict[str, Block]:
    blocks = {}
    for data in root.findall("data") if root.tag == "document" else ():
        block = blocks[data.get("id", "")] = Block({found.get("name", "").upper() for found in data.iter("column")})
        for number, row in enumerate(data.iter("row"), 1):
            block.add(number, dict(row.attrib))
    return blocks


def _from_json(content: Any) -> dict[str, Block]:
    extended = isinstance(content, list)
    parts = [part for part in (content if extended else [content]) if isinstance(part, dict)]
    blocks = {}
    for name, body in (item for part in parts for item in part.items()):
        if isinstance(body, dict) and isinstance(body.get("columns"), list) and isinstance(body.get("data"), list):
            blocks[name] = _compact(name, [str(column) for column in body["columns"]], body["data"])
        elif extended and isinstance(body, list):
            blocks[name] = _extended(body)
    return blocks


def _compact(name: str, columns: list[str], data: list[Any]) -> Block:
    block = Block({column.upper() for column in columns})
    for number, row in enumerate(data, 1):
        if not isinstance(row, list) or len(row) != len(columns):
            raise Refusal("Row {row} of the block “{block}” does not match its columns.", row=number, block=name)
        block.add(number, dict(zip(columns, row, strict=True)))
    return block


def _extended(body: list[Any]) -> Block:
    """With metadata, the rows are a list of their own after it."""
    block = Block()
    rows = (row for item in body for row in (item if isinstance(item, list) else [item]))
    for number, row in enumerate((row for row in rows if isinstance(row, dict) and "metadata" not in row), 1):
        block.add(number, row)
    return block


def _block_name(cells: list[str]) -> str | None:
    name = cells[0].strip().lower()
    return name if _BLOCK_NAME.fullmatch(name) and not any(map(str.strip, cells[1:])) else None


def _is_iss_csv(sheet: Sheet) -> bool:
    return any(_is_header(cells) for _, cells in sheet.top[:5]) and any(
        _block_name(cells) or {"TRADEDATE", "BOARDID"} <= set(cells) for _, cells in sheet.top[:4]
    )


def _is_header(cells: list[str]) -> bool:
    return bool(_OWN_COLUMNS & {cell.strip().upper() for cell in cells})


def _from_csv(sheet: Sheet) -> dict[str, Block]:
    """Each block is its name on a line of its own, a header, and rows. History may have lost its name."""
    blocks: dict[str, Block] = {}
    header: list[str] = []
    name, started = "history", False
    for number, cells in sheet.rows():
        if not any(map(str.strip, cells)):
            continue
        if title := _block_name(cells):
            name, header = title, []
        elif not header:
            started = started or _is_header(cells)
            if started:
                header = [cell.strip().upper() for cell in cells]
                blocks.setdefault(name, Block()).columns.update(header)
        elif sheet.separator and len(cells) != len(header):
            raise refusal_at(sheet.place.at(number), Message("The row does not match the header, or is cut short."))
        else:
            blocks[name].add(number, dict(zip(header, cells + [""] * len(header), strict=False)))
    return blocks


def day_of(text: str | None) -> dt.date:
    """A date or a moment, as JSON and XML write it or as CSV does."""
    start = (text or "")[:10]
    try:
        return dt.date.fromisoformat("-".join(reversed(start.split("."))))
    except ValueError:
        raise Refusal("The exchange's reply has “{text}” where a date should be.", text=(text or "")[:40]) from None


def number_of(text: str | None) -> Decimal | None:
    if text is None:
        return None
    if not re.fullmatch(r"-?[0-9]{1,20}([.,][0-9]{1,20})?([eE][-+]?[01]?[0-9])?", text):
        raise Refusal("The exchange's reply has “{text}” where a number should be.", text=text[:40])
    return Decimal(text.replace(",", "."))


def rows_of(blocks: dict[str, Block], name: str) -> list[tuple[int, Values]]:
    return blocks[name].rows if name in blocks else []


def cursor(blocks: dict[str, Block], name: str) -> tuple[int, int] | None:
    """Where this page of a block starts, and how many rows there are on all pages."""
    for _, row in rows_of(blocks, f"{name}.cursor"):
        return int(number_of(row.get("INDEX")) or 0), int(number_of(row.get("TOTAL")) or 0)
    return None
