"""Which month's rent a payment settles, and rent under new terms."""

import pytest

from tests.valuation.engine.contracts.books import DAY, contract, present
from tests.valuation.engine.contracts.paying import Books, changes, flows
from tests.valuation.engine.tiny import FF, RE


class TestRent:
    def let(self, *entries, date=DAY, more=None, **fields):
        terms = contract("tenancy", "2021-07-01", **{"end": "2022-06-30", "due_day": 10} | fields)
        return Books(FF, *entries, date=date, contracts=terms, **more or {})

    def test_a_payment_settles_the_month_that_it_names(self):
        found = self.let("09-10, receive, 1000000, for_date=2021-08-31")
        assert (found.lines, found.late) == ({"contract:C": 700000 + 1000000}, ["2021-08-10"])

    def test_a_month_paid_ahead_does_not_hide_an_unpaid_one(self):
        found = self.let("08-10, receive, 1000000", "09-10, receive, 1000000, for_date=2021-10-31")
        assert found.lines == {"contract:C": 2000000, "prepaid:C": 1000000}

    def test_a_name_that_means_nothing_and_an_amount_that_means_another_month_are_warned_of(self):
        assert self.let("08-10, receive, 1000000, for_date=2021-07-15", date="2021-08-31").warned == ["due.not_named"]
        more = changes("2021-08-01,,, 600000")
        assert "due.better_fit" in self.let("09-10, receive, 600000", more=more).warned

    @pytest.mark.parametrize("rent", [1100000, 900000])
    def test_a_rent_agreed_afterwards_puts_nothing_in_arrears(self, rent):
        paid, more = (
            ("08-10, receive, 1000000", "09-10, receive, 1000000"),
            changes(f"2021-07-01,,, {rent}, 2021-09-15"),
        )
        found = self.let(*paid, more=more)
        assert (found.lines, found.late) == ({"contract:C": 3 * rent - 2000000}, [])
        found = self.let(*paid, f"10-08, receive, {3 * rent - 2000000}", date="2021-10-29", more=more)
        assert (found.lines, found.late, found.warned) == ({"contract:C": rent}, [], [])

    def test_small_differences_do_not_pile_up(self):
        found = self.let("08-10, receive, 999910", "09-10, receive, 999910")
        assert (found.lines, found.late, found.warned) == ({"contract:C": 1000000}, [], [])

    def test_a_schedule_gives_way_to_a_new_rent_and_to_an_extension(self):
        rows = flows("07-31, 100, 0", "08-31, 200, 0")
        paid = "08-10, receive, 100", "09-10, receive, 200"
        more = rows | changes("2021-08-25, 2021-12-31")
        assert self.let(*paid, end="2021-08-31", more=more).lines == {"contract:C": 200}
        more = rows | changes("2021-08-01,,, 500")
        assert self.let(paid[0], end="2021-08-31", date="2021-08-31", more=more).lines == {"contract:C": 500}

    def test_the_funds_own_rent_counts_a_rise_from_its_agreement(self):
        lease = contract("lease", "2021-09-01", "2021-11-30", 1000, period_months=1, rate=10)
        rise = changes("2021-11-01,,, 3000, 2021-09-20")
        for date, november in (("2021-09-17", 1000), ("2021-09-20", 3000)):
            to_come = present(10, ("2021-10-31", 1000), ("2021-11-30", november), day=date)
            assert Books(RE, date=date, contracts=lease, **rise).lines["contract:C"] == to_come
