"""Cells that hold words: text, identifiers, choices, yes and no."""

import re
import unicodedata
from difflib import get_close_matches

from navsite.tables import limits
from navsite.tables.grid import Day, Number
from navsite.tables.layout import Column, Kind, fold
from navsite.text import N_, Refusal

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u2060\ufeff"))
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffd]")
_SIMPLE_CODES = re.compile(r"(?:[0-9A-Za-zА-я][0-9A-Za-zА-я_./-]{0,99}+\n)*+")
_SCIENTIFIC = re.compile(r"\d([.,]\d+)?[eE]\+\d+")
#: A spreadsheet keeps this many digits of a number.
_KEPT_DIGITS = 15
#: Of more choices than this, an error lists only the closest.
_LISTED = 8
_YES, _NO = ("true", "yes", "y", "1", "да", "истина"), ("false", "no", "n", "0", "нет", "ложь")
_BOOLEANS = {fold(word): "true" for word in _YES} | {fold(word): "false" for word in _NO}


class UnknownWord(Refusal):
    """Not one of a column's choices; a person could say which it means."""


def clean(cell: str) -> str:
    """Text on one line, without stray spaces and invisible characters."""
    text = " ".join((cell if cell.isascii() else unicodedata.normalize("NFC", cell).translate(_INVISIBLE)).split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def named(label: str, code: str, written: str) -> str:
    """A label for an error message; with its code name too, if what was written is in Latin letters."""
    return f"{label} ({code})" if written.isascii() else label


def are_simple(column: Column, cells: list[str]) -> bool:
    """Whether every cell is filled, and is sure to be read just as it stands."""
    if column.kind not in (Kind.TEXT, Kind.DIGITS) or column.lengths:
        return False
    text = "\n".join(cells) + "\n"
    return bool(_SIMPLE_CODES.fullmatch(text)) and ".0" not in text and text.count("\n") == len(cells)


def read_word(column: Column, cell: str) -> str:
    text = clean(cell)
    if len(text) > limits.CELL_LENGTH:
        raise Refusal("The cell has more than {limit:n} characters.", limit=limits.CELL_LENGTH)
    if _CONTROL.search(text):
        raise Refusal("The cell holds an unreadable or control character. Type it again.")
    if column.kind is Kind.BOOLEAN:
        if fold(text) not in _BOOLEANS or text.startswith("-"):
            raise Refusal("“{value}” is neither “yes” nor “no”.", value=text[:60])
        return _BOOLEANS[fold(text)]
    if column.kind is Kind.CHOICE:
        return _choice(column, text)
    if _SCIENTIFIC.fullmatch(text) or (isinstance(cell, Number) and len(text.partition(".")[0]) > _KEPT_DIGITS):
        raise Refusal(
            "A spreadsheet took “{value}” for a number and lost digits. Format the column as text and type it again.",
            value=text[:60],
        )
    if isinstance(cell, Day):
        raise Refusal("A spreadsheet took this cell for a date. Format the column as text and type it again.")
    return _digits(column, text) if column.kind is Kind.DIGITS else text


def _choice(column: Column, text: str) -> str:
    if value := column.spellings.get(fold(text)):
        return value
    values = list(column.choices)
    if len(values) > _LISTED:
        closest = get_close_matches(fold(text), column.spellings, 2 * _LISTED, 0)
        values = list(dict.fromkeys(column.spellings[key] for key in closest))[:_LISTED]
    allowed = "; ".join(named(column.shown(value), value, text) for value in values) + "…" * (
        len(column.choices) > _LISTED
    )
    raise UnknownWord(N_("“{value}” is not one of: {allowed}."), value=text[:60], allowed=allowed)


def _digits(column: Column, text: str) -> str:
    """Restores the one leading zero that such an identifier can have, and that a number drops."""
    digits = re.sub(r"[.,]0+$", "", text.replace(" ", ""))
    if not (digits.isascii() and digits.isdigit()):
        return text
    return "0" + digits if len(digits) + 1 in column.lengths and len(digits) not in column.lengths else digits
