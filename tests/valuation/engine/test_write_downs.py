import datetime as dt
from decimal import Decimal

import pytest

from tests.valuation.engine import tiny
from tests.valuation.engine.contracts.books import contract, event, given, journal
from tests.valuation.engine.credit.debtors import fund
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE, amended
from valuation.engine.facts.history import Carried, CarriedPrice
from valuation.engine.value import value
from valuation.engine.warnings.write_downs import write_downs_among

SHARE = "code, name, kind, currency, issuer\nX, Share, share, RUB, CO"
HOLDING = journal("2021-01-11, opening_holding, , , , X, 100")
PRICED = Carried(dt.date(2021, 9, 29), {"X": CarriedPrice(dt.date(2021, 9, 29), Decimal(250), 1)})


def told(result):
    """Each write-down's lines, cause and sum. Every reason is worded, so a phrase that lacks a figure fails here."""
    assert result.problems == ()
    found = [warning.reason for warning in write_downs_among(result.warnings)]
    tiny.worded(found)
    return [(row.figures["lines"], row.figures.get("sign"), row.figures["amount"]) for row in found]


def over(days, make):
    """What each day's NAV tells, when each feeds the next."""
    carried, found = None, []
    for day in days:
        result = value(make(day, carried=carried))
        carried = result.carried
        found.append(told(result))
    return found


def test_the_overdue_scale_warns_at_each_step_and_not_between():
    debt = contract("receivable", "2021-01-11", "2021-02-01")
    days = ["2021-03-01", "2021-05-11", "2021-05-12", "2021-08-10", "2021-08-11"]
    found = over(days, lambda day, **more: given(MM, day, contracts=debt, operations=journal(), **more))
    assert found == [[], [(["contract:C"], "overdue", 300000)], [], [(["contract:C"], "overdue", 500000)], []]


def test_a_late_loan_warns_when_it_is_impaired_and_when_it_defaults():
    flows = "L, 2021-08-02, 0, 50000\nL, 2022-09-30, 1000000, 0"
    days = ["2021-07-30", "2021-08-20", "2021-08-23", "2021-09-10", "2021-09-13"]
    sound, impaired, later, defaulted, still = over(days, lambda day, **more: fund(day, contract_flows=flows, **more))
    assert (sound, later, still) == ([], [], [])
    [(lines, sign, amount)] = impaired
    assert (lines, sign, 0 < amount < 1000000) == (["contract:L"], "overdue", True)
    assert defaulted == [(["contract:L"], "long_overdue", 1050000)]


def test_a_guarantor_s_default_is_a_write_down_of_what_it_covered():
    facts = {"collateral": "L, guarantee, 1000000, , G", "credit_events": "G, 2021-09-30, bankruptcy"}
    found = over(["2021-09-29", "2021-09-30", "2021-10-01"], lambda day, **more: fund(day, **facts | more))
    assert [[row[:2] for row in day] for day in found] == [[], [(["contract:L"], "bankruptcy")], []]


def test_a_loan_that_stays_above_what_is_owed_names_what_it_lost():
    facts = {"contract_flows": "L, 2021-09-30, 0, 1\nL, 2022-09-30, 1000000, 999999"}
    found = told(value(fund(credit_events="D, 2021-09-01, restructuring", **facts)))
    assert found == [(["contract:L"], "restructuring", Decimal("519999.74"))]  # 1,999,999 × (30% − 4%)


def test_a_defaulted_bond_has_lost_only_what_the_market_had_left_of_it():
    tables = {
        "securities": "code,name,kind,issuer,currency,face_value,issue_date\nB,B,bond,D,RUB,1000,2021-03-17",
        "bond_events": "security,date,kind\nB,2022-03-17,redemption",
        "operations": "b, 2021-03-17, opening_holding, , , , 10, B",
        "prices": "date,security,source,price\n2021-09-29,B,NSD,40",
        "credit_events": "D, 2021-09-30, default_published",
    }
    found = over(["2021-09-29", "2021-09-30"], lambda day, **more: fund(day, **tables | more))
    assert found[1] == [(["contract:L", "security:B"], "default_published", 1000000 + 4000)]


def test_one_warning_names_the_due_and_every_line_that_a_bank_s_lateness_reached():
    deposit = contract("deposit", "2021-06-01", "2021-09-01", counterparty="BANK", rate=0)
    result = value(given(RE, contracts=deposit, operations=journal("2021-06-01, pay, RUB, 1000000, C")))
    assert told(result) == [(["account:RUB", "contract:C"], "long_overdue", 100000000)]
    [warning] = write_downs_among(result.warnings)
    assert (warning.key, warning.reason.details[0].figures["due"]) == ("counterparty:BANK", dt.date(2021, 9, 1))


def test_a_downgrade_warns_but_a_stage_that_people_decided_does_not():
    rates = "MOODYS, 2020-02-02, Ba1, 1\nMOODYS, 2020-02-02, Ba2, 2\nMOODYS, 2020-02-02, Ba3, 3"
    ratings = "D, MOODYS, 2020-01-01, Ba1\nD, MOODYS, 2021-09-01, Ba2"
    assert told(value(fund(ratings=ratings, default_rates=rates))) == [(["contract:L"], "downgrade", 30000)]
    judged = value(fund(judgements="1, add_sign, 2021-09-01, , D, other_impairment"))
    assert {line.key: line.impairment for line in judged.lines}["contract:L"] == 300000
    assert told(judged) == []


@pytest.mark.parametrize("rules", [FF, MM])
def test_a_lapsed_dividend_is_named(rules):
    tables = {
        "securities": SHARE,
        "dividends": "security, record_date, amount, currency\nX, 2021-03-01, 7, RUB",
        "operations": journal("2021-01-11, opening_holding, , , , X, 100", "2021-04-01, sell, RUB, 5, , X, 100"),
    }
    assert told(value(given(rules, **tables))) == [(["dividend:X:2021-03-01"], "overdue", 700)]


@pytest.mark.parametrize("rules", [OB, RE, FF, MM, PR])
def test_a_liquidated_bank_s_money_does_not_vanish_unsaid(rules):
    tables = {"operations": journal(), "credit_events": event("BANK", "liquidation")}
    found = over(["2021-09-29", "2021-09-30"], lambda day, **more: given(rules, day, **tables, **more))
    assert found == [[(["account:RUB"], "liquidation", 100000000)], []]


def test_an_event_s_write_down_is_named():
    result = value(given(MM, operations=journal(), credit_events=event("BANK", "licence_revoked")))
    assert told(result) == [(["account:RUB"], "licence_revoked", 100000000)]


@pytest.mark.parametrize("kind", ["bankruptcy", "liquidation"])
def test_a_failed_issuer_s_holding_is_given_at_its_last_price(kind):
    result = value(given(MM, securities=SHARE, operations=HOLDING, credit_events=event("CO", kind), carried=PRICED))
    assert told(result) == [(["security:X"], kind, 25000)]


def test_a_zero_for_want_of_a_price_warns_once():
    rules = amended(MM, {"securities.classes": [{"steps": [{"method": "zero"}]}]})
    first = value(given(rules, securities=SHARE, operations=HOLDING, carried=PRICED))
    assert told(first) == [(["security:X"], None, 25000)]
    assert told(value(given(rules, "2021-10-01", securities=SHARE, operations=HOLDING, carried=first.carried))) == []
    [unknown] = write_downs_among(value(given(rules, securities=SHARE, operations=HOLDING)).warnings)
    assert unknown.reason.code == "write_down.never_priced"
