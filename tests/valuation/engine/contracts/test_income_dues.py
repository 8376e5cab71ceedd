"""Which coupon, redemption or dividend a receipt settles."""

import itertools

import pytest

from tests.valuation.engine.contracts.books import contract
from tests.valuation.engine.contracts.paying import EVERY, Books
from tests.valuation.engine.contracts.test_income import SECURITIES
from tests.valuation.engine.tiny import FF


class TestIncome:
    EVENTS = """
        security, date, kind, amount
        B, 2021-09-20, coupon, 40
        B, 2021-09-27, coupon, 30
        B, 2021-09-27, redemption, 1000"""

    def bond(self, *entries, rules=FF, **more):
        held = "09-01, opening_holding, , security=B, quantity=100"
        entries = (f"{entry}, security=B" for entry in entries)
        return Books(rules, held, *entries, **{"securities": SECURITIES, "bond_events": self.EVENTS} | more)

    @EVERY
    def test_a_days_operations_give_the_same_in_any_order(self, rules):
        day = "09-27, coupon, 3000", "09-27, coupon, 3999.99", "09-27, redemption, 90000", "09-27, claim_offset, 10000"
        assert all(self.bond(*order, rules=rules).is_clean for order in itertools.permutations(day))

    @pytest.mark.parametrize("kind", ["write_off", "claim_offset"])
    def test_the_rest_of_a_redemption_is_not_taken_off_the_coupon_of_its_day(self, kind):
        paid = "09-20, coupon, 4000", "09-27, redemption, 99000", f"09-27, {kind}, 1000, for_date=2021-09-27"
        assert self.bond(*paid).lines == {"coupon:B:2021-09-27": 3000}

    def test_one_payment_may_bring_the_last_coupon_with_the_redemption(self):
        assert self.bond("09-20, coupon, 4000", "09-27, redemption, 103000").is_clean

    def test_a_receipt_goes_to_the_coupon_that_it_names_or_else_to_the_oldest(self):
        paid = "09-27, redemption, 100000"
        assert self.bond(paid, "09-27, coupon, 3000, for_date=2021-09-27").lines == {"coupon:B:2021-09-20": 4000}
        found = self.bond(paid, "09-27, coupon, 3000")
        assert (sorted(found.lines.values()), found.warned) == ([1000, 3000], ["due.better_fit", "due.remainder"])

    @pytest.mark.parametrize(("roubles", "left"), [(284000, False), (288000, False), (292000, False), (286000, True)])
    def test_roubles_settle_dollars_at_the_rate_of_any_day_since(self, roubles, left):
        rates = "date, currency, rate\n2021-09-21, USD, 71\n2021-09-22, USD, 72\n2021-09-23, USD, 73"
        owed = contract("receivable", "2021-09-01", "2021-09-21", 4000, currency="USD")
        found = Books(FF, f"09-23, receive, {roubles}", date="2021-09-23", contracts=owed, fx_rates=rates)
        assert bool(found.lines) is left

    @EVERY
    @pytest.mark.parametrize("received", [870, 850])
    def test_a_dividend_net_of_its_known_tax_or_fee_is_settled(self, rules, received):
        dividends = "security, record_date, amount, currency, tax, fee\nS, 2021-09-20, 10, RUB, 13, 0.2"
        entries = "09-01, opening_holding, , security=S, quantity=100", f"09-27, dividend, {received}, security=S"
        assert Books(rules, *entries, securities=SECURITIES, dividends=dividends).lines == {}

    def test_and_so_is_one_that_also_comes_in_roubles_at_an_earlier_rate(self):
        tables = {
            "dividends": "security, record_date, amount, currency, tax\nS, 2021-09-21, 10, USD, 15",
            "fx_rates": "date, currency, rate\n2021-09-21, USD, 71\n2021-09-22, USD, 72\n2021-09-23, USD, 73",
        }
        entries = "09-01, opening_holding, , security=S, quantity=100", "09-23, dividend, 61200, security=S"
        assert Books(FF, *entries, date="2021-09-23", securities=SECURITIES, **tables).lines == {}
