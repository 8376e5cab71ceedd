"""A life from its seed."""

import datetime as dt
from collections.abc import Callable, Collection
from random import Random

from simulation.lives.closing import close_books, open_books
from simulation.lives.life import Life
from simulation.lives.model.days import DAY, last_working, month_end, next_working
from simulation.lives.model.market import Market
from simulation.lives.model.rulebooks import RULEBOOKS
from simulation.lives.stories import bonds, cash, derivatives, invoices, lending, money_market, property, shares, units
from simulation.lives.story import Story

Telling = Callable[[Story], None]

#: Each kind of story, with its chance of being in a life.
STORIES: dict[Telling, float] = {
    shares.share: 0.4,
    shares.foreign_share: 0.25,
    shares.fund_unit: 0.15,
    shares.stake: 0.15,
    shares.handing: 0.3,
    bonds.bond: 0.9,
    bonds.coupon_brought_in: 0.2,
    bonds.held_to_maturity: 0.7,
    derivatives.future: 0.12,
    derivatives.option: 0.12,
    lending.deposit: 0.7,
    lending.scheduled_deposit: 0.45,
    lending.loan: 0.4,
    lending.scheduled_loan: 0.55,
    money_market.repo: 0.25,
    money_market.securities_loan: 0.15,
    money_market.minimum_balance: 0.15,
    money_market.certificate: 0.15,
    invoices.receivable: 0.45,
    invoices.advance: 0.2,
    invoices.prepayment: 0.15,
    invoices.payable: 0.45,
    property.building: 0.2,
    property.tenancy: 0.5,
    property.lease: 0.25,
    cash.transfer: 0.25,
    cash.exchange: 0.2,
    cash.sundries: 0.3,
    cash.disallowed_expense: 0.15,
    units.subscription: 0.3,
    units.redemption: 0.3,
    units.unit_exchange: 0.15,
    units.holder_income: 0.15,
}
_FOR_PENSION_FUNDS = (bonds.held_to_maturity, shares.handing)
_FOR_UNIT_FUNDS = (
    cash.disallowed_expense,
    units.subscription,
    units.redemption,
    units.unit_exchange,
    units.holder_income,
)


def _suits(life: Life, tell: Telling) -> bool:
    if tell is bonds.coupon_brought_in:
        return life.moved_in
    return tell not in _FOR_UNIT_FUNDS if life.book.pension else tell not in _FOR_PENSION_FUNDS


def code_of(tell: Telling) -> str:
    return tell.__name__.upper().replace("_", "-")


def draw(seed: int, only: Collection[str] = (), days: int | None = None) -> Life:
    """Seeds take the presets in turn. `only` names the stories to tell, and `days` is how long NAVs are kept."""
    random, book = Random(seed), RULEBOOKS[seed % len(RULEBOOKS)]
    year_end = dt.date(random.randint(2022, 2024), 12, 31)
    first = next_working(year_end - DAY * random.randint(5, 50 if random.random() < 0.5 else 360))
    moved_in = random.random() < 0.65
    if moved_in and book.monthly:
        first = last_working(month_end(first))
    opened = last_working(first - DAY * random.choice([1, 60, 150, 220])) if moved_in else first
    formed_on = dt.date(2020, 3, 2) if moved_in else first
    last = first + DAY * (days or (330 if book.monthly else 56))
    last = last_working(month_end(last) if book.monthly else last)
    life = Life(seed, book, formed_on, opened, first, last, Market(seed, opened - DAY * 330, last + DAY * 15))
    open_books(life)
    for tell, chance in STORIES.items():
        code = code_of(tell)
        wanted = code in only if only else Random(f"{seed} has {code}").random() < chance
        if wanted and _suits(life, tell):
            tell(Story(life, code))
    close_books(life)
    return life
