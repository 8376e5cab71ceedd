"""Who owes a line and since when, in the form and in the report by debtor."""

import pytest

from funds.ledger.parties import Letterhead, Organisation
from tests.valuation.engine import tiny
from tests.valuation.engine.contracts.books import event, given
from tests.valuation.engine.fees.chain import last
from tests.valuation.engine.fees.test_claim_on_manager import SPENT, owing
from tests.valuation.reports import reading
from valuation.reports.fields import FIELDS
from valuation.reports.items import Figures, items_of
from valuation.reports.receivables import debtors

JOURNAL = """
    id, date,       kind,              account,   security, quantity, amount, settle_date, counterparty, due_date
    1,  2021-09-01, opening_cash,      AT-BROKER, ,         ,         9000
    2,  2021-09-01, opening_units,     ,          ,         10
    3,  2021-09-02, derivative_buy,    ,          FUT,      3
    4,  2021-09-02, collateral_posted, AT-BROKER, FUT,      ,         5000
    5,  2021-09-02, manager_loan,      RUB,       ,         ,         70
    T,  2021-09-20, buy,               RUB,       S,        100,      9000,   2021-10-29,  CO,           2021-09-22"""


def figures():
    """The shares are worth 1,000 more than was agreed with a seller who has since failed."""
    quotes = "\n".join(f"2021-09-{day}, S, MOEX, 100, 100, 100, 100, 100, 100, 99, 9000000" for day in range(15, 31))
    inputs = given(
        tiny.amended(tiny.OB, {"securities.derivatives.credit_risk": True}),
        letterhead=Letterhead(Organisation("Manager")),
        securities="code, name, kind, issuer, currency\nFUT, Future, future, OTHER, RUB\nS, Share, share, OTHER, RUB",
        quotes=f"date, security, venue, close, bid, offer, low, high, waprice, trades, value\n{quotes}",
        operations=JOURNAL,
        credit_events=event("CO", "bankruptcy"),
    )
    return reading.draft(inputs).figures


def test_the_form_names_who_keeps_a_derivatives_cash_and_who_lent_its_own_and_dates_a_late_trade_as_agreed():
    items = {item.key: item for item in items_of(figures())}
    assert [FIELDS["party"].read(items[key]) for key in ("derivative:FUT", "units:to_manager")] == ["Broker", "Manager"]
    assert str(FIELDS["due"].read(items["trade:T"])) == "2021-09-22"


def test_a_debtors_debts_include_an_impaired_trade_and_a_derivatives_cash():
    found = {debt.line.key: (row.code, debt.face) for row in debtors(figures()) for debt in row.debts}
    assert found == {
        "trade:T": ("CO", 1000),
        "account:AT-BROKER": ("BROKER", 4000),
        "derivative:FUT": ("BROKER", 5000),
    }


@pytest.mark.parametrize(("day", "owed", "value"), [("2025-01-31", 109_900, 109_900), ("2025-03-10", 107_300, 60_900)])
def test_the_manager_is_a_debtor_for_the_excess_and_for_invoices_above_the_reserve(day, owed, value):
    """The reserve grows by 100 a working day, of which 10 March is the 27th. By then 46.4% of the excess is lost."""
    journal = f"{SPENT}\n{day}, fee_invoice,, 10000, others"
    inputs = owing(day, journal, tiny.OB, fee_rates="recipient, date, rate\nothers, 2025-01-01, 0.01")
    [row] = debtors(Figures(inputs, last(inputs)))
    assert (round(row.face, -1), round(row.value, -1)) == (owed, value)
