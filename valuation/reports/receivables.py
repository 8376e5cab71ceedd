"""The receivables report: what each debtor owes in one NAV, how late and how risky it is, and what it is worth."""

from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from django.utils.translation import gettext as _

from navsite.money import HUNDRED, ZERO, r2, total
from navsite.screens.columns import Column
from navsite.screens.files import File, spreadsheet
from valuation.engine.book import grouped
from valuation.engine.results import CreditFigures, Line, Section, itemised
from valuation.nav.models import Nav
from valuation.nav.presenting import title

#: Money at banks and unsettled trades join these once they are adjusted or written down.
CLAIMS = (Section.RECEIVABLES, Section.LOANS, Section.INCOME)
IF_ADJUSTED = (Section.CASH, Section.DEPOSITS, Section.TRADES)


class Receivable(NamedTuple):
    """Amounts are in roubles, and rates in per cent."""

    debtor: str
    line: Line
    credit: CreditFigures

    @property
    def title(self) -> str:
        return title(self.line).removeprefix(f"{self.debtor}, ")

    @property
    def face(self) -> Decimal:
        return r2(self.credit.face * self.line.fx_rate)

    @property
    def collateral(self) -> Decimal | None:
        return r2(self.credit.collateral * self.line.fx_rate) if self.credit.collateral else None

    @property
    def pd(self) -> Decimal | None:
        return None if self.credit.pd is None else self.credit.pd * HUNDRED

    @property
    def lgd(self) -> Decimal | None:
        return None if self.credit.lgd is None else self.credit.lgd * HUNDRED


class Debtor(NamedTuple):
    code: str
    name: str
    debts: list[Receivable]

    @property
    def face(self) -> Decimal:
        return total(debt.face for debt in self.debts)

    @property
    def value(self) -> Decimal:
        return total(debt.line.value for debt in self.debts)


def _credit(line: Line) -> CreditFigures | None:
    """The manager's debt and a derivative's cash have figures of their own only once credit risk adjusts them."""
    if line.credit is None and line.key.startswith(("fee:", "derivative:")):
        return CreditFigures((line.value + (line.impairment or ZERO)) / line.fx_rate)
    return line.credit


def _belongs(line: Line, credit: CreditFigures) -> bool:
    return line.section in CLAIMS or (line.section in IF_ADJUSTED and bool(line.impairment or credit.pd is not None))


def debtors(nav: Nav) -> list[Debtor]:
    """Those who are latest first, under the names that they had in that NAV."""
    names = {party.code: party.name for party in nav.inputs.counterparties}
    debts = [
        Receivable(names.get(line.counterparty, line.counterparty), line, credit)
        for line in itemised(nav.result.lines)
        if line.counterparty and (credit := _credit(line)) and _belongs(line, credit)
    ]
    found = [Debtor(code, own[0].debtor, own) for code, own in grouped(debts, attrgetter("line.counterparty")).items()]
    return sorted(found, key=lambda row: (-max(debt.credit.days_late for debt in row.debts), row.name))


def workbook(nav: Nav, rows: list[Debtor]) -> File:
    columns = [
        Column("debtor", _("Debtor"), attrgetter("debtor")),
        Column("code", _("Code"), attrgetter("line.counterparty")),
        Column("title", _("Debt"), attrgetter("title")),
        Column("currency", _("Currency"), attrgetter("line.currency")),
        Column("face", _("Owed, RUB"), attrgetter("face"), "money"),
        Column("days_late", _("Days late"), attrgetter("credit.days_late")),
        Column("stage", _("Stage"), attrgetter("credit.stage")),
        Column("pd", f"{_('Annual PD')}, %", attrgetter("pd")),
        Column("lgd", "LGD, %", attrgetter("lgd")),
        Column("collateral", _("Collateral counted, RUB"), attrgetter("collateral"), "money"),
        Column("value", _("Value, RUB"), attrgetter("line.value"), "money"),
    ]
    name = f"{_('Receivables by debtor')} {nav.fund.code} {nav.date}"
    return spreadsheet(name, columns, (debt for row in rows for debt in row.debts))
