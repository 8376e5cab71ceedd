"""Money that is lent, deposited or advanced: from when it is owed, and how it comes back."""

import pytest

from tests.valuation.engine import tiny
from tests.valuation.engine.contracts.books import DAY, contract, given
from tests.valuation.engine.contracts.paying import EVERY, Books, changes, deposit, flows, journal
from tests.valuation.engine.tiny import FF, MM, OB, PR


class TestFunding:
    @EVERY
    @pytest.mark.parametrize(("kind", "paid"), [("deposit", "pay"), ("repo", "receive"), ("payable", "receive")])
    def test_money_that_moves_before_the_start_is_owed_at_once(self, rules, kind, paid):
        terms = contract(kind, "2021-10-04", "2023-12-01", counterparty="BANK", rate=10)
        assert Books(rules, f"09-30, {paid}, 1000000", contracts=terms).lines == {"contract:C": 1000000}

    @pytest.mark.parametrize("more", [{}, flows("09-24, 1000000, 23000")])
    def test_money_that_moves_after_it_earns_from_its_own_day(self, more):
        terms = {"contracts": contract("loan", "2021-09-01", "2021-09-24", rate="36.5"), **more}
        found = Books(FF, "09-06, pay, 1000000", date="2021-09-10", **terms)
        assert (found.lines, found.warned) == ({"contract:C": 1004000}, ["contract.funded_late"])
        assert Books(FF, "09-06, pay, 1000000", "09-24, receive, 1018000", **terms).is_clean


class TestDeposits:
    LONG = {"end": "2021-12-10", "early_rate": "3.65"}

    @pytest.mark.parametrize("paid", [["1002000"], ["1001999.99"], ["2000", "1000000"], ["1001000, closes=1"]])
    def test_early_closing(self, paid):
        found = deposit(MM, *(f"09-21, receive, {sum_}" for sum_ in paid), **self.LONG)
        assert (found.lines, found.warned) == ({}, ["due.closed_otherwise"] * ("closes" in paid[0]))

    def test_the_early_interest_may_come_a_day_after_the_principal(self):
        assert deposit(MM, "09-21, receive, 1000000", date="2021-11-30", **self.LONG).warned == ["due.not_closed"]
        assert deposit(MM, "09-21, receive, 1000000", "09-22, receive, 2000", **self.LONG).is_clean

    def test_anything_else_is_a_withdrawal(self):
        found = deposit(MM, "09-30, receive, 1010000", **self.LONG)
        assert (found.lines, found.warned) == ({"contract:C": 19000}, ["due.not_closed"])

    def test_a_bank_that_takes_a_withdrawal_from_the_principal_has_paid_in_full(self):
        found = deposit(OB, "09-11, receive, 500000", "09-27, receive, 517000")
        assert (found.lines, found.late, found.warned) == ({}, [], ["due.less_interest"])

    def test_early_closing_does_not_capitalise_interest_that_was_paid_out(self):
        terms = {"end": "2021-12-01", "capitalised_months": 1, "early_rate": "36.5"}
        assert deposit(MM, "10-01, receive, 30000", date="2021-10-11", **terms).lines == {"contract:C": 1010000}

    def test_capitalised_interest_earns_interest(self):
        terms = {"end": "2021-12-01", "capitalised_months": 1}
        assert deposit(MM, date="2021-10-11", **terms).lines == {"contract:C": 1030000 + 10300}
        assert deposit(MM, "12-01, receive, 1093787.90", date="2021-12-30", **terms).is_clean

    @pytest.mark.parametrize(
        ("entries", "more", "moved"),
        [
            ([], changes(f"{DAY},, 20"), 0),
            ([], changes(f"{DAY}, 2025-01-10"), 0),
            (["09-30, receive, 400000"], {}, -400000),
        ],
    )
    def test_the_effective_rate_starts_again_with_no_jump(self, entries, more, moved):
        def worth(*entries, date=DAY, **tables):
            terms = contract("deposit", "2020-03-02", "2023-03-02", counterparty="BANK", rate=10)
            operations = journal(*entries) + "\nlent, 2020-03-02, pay, RUB, 1000000, C"
            return tiny.lines(given(PR, date, contracts=terms, operations=operations, **tables))["contract:C"].value

        assert worth(*entries, **more) == worth() + moved
        assert worth(*entries, date="2021-09-29", **more) == worth(date="2021-09-29")
        assert 0 < worth(*entries, date="2021-10-01", **more) - worth(*entries, **more) < 600


class TestAdvances:
    def advance(self, *entries, start="2021-09-01", kind="receivable"):
        terms = contract(kind, start, "2021-12-01", purpose="advance")
        return Books(FF, *entries, contracts=terms, fund={"first_nav_date": "2021-08-02"})

    def test_it_is_recognised_as_it_is_paid(self):
        assert (self.advance().lines, self.advance().warned) == ({}, ["contract.not_funded"])
        assert self.advance("09-02, pay, 300000", "09-09, pay, 200000").lines == {"contract:C": 500000}
        assert self.advance("09-02, receive, 300000", kind="payable").lines == {"contract:C": 300000}

    def test_one_from_before_the_books_is_owed_whole(self):
        assert self.advance(start="2021-07-01").lines == {"contract:C": 1000000}
        assert self.advance("09-02, pay, 300000", start="2021-07-01").warned == ["contract.owed_whole"]
