"""The periodic verification of valuations by sample."""

import datetime as dt
import hashlib
from decimal import Decimal

from django.db import transaction

from funds.models import Fund, Security
from navsite.facts.services import write
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import ACCOUNTING, RISK
from navsite.text import Refusal
from valuation.desk.models.verification import PriceVerification, Verified, VerifiedPrice
from valuation.desk.tasks import finish, open_tasks
from valuation.desk.watch.alerts import TaskKind
from valuation.engine.results import Line, Section, itemised
from valuation.nav.models import Nav, NavState
from valuation.risk.models.special_control import control_rules

VERIFIERS = ACCOUNTING | RISK


def _sample(nav: Nav, size: int) -> list[Line]:
    """Every level-3 price, then others by lot. The NAV's own digest draws the lots, so anyone can redo the draw."""
    priced = (row for row in itemised(nav.result.lines) if row.section is Section.SECURITIES and row.price is not None)
    lines = sorted(
        {line.security: line for line in sorted(priced, key=lambda line: line.key)}.values(),
        key=lambda line: (line.level != 3, hashlib.sha256(f"{nav.inputs_digest}{line.security}".encode()).digest()),
    )
    return lines[: max(size, sum(line.level == 3 for line in lines))]


@transaction.atomic
def draw(user: User, fund: Fund, date: dt.date) -> PriceVerification:
    require(user, VERIFIERS, fund)
    size = control_rules(fund.pk, date).sample_size
    nav = Nav.standing().filter(fund=fund, date=date).exclude(state=NavState.BLOCKED).first()
    if nav is None:
        raise Refusal("The fund has no complete NAV of {day:date}.", day=date)
    if not (lines := _sample(nav, size)):
        raise Refusal("That NAV has no priced securities to verify.")
    verification = PriceVerification(fund=fund, date=date, drawn_by=user)
    write(verification)
    ids = dict(Security.objects.filter(code__in=[line.security for line in lines]).values_list("code", "pk"))
    VerifiedPrice.objects.bulk_create(
        VerifiedPrice(
            verification=verification,
            security_id=ids[row.security or ""],
            level=row.level,
            price=row.price,
            value=row.value,
        )
        for row in lines
        if row.price is not None
    )
    audit.record(user, Event.CREATED, verification)
    return verification


def _under_way(user: User, verification: PriceVerification) -> PriceVerification:
    require(user, VERIFIERS, verification)
    stored = PriceVerification.objects.select_for_update().get(pk=verification.pk)
    if stored.state is not Verified.OPEN:
        raise Refusal("This verification is completed.")
    return stored


@transaction.atomic
def check(user: User, row: VerifiedPrice, checked_price: Decimal, source: str) -> PriceVerification:
    verification = _under_way(user, row.verification)
    row.checked_price, row.source, row.checked_by = checked_price, source, user
    row.save()
    audit.record(user, Event.CHANGED, row, f"{checked_price}; {source}")
    return verification


@transaction.atomic
def complete(user: User, verification: PriceVerification, conclusion: str) -> PriceVerification:
    verification = _under_way(user, verification)
    if unchecked := verification.prices.filter(checked_price=None).count():
        raise Refusal("Prices not yet checked: {count}.", count=unchecked)
    verification.state, verification.completed_by, verification.conclusion = Verified.DONE, user, conclusion
    verification.save()
    owed = open_tasks(verification.fund_id).filter(kind=TaskKind.VERIFICATION)
    finish(owed.filter(since__lte=verification.date, due_on__gte=verification.date), user, outcome=conclusion)
    audit.record(user, Event.APPROVED, verification, conclusion)
    return verification
