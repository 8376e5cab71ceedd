"""What the readers of rates in spreadsheets share."""

from navsite.tables.extracts import Extract
from navsite.text import N_, Message, Refusal

UNPUBLISHED = N_("no rate was published")


def with_rates(sheets: list[Extract]) -> list[Extract] | None:
    """None if no sheet was recognised. A file without a rate is refused, and a sheet without one is noted."""
    empty = [sheet for sheet in sheets if not sheet.rows]
    if sheets and len(empty) == len(sheets):
        raise Refusal("The file has headers and no rates.")
    for sheet in empty:
        sheet.notes.append(Message("The sheet has headers and no rates."))
    return sheets or None
