"""Pure: all that a broker's report says, read by its layout."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import takewhile

from funds.statements.brokers.blocks import Block, filled
from funds.statements.brokers.instruments import Instrument
from funds.statements.brokers.layout import ReportColumn, ReportLayout, Section, SectionKind
from funds.statements.brokers.rows import ReportRow, SectionRows
from funds.statements.brokers.trades import Trade, read_trade
from funds.statements.natures import PaymentNature
from navsite.money import ZERO, r2
from navsite.tables.grid import Sheet
from navsite.tables.habits import Habits
from navsite.tables.headers import UnknownHeaders
from navsite.tables.problems import Place, Problem, Problems, refusal_at
from navsite.text import N_, Message, Refusal

C = ReportColumn
_DAY = r"(\d\d\.\d\d\.\d{4}|\d{4}-\d\d-\d\d)"
_PERIODS = (
    re.compile(rf"{_DAY}(?: ?г\.?)? ?(?:по|до|to|[-–—]) ?{_DAY}", re.IGNORECASE),
    re.compile(rf"\b(?:за|на|на дату|отч[её]тная дата|дата отч[её]та):? ({_DAY})", re.IGNORECASE),
)
_CHARGE = re.compile("комисс|вознагражд|сбор|commission", re.IGNORECASE)
#: So many rows are quoted one by one.
_QUOTED = 10


@dataclass
class Movement:
    place: Place
    date: dt.date
    currency: str
    #: Below zero for money out.
    amount: Decimal
    nature: PaymentNature
    text: str


@dataclass
class Report:
    layout: ReportLayout
    #: The rows above the first table that the layout knows.
    heading: list[str]
    start: dt.date
    end: dt.date
    trades: list[Trade] = field(default_factory=list)
    movements: list[Movement] = field(default_factory=list)
    balances: dict[str, tuple[Place, Decimal]] = field(default_factory=dict)
    holdings: list[tuple[Place, Instrument, Decimal]] = field(default_factory=list)
    #: Every instrument that a section describes.
    directory: list[Instrument] = field(default_factory=list)
    #: What the sections that it has hold, even the empty ones.
    sections: set[SectionKind] = field(default_factory=set)
    #: The titles of those that the layout says not to read.
    passed_over: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


def read_report(sheets: Sequence[Sheet], blocks: Sequence[Block], layout: ReportLayout) -> Report:
    """Or `BadInput` with every row that cannot be read."""
    sections = {block: layout.section_of(block) for block in blocks}
    first = next(block for block in blocks if sections[block])
    heading = _heading(sheets, first)
    report = Report(layout, heading, *_period(heading))
    problems, habits, tables = Problems(), Habits(sheets[0].separator), []
    for at, (block, section) in enumerate(sections.items()):
        if section and section.columns:
            with problems.catching(block.place):
                tables.append(_table(block, section, report, habits))
        elif block.rows and not _is_heading(block, heading, at < blocks.index(first)):
            with problems.catching(block.place):
                _pass_over(block, section, report)
    reader = _Reader(report)
    for table in tables:
        for row in table:
            with problems.catching(row.place()):
                reader.read(row)
    problems.refuse_if_any()
    reader.finish()
    return report


def _heading(sheets: Sequence[Sheet], first: Block) -> list[str]:
    above = [row for sheet in takewhile(lambda one: one.place != first.place.at(None), sheets) for row in sheet.top]
    own = next(sheet for sheet in sheets if sheet.place == first.place.at(None))
    above += [row for row in own.top if row[0] < (first.place.row or 0)]
    return [_as_line(cells) for _, cells in above]


def _as_line(cells: list[str]) -> str:
    return " ".join(filled(cells))[:1000]


def _is_heading(block: Block, heading: list[str], early: bool) -> bool:
    """Names and their values at the top, which every sheet may repeat."""
    if early:
        return len(filled(next(iter(block.header), []))) <= 2
    return all(_as_line(cells) in heading for _, cells in block.rows)


def _period(heading: list[str]) -> tuple[dt.date, dt.date]:
    for found in filter(None, (pattern.search(line) for pattern in _PERIODS for line in heading)):
        try:
            start, end = (dt.date.fromisoformat("-".join(text.split(".")[::-1])) for text in found.groups())
        except ValueError:
            break
        if start <= end:
            return start, end
    raise Refusal("The heading of the broker's report gives no period, such as 01.03.2026 – 31.03.2026.")


def _table(block: Block, section: Section, report: Report, habits: Habits) -> SectionRows:
    if missing := section.missing(block):
        raise UnknownHeaders(
            N_("The section “{title}” lacks columns that the layout “{layout}” reads: {columns}."),
            title=block.title,
            layout=report.layout.name,
            columns="; ".join(missing),
        )
    table = SectionRows(block, section, report.layout, habits)
    report.sections.add(section.holds)
    read = {at for positions in table.positions.values() for at in positions}
    for at, label in block.labels.items() if C.NUMBER in table.positions and block.rows else ():
        if at not in read and _CHARGE.search(label):
            cause = Message("This column looks like a commission, and the layout does not read it.")
            report.warnings.append(Problem(block.place.at(block.place.row, label), cause))
    return table


def _pass_over(block: Block, section: Section | None, report: Report) -> None:
    if section is None:
        for like in report.layout.sections:
            if C.DATE in like.columns.values() and not like.missing(block):
                raise UnknownHeaders(
                    N_("This table has the headers of the section “{title}”, but not its title. Say what it holds."),
                    title=like.title,
                )
        cause = Message(
            "The layout does not know the table “{title}”, so it was not read. Rows in it: {count}.",
            title=block.title if block.titles else " | ".join(filled([*block.header, block.rows[0][1]][0]))[:100],
            count=len(block.rows),
        )
        report.warnings.append(Problem(block.place, cause))
    elif section.holds is SectionKind.MOVES:
        rows = [(number, " | ".join(filled(cells))) for number, cells in block.rows]
        explained = (PaymentNature.TRADE, PaymentNature.REDEMPTION)
        odd = [(number, text) for number, text in rows if report.layout.nature_of(text) not in explained]
        for number, text in odd[:_QUOTED]:
            cause = Message("Securities moved other than by a trade, and this was not booked: {row}", row=text[:300])
            report.warnings.append(Problem(block.place.at(number), cause))
        if len(odd) > _QUOTED:
            report.warnings.append(Problem(block.place, Message("Other such rows: {count}.", count=len(odd) - _QUOTED)))
    else:
        report.passed_over.append(section.title)


class _Reader:
    def __init__(self, report: Report) -> None:
        self.report = report
        self._trades: dict[object, tuple[Block, Trade]] = {}
        #: By the section's turn in the layout, and currency.
        self._balances: dict[tuple[int, str], list[tuple[Place, Decimal]]] = defaultdict(list)
        self._last_day: dict[Block, dt.date] = {}

    def read(self, row: ReportRow) -> None:
        holds = row.table.section.holds
        if holds is SectionKind.CASH:
            self._movement(row)
        elif holds is SectionKind.BALANCES:
            self._balance(row, row.currency(), row.needed(C.CLOSING, row.figure(C.CLOSING)))
        elif holds is SectionKind.HOLDINGS:
            self._holding(row)
        elif holds is SectionKind.DIRECTORY:
            self.report.directory.insert(0, row.instrument)
            if row.text(C.ISIN) and not row.instrument.isin:  # other sections may give what stands there as a code
                self.report.directory.append(row.instrument._replace(ticker=row.text(C.ISIN)))
        else:
            self._trade(row)

    def _balance(self, row: ReportRow, currency: str, amount: Decimal) -> None:
        self._balances[self.report.layout.sections.index(row.table.section), currency].append((row.place(), amount))

    def _holding(self, row: ReportRow) -> None:
        instrument, quantity = row.instrument, row.needed(C.QUANTITY, row.figure(C.QUANTITY))
        row.needed(C.NAME, instrument.code)
        if pair := instrument.currencies:
            self._balance(row, pair[0], quantity)
        else:
            self.report.holdings.append((row.place(), instrument, quantity))
            self.report.directory.append(instrument)

    def _movement(self, row: ReportRow) -> None:
        """A date that is merged down a day's rows stands only in the first."""
        block = row.table.block
        day = self._last_day[block] = row.needed(C.DATE, row.day(C.DATE) or self._last_day.get(block))
        amounts = [(row.table.currency_over(at), Decimal(text)) for at, text in row.values(C.IN_CURRENCY).items()]
        for column, sign in ((C.SIGNED_AMOUNT, 1), (C.CREDIT, 1), (C.DEBIT, -1)):
            if (amount := row.figure(column)) is not None:
                amounts.append((row.currency(), -abs(amount) if sign < 0 else amount))
        if not amounts:
            raise refusal_at(row.place(), Message("The movement of money has no amount."))
        said = (row.text(column)[:1000] for column in (C.DESCRIPTION, C.COMMENT))
        text = ". ".join(filter(None, said))
        nature = self.report.layout.nature_of(text)
        self.report.movements += [
            Movement(row.place(), day, currency, r2(amount), nature, text) for currency, amount in amounts if r2(amount)
        ]

    def _trade(self, row: ReportRow) -> None:
        """Sections repeat a trade. One that lists it as cancelled or unsettled is believed, else the later."""
        trade = read_trade(row, self.report.end)
        block, twin = self._trades.get(trade.identity, (None, None))
        if twin and (block is row.table.block or (twin.quantity, twin.amount) != (trade.quantity, trade.amount)):
            cause = Message("Another trade of this day has the same number: {place}.", place=twin.place)
            raise refusal_at(row.place(C.NUMBER), cause)
        if twin and twin.cancelled:
            return
        if twin is None or twin.settled or not trade.settled or twin.settle_date > self.report.end:
            self._trades[trade.identity] = row.table.block, trade

    def finish(self) -> None:
        report = self.report
        report.trades = [trade for _, trade in self._trades.values()]
        report.directory += dict.fromkeys(trade.instrument for trade in report.trades)
        known = list(dict.fromkeys(report.directory))
        completed = {instrument: instrument.completed(known) for instrument in known}
        report.directory = list(dict.fromkeys(completed.values()))
        for trade in report.trades:
            trade.instrument = completed[trade.instrument]
        held: Counter[str] = Counter()
        firsts: dict[str, tuple[Place, Instrument]] = {}
        for place, instrument, quantity in report.holdings:  # one row for each place of custody
            held[instrument.code] += quantity  # type: ignore[assignment]
            firsts.setdefault(instrument.code, (place, completed[instrument]))
        report.holdings = [(*firsts[code], Decimal(held[code])) for code in firsts]
        for (_turn, currency), rows in sorted(self._balances.items()):
            report.balances.setdefault(currency, (rows[0][0], r2(sum((amount for _, amount in rows), ZERO))))
