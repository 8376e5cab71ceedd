import pytest

from funds.rules import presets
from tests.valuation.engine.contracts.books import (
    DAY,
    PARTIES,
    contract,
    flat_curve,
    given,
    grown,
    journal,
    present,
    problems,
    valued,
)
from tests.valuation.engine.tiny import FF, OB, PR, RE, amended
from valuation.engine.value import value

START, SHORT, LONG = "2021-09-20", "2021-12-18", "2021-12-19"  # 89 and 90 days
RANGE = f"date, security, days_from, days_to, low, high, last\n{DAY}, S, 1, 30, 1, 2, 2\n{DAY}, S, 31,, 6, 7, 6.4"
YEAR = flat_curve(("2020-10-01", 545), (DAY, 677))  # 5.60% and 7.00%, so K = 0.25
SHARE = {
    "securities": "code, name, kind, issuer, currency\nS, Share, share, INC, RUB",
    "prices": f"date, security, source, price\n{DAY}, S, NSD, 500",
}


def tables(kind, end, rate, **fields):
    return {
        "contracts": contract(kind, START, end, rate=rate, **fields),
        "operations": journal(f"{START}, opening_contract,, 1000000, C"),
    }


def worth(kind, end, rate, rules=OB, more=None, **fields):
    return valued(rules, **tables(kind, end, rate, **fields), **more or {})["contract:C"].value


def expect(end, rate, discount):
    return present(discount, (end, grown(rate, START, end))) if discount else grown(rate, START)


@pytest.mark.parametrize("kind", ["repo", "reverse_repo"])
@pytest.mark.parametrize(
    ("end", "rate", "discount"), [(SHORT, 7, None), (SHORT, 7.01, 6.4), (LONG, 7, 7), (LONG, 5, 6.4)]
)
def test_an_exchange_repo_with_a_bank_is_tested_against_the_days_range(kind, end, rate, discount):
    deal = {"counterparty": "OTHER", "on_exchange": True, "security": "S", "more": {"repo_rates": RANGE}}
    assert worth(kind, end, rate, **deal) == expect(end, rate, discount)


def test_an_exchange_repo_needs_the_days_rates():
    deal = tables("repo", SHORT, 7, counterparty="OTHER", on_exchange=True, security="S")
    assert problems(OB, **deal, repo_rates=RANGE.replace(DAY, "2021-09-29")) == {"contract:C": "repo.no_range"}


@pytest.mark.parametrize(("end", "discount"), [(SHORT, None), (LONG, 9.5)])
def test_other_borrowing_has_no_test_and_is_long_from_ninety_days(end, discount):
    assert worth("repo", end, 30) == expect(end, 30, discount)


@pytest.mark.parametrize(("rate", "discount"), [(7, None), (9, 6.5)])
def test_lending_to_a_bank_off_the_exchange_is_valued_as_a_deposit(rate, discount):
    assert worth("reverse_repo", LONG, rate, counterparty="OTHER") == expect(LONG, rate, discount)


@pytest.mark.parametrize(("end", "rate", "discount"), [(SHORT, 12.5, None), (SHORT, 12.51, 10), (LONG, 10, 10)])
def test_other_lending_is_tested_against_the_zero_rate_and_spread(end, rate, discount):
    assert worth("reverse_repo", end, rate, spread=3, more={"gcurve": YEAR}) == expect(end, rate, discount)


def test_a_failed_test_needs_a_whole_year_of_curves():
    assert worth("reverse_repo", SHORT, 10, spread=3) == grown(10, START)
    assert problems(OB, **tables("reverse_repo", SHORT, 11, spread=3)) == {"contract:C": "repo.no_history"}


@pytest.mark.parametrize(("end", "spread"), [(LONG, 5 * 80 / 365), ("2023-09-20", 5)])
def test_an_unrated_borrowers_spread_is_its_pd_for_the_days_left_times_its_lgd(end, spread):
    """It is small, of class 68: PD 5%."""
    assert worth("reverse_repo", end, 11) == expect(end, 11, 7 + spread)


def test_the_repos_own_securities_lower_the_lgd_by_the_clearing_houses_discount():
    """1,000 shares at 500, less 20%, cover 400,000."""
    pledged = tables("reverse_repo", LONG, 11, security="S", quantity=1000) | SHARE
    lgd = 1 - 400000 / float(grown(11, START))
    for haircut_of, kept in (("2021-08-30", lgd), ("2021-08-29", 1)):
        found = valued(OB, **pledged, haircuts=f"date, security, discount\n{haircut_of}, S, 20")["contract:C"]
        assert found.value == expect(LONG, 11, 7 + 5 * kept * 80 / 365)


def test_the_first_nav_fixes_pd_and_lgd_until_the_repo_ends():
    deal = tables("reverse_repo", LONG, 11)
    carried = value(given(OB, START, **deal)).carried
    riskier = {"counterparties": PARTIES.replace("68.20", "41.20")}
    assert valued(OB, **deal, **riskier)["contract:C"].value == expect(LONG, 11, 7 + 8 * 80 / 365)
    assert valued(OB, **deal, **riskier, carried=carried)["contract:C"].value == expect(LONG, 11, 7 + 5 * 80 / 365)
    assert value(given(OB, "2021-12-20", **deal, carried=carried)).carried.repo_risks == {}


def test_with_no_credit_model_an_unrated_borrower_needs_a_spread():
    plain = amended(FF, {"contracts.repos": presets.load(OB).contracts.repos.model_dump(mode="json")})
    assert problems(plain, **tables("reverse_repo", SHORT, 11)) == {"contract:C": "repo.no_spread"}


def test_rules_with_no_method_for_repos_treat_them_as_debts():
    assert worth("repo", LONG, 30, FF) == worth("reverse_repo", LONG, 30, FF) == grown(30, START)
    assert valued(RE, **tables("reverse_repo", LONG, 30))["contract:C"].method == "credit.adjusted"


def test_a_long_repo_of_a_pension_fund_is_at_its_effective_rate():
    end = "2023-09-20"
    assert worth("repo", end, 10.5, PR) == present(10, (end, 1210000))


@pytest.mark.parametrize(("kind", "side"), [("securities_lent", "asset"), ("securities_borrowed", "liability")])
def test_a_securities_loan_accrues_only_its_fee(kind, side):
    line = valued(OB, contracts=contract(kind, START, LONG, rate=3.65, security="S", quantity=10))["contract:C"]
    assert (line.side, line.value) == (side, 1000)


def test_a_rated_borrower_takes_its_groups_spread():
    days = [f"2021-09-{day:02}" for day in range(1, 31)]
    yields = [f"{day}, {code}, {rate}" for day in days for code, rate in (("RUGBICP3Y", 7), ("RUCBICPBBB3Y", 8.5))]
    more = {
        "ratings": "subject, agency, date, rating\nCO, SP, 2021-01-01, BBB",
        "indices": "\n".join(["date, code, yield", *yields]),
    }
    assert worth("reverse_repo", LONG, 10, more=more) == expect(LONG, 10, 7 + 1.5)
