"""Prices that change after approval: our own slip, which needs a correction, and a publisher's, which does not."""

from decimal import Decimal

from demo.books.open_funds import BONDS, FUND_OF_FUNDS
from demo.people import Staff
from demo.tables import Row, Tables
from demo.timeline import Timeline
from funds.models import Fund
from navsite.people.roles import Role
from valuation.market.models import Price
from valuation.nav import corrections
from valuation.nav.recalculation import notice

SECURITY, SLIP = "ZHAR-OB", 36
REVISED_BOND, REVISION = "KOVR-04", Decimal("0.03")


def mistype(tables: Tables, when: Timeline) -> Row:
    """Returns the row as it should have been. The next day's NAV takes it, and units are then dealt at that NAV."""
    row = next(row for row in tables.rows["prices"] if (row["security"], row["date"]) == (SECURITY, when.back(4)))
    right = dict(row)
    row["price"] = round(row["price"] + SLIP, 2)
    return right


def put_right(staff: Staff, right: Row) -> None:
    """The correction is left for the chief accountant to approve."""
    accountant, tables = staff[Role.ACCOUNTANT], Tables()
    tables.add("prices", **right)
    tables.load(accountant, "Исправлена опечатка в стоимости пая «Жар-птица — Облигации»")
    found = notice(accountant, Fund.objects.get(code=FUND_OF_FUNDS))
    assert found
    reason = "Стоимость пая «Жар-птица — Облигации» была введена с опечаткой. Верное значение сверено с раскрытием."
    corrections.propose(accountant, found, reason)


def revise_bond_price(staff: Staff, when: Timeline) -> None:
    """The price centre revises a day's price by too little to matter, and the chief accountant lets it pass."""
    accountant, tables = staff[Role.ACCOUNTANT], Tables()
    old = Price.current().get(security__code=REVISED_BOND, date=when.back(2))
    tables.add("prices", date=old.date, security=REVISED_BOND, source=old.source, price=old.price + REVISION)
    tables.load(accountant, "Ценовой центр уточнил цену «Ковёр-самолёт БО-04» (вымышлено)")
    found = notice(accountant, Fund.objects.get(code=BONDS))
    assert found
    corrections.waive(staff[Role.CHIEF_ACCOUNTANT], found, "Отклонение меньше 0,1 % СЧА на каждую дату.")
