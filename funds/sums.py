"""A fund's balances on a day. The database adds up the operations that the ledger need not see one by one."""

import datetime as dt
from decimal import Decimal

from django.db.models import Q, Sum
from django.db.models.functions import Coalesce

from funds import journal, models
from funds.ledger.balances import Balances, balances
from funds.ledger.holdings import Holdings
from funds.ledger.operations import Operation


def balances_on(fund_id: int, day: dt.date) -> Balances:
    settled = models.Operation.current().filter(~Q(settle_date__gt=day), fund=fund_id, date__lte=day).order_by()
    sums = settled.values_list("kind", "account", "to_account").annotate(
        Sum("quantity"), Sum("amount"), arrived=Sum(Coalesce("to_amount", "amount"))
    )
    codes = dict(models.Account.objects.filter(fund=fund_id).values_list("pk", "code"))
    summed = [
        Operation(
            "", day, kind, codes.get(source), quantity=quantity, amount=amount, to_account=codes.get(to), to_amount=got
        )
        for kind, source, to, quantity, amount, got in sums
    ]
    return balances((*summed, *journal.entries(fund_id, day, settle_date__gt=day)), day)


def holdings_on(fund_id: int, day: dt.date) -> dict[str, Decimal]:
    """By code, in its order."""
    actions, maturities = journal.holding_terms([fund_id])
    eventful = journal.acted_on(actions) | {code for code, last in maturities.items() if last <= day}
    held = Holdings(journal.entries(fund_id, security__code__in=eventful), actions, maturities).on(day)
    moves = journal.holding_moves(fund_id).filter(settles_on__lte=day)
    sums = dict(moves.values_list("security").annotate(Sum("change")))
    codes = models.Security.objects.filter(pk__in=sums).values_list("pk", "code")
    held |= {code: sums[pk] for pk, code in codes if sums[pk] and code not in eventful}
    return dict(sorted(held.items()))
