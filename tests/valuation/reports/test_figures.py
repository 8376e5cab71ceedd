"""The columns that split a line's value, from books that the engine values."""

from decimal import Decimal

from navsite.money import r2
from tests.shared import CASES
from tests.valuation.engine import tiny
from tests.valuation.reports import reading

PARTIES = """
    code,  name,    kind,    inn,        bik
    Z,     Янтарь,  bank,    ,           044525001
    A,     Альфа,   bank,    ,           044525999
    BROK,  Брокер,  broker,  7700000001,
    CO,    Завод,   company, 7700000003,
    FIRST, Шахта,   company, 7700000002,"""
ACCOUNTS = """
    code, kind,   counterparty, currency, number
    A,    bank,   A,            RUB,      40701001
    Z1,   bank,   Z,            RUB,      40701003
    Z2,   bank,   Z,            RUB,      40701002
    B,    broker, BROK,         RUB,"""


def filled(operations, form="pension", **tables):
    rows = ["2021-09-01, opening_cash, A, 1000000", *operations.strip().splitlines()]
    journal = "\n".join(f"{number}, {row.strip()}" for number, row in enumerate(rows))
    inputs = tiny.inputs(
        "pension-reserves",
        "2021-09-30",
        {"kind": "pension"},
        counterparties=PARTIES,
        accounts=ACCOUNTS,
        operations=f"id, date, kind, account, amount, contract, security, quantity\n{journal}",
        **tables,
    )
    return reading.xml(reading.draft(inputs), form)


def provision(**subject):
    row = {"id": "1", "kind": "provision", "starts_on": "2021-09-01", "value": "10"} | subject
    return [tiny.record(tiny.TABLES["judgements"], row)]


def test_cash_is_sorted_by_bik_then_account_with_a_minimum_balance_and_its_interest_set_apart():
    root = filled(
        "2021-09-01, opening_cash, Z1, 3 \n 2021-09-01, opening_cash, Z2, 2",
        contracts="""
            code, kind,            currency, start,      end,        amount, rate, account, number
            NSO,  minimum_balance, RUB,      2021-09-20, 2021-10-20, 365000, 10,   A,       7/21""",
    )
    assert reading.rows(root, "1", "bik", "account_number", "principal", "contract_number", "interest", "value") == [
        ("044525001", "40701002", "2.00", "-", "0.00", "2.00"),
        ("044525001", "40701003", "3.00", "-", "0.00", "3.00"),
        ("044525999", "40701001", "635000.00", "-", "0.00", "635000.00"),
        ("044525999", "40701001", "365000.00", "7/21", "1000.00", "366000.00"),
    ]


def test_a_minimum_balance_is_set_apart_from_its_first_day_to_its_end_as_far_as_the_account_holds_it():
    root = filled(
        "",
        contracts="""
            code, kind,            currency, start,      end,        amount, rate, account
            OLD,  minimum_balance, RUB,      2021-09-20, 2021-09-30, 365000, 10,   A
            ONE,  minimum_balance, RUB,      2021-09-29, ,           800000, 0,    A
            TWO,  minimum_balance, RUB,      2021-09-30, 2021-10-20, 300000, 10,   A""",
        judgements=provision(account="A"),
    )
    assert reading.rows(root, "1", "contract_number", "principal", "interest", "adjustment", "reserve", "value") == [
        ("-", "0.00", "0.00", "0.00", "-100000.00", "-100000.00"),
        ("OLD", "0.00", "1000.00", "0.00", "0.00", "1000.00"),
        ("ONE", "800000.00", "0.00", "0.00", "0.00", "800000.00"),
        ("TWO", "200000.00", "0.00", "0.00", "0.00", "200000.00"),
    ]


def test_a_deposit_shows_its_principal_and_interest_whole_and_the_reserve_with_a_minus():
    root = filled(
        "2021-09-20, pay, A, 365000, D",
        contracts="""
            code, kind,    counterparty, currency, start,      end,        amount, rate
            D,    deposit, A,            RUB,      2021-09-20, 2021-10-20, 365000, 10""",
        contract_changes="contract, date, end \n D, 2021-09-25, 2021-10-25",
        judgements=provision(contract="D"),
    )
    columns = ("contract_date", "amendment_date", "principal", "interest", "adjustment", "reserve", "value")
    assert reading.rows(root, "3", *columns) == [
        ("2021-09-20", "2021-09-25", "365000.00", "1000.00", "0.00", "-36600.00", "329400.00")
    ]


def test_liabilities_have_a_minus_in_every_column_and_are_sorted_by_inn_and_date():
    tables = {
        "contracts": """
            code, kind,    counterparty, currency, start,      end,        amount, rate
            R,    repo,    A,            RUB,      2021-09-20, 2021-10-20, 365000, 10
            P1,   payable, CO,           RUB,      2021-09-10, ,           1,
            P2,   payable, FIRST,        RUB,      2021-09-12, ,           2,
            P3,   payable, FIRST,        RUB,      2021-09-11, ,           3,"""
    }
    root = filled("2021-09-20, receive, A, 365000, R", **tables)
    assert reading.rows(root, "24", "due", "isin", "lent", "earned", "value") == [
        ("2021-10-20", "-", "-365000.00", "-1000.00", "-366000.00")
    ]
    assert reading.rows(root, "25", "contract_number", "value") == [("P3", "-3.00"), ("P2", "-2.00"), ("P1", "-1.00")]
    statement = filled("2021-09-20, receive, A, 365000, R", "statement", **tables)
    # 366 006 of liabilities, in a NAV of 1 365 000 − 366 006 = 998 994.
    assert reading.rows(statement, "liabilities", "current", "share", "share_of_nav")[0] == (
        "366006.00",
        "100.00",
        "36.64",
    )
    assert reading.rows(statement, "10.2", "party", "basis", "due", "face", "share")[0] == (
        "Альфа",
        "Договор № R от 20.09.2021",
        "2021-10-20",
        "366000.00",
        "100.00",
    )


def test_a_derivative_is_its_collateral_and_its_move_since_clearing():
    root = filled(
        """2021-09-01, opening_cash, B, 9000
           2021-09-29, derivative_buy, , , , FUT, 3
           2021-09-29, collateral_posted, B, 5000, , FUT""",
        securities="code, name, kind, issuer, currency, ticker \n FUT, Фьючерс, future, CO, RUB, SiZ1",
        quotes="date, security, venue, close, clearing_price \n 2021-09-30, FUT, MOEX, 98, 100",
    )
    assert reading.rows(root, "21", "ticker", "quantity", "margin", "deviation", "value") == [
        ("SiZ1", "3", "5000.00", "-6.00", "4994.00")
    ]


def test_a_nav_of_nothing_has_no_shares():
    root = filled("2021-09-02, expense, A, 1000000", "statement")
    assert reading.rows(root, "assets", "current", "share", "share_of_nav") == [("0.00", "-", "-")]


def test_a_reserve_on_a_bond_leaves_its_clean_value_and_accrued_coupon_as_they_were():
    def bonds(**more):
        nav = reading.draft(tiny.case_inputs(CASES / "first-nav", "PR", "2021-09-30", **more))
        [line] = [line for line in nav.figures.result.lines if line.key == "security:OFZ"]
        rows = reading.rows(reading.xml(nav, "pension"), "8", "key", "principal", "interest", "reserve", "value")
        [row] = [cells for key, *cells in rows if key == line.key]
        return line, [Decimal(cell) for cell in row]

    line, sound = bonds()
    accrued, reserve = line.quantity * line.accrued, r2(line.value / 10)
    assert accrued > 0
    assert sound == [line.value - accrued, accrued, 0, line.value]
    classed = provision(id="2", kind="available_for_sale", security="OFZ", value=None)
    assert bonds(judgements=[*classed, *provision(security="OFZ")])[1] == [*sound[:2], -reserve, line.value - reserve]
