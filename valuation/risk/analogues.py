"""Proposing, choosing and printing a bond's analogues."""

import datetime as dt
from collections.abc import Iterable
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Max, Q, QuerySet
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from funds import models
from funds.ledger import parties, securities
from funds.models.rulesets import in_force, versions_of
from navsite import printing
from navsite.dates import DAY
from navsite.facts import services
from navsite.facts.records import records
from navsite.people.access import require
from navsite.people.models import User
from navsite.reasons import Missing
from navsite.text import Refusal, day, show
from valuation.engine.book import Book
from valuation.engine.facts import market
from valuation.engine.inputs import Inputs
from valuation.engine.prices import segments
from valuation.engine.prices.analogues import is_outstanding
from valuation.market.models import IndexedFace, Price, Quote, Rating
from valuation.market.venues import listings
from valuation.risk.models import Analogue


class Comparison(NamedTuple):
    #: The day of the prices, as of which everything is worked out.
    priced_on: dt.date
    segment: segments.Segment
    #: Whose prices give the yields; blank for the exchange's close.
    source: str
    least: int
    candidates: list[segments.Candidate]


def in_use(fund: models.Fund, bond: models.Security, date: dt.date) -> QuerySet[Any]:
    return Analogue.objects.filter(fund=fund, security=bond).exclude(since__gt=date).exclude(until__lt=date)


def _book(fund: models.Fund, bond: models.Security, date: dt.date, others: Iterable[int] = ()) -> Book:
    bonds = models.Security.objects.filter(pk__in=[bond.pk, *others])
    issuers = models.Counterparty.objects.filter(Q(pk__in=bonds.values("issuer")) | Q(pk__in=bonds.values("guarantor")))
    rated = Q(subject__in=bonds.values("code")) | Q(subject__in=issuers.values("code"))
    inputs = Inputs(
        date=date,
        fund=records(models.Fund.objects.filter(pk=fund.pk), parties.Fund)[0],
        ruleset=in_force(versions_of(fund.pk), date).rules.to_json(),
        calendar={},
        counterparties=records(issuers, parties.Counterparty),
        securities=records(bonds, securities.Security),
        bond_events=records(models.BondEvent.objects.filter(security__in=bonds), securities.BondEvent),
        indexed_faces=records(IndexedFace.current().filter(security__in=bonds, date=date), securities.IndexedFace),
        ratings=records(Rating.current().filter(rated, date__lte=date), market.Rating),
        listings=tuple(market.Listing(bond.code, venue) for _, venue, first in listings([bond.code]) if first <= date),
    )
    return Book(inputs)


def compare(fund: models.Fund, bond: models.Security, date: dt.date, *, only_chosen: bool = False) -> Comparison:
    """The bond beside its analogues in use and the other bonds in its currency, on the last day that any was priced."""
    alone = _book(fund, bond, date)
    try:
        if not is_outstanding(alone, alone.securities[bond.code]):
            raise Refusal("Analogues are for a bond that has a schedule and is not yet redeemed.")
        step = segments.analogue_step(alone, alone.securities[bond.code])
        chosen = list(in_use(fund, bond, date).values_list("analogue", flat=True))
        rows = Price.current().filter(source=step.source) if step else Quote.current().filter(close__gt=0)
        rows = rows.filter(security__currency=bond.currency, security__kind=securities.SecurityKind.BOND)
        rows = rows.filter(security__in=chosen) if only_chosen else rows.exclude(security=bond)
        priced_on = rows.filter(date__lte=date).order_by("-date").values_list("date", flat=True).first() or date
        of_the_day = rows.filter(date=priced_on).order_by("pk")
        prices = of_the_day.values_list("security", "security__code", "price" if step else "close")
        book = _book(fund, bond, priced_on, {*chosen, *(pk for pk, _code, _price in prices)})
        own = book.securities[bond.code]
        candidates = segments.compared(book, own, {code: price for _pk, code, price in prices})
        source, least = (step.source, step.least) if step else ("", 1)
        return Comparison(priced_on, segments.segment_of(book, own), source, least, candidates)
    except Missing as missing:
        raise Refusal("The bond cannot be compared with others. {cause}", cause=missing) from missing


@transaction.atomic
def choose(
    user: User | None,
    fund: models.Fund,
    security: models.Security,
    since: dt.date,
    analogues: Iterable[models.Security],
    reason: str,
) -> Analogue:
    """From `since` these are the bond's analogues. Earlier days keep the ones they had."""
    require(user, Analogue.writers, fund)
    models.Fund.objects.select_for_update(no_key=True).get(pk=fund.pk)
    wanted, least = sorted(set(analogues), key=lambda row: row.code), compare(fund, security, since).least
    if len(wanted) < least:
        raise Refusal("The rules need more analogues. Choose at least: {least}.", least=least)
    if later := Analogue.objects.filter(fund=fund, security=security, since__gt=since).order_by("since").first():
        raise Refusal("Analogues are already chosen from {day:date}. Start on that day or later.", day=later.since)
    for row in in_use(fund, security, since):
        if row.since == since:
            services.remove(user, row, reason)
        else:
            row.until = since - DAY
            services.save(user, row, reason)
    made = [Analogue(fund=fund, security=security, analogue=analogue, since=since) for analogue in wanted]
    for row in made:
        services.save(user, row, reason)
    return made[0]


def _last_day_of_use(row: Analogue, today: dt.date) -> dt.date:
    redemptions = models.BondEvent.objects.filter(security=row.security_id, kind=securities.BondEventKind.REDEMPTION)
    redeemed = redemptions.aggregate(last=Max("date"))["last"]
    return min(filter(None, (today, row.until, redeemed and redeemed - DAY)))


def printed_list(row: Analogue, today: dt.date) -> bytes:
    """The notice to the depositary of the list that `row` is on, as it stood on its first day if it has one."""
    date = row.since or _last_day_of_use(row, today)
    found = compare(row.fund, row.security, date, only_chosen=True)
    own = found.segment
    facts = [
        (_("Fund"), row.fund.name),
        (_("Depositary"), str(row.fund.depositary or "—")),
        (_("Security"), " ".join(filter(None, (row.security.name, row.security.isin)))),
        (_("Sector"), own.sector.label),
        (_("Rating group"), own.group or "—"),
        (_("Term, years"), show(own.years, "n")),
        (_("Price source"), show(found.source, "publisher") if found.source else _("Closing price")),
        (_("Prices as of"), day(found.priced_on)),
        *([(_("First day of use"), day(row.since))] if row.since else []),
    ]
    headings = [_("Analogue"), _("ISIN"), _("Rating group"), _("Term, years"), _("Alike in"), _("Price"), _("Yield, %")]
    rows = [
        [bond.name, bond.isin, segment.group, show(segment.years, "n"), like.label, show(price, "n"), show(rate, "n")]
        for bond, segment, like, price, rate in found.candidates
    ]
    blocks: list[printing.Block] = [
        printing.Facts(facts),
        printing.Table(headings, rows, "tssntnn"),
        printing.Signatures([_("Management company")]),
    ]
    return printing.pdf(printing.Printed(_("List of analogous bonds"), blocks, language=get_language() or "ru"))
