"""A bond's schedule as the valuation reads it, on the security's page."""

import datetime as dt
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from funds.ledger import securities as terms
from funds.ledger.kinds import CounterpartyKind
from funds.models import BondEvent, Security
from navsite.facts.records import records
from navsite.reasons import Missing
from navsite.screens.forms import chosen_day
from navsite.screens.registry import Request, panel
from valuation.engine.bonds import Schedule
from valuation.engine.facts import market
from valuation.engine.second_opinion import HOLDS_FOR
from valuation.market.models import BondDay, FxRate, IndexedFace


class Payment(NamedTuple):
    date: dt.date
    rate: Decimal | None
    coupon: Decimal | None
    #: The coupon is not yet fixed, and is worked out from the last known rate.
    estimated: bool
    redemption: Decimal | None
    offer: bool
    face_after: Decimal | None
    offer_price: Decimal | None = None


def _if_known(figure: Callable[[dt.date], Decimal], day: dt.date) -> Decimal | None:
    try:
        return figure(day)
    except Missing:
        return None


def _payments(bond: Schedule, events: tuple[terms.BondEvent, ...]) -> list[Payment]:
    by_kind, found = {(event.date, event.kind): event for event in events}, []
    for date in sorted({event.date for event in events}):
        coupon, offer = (by_kind.get((date, kind)) for kind in (terms.BondEventKind.COUPON, terms.BondEventKind.OFFER))
        payment = Payment(
            date=date,
            rate=coupon.rate if coupon else None,
            coupon=_if_known(bond.coupon, date) if coupon else None,
            estimated=bool(coupon and coupon.amount is None and coupon.rate is None),
            redemption=_if_known(bond.redemption, date) if date in bond.redemption_dates else None,
            offer=offer is not None,
            offer_price=offer.price if offer else None,
            face_after=_if_known(bond.face, date),
        )
        found.append(payment)
    return found


def _from_roubles(currency: str, _board: str, day: dt.date) -> Decimal | None:
    rate = FxRate.current().filter(currency=currency, base="RUB", date__lte=day).order_by("-date").first()
    return rate.nominal / rate.rate if rate else None


@panel(Security, "market/schedule.html", order=30)
def schedule(request: Request, security: Security) -> dict[str, Any] | None:
    events = records(BondEvent.objects.filter(security=security), terms.BondEvent)
    if not events and security.kind != terms.SecurityKind.BOND:
        return None
    form, day = chosen_day(request.GET)
    [record] = records(Security.objects.filter(pk=security.pk), terms.Security)
    faces = IndexedFace.current().filter(security=security, date__in=[day, *(event.date for event in events)])
    published = BondDay.current().filter(security=security, date__range=(day - HOLDS_FOR, day))
    state = security.issuer.kind == CounterpartyKind.STATE and security.issuer.country == "RU"
    context: dict[str, Any] = {"form": form, "day": day}
    try:
        bond = Schedule(
            record,
            events,
            state=state,
            faces=records(faces, terms.IndexedFace),
            known_on=day,
            published=records(published, market.BondDay),
            convert=partial(_from_roubles, security.currency),
        )
        context |= {"payments": _payments(bond, events), "maturity": bond.maturity}
        context["next_date"] = min((event.date for event in events if event.date > day), default=None)
        context["face"] = bond.face(day)
        context["accrued"], context["reasons"] = bond.accrual(day)
        found = bond.opinion.warnings(day) if bond.opinion else ()
        context["warnings"] = [reason for reason in found if reason not in context["reasons"]]
        bond.horizon(day)
    except Missing as missing:
        context["problem"] = missing.reason
    return context
