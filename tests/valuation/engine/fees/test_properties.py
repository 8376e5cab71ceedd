import datetime as dt
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from funds.ledger.kinds import Recipient
from navsite.money import ZERO
from tests.valuation.engine.fees.chain import chain, fees, fund
from valuation.engine.facts.history import EarlierNav, OpeningFee

rates = st.decimals("0.01", "10", places=2)
formation = st.dates(dt.date(2024, 11, 18), dt.date(2024, 12, 20))
entries = st.lists(
    st.tuples(
        st.integers(0, 50),
        st.sampled_from(
            ["income, RUB, {}", "expense, RUB, {}", "fee_payment, RUB, {}, manager", "fee_invoice,, {}, others"]
        ),
        st.decimals("0.01", "90000", places=2),
    ),
    max_size=6,
)
few = settings(max_examples=15, deadline=None)


def book(preset, through, formed_on, journal, manager, others, **tables):
    operations = "\n".join(f"{formed_on + dt.timedelta(days)}, {row.format(amount)}" for days, row, amount in journal)
    terms = f"recipient, date, rate\nmanager, 2024-01-01, {manager}\nothers, 2024-01-01, {others}"
    return fund(preset, through, formed_on, operations, fee_rates=terms, **tables)


@few
@given(st.sampled_from(["open-bond", "money-market"]), formation, entries, rates, rates)
def test_a_solved_reserve_ends_the_year_at_the_rate_times_average_nav(preset, formed_on, journal, manager, others):
    fixed = "recipient, date, amount, period\nauditor, 2024-01-01, 900000, quarter"
    result = chain(book(preset, "2024-12-28", formed_on, journal, manager, others, fixed_fees=fixed))["2024-12-28"]
    for recipient, rate in [(Recipient.MANAGER, manager), (Recipient.OTHERS, others)]:
        assert abs(result.carried.fees.by_rate[recipient] - result.average_nav * rate / 100) <= Decimal("0.01")


@few
@given(
    st.sampled_from(["open-bond", "fund-of-funds", "money-market", "closed-real-estate"]),
    formation,
    entries,
    rates,
    st.data(),
)
def test_a_fund_moved_in_matches_one_kept_from_the_start(preset, formed_on, journal, rate, data):
    fixed = "recipient, date, amount, period\nothers, 2024-01-01, 31000, month"
    inputs = book(preset, "2025-01-31", formed_on, journal, rate, "0.4", fixed_fees=fixed)
    kept = chain(inputs)
    days = list(kept)
    cut = data.draw(st.integers(1, len(days) - 1))
    closing = kept[days[cut - 1]].carried
    books = closing.fees
    opening = [
        OpeningFee(
            closing.date,
            group,
            books.by_rate.get(group, ZERO) + books.fixed.get(group, ZERO),
            books.reserve.get(group, ZERO),
            books.payable.get(group, ZERO),
        )
        if books
        else OpeningFee(closing.date, group, ZERO, ZERO, ZERO)
        for group in (Recipient.MANAGER, Recipient.OTHERS)
    ]
    moved = replace(
        inputs,
        fund=replace(inputs.fund, first_nav_date=dt.date.fromisoformat(days[cut])),
        earlier_navs=tuple(EarlierNav(kept[day].carried.date, kept[day].nav) for day in days[:cut]),
        opening_fees=tuple(opening),
    )
    for day, result in chain(moved).items():
        assert (result.nav, result.average_nav, fees(result)) == (kept[day].nav, kept[day].average_nav, fees(kept[day]))
