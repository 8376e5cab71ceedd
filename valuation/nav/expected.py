"""The payments that funds expect, with the records that they concern."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from msgspec.structs import replace

from funds.models import Contract, Counterparty, Fund, Security
from navsite.money import ZERO
from navsite.text import N_, Labelled, Refusal
from valuation.engine.contracts.expected import Payment, Settlements, expected_payments, settlements
from valuation.nav.gather import gather
from valuation.nav.gather.contracts import with_future

#: A payment with the fund that expects it.
Due = tuple[Fund, Payment]


class PaymentState(Labelled):
    EXPECTED = "expected", N_("Expected")
    ON_DEMAND = "on_demand", N_("On demand")
    IN_GRACE = "awaiting", N_("Late, within its grace")
    OVERDUE = "overdue", N_("Payment overdue")


class Expected(NamedTuple):
    #: By date, with what is on demand last.
    due: list[Due]
    #: What could not be listed, and why.
    problems: list[str]
    #: Only if one contract was asked about.
    standing: Settlements | None = None


def expected(funds: Sequence[Fund], day: dt.date, through: dt.date, contract: Contract | None = None) -> Expected:
    if len(funds) == 1:
        return _of_fund(funds[0], day, through, contract)
    each = {fund: _of_fund(fund, day, through, None) for fund in funds}
    due = sorted((one for found in each.values() for one in found.due), key=lambda one: one[1].date or dt.date.max)
    return Expected(due, [f"{fund}. {problem}" for fund, found in each.items() for problem in found.problems])


def _of_fund(fund: Fund, day: dt.date, through: dt.date, contract: Contract | None) -> Expected:
    try:
        inputs = with_future(gather(fund, day, whole=True, priced=False), fund)
    except Refusal as refusal:
        return Expected([], [str(refusal)])
    if contract:
        own = tuple(row for row in inputs.contracts if row.code == contract.code)
        inputs = replace(inputs, contracts=own, bond_events=(), dividends=())
    payments, problems = expected_payments(inputs, through)
    return Expected(
        [(fund, one) for one in payments if not contract or one.contract == contract.code],
        [f"{problem.key.partition(':')[2]}: {problem.reason.text}" for problem in problems],
        settlements(inputs, contract.code) if contract and not problems else None,
    )


class Row(NamedTuple):
    fund: Fund
    payment: Payment
    subject: Contract | Security | None
    counterparty: Counterparty | None

    @property
    def state(self) -> PaymentState:
        if self.payment.days_late:
            return PaymentState.OVERDUE if self.payment.overdue else PaymentState.IN_GRACE
        return PaymentState.EXPECTED if self.payment.date else PaymentState.ON_DEMAND

    def amount(self, *, incoming: bool) -> Decimal | None:
        return self.payment.amount if self.payment.incoming is incoming else None

    def mentions(self, text: str) -> bool:
        words = (self.payment.security, self.subject, self.counterparty)
        return text.casefold() in " ".join(str(word) for word in words if word).casefold()


def rows_of(due: Sequence[Due]) -> list[Row]:
    def codes(field: str) -> set[str]:
        return {getattr(payment, field) for _fund, payment in due} - {""}

    agreed = Contract.objects.filter(fund__in={fund for fund, _payment in due}, code__in=codes("contract"))
    contracts = {(row.fund_id, row.code): row for row in agreed}
    securities = {row.code: row for row in Security.objects.filter(code__in=codes("security"))}
    parties = {row.code: row for row in Counterparty.objects.filter(code__in=codes("counterparty"))}
    return [
        Row(
            fund,
            one,
            contracts.get((fund.pk, one.contract)) or securities.get(one.security),
            parties.get(one.counterparty),
        )
        for fund, one in due
    ]


def totals(due: Iterable[Due]) -> list[tuple[str, list[Decimal]]]:
    """For each currency: to receive and how much of that is late, then the same to pay."""
    sums: dict[str, list[Decimal]] = defaultdict(lambda: [ZERO] * 4)
    for _fund, payment in due:
        place = 0 if payment.incoming else 2
        sums[payment.currency][place] += payment.amount
        sums[payment.currency][place + 1] += payment.amount if payment.days_late else ZERO
    return sorted(sums.items(), key=lambda pair: (pair[0] != "RUB", pair[0]))
