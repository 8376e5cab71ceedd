"""Outside balances against the books, for any number of funds in a fixed number of queries."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db.models import Case, Count, Exists, F, Max, OuterRef, Q, QuerySet, Subquery, Sum, When
from django.db.models.functions import Coalesce
from django.urls import reverse

from funds import journal
from funds.ledger import operations as ledger
from funds.ledger.contracts import ContractKind
from funds.ledger.holdings import Holdings
from funds.ledger.operations import EFFECTS, OperationKind
from funds.ledger.securities import BILLS, SecurityKind
from funds.models import Contract, Operation, Security
from funds.statements.brokers.holdings import portfolios
from funds.statements.client_bank import PaymentDirection, turnover_fault
from funds.statements.models import (
    AccountBalance,
    BankPayment,
    Booking,
    BrokerTrade,
    CustodyBalance,
    RegisterBalance,
    summed,
    with_remainder,
)
from navsite.money import ZERO, total
from navsite.text import N_, Labelled, Message

#: Securities that stay in the books while they are away, or are at the custodian without being the fund's.
_AT_CUSTODIAN = {
    ContractKind.REPO: -1,
    ContractKind.SECURITIES_LENT: -1,
    ContractKind.REVERSE_REPO: 1,
    ContractKind.SECURITIES_BORROWED: 1,
}
_NOT_IN_CUSTODY = [kind for kind in SecurityKind if kind.derivative or kind in (*BILLS, SecurityKind.STAKE)]


class BalanceKind(Labelled):
    CASH = "cash", N_("Account statement")
    CUSTODY = "custody", N_("Custody statement")
    BROKER = "broker", N_("Broker's report")
    UNITS = "units", N_("Register of unit holders")


@dataclass(frozen=True)
class Check:
    fund_id: int
    kind: BalanceKind
    #: The statement's own date, on which the books are taken too.
    date: dt.date
    #: The account or the security; None for units. A security that the directory lacks is its description.
    subject: Any
    stated: Decimal
    books: Decimal
    #: Pieces that repos, loans of securities and pledges add at the custodian.
    #: For cash, the commissions that a broker has yet to take.
    pledged: Decimal = ZERO

    @property
    def agrees(self) -> bool:
        """A custodian may or may not still show what is pledged."""
        return self.stated in (self.books, self.books + self.pledged)

    @property
    def difference(self) -> Decimal:
        return ZERO if self.agrees else self.stated - self.books

    @property
    def url(self) -> str:
        return f"{reverse('fund-statements', args=[self.fund_id])}?date={self.date:%d.%m.%Y}"

    def __str__(self) -> str:
        return str(
            Message(
                "{what} on {day:date}: {stated:n} in the statement, {books:n} in the books.",
                what=f"{self.kind.label}, {self.subject}" if self.subject else self.kind.label,
                day=self.date,
                stated=self.stated,
                books=self.books,
            )
        )


def checks(fund_ids: Collection[int], day: dt.date) -> list[Check]:
    """The latest statement of each account, custodian, broker and register on or before `day`."""
    return [*_cash(fund_ids, day), *_custody(fund_ids, day), *_at_brokers(fund_ids, day), *_units(fund_ids, day)]


def mismatches(fund_ids: Collection[int], day: dt.date) -> dict[int, list[Check]]:
    """By fund, the checks that fail. A fund that agrees, or has no statements, is absent."""
    found = defaultdict(list)
    for check in checks(fund_ids, day):
        if not check.agrees:
            found[check.fund_id].append(check)
    return dict(found)


def last_statements(fund_ids: Collection[int], day: dt.date) -> dict[int, dt.date]:
    """By fund, the date of the latest statement of any account up to `day`."""
    stated = AccountBalance.current().filter(fund__in=fund_ids, date__lte=day)
    return dict(stated.order_by().values_list("fund").annotate(Max("date")))


def unmatched_payments(fund_ids: Collection[int], day: dt.date) -> dict[int, int]:
    """By fund, how many payments up to `day` are not in the books yet."""
    waiting = with_remainder(BankPayment.objects.filter(fund__in=fund_ids, date__lte=day)).filter(remainder__gt=0)
    return dict(waiting.order_by().values_list("fund").annotate(Count("pk")))


def waiting_trades(fund_ids: Collection[int], day: dt.date) -> dict[int, int]:
    """By fund, how many of brokers' trades up to `day` are not in the books yet."""
    waiting = BrokerTrade.waiting().filter(fund__in=fund_ids, date__lte=day)
    return dict(waiting.order_by().values_list("fund").annotate(Count("pk")))


def _signed(effect: str, amount: str) -> Case:
    def kinds(sign: int) -> list[OperationKind]:
        return [kind for kind, found in EFFECTS.items() if getattr(found, effect) == sign]

    return Case(When(kind__in=kinds(1), then=F(amount)), When(kind__in=kinds(-1), then=-F(amount)))


def _settling() -> QuerySet[Any]:
    return Operation.current().annotate(settles_on=Coalesce("settle_date", "date"))


def with_cash(balances: QuerySet[Any]) -> QuerySet[Any]:
    """Adds `books`, as `ledger.balances` reckons it, and `before_books` for a day before the opening balance.

    Also `untaken`: the commissions of unsettled trades, which the books have paid and a broker may not have taken.
    """
    fund, account, day = OuterRef("fund"), OuterRef("account"), OuterRef("date")
    own = _settling().filter(fund=fund, account=account)
    moved = own.filter(Q(settles_on__lte=day) | Q(kind=OperationKind.TRANSFER), date__lte=day)
    arrived = _settling().filter(fund=fund, to_account=account, settles_on__lte=day)
    opened = own.filter(kind=OperationKind.OPENING_CASH)
    ahead = Booking.standing().filter(trade__fund=fund, trade__settle_date__gt=day, commission__reversals=None)
    charged = ahead.filter(commission__account=account, commission__date__lte=day)
    return balances.annotate(
        untaken=summed(charged, "commission__account", "commission__amount"),
        books=summed(moved, "account", _signed("cash", "amount"))
        + summed(arrived, "to_account", Coalesce("to_amount", "amount")),
        before_books=Exists(opened.filter(date__gt=day)) & ~Exists(own.filter(date__lte=day)),
    )


def with_documents(balances: QuerySet[Any]) -> QuerySet[Any]:
    """Adds the sums of the payments that are loaded for each balance's period."""
    period = {"date__gte": OuterRef("start"), "date__lte": OuterRef("date")}
    payments = BankPayment.objects.filter(fund=OuterRef("fund"), account=OuterRef("account"), **period)
    return balances.annotate(
        listed_in=summed(payments.filter(direction=PaymentDirection.IN), "account"),
        listed_out=summed(payments.filter(direction=PaymentDirection.OUT), "account"),
    )


def documents_fault(balance: Any) -> Message | None:
    return turnover_fault(vars(balance), balance.listed_in, balance.listed_out) if balance.start else None


def with_units(balances: QuerySet[Any]) -> QuerySet[Any]:
    kinds = [kind for kind, effect in EFFECTS.items() if effect.units]
    moves = Operation.current().filter(fund=OuterRef("fund"), kind__in=kinds, date__lte=OuterRef("date"))
    return balances.annotate(books=summed(moves, "fund", _signed("units", "quantity")))


def _latest(model: Any, fund_ids: Collection[int], day: dt.date, per: str) -> QuerySet[Any]:
    rows = model.current().filter(fund__in=fund_ids, date__lte=day)
    return model.objects.filter(pk__in=Subquery(rows.order_by(f"{per}_id", "-date").distinct(f"{per}_id").values("pk")))


def _cash(fund_ids: Collection[int], day: dt.date) -> Iterator[Check]:
    for row in with_cash(_latest(AccountBalance, fund_ids, day, "account")).select_related("account"):
        if not row.before_books:
            yield Check(row.fund_id, BalanceKind.CASH, row.date, row.account, row.closing, row.books, row.untaken)


def _units(fund_ids: Collection[int], day: dt.date) -> Iterator[Check]:
    for row in with_units(_latest(RegisterBalance, fund_ids, day, "fund")):
        yield Check(row.fund_id, BalanceKind.UNITS, row.date, None, row.units, row.books)


def _custody(fund_ids: Collection[int], day: dt.date) -> Iterator[Check]:
    rows = CustodyBalance.current().filter(fund__in=fund_ids, date__lte=day).order_by()
    dates = dict(rows.values_list("fund").annotate(Max("date")))
    if not dates:
        return
    latest = rows.filter(Q(*(Q(fund=fund, date=date) for fund, date in dates.items()), _connector=Q.OR))
    stated: dict[int, dict[str, Decimal]] = defaultdict(dict)
    for fund, code, quantity in latest.values_list("fund", "security__code").annotate(Sum("quantity")):
        stated[fund][code] = quantity
    held, pledged = _held(dates), _pledged(dates)
    codes = {code for found in (*stated.values(), *held.values()) for code in found}
    securities = {row.code: row for row in Security.objects.filter(code__in=codes)}
    for fund, date in sorted(dates.items()):
        expected = {code for code in held[fund] if securities[code].kind not in _NOT_IN_CUSTODY}
        for code in sorted({*stated[fund], *expected}):
            figures = (found[fund].get(code, ZERO) for found in (stated, held, pledged))
            yield Check(fund, BalanceKind.CUSTODY, date, securities[code], *figures)


def _at_brokers(fund_ids: Collection[int], day: dt.date) -> Iterator[Check]:
    """A broker should have what the fund holds, less what its other brokers' latest reports show."""
    by_fund = defaultdict(list)
    for portfolio in portfolios(fund_ids, day):
        by_fund[portfolio.account.fund_id].append(portfolio)
    for turn in range(max(map(len, by_fund.values()), default=0)):  # every fund's first broker, then its second
        taken = {fund: found[turn] for fund, found in by_fund.items() if turn < len(found)}
        dates = {fund: portfolio.date for fund, portfolio in taken.items()}
        held, pledged = _held(dates), _pledged(dates)
        for fund, portfolio in taken.items():
            traded = (one for one in portfolio.traded if one.kind not in _NOT_IN_CUSTODY)
            for subject in sorted({*portfolio.stated, *traded}, key=str):
                code = getattr(subject, "code", "")
                elsewhere = total(other.stated.get(subject, ZERO) for other in by_fund[fund] if other is not portfolio)
                stated, books = portfolio.stated.get(subject, ZERO), held[fund].get(code, ZERO) - elsewhere * bool(code)
                if stated or books:
                    away = pledged[fund].get(code, ZERO)
                    yield Check(fund, BalanceKind.BROKER, portfolio.date, subject, stated, books, away)


def _held(dates: dict[int, dt.date]) -> dict[int, dict[str, Decimal]]:
    kinds = [kind for kind, effect in EFFECTS.items() if effect.holding]
    moves = _settling().filter(fund__in=dates, kind__in=kinds, date__lte=max(dates.values())).order_by()
    operations: dict[int, list[ledger.Operation]] = {fund: [] for fund in dates}
    for fund, code, kind, day, quantity in moves.values_list("fund", "security__code", "kind", "settles_on").annotate(
        Sum("quantity")
    ):
        operations[fund].append(ledger.Operation("", day, kind, security=code, quantity=quantity))
    terms = journal.holding_terms(list(dates))
    return {fund: Holdings(operations[fund], *terms).on(day) for fund, day in dates.items()}


def _pledged(dates: dict[int, dt.date]) -> dict[int, dict[str, Decimal]]:
    found: dict[int, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    contracts = Contract.objects.filter(fund__in=dates, kind__in=_AT_CUSTODIAN, quantity__isnull=False)
    for fund, kind, code, quantity, start, end in contracts.values_list(
        "fund", "kind", "security__code", "quantity", "start", "end"
    ):
        if start <= dates[fund] < (end or dt.date.max):
            found[fund][code] += _AT_CUSTODIAN[kind] * quantity
    pledges = Operation.current().filter(fund__in=dates, kind__in=ledger.PLEDGES)
    for fund, kind, code, quantity, day in pledges.values_list("fund", "kind", "security__code", "quantity", "date"):
        if day <= dates[fund]:
            found[fund][code] += -quantity if kind == OperationKind.SECURITIES_PLEDGED else quantity
    return found
