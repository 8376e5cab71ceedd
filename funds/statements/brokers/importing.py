"""Brokers' reports among the files of an import. Their trades are booked once all of them are stored."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from django.db.models import BooleanField
from django.urls import reverse
from django.utils.translation import gettext as _

from funds.ledger.kinds import AccountKind
from funds.models import Account, BondEvent, CorporateAction, Operation
from funds.statements.brokers import extracts, services
from funds.statements.brokers.accounts import BrokerAccount
from funds.statements.brokers.booking import TradeKeeper
from funds.statements.brokers.disagreements import NAMED, disagreements
from funds.statements.brokers.loose_ends import overdue, unknown_securities
from funds.statements.models import AccountBalance, Booking, BrokerHolding, BrokerLayout, BrokerTrade
from funds.statements.services import match_reported
from navsite.imports.catalogue import PUBLISHERS, Importer, Publishers, Reader, importer, importers
from navsite.imports.load import EXAMPLES, Entry, Load, Offer, Part, shown
from navsite.imports.loading import REVIEWS
from navsite.tables.extracts import Extract
from navsite.text import Message

#: A change in one of these changes what is booked.
_TERMS = frozenset(
    {"deal", "isin", "quantity", "amount", "settle_date", "cancelled"}
    | {"commission", "commission_account", "dealt_account"}
)


def _reader() -> Reader:
    fields = ("fund__code", "code", "counterparty__code", "currency", "agreement_number", "number")
    accounts = [BrokerAccount(*row) for row in Account.objects.filter(kind=AccountKind.BROKER).values_list(*fields)]
    return partial(extracts.read, layouts=BrokerLayout.in_use(), accounts=accounts)


PUBLISHERS.append(Publishers(_reader, looks_up=Account))


@importer(BrokerHolding)
class BrokerHoldings(Importer):
    usual = "fund account date instrument quantity"


@importer(BrokerTrade)
class BrokerTrades(Importer):
    after = (Operation, BondEvent, CorporateAction)
    usual = "fund account date number side isin quantity price amount accrued commission settle_date reported_on"

    def prepare(self, load: Load, entry: Entry) -> None:
        """An older report changes nothing, only a cancellation undoes a settlement, and a later date is no change."""
        row, before = entry.row, entry.before
        if "isin" in before and not row.isin:
            row.isin = before.pop("isin")
        older = row.reported_on < before.get("reported_on", row.reported_on)
        if older or (before.get("settled") and not row.cancelled) or before.keys() == {"reported_on"}:
            for name, value in before.items():
                setattr(row, name, value)

    def stored(self, load: Load, entries: Sequence[Entry]) -> None:
        changed = [entry.row.pk for entry in entries if _TERMS & entry.before.keys()]
        Booking.objects.filter(trade__in=changed, undone_at=None).update(outdated=True)
        for entry in entries:
            entry.part.funds.add(entry.row.fund_id)

    def finish(self, load: Load, parts: Sequence[Part]) -> None:
        by_fund = defaultdict(list)
        for part in parts:
            for fund_id in part.funds:
                by_fund[fund_id].append(part)
        for fund_id, (first, *_others) in sorted(by_fund.items()):
            if keeper := services.book_waiting(load.user, fund_id, load.upload):
                first.notes += [services.summary(keeper), *_obstacles(keeper)]
                load.parts += [part for part in [_entered(load, first, keeper)] if part.added or part.notes]
                first.notes += match_reported(load.user, fund_id) if keeper.plans else []


def _obstacles(keeper: TradeKeeper) -> Iterator[Message]:
    """The unknown securities are listed by themselves."""
    causes = Counter(str(cause) for cause in keeper.obstacles.values() if "name" not in cause.figures)
    for cause, count in causes.most_common(NAMED):
        yield Message("{cause} Trades: {count}.", cause=cause, count=count)


def _entered(load: Load, source: Part, keeper: TradeKeeper) -> Part:
    """The new operations, as a table of the preview."""
    operations = importers()[Operation.table]
    table = Extract(source.table.sheet.place, Operation.table).as_table(operations.layout, load.problems)
    new = [row for plan in keeper.plans.values() for row in plan.new]
    fields = {name: field for name, field in operations.fields.items() if not isinstance(field, BooleanField)}
    part = Part(table, source.document, published=True, added=len(new))
    for row in new[:EXAMPLES]:
        cells = {name: shown(field, getattr(row, field.name)) for name, field in fields.items()}
        part.examples.append((0, part.described(cells), []))
    if replaced := [row.reference for plan in keeper.plans.values() for row in plan.old]:
        numbers = ", ".join(replaced[:NAMED]) + "…" * (len(replaced) > NAMED)
        part.notes.append(Message("Reversed, since the report has changed their trades: {numbers}.", numbers=numbers))
    return part


def _loose_ends(load: Load) -> Iterator[Message]:
    own = [part for part in load.parts if part.table.layout.name in (BrokerTrade.table, BrokerHolding.table)]
    if not (own or load.mappable):
        return
    funds = {fund_id for part in own for fund_id in part.funds}
    for model in (BrokerHolding, AccountBalance):
        funds |= set(model.objects.filter(upload=load.upload).values_list("fund", flat=True))
    if unknown := unknown_securities(funds):
        load.offers += [Offer(str(one.instrument), one.links()) for one in unknown]
        yield Message(
            "These securities are not in the directory, and their trades wait until they are created: {names}.",
            names="; ".join(str(one.instrument) for one in unknown),
        )
    if waiting := BrokerTrade.waiting().filter(fund__in=funds).count():
        text = str(Message("Trades that are not in the books: {count}", count=waiting))
        load.offers.append(Offer(text, [(_("Trades to book"), reverse("trades-to-book"))], once_loaded=True))
    for trade in overdue(BrokerTrade.objects.filter(fund__in=funds))[:NAMED]:
        yield Message(
            "Trade № {number} was to settle on {day:date}, and no report says that it has. "
            "Load the report for that day, or postpone the operation's settlement.",
            number=trade.number,
            day=trade.settle_date,
        )


def _disagreements(load: Load) -> Iterator[Message]:
    listings = [part.about[extracts.Listing.KEY] for part in load.parts if extracts.Listing.KEY in part.about]
    return disagreements(load.user, listings)


REVIEWS.extend([_loose_ends, _disagreements])
