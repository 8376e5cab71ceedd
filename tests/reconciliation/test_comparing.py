from decimal import Decimal as D
from types import SimpleNamespace

import pytest
from django.utils import translation
from msgspec.structs import replace

from navsite.text import Refusal
from reconciliation.comparing import StatementRow, compare_lines, compare_totals
from reconciliation.presenting import described
from tests.valuation.engine.tiny import inputs
from valuation.engine.results import Line, Result, Section, Side

ASSET, LIABILITY, THRESHOLD = Side.ASSET, Side.LIABILITY, D("0.1")
BOOKS = {
    "securities": "code,name,kind,issuer,currency,isin\nBOND,Bond,bond,I,USD,RU000A0ZZYW2\nSAME,Same,share,I,RUB,",
    "accounts": "code,kind,counterparty,currency,number\nRUB,bank,B,RUB,40701810000000000001\nSAME,bank,B,RUB,",
    "contracts": "code,kind,counterparty,currency,start,amount,number\nDEBT,receivable,B,RUB,2021-09-01,5,17/К-21",
}
BOND = {"quantity": D(10), "price": D(99), "accrued": D(5), "fx_rate": D(70)}


def line(key, value, side=ASSET, **figures):
    return Line(key=key, side=side, section=Section.CASH, value=D(value), method="", **figures)


def row(code, value, side=ASSET, **figures):
    return StatementRow(code, side, D(value), **figures)


def compare(lines, rows):
    result = Result(lines=tuple(lines), nav=sum(found.signed for found in lines))
    return compare_lines(inputs("open-bond", "2021-09-30", **BOOKS), result, rows, THRESHOLD)


def causes(outcome):
    return {found.key: (found.cause, found.amount) for found in outcome.differences}


@pytest.mark.parametrize("code", ["security:BOND", "BOND", "bond", "RU000A0ZZYW2"])
def test_a_line_is_found_by_key_code_or_isin_and_an_account_by_number(code):
    lines = [line("security:BOND", 5), line("account:RUB", 7)]
    assert compare(lines, [row(code, 5), row("40701 810 0 0000 0000001", 7)]).agreed


def test_a_contract_is_found_by_its_number():
    assert compare([line("contract:DEBT", 5)], [row("17/к-21", 5)]).agreed


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ("quantity price accrued fx_rate", "quantity"),
        ("price accrued fx_rate", "price"),
        ("accrued fx_rate", "accrued"),
        ("fx_rate", "fx_rate"),
        ("", "value"),
    ],
)
def test_the_cause_is_the_first_that_applies(changed, cause):
    theirs = BOND | dict.fromkeys(changed.split(), D(1))
    assert causes(compare([line("security:BOND", 100, **BOND)], [row("BOND", 90, **theirs)])) == {
        "security:BOND": (cause, -10)
    }


def test_lots_add_up_and_a_rounded_price_is_no_difference():
    lots = [row("BOND", 40, quantity=D(4), price=D("99.0001")), row("BOND", 60, quantity=D(6))]
    assert compare([line("security:BOND", 100, **BOND)], lots).agreed


def test_another_quantity_is_a_difference_even_at_the_same_value():
    outcome = compare([line("security:BOND", 0, **BOND)], [row("BOND", 0, quantity=D(9))])
    assert causes(outcome) == {"security:BOND": ("quantity", 0)}


def test_lines_that_one_party_lacks_count_unless_they_are_worth_nothing():
    lines = [line("account:RUB", 1000), line("fee:manager", 30, LIABILITY), line("coupon:BOND:2021-01-01", 0)]
    outcome = compare(lines, [row("RUB", 1000), row("FINE", 7, LIABILITY), row("NIL", 0)])
    assert causes(outcome) == {"fee:manager": ("missing_at_depositary", -30), "FINE": ("missing_at_manager", 7)}
    assert outcome.nav_difference == 23


def test_a_line_on_the_other_side_differs_by_both_values():
    outcome = compare([line("trade:7", 5)], [row("trade:7", 5, LIABILITY)])
    assert (causes(outcome), outcome.nav_difference) == ({"trade:7": ("value", -10)}, -10)


def test_a_code_that_could_be_two_lines_is_refused():
    with pytest.raises(Refusal, match="account:SAME, security:SAME"):
        compare([line("account:SAME", 1), line("security:SAME", 1)], [row("SAME", 1)])


@pytest.mark.parametrize(
    ("ours", "theirs", "material"),
    [("1000000", "1001000", True), ("1000000", "1000999.99", False), ("1001000", "1000000", True)],
)
def test_materiality_is_inclusive_and_of_the_smaller_nav(ours, theirs, material):
    assert compare([line("account:RUB", ours)], [row("RUB", theirs)]).material is material


def test_a_difference_in_units_is_a_difference_but_no_share_of_nav():
    ours = {"nav": (ASSET, D(100)), "assets": (ASSET, D(100)), "units": (None, D(5))}
    outcome = compare_totals(ours, {"nav": D(100), "units": D(6)}, THRESHOLD)
    assert (causes(outcome), outcome.agreed, outcome.material) == ({"total:units": ("quantity", 1)}, False, False)


def test_a_name_finds_what_is_borrowed_prepaid_or_held_as_a_deposit_on_a_side_with_no_line_of_its_own():
    lines = [line("borrowed:BOND", 9, LIABILITY), line("contract:DEBT", 5), line("security_deposit:DEBT", 3, LIABILITY)]
    assert compare(lines, [row("RU000A0ZZYW2", 9, LIABILITY), row("DEBT", 5), row("DEBT", 3, LIABILITY)]).agreed
    lines = [line("contract:DEBT", 5), line("prepaid:DEBT", 2)]
    assert causes(compare(lines, [row("DEBT", 5)])) == {"prepaid:DEBT": ("missing_at_depositary", -2)}
    assert compare(lines[1:], [row("17/К-21", 2)]).agreed


def test_one_contracts_lines_are_told_apart_by_name():
    claim = replace(line("contract:DEBT", 5), name="Bank, DEBT")
    lines = [claim, replace(claim, key="security_deposit:DEBT", side=LIABILITY, method="contract.security_deposit")]
    nav = SimpleNamespace(result=Result(lines=tuple(lines)))
    with translation.override("en"):
        names = [found.name for found in described(nav, compare(lines, []))]
    assert names == ["Bank, DEBT", "A security deposit that the fund holds: Bank, DEBT"]
