"""A fund with one loan to `D`, to which each test adds its facts."""

from decimal import localcontext

from navsite.money import EXACT
from tests.valuation.engine.tiny import inputs
from valuation.engine.book import Book
from valuation.engine.credit import standing

TODAY = "2021-09-30"
PARTIES = """
    code, name, kind, country, revenue, okved, group, spv_of, sme_register, approved_insurer
    BANK, Bank, bank
    RUSSIA, Russia, state
    G, Guarantor, company, RU, 9000000000
    H, Second guarantor, company, RU, 1000, 41"""
LARGE = "company, RU, 9000000000"
SMALL = "company, RU, 4000000000, 68.20"
CONTRACTS = """
    code, kind, counterparty, currency, start, end, amount, rate, purpose
    L, loan, D, RUB, 2020-01-10, 2022-09-30, 1000000"""
OPERATIONS = """
    id, date, kind, account, amount, contract, quantity, security
    cash, 2019-07-23, opening_cash, RUB, 9000000
    units, 2019-07-23, opening_units, , , , 1000
    lent, 2020-01-10, pay, RUB, 1000000, L"""
RATES = """
    agency, date, rating, pd
    MOODYS, 2020-02-02, SG, 4
    MOODYS, 2020-02-02, Ca-C, 30"""
HEADERS = {
    "credit_events": "counterparty, date, kind, ended_on",
    "ratings": "subject, agency, date, rating, outlook",
    "financial_statements": "counterparty, period_end, months, published_on, net_assets, revenue, prior_revenue",
    "judgements": "id, kind, starts_on, ends_on, counterparty, sign, contract, security, value, day, account",
    "collateral": "contract, kind, value, discount, provider, backs, starts_on, ends_on, security, quantity",
    "contract_flows": "contract, date, principal, interest",
    "counterparties": PARTIES,
    "contracts": CONTRACTS,
    "operations": OPERATIONS,
    "default_rates": RATES,
}
#: A zero curve of 0%, so that values show the credit loss alone.
FLAT = "date,b1,b2,b3,t1,g1,g2,g3,g4,g5,g6,g7,g8,g9\n{},0,0,0,1,0,0,0,0,0,0,0,0,0"


def fund(date=TODAY, debtor=LARGE, rules="closed-real-estate", **more):
    """Tables named in `HEADERS` are given as rows alone, which follow the usual ones."""
    tables = {name: f"{head}\n{more.pop(name, '').strip()}" for name, head in HEADERS.items()}
    tables["counterparties"] = f"{tables['counterparties'].rstrip()}\nD, Debtor, {debtor}"
    more.setdefault("gcurve", FLAT.format(date))
    more.setdefault("accounts", "code, kind, counterparty, currency\nRUB, bank, BANK, RUB")
    return inputs(rules, date, **tables, **more)


def standing_of(party="D", **facts):
    with localcontext(EXACT):
        return standing(Book(fund(**facts)), party)


def stage(party="D", **facts):
    return standing_of(party, **facts).stage


def signs(party="D", **facts):
    return {found.sign for found in standing_of(party, **facts).signs}
