"""Printed documents: plain blocks of text and tables, laid out as a PDF by one template."""

from pathlib import Path

import msgspec

from navsite.records import Record

PDF = "application/pdf"


class Heading(Record, tag="heading"):
    text: str
    level: int = 1


class Paragraph(Record, tag="paragraph"):
    text: str
    small: bool = False


class Facts(Record, tag="facts"):
    """Labels with their values, one pair a line."""

    pairs: list[tuple[str, str]]


class Table(Record, tag="table"):
    #: If all are blank, the table has no header.
    headings: list[str]
    rows: list[list[str]]
    #: A letter a column: `t` is text that takes a share of the spare width, `s` short text, `n` a number.
    columns: str
    #: Positions of the rows in bold.
    strong: list[int] = []
    #: The columns' numbers stand under their headings.
    numbered: bool = False

    def _marked(self, cells: list[str]) -> list[tuple[str, bool]]:
        return [(cell, kind == "n") for cell, kind in zip(cells, self.columns, strict=True)]

    @property
    def header(self) -> list[tuple[str, bool]]:
        """For a page: each cell, and whether its column holds numbers."""
        return self._marked(self.headings)

    @property
    def body(self) -> list[list[tuple[str, bool]]]:
        return [self._marked(row) for row in self.rows]


class Signatures(Record, tag="signatures"):
    """A line to sign on for each party."""

    parties: list[str]


Block = Heading | Paragraph | Facts | Table | Signatures


class Printed(Record):
    title: str
    blocks: list[Block]
    subtitle: str = ""
    footer: str = ""
    landscape: bool = False
    language: str = "ru"
    #: A warning at the top of every page.
    mark: str = ""


def pdf(document: Printed) -> bytes:
    """The document reaches the template as JSON, so no text in it can be taken for markup."""
    import typst

    template = str(Path(__file__).with_name("document.typ"))
    inputs = {"document": msgspec.json.encode(document).decode()}
    return typst.compile(template, sys_inputs=inputs, ignore_system_fonts=True)
