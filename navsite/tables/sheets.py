"""From a file to its sheets, whatever it was saved as."""

from functools import cached_property
from typing import Any
from xml.etree.ElementTree import Element

from navsite.tables import markup, ods, xlsx
from navsite.tables.delimited import csv_sheet
from navsite.tables.grid import Sheet
from navsite.tables.package import unpacked
from navsite.tables.source import Format, Source
from navsite.tables.xls import xls_sheets
from navsite.text import Refusal


class Document(Source):
    """A file with its content parsed on demand, once, for whichever reader asks."""

    @cached_property
    def xml(self) -> Element | None:
        return markup.read_xml(self) if self.format is Format.XML else None

    @cached_property
    def json(self) -> Any:
        return markup.read_json(self) if self.format is Format.JSON else None

    @cached_property
    def sheets(self) -> list[Sheet]:
        """The sheets that hold anything; none in XML or JSON."""
        return [sheet for sheet in self._all_sheets() if sheet.top]

    def release(self) -> None:
        """Free what was parsed."""
        for name in ("xml", "json", "sheets"):
            vars(self).pop(name, None)

    def _all_sheets(self) -> list[Sheet]:
        if self.format is Format.TEXT:
            return [csv_sheet(self)]
        if self.format is Format.XLS:
            return xls_sheets(self)
        if self.format is not Format.ZIP:
            return []
        with unpacked(self) as archive:
            if xlsx.WORKBOOK in archive.namelist():
                return list(xlsx.Workbook(self, archive).sheets())
            if ods.CONTENT in archive.namelist():
                return list(ods.ods_sheets(self, archive))
        raise Refusal("This archive is not an XLSX or ODS workbook. Unpack it, and load the files themselves.")
