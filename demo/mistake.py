"""A mistyped price that got into approved NAVs, and the recalculation that follows when it is put right."""

from demo.books.open_funds import FUND_OF_FUNDS
from demo.people import Staff
from demo.tables import Row, Tables
from demo.timeline import Timeline
from funds.models import Fund
from navsite.people.roles import Role
from valuation.nav import corrections
from valuation.nav.recalculation import notice

SECURITY, SLIP = "ZHAR-OB", 36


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
