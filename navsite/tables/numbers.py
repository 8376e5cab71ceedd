"""Numbers as people write them, to their plain form: `-1234.5`."""

import re
from decimal import Decimal
from functools import cache

from navsite.tables.habits import Habits
from navsite.tables.layout import Column, Kind
from navsite.text import Refusal

_TIDY = str.maketrans("−–'’\u200b\u200e\u200f\ufeff", "--      ")
_SHAPE = re.compile(
    r"(?P<sign>[-+]?) ?(?P<whole>\d*|[1-9]\d{0,2}(?P<group>[ .,])\d{3}(?:(?P=group)\d{3})*)"
    r"(?:(?P<mark>[.,])(?P<fraction>\d*))?(?P<exponent>[eE][-+]?\d{1,3})? ?(?P<percent>%?)",
    re.ASCII,
)
#: One mark before exactly three digits: a fraction, or thousands?
_TWO_WAYS = re.compile(r"^[-+]?[1-9]\d{0,2}([.,])\d{3}$", re.MULTILINE)
#: How a spreadsheet shortens a number that it shows, and then saves, in scientific form.
_SHORTENED = re.compile(r"\d[.,]\d\dE\+\d\d|\d[.,]\d{1,5}E\+(1[1-9]|[2-9]\d)")
#: In lines of plain numbers, a mark that is not one of those.
_SURELY_DECIMAL = {mark: re.compile(rf"{re.escape(mark)}(?:(?!\d{{3}}\n)|(?<=\d{{4}}.)|(?<=[\n-]0.))") for mark in ".,"}
_OTHER = {".": ",", ",": "."}


def _question(mark: str) -> tuple[str, str]:
    return f"decimal {mark}", f"thousands {mark}"


def _tidy(cell: str) -> str:
    text = " ".join(cell.translate(_TIDY).split())
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text


def _shape(text: str) -> re.Match[str] | None:
    found = _SHAPE.fullmatch(text) if len(text) < 80 else None
    if not found or not (found["whole"] or found["fraction"]) or (found["group"] and found["group"] == found["mark"]):
        return None
    return found


def unmistakable(number: str) -> str:
    """A number whose point is known to be decimal, written so that it cannot be read as thousands."""
    return number + "0" if _TWO_WAYS.match(number) else number


@cache
def _plain_lines(whole: int, places: int, signed: bool, mark: str) -> re.Pattern[str]:
    fraction = rf"(?:[{mark}][0-9]{{1,{places}}}+)?+" if places else ""
    return re.compile(rf"(?:(?:{'-?+' * signed}[0-9]{{1,{whole}}}+{fraction})?+\n)*+")


class NumberCells:
    """One column's cells of one chunk. Cells that are all plain are checked and converted in one go."""

    def __init__(self, column: Column, cells: list[str], habits: Habits) -> None:
        self.column, self.cells, self.habits = column, cells, habits
        self.text = "\n".join(cells) + "\n"
        self.mark = "," if "," in self.text else "."
        places = 0 if column.kind is Kind.INTEGER else column.places
        lines = _plain_lines(column.whole, places, column.signed, self.mark)
        self.plain = bool(lines.fullmatch(self.text)) and self.text.count("\n") == len(cells)
        self._learn()

    def _learn(self) -> None:
        name, decimal = self.column.name, _question(self.mark)[0]
        if self.plain:
            if not self.habits.knows(name, decimal) and _SURELY_DECIMAL[self.mark].search("\n" + self.text):
                self.habits.note(name, decimal)
            return
        for text in map(_tidy, set(self.cells)):
            if not _TWO_WAYS.match(text) and (found := _shape(text)):
                if found["mark"]:
                    self.habits.note(name, _question(found["mark"])[0])
                if found["group"] in _OTHER:
                    self.habits.note(name, _question(found["group"])[1])

    def all_at_once(self) -> list[str] | None:
        """The column in plain form, unless some cell needs a closer look."""
        if not self.plain:
            return None
        if self.mark in self.text and _TWO_WAYS.search(self.text):
            question = _question(self.mark)
            if self._reading(self.mark) != question[0]:
                return None
            self.habits.rely(self.column.name, question, question[0])
        return self.cells if self.mark == "." else self.text.replace(",", ".").split("\n")[:-1]

    def _reading(self, mark: str) -> str | None:
        readings = self.habits.readings(self.column.name, _question(mark))
        if readings or self.habits.anywhere(_question(_OTHER[mark])[0]):
            return readings[0] if len(readings) == 1 else None
        # With no other evidence: spreadsheets separate by semicolons exactly where the decimal mark is a comma.
        return _question(mark)[0] if (mark == ",") == (self.habits.separator == ";") else None

    def one(self, cell: str) -> str:
        text = _tidy(cell)
        if doubt := _TWO_WAYS.match(text):
            text = self._settled(text, doubt[1])
        found = _shape(text)
        if not found:
            raise Refusal("“{value}” is not a number.", value=cell[:60])
        if found["percent"] and self.column.kind is not Kind.PERCENT:
            raise Refusal("“{value}” is in per cent, but this column is not.", value=cell)
        whole = re.sub(r"\D", "", found["whole"]) or "0"
        value = Decimal(f"{found['sign']}{whole}.{found['fraction'] or ''}{found['exponent'] or ''}")
        if _SHORTENED.fullmatch(text) and int(value.as_tuple().exponent) > 0:
            raise Refusal("“{value}” has lost digits in a spreadsheet. Write the number in full.", value=cell)
        return self._fitted(value, cell)

    def _settled(self, text: str, mark: str) -> str:
        reading = self._reading(mark)
        if reading is None:
            raise Refusal(
                "“{value}” can be read as {thousands} or as a fraction. Write {thousands} or {value}0.",
                value=text,
                thousands=text.replace(mark, ""),
            )
        self.habits.rely(self.column.name, _question(mark), reading)
        return text if reading == _question(mark)[0] else text.replace(mark, "")

    def _fitted(self, value: Decimal, cell: str) -> str:
        column = self.column
        whole, _, fraction = format(value.copy_abs(), "f").partition(".")
        places = 0 if column.kind is Kind.INTEGER else column.places
        if fraction[places:].strip("0"):
            if not places:
                raise Refusal("“{value}” is not a whole number.", value=cell)
            raise Refusal("“{value}” has more than {places} decimal places.", value=cell, places=places)
        if len(whole) > column.whole:
            raise Refusal("“{value}” is too large.", value=cell)
        if value < 0 and not column.signed:
            raise Refusal("“{value}” is negative, which this column cannot be.", value=cell)
        return ("-" * (value < 0) + f"{whole}.{fraction[:places]}").rstrip(".")
