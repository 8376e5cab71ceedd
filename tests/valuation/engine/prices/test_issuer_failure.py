"""Bankruptcy, default and impairment of an issuer."""

import pytest

from tests.valuation.engine.prices.market import (
    BOND,
    codes,
    kopecks,
    line,
    problem,
    quotes,
    report,
    result,
    source,
    warned,
)
from tests.valuation.engine.prices.test_bond_models import LISTED, indices
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE

NSD = "date, security, source, price\n2021-10-07, X, NSD, 90\n2021-10-08, X, NSD, 90\n2021-09-30, X, NSD, 90"
RATED = {
    "ratings": "subject, agency, date, rating\nCO, SP, 2020-01-01, BB",
    "default_rates": "agency, date, rating, pd\nSP, 2021-01-01, BB, 1\nSP, 2021-01-01, BB-, 10",
}


def event(kind):
    return f"counterparty, date, kind\nCO, 2021-09-20, {kind}"


IMPAIRED = "id, kind, starts_on, counterparty, sign\n4, add_sign, 2021-09-20, CO, downgrade"


@pytest.mark.parametrize(("rules", "value"), [(OB, 100_000), (RE, 99_000), (FF, 0), (MM, 0)])
def test_bankruptcy_zeroes_a_quoted_bond_only_under_some_rules(rules, value):
    assert line(rules, x=BOND, quotes=quotes(), credit_events=event("bankruptcy")).value == value


def test_a_bankrupts_unquoted_securities_are_lost_without_needing_a_report():
    assert line(RE, credit_events=event("bankruptcy")).value == 0
    assert line(RE, x=BOND, credit_events=event("bankruptcy"), prices=NSD).value == 0


@pytest.mark.parametrize(("rules", "interest"), [(FF, 0), (MM, 9973), (RE, 9973)])
def test_a_published_default_zeroes_accrued_coupon_only_where_the_rules_say(rules, interest):
    tables = {"quotes": quotes(), "prices": source("BGN", "09-29"), "credit_events": event("default_published")}
    found = line(rules, "09-29", x=BOND, **tables)
    assert (found.interest, found.value) == (interest, found.price * 1000 + interest)


@pytest.mark.parametrize("kind", ["default_published", "bankruptcy", "licence_revoked"])
@pytest.mark.parametrize("ratings", [(), RATED["ratings"]])
def test_a_pension_fund_has_no_model_price_for_an_issuer_that_has_stopped_paying(kind, ratings):
    tables = {"x": LISTED, "indices": indices(), "ratings": ratings, "quotes": quotes(1, "09-15", trades=1)}
    assert line(PR, **tables).level == 2
    assert "model.default_event" in problem(PR, credit_events=event(kind), **tables)


def test_seven_days_unpaid_default_the_issuers_bonds():
    assert line(OB, "10-07", x=BOND, prices=NSD).price == 90
    found = line(OB, "10-08", x=BOND, prices=NSD)
    assert (found.value, found.level, found.credit.stage) == (0, 3, "default")
    assert "failure.unpaid" in codes(found)
    assert line(OB, "10-08", x=BOND, quotes=quotes(through="10-08")).level == 1


@pytest.mark.parametrize(
    ("due", "buyer", "value"), [("09-22", "CO", 0), ("09-23", "CO", 90_000), ("09-22", "BANK", 90_000)]
)
def test_so_does_an_offer_that_the_issuer_has_not_settled(due, buyer, value):
    presented = f"""id, date, kind, account, security, quantity, amount, settle_date, counterparty, due_date
        1, 2021-09-01, opening_holding,, X, 100
        2, 2021-09-20, sell, RUB, X, 10, 10000, 2021-10-29, {buyer}, 2021-{due}"""
    assert line(OB, x=BOND, prices=NSD, operations=presented).value == value


def test_an_impaired_issuers_bond_is_adjusted_for_credit_risk():
    # One notch lower, PD is 10% a year: 0.1 and 0.19 for the two payments.
    adjusted = kopecks(100 * (100 * 0.9 / 1.07 + 1100 * 0.81 / 1.07**2))
    tables = {"x": BOND, "judgements": IMPAIRED, **RATED}
    assert line(RE, prices=NSD, **tables).value == adjusted
    assert line(OB, prices=NSD, **tables).value == 90_000
    assert line(OB, **tables, **report(900, "2021-09-20")).value == 90_000
    assert line(OB, **tables, **report(900, "2021-09-19")).value == adjusted


def test_impairment_after_a_report_calls_for_a_new_one():
    found = result(OB, judgements=IMPAIRED, **report(5, "2021-09-19"), **RATED)
    assert [row.reason.code for row in found.warnings if row.key == "security:X"] == ["security.new_report"]


def test_a_liquidated_issuers_security_leaves_the_nav_with_a_warning():
    found = result(RE, quotes=quotes(), credit_events=event("liquidation"))
    assert [row.key for row in found.lines if row.security] == []
    assert "security.liquidated" in [row.reason.code for row in found.warnings]


def test_a_security_whose_rights_cannot_be_exercised_leaves_where_the_rules_say():
    tables = {"quotes": quotes(), "judgements": "id, kind, starts_on, security\n4, rights_lost, 2021-09-30, X"}
    assert [row.key for row in result(OB, **tables).lines if row.security] == []
    assert warned(OB, **tables) == ["security.rights_lost"]
    assert [
        row.key for row in result(OB, x=BOND, **tables).lines if row.security
    ] == []  # nor does the day's coupon arise
    assert (line(RE, **tables).value, warned(RE, **tables)) == (9900, ["security.judgement_unused"])
