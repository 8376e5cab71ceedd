"""ODS, streamed. A repeat count is believed only for cells that hold something, and only within the limits."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from navsite.tables import grid, limits
from navsite.tables.grid import ERROR_CELL, Day, Rows, Sheet
from navsite.tables.markup import elements
from navsite.tables.package import unpacked
from navsite.tables.problems import Place
from navsite.tables.skimming import SKIMMED, SkimmedOds
from navsite.tables.source import Source

CONTENT = "content.xml"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def ods_sheets(source: Source, archive: ZipFile) -> Iterator[Sheet]:
    sheets: list[Sheet] = []
    measures: list[Counter[str]] = []
    hidden_styles: set[str] = set()
    with archive.open(CONTENT) as stream:
        for element in elements(SkimmedOds(stream), {"style", SKIMMED}, opening="table"):
            if element.tag == "table":
                grid.check_sheets(len(sheets) + 1)
                name, hidden = element.get(_TABLE + "name", ""), element.get(_TABLE + "style-name") in hidden_styles
                rows = partial(_rows, source, len(sheets) + 1, sum(earlier["rows"] for earlier in measures))
                measures.append(Counter())
                skim = partial(_filled, measures[-1], rows)
                sheets.append(Sheet(Place(source.name, name), (name, source.stem), rows, hidden=hidden, skim=skim))
            elif element.tag == SKIMMED:
                for last in measures[-1:]:
                    run = {name: int(count) for name, count in element.items()}
                    last.update(run if last["narrow"] == last["rows"] else run | {"narrow": 0})
            elif any(part.get(_TABLE + "display") == "false" for part in element):
                hidden_styles.update(value for key, value in element.items() if key.endswith("}name"))
    return iter(sheets)


def _filled(measures: Counter[str], rows: Callable[[int], Rows], most: int) -> int:
    grid.check_extent(measures["filled"], 0)
    grid.check_cells(measures["cells"])
    if measures["narrow"] < measures["rows"]:
        for _row in rows(measures["narrow"]):  # The parser refuses the first of these, if it is as wide as it seems.
            pass
    return measures["filled"]


def _rows(source: Source, wanted: int, rows_before: int, skipped: int = 0) -> Rows:
    index = number = count = 0
    with unpacked(source) as archive, archive.open(CONTENT) as stream:
        for element in elements(SkimmedOds(stream, rows_before + skipped), {"table-row", SKIMMED}, opening="table"):
            index += element.tag == "table"
            if index > wanted:
                return
            if index < wanted or element.tag == "table":
                continue
            if element.tag == SKIMMED:
                number += int(element.get("spanned", "0"))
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
