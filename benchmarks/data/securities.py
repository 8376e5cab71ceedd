"""Shares and bonds, with their schedules, dividends, ratings and daily quotes."""

import datetime as dt
import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from benchmarks.data.market import TODAY, working_days
from benchmarks.data.tables import ids, put
from funds.models import BondEvent, Counterparty, Dividend, Security
from navsite.dates import add_months
from navsite.money import r2
from valuation.market.models import Quote, Rating

FACE = Decimal(1000)
PERIOD = dt.timedelta(182)
RATINGS = ["ruAAA", "ruAA", "ruA+", "ruA", "ruA-", "ruBBB", "ruBB"]
QUOTE_COLUMNS = "date security venue trades volume value low high close waprice market_price2 bid offer"


@dataclass
class Paper:
    code: str
    issuer: str
    issued_on: dt.date
    #: About which its price moves, as it is quoted.
    usual: float
    #: Whether it trades enough for the exchange's price to be taken.
    liquid: bool = True
    currency: str = "RUB"
    #: A bond's coupon rate and maturity.
    rate: Decimal | None = None
    matures_on: dt.date = dt.date.max
    #: Coupons or dividends, for a piece.
    income: dict[dt.date, Decimal] = field(default_factory=dict)
    id: int = 0

    def price(self, day: dt.date) -> float:
        swing = 0.02 if self.rate else 0.15
        return self.usual * (1 + swing * math.sin(day.toordinal() / 50 + self.usual * 1000))

    def cost(self, day: dt.date, quantity: int) -> Decimal:
        return Decimal(f"{self.price(day) * quantity * (10 if self.rate else 1):.2f}")


def bond(draw: random.Random, code: str, issuer: str, issued_on: dt.date, coupons: int, liquid: bool) -> Paper:
    """Its rate gives a coupon in whole kopecks, so a peer that does not round has the same flows."""
    rate, dates = Decimal("0.365") * draw.randint(20, 38), [issued_on + PERIOD * (n + 1) for n in range(coupons)]
    income = dict.fromkeys(dates, r2(FACE * rate * PERIOD.days / 36500))
    return Paper(code, issuer, issued_on, draw.uniform(94, 104), liquid, "RUB", rate, dates[-1], income)


def share(draw: random.Random, code: str, issuer: str, since: dt.date, currency: str = "RUB") -> Paper:
    usual, years = draw.uniform(20, 900), range(since.year, TODAY.year + 1)
    income = {dt.date(year, draw.randint(5, 7), draw.randint(1, 28)): Decimal(f"{usual / 16:.2f}") for year in years}
    return Paper(code, issuer, add_months(since, -60), usual, currency=currency, income=income)


def universe(places: int, since: dt.date, prefix: str = "") -> list[list[Paper]]:
    """Places in a portfolio: of every ten, three shares, four traded bonds and three that need the model.

    One share in ten is in dollars. A bond runs three to ten years, and is followed in its place by a new one.
    The same places hold the same papers today, however long ago `since` is.
    """
    found = []
    for place in range(places):
        draw, code, issuer = random.Random(place), f"{prefix}{place:05}", f"{prefix}I{place * 2 // 5:04}"
        if place % 10 < 3:
            found.append([share(draw, f"S{code}", issuer, since, "USD" if place % 30 == 0 else "RUB")])
            continue
        coupons, papers = draw.randint(6, 20), list[Paper]()
        issued_on = TODAY - dt.timedelta(draw.randint(30, PERIOD.days * coupons - 30))
        while not papers or papers[0].issued_on > since:
            papers.insert(0, bond(draw, f"B{code}-{len(papers)}", issuer, issued_on, coupons, place % 10 < 7))
            issued_on -= PERIOD * coupons
        found.append(papers)
    return found


def quotes(papers: Sequence[Paper], since: dt.date) -> Iterator[tuple[Any, ...]]:
    """Day after day, as they would have come. A thin market has a bid and an offer, and now and then a trade."""
    draw = random.Random(2)
    for day in working_days(since):
        for paper in (paper for paper in papers if paper.issued_on <= day < paper.matures_on):
            mid, figures = paper.price(day), [draw.random() for _ in range(4)]
            trades = int(20 + 900 * figures[0]) if paper.liquid else int(figures[0] < 0.15)
            volume = int(trades * (50 + 300 * figures[1]))
            value = f"{volume * mid * (10 if paper.rate else 1):.2f}"
            close, mean = mid * (0.997 + 0.006 * figures[2]), mid * (0.9989 + 0.0022 * figures[3])
            prices = [f"{price:.2f}" for price in (mid * 0.99, mid * 1.01, close, mean, mean, mid * 0.999, mid * 1.001)]
            of_trades = [price if trades else None for price in prices[:5]]
            yield day, paper.id, "MOEX", trades, volume, value, *of_trades, *prices[5:]


def seed_securities(papers: Sequence[Paper], quoted_since: dt.date) -> None:
    """Gives each paper its id. An issuer's rating is affirmed every year."""
    issuers = sorted({paper.issuer for paper in papers})
    put(Counterparty, "code name kind", ((code, f"ПАО «Эмитент {code}»", "company") for code in issuers))
    years = range(quoted_since.year - 1, TODAY.year + 1)
    put(
        Rating,
        "subject agency date rating",
        (
            (code, "EXPERT_RA", dt.date(year, 1 + number % 12, 15), RATINGS[number % len(RATINGS)])
            for number, code in enumerate(issuers)
            for year in years
        ),
    )
    issuer_ids = ids(Counterparty)
    put(
        Security,
        "code name kind issuer currency face_value issue_date issue_size listing_level",
        (
            (paper.code, f"{'Облигация' if paper.rate else 'Акция'} {paper.code}", "bond" if paper.rate else "share",
             issuer_ids[paper.issuer], paper.currency, FACE if paper.rate else None, paper.issued_on, 50_000_000, 2)
            for paper in papers
        ),
    )  # fmt: skip
    security_ids = ids(Security)
    for paper in papers:
        paper.id = security_ids[paper.code]

    bonds, shares = [paper for paper in papers if paper.rate], [paper for paper in papers if not paper.rate]
    coupons = ((paper.id, day, "coupon", each, paper.rate) for paper in bonds for day, each in paper.income.items())
    put(BondEvent, "security date kind amount rate", coupons)
    put(BondEvent, "security date kind amount", ((paper.id, paper.matures_on, "redemption", FACE) for paper in bonds))
    dividends = ((paper.id, day, each, paper.currency) for paper in shares for day, each in paper.income.items())
    put(Dividend, "security record_date amount currency", dividends)
    put(Quote, QUOTE_COLUMNS, quotes(papers, quoted_since))
