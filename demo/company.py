"""Building the whole company, each step as the user whose work it is."""

import datetime as dt
from collections.abc import Callable

from django.db import transaction
from django.utils import translation

from demo import amending, closing, mistake, moving_in, parties, risk, statements
from demo.books import add_funds
from demo.books.base import Shelf
from demo.market import Market
from demo.people import Staff
from demo.securities import papers_of
from demo.tables import Row, Tables
from demo.timeline import HISTORY, Timeline
from funds.models import Company
from navsite.chain.heads import place_links
from navsite.facts.services import save
from navsite.people.roles import Role
from navsite.text import Message


@transaction.atomic
def build(today: dt.date, history: int = HISTORY, report: Callable[[Message], None] = lambda step: None) -> Staff:
    """Load the company into an empty database, all or nothing. `today` must not lie ahead of the clock.

    `history` is in working days; tests may cut it to `timeline.SHORTEST_HISTORY`, which keeps every scene.
    """
    when, staff = Timeline(today, history), Staff({}, {})
    with translation.override("ru"):
        report(Message("Loading the funds and market data…"))
        right_price = _load(staff, when)
        report(Message("Calculating and approving NAVs…"))
        closing.close_history(staff, when)
        report(Message("Reconciling with the depositary…"))
        place_links()  # The load is one transaction, and its acts print the chain's head.
        closing.reconcile(staff, when)
        report(Message("Preparing the latest day…"))
        mistake.revise_bond_price(staff, when)
        mistake.put_right(staff, right_price)
        statements.load_bank_statement(staff[Role.ACCOUNTANT], when)
        statements.load_custody_and_register(staff[Role.ACCOUNTANT], when)
        risk.review(staff, when)
        closing.draft_last_day(staff, when)
        risk.watch(staff, when)
        amending.propose(staff, when)
    return staff


def _load(staff: Staff, when: Timeline) -> Row:
    """Returns the true value of the price that is loaded with a slip."""
    save(staff.hire(Role.ADMINISTRATOR), _company())
    accountant = staff.hire(Role.ACCOUNTANT)
    market, books, prices, credit, past = Market(when), Tables(), Tables(), Tables(), Tables()
    shelf = Shelf(books, when, papers_of(market))
    parties.add_parties(books, when)
    market.add_to(prices)
    for paper in shelf.papers.values():
        paper.add_terms(books)
        paper.add_prices(prices)
    add_funds(shelf)
    right_price = mistake.mistype(prices, when)
    books.load(accountant, "Справочники, договоры и операции (вымышлены)")
    prices.load(accountant, "Котировки, курсы и ставки (вымышлены)")
    for role in (role for role in Role if role not in staff.users):
        staff.hire(role)
    parties.add_credit(credit, when)
    credit.load(staff[Role.RISK_MANAGER], "Рейтинги и вероятности дефолта вымышлены: агентства их не публиковали")
    risk.decide_the_past(staff, when)
    moving_in.add_past(past, when, shelf.terms)
    past.load(accountant, "Паи, СЧА и вознаграждения из прежней учётной системы (вымышлены)")
    return right_price


def _company() -> Company:
    code = parties.MANAGER
    numbers = {"inn": parties.inn_of(code), "ogrn": parties.ogrn_of(code), "kpp": "000001001"}
    return Company(name=parties.PARTIES[code]["name"], licence="00-000-0-00000", **numbers)
