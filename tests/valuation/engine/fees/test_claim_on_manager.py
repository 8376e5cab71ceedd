"""Expenses above the cap. It is nil here, so the manager owes all of them. The zero curve is at 0%."""

from msgspec.structs import replace

from tests.valuation.engine import tiny
from tests.valuation.engine.contracts.books import flat_curve
from tests.valuation.engine.fees.chain import chain, codes, fees, fund, last, worded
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
    assert fees(last(given)) == {"fee:excess": "-105000.00"}
