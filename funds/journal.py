"""Reading the journal as a whole, and reversing an entry."""

import copy
import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cache
from typing import Any

from django.db import transaction
from django.db.models import Case, F, Max, OuterRef, Q, QuerySet, Subquery, Sum, When, Window
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _

from funds import models
from funds.ledger import operations as ledger
from funds.ledger import securities as terms
from funds.ledger.contracts import BORROWING
from funds.ledger.holdings import Holdings, became
from funds.models.contracts import ContractChange
from navsite.facts.fields import Number
from navsite.facts.records import records
from navsite.facts.services import write
from navsite.money import ZERO, total
from navsite.people import audit
from navsite.people.access import Confidential, require
from navsite.people.models import Event, User
from navsite.text import Refusal


def entries(fund_id: int, through: dt.date = dt.date.max, **conditions: object) -> tuple[ledger.Operation, ...]:
    """The operations that count, in the order of their dates and then of their entry."""
    rows = models.Operation.current().filter(fund=fund_id, date__lte=through, **conditions)
    return records(rows, ledger.Operation, order=("date", "pk"))


def holdings(fund_id: int) -> Holdings:
    """With the corporate actions and full redemptions that move them."""
    return Holdings(entries(fund_id, security__isnull=False), *holding_terms([fund_id]))


def holding_terms(fund_ids: Iterable[int]) -> tuple[tuple[terms.CorporateAction, ...], dict[str, dt.date]]:
    """The corporate actions and maturities of whatever these funds have held."""
    actions = models.CorporateAction.objects.all()
    traded = models.Operation.objects.filter(fund__in=fund_ids).values("security")
    ours = Q(security__in=traded) | Q(security__in=actions.values("new_security"))
    redemptions = models.BondEvent.objects.filter(ours, kind=terms.BondEventKind.REDEMPTION)
    bonds = records(models.Security.objects.filter(pk__in=redemptions.values("security")), terms.Security)
    maturities = terms.maturities(bonds, records(redemptions, terms.BondEvent))
    return records(actions.filter(ours), terms.CorporateAction), maturities


def acted_on(actions: Iterable[terms.CorporateAction]) -> set[str]:
    return {code for action in actions for code in (action.security, action.gives)}


def _moves(fund_id: int, balance: str) -> QuerySet[Any]:
    """The operations whose quantity moves this balance of `Effect`, each with that `change`."""
    signs = {kind: sign for kind, effect in ledger.EFFECTS.items() if (sign := getattr(effect, balance))}
    taking = When(kind__in=[kind for kind in signs if signs[kind] < 0], then=-F("quantity"))
    rows = models.Operation.current().filter(fund=fund_id, kind__in=signs).order_by()
    return rows.annotate(change=Case(taking, default="quantity", output_field=Number()))


def holding_moves(fund_id: int) -> QuerySet[Any]:
    """To be filtered and summed by `settles_on` and `change`."""
    return _moves(fund_id, "holding").annotate(settles_on=Coalesce("settle_date", "date"))


def _doubtful_holdings(fund_id: int) -> Holdings:
    """Of only those securities that could be short: the rest are never below zero, and only operations move them."""
    (actions, maturities), moves = holding_terms([fund_id]), holding_moves(fund_id)
    running = moves.annotate(held=Window(Sum("change"), partition_by="security", order_by="settles_on"))
    below_zero = set(running.filter(held__lt=0).values_list("security", flat=True))
    bonds = dict(models.Security.objects.filter(code__in=maturities).values_list("pk", "code"))
    last_moves = moves.filter(security__in=bonds).values_list("security").annotate(Max("settles_on"))
    after_maturity = {pk for pk, last in last_moves if last > maturities[bonds[pk]]}
    doubtful = models.Security.objects.filter(Q(pk__in=below_zero | after_maturity) | Q(code__in=acted_on(actions)))
    return Holdings(entries(fund_id, security__in=doubtful), actions, maturities)


def lock(fund_id: int) -> models.Fund:
    """Two people who sell the same holding take turns, so that the second sees the first's sale."""
    return models.Fund.objects.select_for_update(no_key=True).get(pk=fund_id)


def _borrowed(fund_id: int) -> Callable[[str, dt.date], Decimal]:
    """How many of a security the fund has on a day under loans and reverse repos."""
    loans = models.Contract.objects.filter(fund=fund_id, kind__in=BORROWING, security__isnull=False)
    changes = ContractChange.objects.filter(contract=OuterRef("pk"), end__isnull=False).order_by("-date")
    last_day = Coalesce(Subquery(changes.values("end")[:1]), "end")
    rows = loans.values_list("security__code", "start", last_day, "quantity")  # read once, and only if asked
    actions = cache(lambda: holding_terms([fund_id])[0])
    return lambda security, day: total(
        became(code, quantity, start, day, actions()).get(security, ZERO)
        for code, start, end, quantity in rows
        if start <= day <= (end or day)
    )


def check_nothing_is_oversold(fund_id: int) -> None:
    fund = lock(fund_id)
    for security, day, short in _doubtful_holdings(fund_id).shortfalls(_borrowed(fund_id)):
        raise Refusal(
            "{fund} would sell more {security} than it holds: {short:n} too many on {day:date}.",
            fund=fund.code,
            security=security,
            short=short,
            day=day,
        )
    units = ZERO
    for day, change in _moves(fund_id, "units").order_by("date").values_list("date").annotate(Sum("change")):
        units += change
        if units < 0:
            raise Refusal(
                "{fund} would redeem more units than are in its register on {day:date}.", fund=fund.code, day=day
            )


def check_units_are_not_overpaid(fund_id: int) -> None:
    """No day whose NAV is kept here may end with more settled than was owed. Another fund may pay us early."""
    fund = lock(fund_id)
    rows = models.Operation.current().filter(fund=fund_id, kind__in=ledger.ON_UNITS)
    sums = list(rows.order_by("date").values_list("date", "kind").annotate(Sum("amount")))
    for signs in (signs for debt, signs in ledger.UNIT_DEBTS.items() if debt != "from_exchange"):
        moves: dict[dt.date, Decimal] = defaultdict(Decimal)
        for day, kind, amount in sums:
            moves[max(day, fund.kept_from)] += signs.get(kind, 0) * amount
        owed = ZERO
        for day, change in moves.items():
            if (owed := owed + change) < 0:
                raise Refusal(
                    "By {day:date}, {fund} would settle {amount:money} more than it owes on units. "
                    "First enter what gives rise to the debt: “{kind:OperationKind}”.",
                    fund=fund.code,
                    day=day,
                    amount=-owed,
                    kind=next(kind for kind, sign in signs.items() if sign > 0),
                )


def check_sellers_of(securities: Iterable[int]) -> None:
    """After a change in what moves these securities' holdings, for every fund that has sold any of them."""
    kinds = [kind for kind, effect in ledger.EFFECTS.items() if effect.holding < 0]
    sales = models.Operation.current().filter(security__in=securities, kind__in=kinds)
    for fund_id in sales.order_by("fund_id").values_list("fund_id", flat=True).distinct():
        try:
            check_nothing_is_oversold(fund_id)
        except Refusal as refusal:
            raise Confidential(
                "This contradicts the books of a fund. A colleague who has every fund is told why on entering it.",
                fund_id=fund_id,
                cause=refusal,
            ) from None


@transaction.atomic
def reverse(user: User | None, operation: models.Operation, reason: str) -> models.Operation:
    require(user, operation.writers, operation)
    lock(operation.fund_id)
    if not reason.strip():
        raise Refusal("Give the reason for the change.")
    if not models.Operation.current().filter(pk=operation.pk).exists():
        raise Refusal("This operation is already reversed, or is itself a reversal.")
    if operation.kind == ledger.OperationKind.SECURITIES_TAKEN_OVER:
        raise Refusal("Reverse the handing over in the portfolio that gave the securities.")
    reversal = reversal_of(user, operation, reason)
    write(reversal)
    models.Operation.check_together([reversal])
    audit.record(user, Event.CHANGED, operation, reason)
    return reversal


def reversal_of(user: User | None, operation: models.Operation, reason: str) -> models.Operation:
    """Not yet saved."""
    reversal = copy.copy(operation)
    reversal.pk, reversal._state.adding, reversal.reverses = None, True, operation
    reversal.reference = _("{number}/reversal").format(number=operation.reference[-90:])
    reversal.added_at, reversal.added_by, reversal.upload, reversal.reason = timezone.now(), user, None, reason
    return reversal
