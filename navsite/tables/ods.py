"""ODS, streamed. A repeat count is believed only for cells that hold something, and only within the limits."""

from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from navsite.tables import grid, limits
from navsite.tables.grid import ERROR_CELL, Day, Rows, Sheet
from navsite.tables.markup import elements
from navsite.tables.package import unpacked
from navsite.tables.problems import Place
from navsite.tables.source import Source

CONTENT = "content.xml"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def ods_sheets(source: Source, archive: ZipFile) -> Iterator[Sheet]:
    index = 0
    hidden_styles: set[str] = set()
    with archive.open(CONTENT) as stream:
        for element in elements(stream, {"style"}, opening="table"):
            if element.tag == "table":
                index += 1
                grid.check_sheets(index)
                name, hidden = element.get(_TABLE + "name", ""), element.get(_TABLE + "style-name") in hidden_styles
                yield Sheet(Place(source.name, name), (name, source.stem), partial(_rows, source, index), hidden=hidden)
            elif any(part.get(_TABLE + "display") == "false" for part in element):
                hidden_styles.update(value for key, value in element.items() if key.endswith("}name"))


def _rows(source: Source, wanted: int) -> Rows:
    index = number = count = 0
    with unpacked(source) as archive, archive.open(CONTENT) as stream:
        for element in elements(stream, {"table-row"}, opening="table"):
            index += element.tag == "table"
            if index > wanted:
                return
            if index < wanted or element.tag == "table":
                continue
            first, number = number + 1, number + _repeats(element, "rows")
            if cells := _cells(element, first):
                count += len(cells) * (number - first + 1)
                grid.check_extent(number, len(cells))
                grid.check_cells(count)
                yield from ((repeat, list(cells)) for repeat in range(first, number + 1))


def _repeats(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}-repeated", "1")))


def _cells(row: Element, number: int) -> list[str]:
    cells: list[str] = []
    width = 0
    for cell in row:
        start, width = width, width + _repeats(cell, "columns")
        if value := _value(cell):
            grid.check_extent(number, width)
            cells += [""] * (start - len(cells)) + [value] * (width - start)
    return cells


def _value(cell: Element) -> str:
    kind = cell.get(_OFFICE + "value-type")
    if cell.get(_CALC + "value-type") == "error":
        return ERROR_CELL
    if kind in ("float", "currency", "percentage"):
        return grid.number_cell(float(cell.attrib[_OFFICE + "value"]), kind == "percentage")
    if kind == "date":
        return Day(cell.attrib[_OFFICE + "date-value"][:10])
    if kind == "boolean":
        return cell.attrib[_OFFICE + "boolean-value"]
    if not len(cell) and not kind and cell.get(_TABLE + "formula"):
        return ERROR_CELL
    text = "\n".join(map(_text, cell.findall("p"))) or cell.get(_OFFICE + "string-value", "")
    return text[: limits.CELL_LENGTH + 1]


def _text(element: Element) -> str:
    inner = ((" " if part.tag in ("s", "tab", "line-break") else _text(part)) + (part.tail or "") for part in element)
    return (element.text or "") + "".join(inner)
