"""Expenses above the cap. It is nil here, so the manager owes all of them. The zero curve is at 0%."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from funds.ledger.operations import Operation, OperationKind
from tests.valuation.engine import tiny
from tests.valuation.engine.contracts.books import flat_curve
from tests.valuation.engine.fees.chain import chain, codes, fees, fund, last
from tests.valuation.engine.tiny import worded
from valuation.engine.facts.history import EarlierNav
from valuation.engine.value import value

RE, FORMED = "closed-real-estate", "2025-01-31"
SPENT = f"{FORMED}, expense, RUB, 100000"
PARTIES = "code, name, kind, okved, revenue\nBANK, Bank, bank\nUK, Manager, company, 66.30, 1000000"


def owing(day, journal=SPENT, rules=RE, cap=0, **tables):
    """The manager is small, of class 66: PD 8%."""
    curves = flat_curve(*((each, 0) for each in ("2025-02-28", "2025-03-31", "2025-04-30", day)))
    given = fund(
        rules, day, FORMED, journal, fee_caps=f"kind, date, rate\nexpenses, 2025-01-01, {cap}", gcurve=curves, **tables
    )
    parties = tiny.inputs(rules, day, counterparties=PARTIES).counterparties
    return replace(given, fund=replace(given.fund, manager="UK"), counterparties=parties)


def claim(given):
    line = next(line for line in last(given).lines if line.key == "fee:excess")
    assert "{" not in worded(line.trace)
    return line


def test_it_stands_at_face_for_25_working_days_and_then_carries_credit_risk():
    assert claim(owing("2025-03-07")).value == 100000
    line = claim(owing("2025-03-10"))  # 38 days: PD = 0.08 + 38 / 91 × 0.92 = 0.464
    assert (line.value, line.impairment, line.credit.stage, line.counterparty) == (53600, 46400, "impaired", "UK")


def test_after_90_days_it_is_in_default_and_keeps_its_line():
    assert claim(owing("2025-05-30")).value == 0


def test_a_refund_clears_the_oldest_part_first():
    journal = f"{SPENT}\n2025-02-28, expense, RUB, 7000\n2025-03-20, manager_refund, RUB, "
    assert claim(owing("2025-03-31", journal + "100000")).value == 7000
    assert claim(owing("2025-03-31", journal + "100000\n2025-03-25, expense, RUB, 150000")).value == 157000
    # 59 days: PD = 0.08 + 59 / 91 × 0.92 = 0.676
    assert claim(owing("2025-03-31", journal + "97000")).value == 3240


def test_an_old_part_that_the_growing_cap_has_covered_no_longer_makes_it_overdue():
    # The cap is about 1,000 a working day: 21,000 by the end of February, and 42,000 by the end of March.
    journal = f"{FORMED}, expense, RUB, 15000\n2025-02-28, expense, RUB, 50000"
    line = claim(owing("2025-03-31", journal, cap="0.1"))
    assert (round(line.value, -3), line.impairment) == (23000, None)


def test_a_judgement_may_hold_that_the_delay_is_no_impairment():
    waiver = "id, kind, starts_on, counterparty, sign\n7, dismiss_sign, 2025-03-10, UK, overdue"
    line = claim(owing("2025-03-31", judgements=waiver))
    assert (line.value, line.judgements) == (100000, (7,))


def test_its_lateness_impairs_the_managers_other_debts():
    other = """
        code, kind, counterparty, currency, start, amount, purpose
        C, receivable, UK, RUB, 2025-03-28, 1000, manager"""
    assert {line.key: line.value for line in last(owing("2025-03-31", contracts=other)).lines}["contract:C"] == 324


def test_the_fee_is_charged_on_the_nav_after_the_loss():
    result = last(owing("2025-03-31", fee_rates="recipient, date, rate\nmanager, 2025-01-01, 50"))
    assert abs(result.average_nav / 2 - next(line.value for line in result.lines if line.key == "fee:manager")) < 0.01


def test_past_the_grace_the_manager_must_be_named():
    given = owing("2025-03-31")
    unnamed = replace(given, fund=replace(given.fund, manager=None))
    earlier = chain(replace(unnamed, date=given.date.replace(month=2, day=28)))
    navs = tuple(EarlierNav(each.carried.date, each.nav) for each in earlier.values())
    result = value(replace(unnamed, earlier_navs=navs, carried=earlier["2025-02-28"].carried))
    assert codes(result.problems) == {"fees": "fees.no_manager"}


def test_rules_without_a_credit_model_keep_it_at_face():
    rules = tiny.amended("money-market", {"fees.excess_in_next_year": False})
    assert claim(owing("2025-05-30", rules=rules)).value == 100000


def test_an_expense_owed_counts_once_from_its_start():
    payables = """
        code, kind, currency, start, amount, purpose
        REPAIR, payable, USD, 2025-01-31, 50, expense
        LATER, payable, RUB, 2025-02-03, 900, expense
        VAT, payable, RUB, 2025-01-31, 70, tax"""
    given = owing(FORMED, contracts=payables, fx_rates=f"date, currency, rate\n{FORMED}, USD, 100")
    as_a_claim = tiny.amended(RE, {"fees.unpaid_excess_unrecognised": False}).to_json()
    assert fees(last(replace(given, ruleset=as_a_claim))) == {"fee:excess": "-105000.00"}
    assert owed(last(given)) == {"contract:REPAIR": 0, "contract:VAT": -70, "fee:excess": 100000}


REPAIRS = """
    code, kind, currency, start, amount, purpose
    ROOF, payable, RUB, 2025-01-31, 900, expense
    LIFT, payable, RUB, 2025-02-03, 500, expense"""


def owed(result):
    assert "{" not in worded(reason for line in result.lines for reason in line.trace)
    return {line.key: line.signed for line in result.lines if not line.key.startswith("account:")}


def test_an_unpaid_expense_above_the_cap_is_not_recognised_the_latest_first():
    """21 working days of 247, on a NAV of about 247 million: a cap of 0.001% is 210."""
    given = owing("2025-02-28", "", cap="0.001", contracts=REPAIRS)
    assert owed(last(given)) == {"contract:ROOF": -210, "contract:LIFT": 0}
    as_a_claim = tiny.amended(RE, {"fees.unpaid_excess_unrecognised": False}).to_json()
    found = owed(last(replace(given, ruleset=as_a_claim)))
    assert found == {"contract:ROOF": -900, "contract:LIFT": -500, "fee:excess": 1190}


def test_it_stays_unrecognised_in_the_next_year_and_is_a_claim_once_paid():
    given = fund(
        RE,
        "2025-02-28",
        "2024-12-28",
        fee_caps="kind, date, rate\nexpenses, 2024-01-01, 0",
        contracts="code, kind, currency, start, amount, purpose\nROOF, payable, RUB, 2024-12-28, 900, expense",
    )
    paid = Operation("P", given.date, OperationKind.PAY, "RUB", contract="ROOF", amount=Decimal(600))
    results = chain(replace(given, operations=(*given.operations, paid)))
    assert [owed(result) for result in results.values()] == [
        {"contract:ROOF": 0},
        {"contract:ROOF": 0},
        {"contract:ROOF": 0, "fee:excess": 600},
    ]
    for day in (given.fund.formed_on, given.date):
        by_manager = Operation("M", day, OperationKind.PAID_BY_MANAGER, contract="ROOF", amount=Decimal(900))
        result = last(replace(given, operations=(*given.operations, by_manager)))
        assert (owed(result), result.warnings) == ({}, ())


def test_a_disallowed_expense_is_owed_at_once_with_no_cap_and_whatever_the_rules_say_of_excess():
    journal = f"{FORMED}, disallowed_expense, RUB, 700\n2025-02-10, manager_refund, RUB, 200"
    results = chain(fund("money-market", "2025-02-28", FORMED, journal))
    assert [(owed(result), result.nav) for result in results.values()] == [
        ({"fee:excess": 700}, 247000000),
        ({"fee:excess": 500}, 247000000),
    ]
    assert claim(owing("2025-03-10", f"{FORMED}, disallowed_expense, RUB, 100000", cap=100)).value == 53600


def test_a_refund_beyond_what_is_owed_is_warned_of_once():
    results = chain(owing("2025-03-31", f"{SPENT}\n2025-02-10, manager_refund, RUB, 100300"))
    found = [
        [row.reason.figures["amount"] for row in each.warnings if row.key == "fee:excess"] for each in results.values()
    ]
    assert found == [[], [300], []]


def paid_by_manager(given, code, amount):
    entry = Operation("M", given.date, OperationKind.PAID_BY_MANAGER, contract=code, amount=Decimal(amount))
    return replace(given, operations=(*given.operations, entry))


def test_an_expense_that_the_manager_pays_does_not_clear_its_other_debts():
    """The cap is 210, as above."""
    given = owing("2025-02-28", "2025-02-27, disallowed_expense, RUB, 700", cap="0.001", contracts=REPAIRS)
    assert owed(last(paid_by_manager(given, "LIFT", 500))) == {"contract:ROOF": -210, "fee:excess": 700}


@pytest.mark.parametrize(
    ("code", "amount", "left"),
    [("ROOF", 500, {"contract:ROOF": -400, "contract:LIFT": -500}), ("LIFT", 500, {"contract:ROOF": -900})],
)
def test_nor_does_one_of_last_year(code, amount, left):
    """Last year had one working day of 248, on 248 million: a cap of 900, so 500 of the 1,400 is above it."""
    given = fund(
        RE,
        "2025-01-31",
        "2024-12-28",
        "2025-01-30, disallowed_expense, RUB, 700",
        cash="248001400",
        fee_caps="kind, date, rate\nexpenses, 2024-01-01, 0.09",
        contracts=REPAIRS.replace("2025-01-31", "2024-12-27").replace("2025-02-03", "2024-12-28"),
    )
    assert owed(last(given)) == {"contract:ROOF": -900, "contract:LIFT": 0, "fee:excess": 700}
    assert owed(last(paid_by_manager(given, code, amount))) == left | {"fee:excess": 700}
