"""A bond's schedule as the valuation reads it, on the security's page."""

import datetime as dt
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from funds.ledger import securities as terms
from funds.ledger.kinds import CounterpartyKind
from funds.models import BondEvent, Security
from navsite.facts.records import records
from navsite.reasons import Missing
from navsite.screens.forms import chosen_day
from navsite.screens.registry import Request, panel
from valuation.engine.bonds import Schedule
from valuation.market.models import IndexedFace


class Payment(NamedTuple):
    date: dt.date
    rate: Decimal | None
    coupon: Decimal | None
    #: The coupon is not yet fixed, and is worked out from the last known rate.
    estimated: bool
    redemption: Decimal | None
    offer: bool
    face_after: Decimal | None


def _if_known(figure: Callable[[dt.date], Decimal], day: dt.date) -> Decimal | None:
    try:
        return figure(day)
    except Missing:
        return None


def _payments(bond: Schedule, events: tuple[terms.BondEvent, ...]) -> list[Payment]:
    by_kind, found = {(event.date, event.kind): event for event in events}, []
    for date in sorted({event.date for event in events}):
        coupon = by_kind.get((date, terms.BondEventKind.COUPON))
        payment = Payment(
            date=date,
            rate=coupon.rate if coupon else None,
            coupon=_if_known(bond.coupon, date) if coupon else None,
            estimated=bool(coupon and coupon.amount is None and coupon.rate is None),
            redemption=_if_known(bond.redemption, date) if date in bond.redemption_dates else None,
            offer=(date, terms.BondEventKind.OFFER) in by_kind,
            face_after=_if_known(bond.face, date),
        )
        found.append(payment)
    return found


@panel(Security, "market/schedule.html", order=30)
def schedule(request: Request, security: Security) -> dict[str, Any] | None:
    events = records(BondEvent.objects.filter(security=security), terms.BondEvent)
    if not events and security.kind != terms.SecurityKind.BOND:
        return None
    form, day = chosen_day(request.GET)
    [record] = records(Security.objects.filter(pk=security.pk), terms.Security)
    faces = IndexedFace.current().filter(security=security, date__in=[day, *(event.date for event in events)])
    state = security.issuer.kind == CounterpartyKind.STATE and security.issuer.country == "RU"
    context: dict[str, Any] = {"form": form, "day": day}
    try:
        bond = Schedule(record, events, state=state, faces=records(faces, terms.IndexedFace), known_on=day)
        context |= {"payments": _payments(bond, events), "maturity": bond.maturity}
        context["next_date"] = min((event.date for event in events if event.date > day), default=None)
        context["face"] = bond.face(day)
        context["accrued"], context["reasons"] = bond.accrual(day)
        bond.horizon(day)
    except Missing as missing:
        context["problem"] = missing.reason
    return context
