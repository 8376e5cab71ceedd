from decimal import Decimal

import pytest

from tests.valuation.engine.contracts.books import (
    DAY,
    bank_rates,
    between,
    contract,
    event,
    grown,
    journal,
    money,
    present,
    problems,
    valued,
    warnings,
)
from tests.valuation.engine.tiny import FF, MM, PR, RE, amended

START, SHORT, LONG = "2021-08-02", "2022-08-02", "2022-12-01"


def tables(end, rate, *entries, start=START, **fields):
    funding = f"{start}, opening_contract,, 1000000, C"
    fields = {"counterparty": "OTHER", "rate": rate} | fields
    return {"contracts": contract("deposit", start, end, **fields), "operations": journal(funding, *entries)}


def deposit(rules, end, rate, *entries, date=DAY, more=None, **fields):
    return valued(rules, date, **tables(end, rate, *entries, **fields), **more or {})["contract:C"]


def discounted_at(market, rate, end):
    return present(market, (end, grown(rate, START, end)))


@pytest.mark.parametrize("rules", [RE, FF, MM, PR])
def test_a_deposit_on_demand_is_accrued_and_needs_no_market_data(rules):
    assert deposit(rules, "", 20, more={"bank_rates": (), "key_rate": ()}).value == grown(20, START)


# The market rate is 6 + (5.5 − 5) = 6.5, and K = (6 − 5) / 5, so the band is 5.2–7.8.
@pytest.mark.parametrize("rate", [5.2, 7.8])
def test_the_edges_of_the_volatility_band_are_market_rates(rate):
    assert deposit(RE, SHORT, rate).value == grown(rate, START)


@pytest.mark.parametrize("rate", [5.19, 7.81])
def test_outside_the_volatility_band_the_market_rate_discounts(rate):
    assert deposit(RE, SHORT, rate).value == discounted_at(6.5, rate, SHORT)


def test_a_year_and_a_day_is_long():
    assert deposit(RE, "2022-08-03", 7).value == discounted_at(7, 7, "2022-08-03")


def test_the_band_needs_six_published_months():
    recent = "\n".join(row for row in bank_rates().splitlines() if not row.startswith(("2021-01", "2021-02")))
    assert problems(RE, **tables(SHORT, 7), bank_rates=recent) == {"contract:C": "bank_rate.short_history"}


def test_a_rate_of_the_month_just_ended_is_not_adjusted():
    prompt = {"bank_rates": bank_rates().replace("2021-10-10", "2021-09-25")}
    assert deposit(RE, SHORT, 12, more=prompt).value == discounted_at(6, 12, SHORT)
    always = amended(RE, {"contracts.deposits.market_rate.skip_if_recent": False})
    assert deposit(always, SHORT, 12, more=prompt).value == discounted_at(6.5, 12, SHORT)


def test_the_narrowest_bucket_that_holds_the_term_is_taken():
    finer = {"bank_rates": bank_rates() + "\n2021-07-01, 2021-09-10, deposit, RUB, 366, 1095, 10"}
    assert deposit(MM, LONG, 20, more=finer).value == discounted_at(12.5, 20, LONG)


def test_a_foreign_bank_and_currency_take_the_reference_rate_and_country_risk():
    libor = "\n".join(["date, code, yield", *(f"2021-07-{day:02}, LIBOR_USD, 0.2" for day in range(1, 32))])
    more = {
        "indices": f"{libor}\n{DAY}, LIBOR_USD, 2.2",
        "country_premiums": "date, country, premium\n2021-01-01, RU, 2\n2021-01-01, DE, 0.5\n2021-10-01, DE, 9",
    }
    line = deposit(RE, SHORT, 5, counterparty="ABROAD", currency="USD", more=more)
    assert line.amount == discounted_at(1 + (2.2 - 0.2) + (0.5 - 2), 5, SHORT)
    assert line.value == money(line.amount * 70)
    assert problems(RE, **tables(SHORT, 5, counterparty="ABROAD")) == {"contract:C": "bank_rate.no_premium"}


def test_early_termination_is_a_floor_only_where_the_contract_and_the_rules_have_it():
    assert deposit(RE, LONG, 1, early_rate=0.5).value == grown(0.5, START)
    assert deposit(RE, LONG, 1).value == discounted_at(7.5, 1, LONG)
    without = amended(RE, {"contracts.deposits.early_termination_floor": False})
    assert deposit(without, LONG, 1, early_rate=0.5).value == discounted_at(7.5, 1, LONG)


def test_a_deposit_repaid_on_its_early_terms_is_closed():
    back = f"2021-09-15, receive, RUB, {grown(0.5, START, '2021-09-15')}, C"
    assert "contract:C" not in valued(RE, **tables(LONG, 7, back, early_rate=0.5))


def test_a_withdrawal_clears_interest_first_and_the_rest_earns_on():
    line = deposit(MM, "", 3.65, "2021-09-01, receive, RUB, 503000, C", "2021-09-20, pay, RUB, 500000, C")
    assert (line.value, line.interest) == (1000000 + 19 * 50 + 10 * 100, 1950)


def test_a_deposit_is_tested_once_or_on_every_date():
    # At the start the market is 6 × 5 / 5, with a band up to 7.2; today it is 6 × 5.5 / 5 = 6.6, up to 7.92.
    assert deposit(FF, SHORT, 7.2).value == grown(7.2, START)
    assert deposit(FF, SHORT, 7.5).value == discounted_at(6.6, 7.5, SHORT)
    assert deposit(amended(FF, {"contracts.deposits.tested": "every_date"}), SHORT, 7.5).value == grown(7.5, START)


@pytest.mark.parametrize(("now", "accrued"), [("10", True), ("10.25", False)])
def test_a_key_rate_step_over_five_points_makes_a_short_deposit_long(now, accrued):
    line = deposit(MM, SHORT, 3, more={"key_rate": f"date, rate\n2019-01-01, 5\n2021-09-13, {now}"})
    assert line.value == (grown(3, START) if accrued else discounted_at(6 + 5.25 - 2, 3, SHORT))


def test_several_smaller_steps_of_the_key_rate_do_not_add_up():
    steps = "date, rate\n2019-01-01, 5\n2021-08-13, 9\n2021-09-13, 13"
    assert deposit(MM, SHORT, 3, more={"key_rate": steps}).value == grown(3, START)


def test_a_long_deposit_breakable_without_loss_is_accrued():
    assert deposit(MM, LONG, 15, early_rate=15).value == grown(15, START)
    strict = amended(MM, {"contracts.deposits.breakable_is_short": False})
    assert deposit(strict, LONG, 15, early_rate=15).value == discounted_at(9.5, 15, LONG)


def test_a_dollar_deposit_has_a_band_of_one_point_around_the_published_rate():
    assert deposit(MM, LONG, 3, currency="USD").amount == grown(3, START)
    assert deposit(MM, LONG, 3.5, currency="USD").amount == discounted_at(3, 3.5, LONG)


@pytest.mark.parametrize(
    ("change", "end", "rate", "discount"),
    [
        ({"off_market": "market_rate"}, LONG, 15, 7.5),
        ({"long_at_market": "present_value"}, LONG, 8, 8),
        ({"short_is_accrued": "at_market_rate"}, SHORT, 15, 8.5),
        ({"short_term": {"count": 90}}, SHORT, 15, 8.5),
        ({"market_rate": {"adjustment": "none"}}, LONG, 15, 9),
        ({"band": {"band": "relative", "per_cent": 10}}, LONG, 15, 8.25),
    ],
)
def test_each_option_of_the_market_test_changes_the_value(change, end, rate, discount):
    rules = amended(MM, {f"contracts.deposits.{name}": new for name, new in change.items()})
    assert deposit(rules, end, rate).value == discounted_at(discount, rate, end) != deposit(MM, end, rate).value


def test_an_extension_counts_its_term_from_the_change_and_its_rate_from_its_day():
    changes = {"contract_changes": "contract, date, end, rate\nC, 2021-09-21, 2022-09-21, 7.3\nC, 2021-10-01,, 30"}
    line = deposit(RE, "2021-09-21", 3.65, start="2021-01-01", more=changes)
    assert line.value == 1000000 + between("2021-01-01", "2021-09-20") * 100 + 10 * 200


def test_amortised_cost_leaves_the_straight_line_when_they_are_too_far_apart():
    end, start = "2022-03-31", "2021-03-31"
    at_effective_rate = present(40, (end, 1400000))  # one payment a year after the start
    assert deposit(PR, end, 40, start=start).value == grown(40, start)
    strict = amended(PR, {"contracts.deposits.tolerance": 1})
    assert deposit(strict, end, 40, start=start).value == at_effective_rate


def test_amortised_cost_follows_a_schedule():
    flows = "contract, date, principal, interest\nC, 2021-09-30, 0, 100000\nC, 2022-09-30, 1000000, 100000"
    paid, more = f"{DAY}, receive, RUB, 100000, C", {"contract_flows": flows}
    assert deposit(PR, "2022-09-30", 10, paid, start="2020-09-30", more=more).value == 1000000
    assert deposit(PR, "2022-09-30", 10, start="2020-09-30", more=more).value == 1100000


def test_a_top_up_does_not_move_amortised_cost_by_more_than_its_amount():
    line = deposit(PR, LONG, 7, f"{DAY}, pay, RUB, 500000, C")
    assert line.value == deposit(PR, LONG, 7).value + 500000


def test_a_matured_deposit_earns_nothing_more_and_ages():
    line = deposit(FF, "2021-08-30", 7)
    assert line.value == money(grown(7, START, "2021-08-30") * Decimal("0.7"))


def test_a_deposit_at_a_bank_in_default_keeps_no_floor():
    line = deposit(RE, SHORT, 7, early_rate=1, more={"credit_events": event("OTHER", "bankruptcy")})
    assert (line.value, line.method) == (0, "credit.defaulted")


@pytest.mark.parametrize(("sign", "floor"), [("restructuring", True), ("moratorium", False)])
def test_an_impaired_bank_that_still_pays_keeps_the_floor(sign, floor):
    more = {
        "credit_events": event("OTHER", sign),
        "default_rates": "agency, date, rating, pd\nMOODYS, 2021-01-01, Ca-C, 30",
    }
    # App. 2 §4. Over the 306 days left, PD = 1 − 0.7^(306 / 365) = 0.258.
    wanted = grown(1, START) if floor else present(7, (SHORT, 1070000 * 0.742))
    assert deposit(RE, SHORT, 7, early_rate=1, more=more).value == wanted


def test_a_deposit_that_was_never_funded_has_a_warning_and_no_line():
    unfunded = {"contracts": contract("deposit", START, SHORT, counterparty="OTHER", rate=7), "operations": journal()}
    assert "contract:C" not in valued(RE, **unfunded)
    assert ("contract:C", "contract.not_funded") in warnings(RE, **unfunded)


@pytest.mark.parametrize(("date", "stale"), [("2021-12-01", False), ("2021-12-02", True)])
def test_published_rates_that_have_stopped_coming_are_a_warning(date, stale):
    assert (("bank_rates", "bank_rate.stale") in warnings(MM, date, **tables(LONG, 7))) is stale


def test_a_schedule_with_no_rate_implies_one_and_no_rate_at_all_is_a_warning():
    flows = {"contract_flows": f"contract, date, principal, interest\nC, {SHORT}, 1000000, 70000"}
    assert deposit(RE, SHORT, "", more=flows).value == grown(7, START)
    assert ("contract:C", "contract.no_rate") in warnings(RE, **tables(SHORT, ""))


def test_the_reasons_give_each_stretch_of_interest():
    line = deposit(MM, "", 10, "2021-03-01, receive, RUB, 100, C", f"{DAY}, pay, RUB, 5, C", start="2020-12-21")
    [stretches] = [reason.rows for reason in line.trace if reason.code == "contract.interest_by_days"]
    assert [row[2:] for row in stretches] == [(10, 366, 1000000, 10), (273, 365, 1000000, 10)]


@pytest.mark.parametrize(("key_rate", "discount"), [("", 6), ("\n2021-09-13, 6.6", 6 * 6.6 / 5)])
def test_a_rate_that_was_recent_at_the_start_follows_the_key_rate_only_once_that_moves_again(key_rate, discount):
    """July's rate is 6% at a key rate of 5%, which rose to 5.5% before the deposit was made."""
    more = {
        "bank_rates": "month, published_on, kind, currency, days_from, rate\n"
        "2021-07-01, 2021-08-20, deposit, RUB, 1, 6",
        "key_rate": f"date, rate\n2019-01-01, 5\n2021-08-02, 5.5{key_rate}",
    }
    found = deposit(FF, LONG, 12, start="2021-08-31", more=more)
    assert found.value == present(discount, (LONG, grown(12, "2021-08-31", LONG)))
