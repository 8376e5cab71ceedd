"""The dues of a security: its coupons, redemptions and dividends, as the receipts leave them."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from funds.ledger.dues import Customs, Due, Ledger, Part, Remark, in_turn
from funds.ledger.operations import Operation, OperationKind
from funds.ledger.payments import Payment, payment_of
from funds.ledger.securities import Dividend
from navsite.money import HUNDRED, ZERO, r2

_K = OperationKind
#: The operations that settle what a security owes. The last two settle a due of any kind.
RECEIPTS = (_K.COUPON, _K.REDEMPTION, _K.DIVIDEND, _K.CLAIM_OFFSET, _K.WRITE_OFF)
_OF_BOND = (_K.COUPON, _K.REDEMPTION)
_OF_ANY = (_K.CLAIM_OFFSET, _K.WRITE_OFF)


@dataclass(eq=False)
class IncomeDue(Due):
    #: Of the payment, or a dividend's record date.
    date: dt.date
    #: The kind of operation that brings it.
    kind: OperationKind = field(kw_only=True)
    currency: str = field(kw_only=True)
    #: Money that comes from this day on may be for it, if that is before its date.
    opens: dt.date = field(default=dt.date.max, kw_only=True)


def withheld_from(dividend: Dividend, quantity: Decimal, claimed: Decimal) -> tuple[Decimal, ...]:
    """How much less than the sum claimed comes if the known tax, the known fee or both are kept back."""
    net, fee = dividend.amount * (1 - (dividend.tax or ZERO) / HUNDRED), dividend.fee or ZERO
    return tuple(max(ZERO, claimed - r2(quantity * each)) for each in (net, net - fee, dividend.amount - fee))


class IncomeLedger:
    """One security's. What is left over of a receipt is income, and never pays a due of a later period."""

    def __init__(
        self,
        dues: Sequence[IncomeDue],
        customs: Callable[[str], Customs],
        convert: Callable[[Operation, str], Payment] = lambda receipt, _: payment_of(receipt),
    ) -> None:
        """`customs` and `convert` take the currency of a due."""
        self.dues, self._convert = sorted(dues, key=lambda due: due.date), convert
        # Old dues are folded away, so no receipt may depend on the differences in earlier ones.
        self._ledgers = {code: Ledger(customs(code), nets=False) for code in sorted({due.currency for due in dues})}

    @property
    def remarks(self) -> list[tuple[str, Remark]]:
        """Each with its currency."""
        return [(currency, remark) for currency, ledger in self._ledgers.items() for remark in ledger.remarks]

    @property
    def surplus(self) -> list[Part]:
        return [part for ledger in self._ledgers.values() for part in ledger.ahead]

    def settle(self, receipts: Sequence[Operation]) -> None:
        by_id = {receipt.id: receipt for receipt in receipts}
        for payment in in_turn(map(self._for_turn, receipts), lambda payment: self._fits(by_id[payment.id])):
            self._take(by_id[payment.id])

    def _for_turn(self, receipt: Operation) -> Payment:
        """A write-off or set-off that names the day of both a coupon and a redemption waits for that day's money."""
        payment = payment_of(receipt)
        vague = receipt.kind in _OF_ANY and sum(due.date == receipt.for_date for due in self.dues) > 1
        return payment._replace(for_date=None) if vague else payment

    def open_to(self, receipt: Operation) -> tuple[list[IncomeDue], list[IncomeDue]]:
        """The dues that it may settle, in one currency: those that it takes unasked, and the rest."""
        any_kind = receipt.kind in _OF_ANY
        unpaid = [due for due in self.dues if due.left and (any_kind or due.kind is receipt.kind)]
        arisen = [due for due in unpaid if min(due.date, due.opens) <= receipt.date]
        coming = [
            due
            for due in unpaid
            if due not in arisen
            and due.kind is not _K.DIVIDEND
            and due.date - receipt.date <= self._ledgers[due.currency].customs.early
        ]
        named = [due for due in unpaid if self._ledgers[due.currency].named(payment_of(receipt), [due])]
        if not (first := next(iter([*named, *arisen, *coming]), None)):
            return [], []
        taken = [due for due in arisen or coming if due.currency == first.currency]
        return taken, [due for due in (*named, *coming) if due.currency == first.currency and due not in taken]

    def _fits(self, receipt: Operation) -> bool:
        if not (dues := self.open_to(receipt)[0]):
            return False
        payment = self._convert(receipt, dues[0].currency)
        return bool(self._ledgers[dues[0].currency].fit(payment, payment.amount, dues))

    def _take(self, receipt: Operation) -> None:
        dues, others = self.open_to(receipt)
        if not (first := next(iter([*dues, *others]), None)):
            return
        ledger, payment = self._ledgers[first.currency], self._convert(receipt, first.currency)
        day = receipt.for_date or first.date
        of_day = [due for due in self.dues if due.date == day and due.left and due.kind in _OF_BOND]
        if len(of_day) > 1 and not ledger.fit(payment, payment.amount, ledger.named(payment, dues) or dues):
            # Neither of a day's coupon and redemption is the older, and one payment often brings both.
            alone = [[due] for due in of_day if due in dues]
            if any(ledger.settle(payment, payment.amount, some) for some in (*alone, of_day)):
                return
        ledger.hold(payment, ledger.pay(payment, dues, others))
