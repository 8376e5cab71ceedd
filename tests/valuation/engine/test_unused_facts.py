"""A fact that the rules leave without effect is warned of, and one that they use is not."""

import pytest

from tests.valuation.engine.prices.market import BOND, COLUMNS, EVENTS, quotes, report, result, source, warned
from tests.valuation.engine.prices.test_bond_models import LISTED, indices
from tests.valuation.engine.prices.test_issuer_failure import IMPAIRED, RATED, event
from tests.valuation.engine.prices.test_new_issues import action
from tests.valuation.engine.test_held_floaters import held
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE, worded

DEFAULTED = {"credit_events": event("default_published")}
LOAN = {
    "contracts": "code, kind, currency, start, amount, counterparty\nL, loan, RUB, 2021-09-01, 100, CO",
    "operations": "id, date, kind, account, contract, amount\n1, 2021-09-01, pay, RUB, L, 100",
    **RATED,
}


def unused(*args, **tables):
    found = result(*args, **tables)
    assert not found.problems
    reasons = [row.reason for row in found.warnings if "unused" in row.reason.code]
    assert all(worded([reason]) for reason in reasons)
    return [reason.code.removeprefix("unused.") for reason in reasons]


@pytest.mark.parametrize(
    ("rules", "tables", "flagged"),
    [
        (MM, {"x": BOND, "indices": indices()}, True),
        (MM, {"x": BOND, "prices": source("BGN")}, False),
        (FF, {"quotes": quotes(through="09-17")}, True),
        (FF, {"quotes": quotes(through="09-21")}, False),
        (PR, report(5), True),
        (RE, report(5), False),
        (PR, held(0, 0), True),
        (PR, held(6, 6, judgements="id, kind, starts_on, security, value\n9, held_to_maturity, 2020-09-30, X\n"
                  "10, provision, 2021-09-20, X, 50"), False),
        (MM, LOAN, True),
    ],
)  # fmt: skip
def test_a_default_that_a_value_does_not_reflect(rules, tables, flagged):
    assert unused(rules, **tables) == []
    assert ("event" in unused(rules, **tables, **DEFAULTED)) is flagged


@pytest.mark.parametrize(("rules", "flagged"), [(MM, True), (FF, True), (PR, True), (RE, False)])
def test_signs_and_collateral_where_there_is_no_credit_model(rules, flagged):
    assert unused(rules, judgements=IMPAIRED, **LOAN) == ["security.judgement_unused"] * flagged
    assert unused(rules, collateral="contract, kind, value\nL, residential, 50", **LOAN) == ["collateral"] * flagged


def test_collateral_for_a_guarantee_that_is_not_there():
    assert unused(RE, collateral="contract, kind, value, backs\nL, residential, 50, BANK", **LOAN) == ["backing"]


def test_shares_pledged_before_a_split():
    def pledged(since):
        row = f"contract, kind, value, discount, security, quantity, starts_on\nL, securities, 1, 10, X, 5, {since}"
        return unused(
            RE, collateral=row, quotes=quotes(), corporate_actions=action("X, 2021-09-20, split, 1, 2"), **LOAN
        )

    assert (pledged(""), pledged("2021-09-20")) == (["pledged_before"], [])


def test_an_expert_opinion_of_a_bond_at_amortised_cost():
    both = "id, kind, starts_on, security, value\n9, held_to_maturity, 2020-09-30, X\n3, expert_price, 2021-09-01, X, 7"
    assert unused(PR, **held(6, 6, judgements=both)) == ["security.judgement_unused"]


def test_a_rating_that_does_not_count():
    def rated(*rows):
        table = "\n".join(["subject, agency, date, rating, currency", *rows])
        return unused(OB, x=LISTED, indices=indices(), ratings=table)

    strange = "CO, NKR, 2021-01-01, AAA.ru"
    assert rated(strange) == rated("X, SP, 2021-01-01, BBB, USD") == ["rating"]
    assert rated(strange, "X, SP, 2021-01-01, BBB, RUB") == []
    assert unused(OB, quotes=quotes(), ratings="subject, agency, date, rating\nX, SP, 2021-01-01, B") == [
        "rating_of_issue"
    ]


def test_analogues_that_no_method_reads():
    tables = {"x": BOND, "others": {"A": BOND}, "analogues": "security, analogue\nX, A", "prices": source("NSD")}
    assert (unused(RE, **tables), unused(OB, **tables)) == (["analogues"], [])


def test_a_report_on_what_is_never_appraised_or_by_a_barred_appraiser():
    unit = {"x": {"kind": "fund_unit"}, "prices": source("UNIT_VALUE"), **report(5)}
    assert (unused(PR, **unit), unused(OB, **unit)) == (["report"], [])
    tables = report(5)
    tables["appraisals"] += "\nX, 2021-09-20, 2021-09-20, 6, N"
    tables["appraisers"] += "\nN, Novice, 2021-01-01"
    assert unused(RE, **tables) == ["report_barred"]


def test_a_report_whose_code_is_a_securitys_and_a_contracts():
    house = "code, kind, currency, start, amount\nX, property, RUB, 2021-01-01, 1"
    assert unused(RE, contracts=house, **report(5)) == ["report_shared"] * 2


def test_the_first_nav_after_a_coupon_flags_a_report_made_before_it():
    tables = {"x": BOND, **report(1090)}
    assert (warned(RE, "09-29", **tables), warned(RE, **tables)) == ([], ["security.report_with_income"])
    assert warned(RE, "10-01", carried=result(RE, **tables).carried, **tables) == []


def test_a_receipt_priced_by_its_share_is_flagged_when_only_the_share_splits():
    tables = {"x": {"kind": "receipt", "underlying": "S"}, "others": {"S": {}}, "quotes": quotes(security="S")}
    split = "S, 2021-09-20, split, 1, 10"
    assert warned(MM, corporate_actions=action(split), **tables) == ["security.receipt_ratio"]
    assert warned(MM, corporate_actions=action(split, split.replace("S", "X")), **tables) == []


@pytest.mark.parametrize("rules", [OB, RE, FF, MM, PR])
def test_a_call_between_coupon_dates_asks_for_the_coupon_paid_with_it(rules):
    called = EVENTS.replace("2023-09-30, redemption", "2021-09-29, redemption")
    tables = {"x": BOND, "operations": "id, date, kind, security, quantity\n1, 2021-09-28, opening_holding, X, 100"}
    assert unused(rules, bond_events=called, **tables) == ["cut_coupon"]
    assert unused(rules, bond_events=f"{called}\nX, 2021-09-29, coupon, 99.73, 10", **tables) == []


def test_a_coupon_whose_amount_and_rate_disagree():
    raised = EVENTS.replace("2022-09-30, coupon,     100,    10", "2022-09-30, coupon, 100, 16")
    assert warned(OB, x=BOND, quotes=quotes(), bond_events=raised) == ["security.coupon_at_odds"]
    assert warned(OB, x=BOND, quotes=quotes()) == []


@pytest.mark.parametrize(("new", "while_open"), [("", "trade.across_action"), ("N", "trade.across_action_as_entered")])
def test_a_trade_across_a_corporate_action_is_flagged_until_the_first_nav_after_it_settles(new, while_open):
    tables = {"operations": f"{COLUMNS}7, 2021-09-27, buy, RUB, X, 10, 1000, 2021-09-29", "others": {"N": {}}}
    tables |= {"quotes": quotes(), "corporate_actions": action(f"X, 2021-09-28, split, 1, 10, {new}")}
    assert warned(MM, "09-28", key="trade:7", **tables) == [while_open]
    assert warned(MM, key="trade:7", **tables) == ["trade.across_action_as_entered"]
    assert warned(MM, key="trade:7", carried=result(MM, "09-29", **tables).carried, **tables) == []
