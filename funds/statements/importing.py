"""Bank statements among the files of an import. Their new payments are matched as they are stored."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from django.db.models import QuerySet

from funds import journal
from funds.models import Account, BondEvent, ContractChange, ContractFlow, CorporateAction, Dividend, Operation
from funds.statements import client_bank, services
from funds.statements.brokers import importing as _brokers  # noqa: F401  (it declares their reader)
from funds.statements.models import BankPayment, Booking, BrokerTrade, Match
from funds.statements.twins import trade_twins, twins
from navsite.imports.catalogue import PUBLISHERS, Importer, Publishers, Reader, importer
from navsite.imports.load import Entry, Load, Part
from navsite.imports.loading import REVIEWS
from navsite.text import Message

TWINS_NAMED = 10


def _reader() -> Reader:
    accounts = defaultdict(list)
    for number, fund, code in Account.objects.exclude(number="").values_list("number", "fund__code", "code"):
        accounts[client_bank.account_number(number)].append((fund, code))
    return partial(client_bank.read, accounts=dict(accounts))


PUBLISHERS.append(Publishers(_reader, looks_up=Account))


@importer(BankPayment)
class BankPayments(Importer):
    after = (Operation, ContractFlow, ContractChange, BondEvent, Dividend, CorporateAction, BrokerTrade)

    def stored(self, load: Load, entries: Sequence[Entry]) -> None:
        by_fund = defaultdict(list)
        for entry in entries if not load.problems else ():
            entry.part.funds.add(entry.row.fund_id)
            if entry.new:
                by_fund[entry.row.fund_id].append(entry)
        for fund_id, new in sorted(by_fund.items()):
            outcomes = services.match_automatically(load.user, fund_id, [entry.row.pk for entry in new])
            new[0].part.notes.append(services.summary(outcomes))

    def finish(self, load: Load, parts: Sequence[Part]) -> None:
        """What a broker reported earlier may be a transfer, or the income on a purchase, that has just been booked."""
        for part in parts:
            for fund_id in sorted(part.funds):
                part.notes += services.match_reported(load.user, fund_id, load.upload)


def _booked_twice(load: Load) -> Iterator[Message]:
    """A table cannot be asked row by row, so its preview warns."""
    if not any(part.added for part in load.parts if part.table.layout.name == Operation.table):
        return
    older = Operation.objects.filter(added_at__lt=load.at).order_by("-pk").values_list("pk", flat=True)
    new = {"upload": load.upload, "pk__gt": older.first() or 0}  # the ids have an index, and `upload` has none
    matched = Match.standing().filter(operation__gt=new["pk__gt"]).values("operation")
    bookings = Booking.objects.filter(operation__gt=new["pk__gt"]), Booking.objects.filter(commission__gt=new["pk__gt"])
    typed = Operation.objects.filter(**new).exclude(pk__in=bookings[0].values("operation"))
    typed = typed.exclude(pk__in=bookings[1].values("commission"))
    yield from _traded_twice(typed.filter(fund__in=BrokerTrade.objects.values("fund")))
    stated = typed.filter(fund__in=BankPayment.objects.values("fund")).exclude(pk__in=matched)
    found = [
        pair
        for fund_id in stated.order_by("fund_id").values_list("fund", flat=True).distinct()
        for pair in twins(fund_id, journal.entries(fund_id, pk__in=stated))
    ]
    for entry, match in found[:TWINS_NAMED]:
        yield Message(
            "Operation {number} may repeat “{operation}”, which the bank statement has already booked: "
            "{amount:money} on {day:date}.",
            number=entry.id,
            operation=match.operation,
            amount=match.amount,
            day=match.payment.date,
        )
    if len(found) > TWINS_NAMED:
        yield Message("Other operations that may repeat a booked payment: {count}.", count=len(found) - TWINS_NAMED)


def _traded_twice(typed: QuerySet[Any]) -> Iterator[Message]:
    funds = typed.order_by("fund_id").values_list("fund", flat=True).distinct()
    found = [pair for fund_id in funds for pair in trade_twins(fund_id, journal.entries(fund_id, pk__in=typed))]
    for entry, twin in found[:TWINS_NAMED]:
        yield Message(
            "Operation {number} may repeat “{operation}”, which the broker's report has already booked.",
            number=entry.id,
            operation=twin,
        )
    if len(found) > TWINS_NAMED:
        yield Message("Other such rows: {count}.", count=len(found) - TWINS_NAMED)


REVIEWS.append(_booked_twice)
