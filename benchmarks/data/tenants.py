"""A property fund: appraised buildings, and tenants who owe it rent."""

import datetime as dt
import random
from decimal import Decimal

from benchmarks.data.funds import Journal
from benchmarks.data.market import NEW_YEAR, TODAY, seed_market
from benchmarks.data.tables import ids, put
from funds.models import Contract, Counterparty, Fund
from navsite.dates import add_months
from valuation.market.models import Rating
from valuation.risk.models import Appraisal, Appraiser

BUILDINGS = 20
EACH_OWES = 5


def _buildings(fund: Fund) -> None:
    codes, valued_on = [f"HOUSE{number}" for number in range(BUILDINGS)], add_months(TODAY, -3)
    rows = ((fund.pk, code, "property", "RUB", NEW_YEAR, 900_000_000) for code in codes)
    put(Contract, "fund code kind currency start amount", rows)
    put(Appraiser, "code name practising_since", [("APPRAISER", "ООО «Оценка»", dt.date(2010, 1, 1))])
    appraiser = ids(Appraiser)["APPRAISER"]
    reports = ((fund.pk, code, valued_on, valued_on, 950_000_000, appraiser) for code in codes)
    put(Appraisal, "fund subject valued_on received_on value appraiser", reports)


def _tenants(draw: random.Random, count: int) -> list[int]:
    """A tenth are people, and a tenth are rated companies; the rest are judged by their size and trade."""
    codes = [f"T{number:04}" for number in range(count)]
    put(
        Counterparty,
        "code name kind okved revenue",
        (
            (code, f"Арендатор {code}", "individual", "", None)
            if number % 10 == 0
            else (code, f"ООО «{code}»", "company", draw.choice(["47.11", "56.10", "62.01"]), 10 ** draw.randint(7, 10))
            for number, code in enumerate(codes)
        ),
    )
    ratings = ((code, "EXPERT_RA", NEW_YEAR, draw.choice(["ruA", "ruA-", "ruBBB"])) for code in codes[1::10])
    put(Rating, "subject agency date rating", ratings)
    return [pk for _code, pk in sorted(ids(Counterparty, code__in=codes).items())]


def property_fund(tenants: int) -> Fund:
    """Each tenant has five invoices open, from not yet due to long overdue. A third are part paid."""
    draw = random.Random(6)
    seed_market(NEW_YEAR)
    journal = Journal("PROPERTY", NEW_YEAR, dt.date(2025, 11, 28), 500_000_000, "closed-real-estate")
    _buildings(journal.fund)
    invoices = []
    for tenant in _tenants(draw, tenants):
        latest, rent = TODAY + dt.timedelta(draw.randint(-20, 10)), Decimal(draw.randint(5_000_000, 90_000_000)) / 100
        for month in range(EACH_OWES):
            due = latest - dt.timedelta(month * draw.choice([7, 14, 30]))
            invoices.append((f"R{tenant}-{month}", tenant, due - dt.timedelta(10), due, rent))
    rows = ((journal.fund.pk, "receivable", "rent", "RUB", *row) for row in invoices)
    put(Contract, "fund kind purpose currency code counterparty start end amount", rows)
    contracts = ids(Contract, fund=journal.fund)
    for code, _tenant, _start, due, rent in invoices[::3]:
        journal.add(due, "receive", "RUB", contract=contracts[code], amount=rent // 2)
    return journal.write()
