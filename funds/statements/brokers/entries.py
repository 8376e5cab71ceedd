"""The operations that a broker's trade comes to."""

from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError

from funds.ledger.operations import OperationKind
from funds.ledger.securities import SecurityKind
from funds.models import Operation, Security
from funds.statements.brokers.layout import TradeSide
from funds.statements.brokers.trades import DealKind
from funds.statements.models import BrokerTrade
from navsite.money import ZERO
from navsite.text import Message, Refusal

_K = OperationKind
#: The kinds of a trade's own operation.
DEALS = (_K.BUY, _K.SELL, _K.DERIVATIVE_BUY, _K.DERIVATIVE_SELL, _K.EXCHANGE)
#: Those under which people enter a commission.
CHARGES = (_K.PURCHASE_COSTS, _K.EXPENSE, _K.UNCAPPED_EXPENSE)


def deal_of(trade: BrokerTrade, security: Security | None) -> Operation:
    """Unsaved, and with no number yet."""
    buying = trade.side is TradeSide.BUY
    if trade.deal is DealKind.REPO:
        raise Refusal("A repo or a swap is not booked as a trade. Enter it as a contract, and set its legs aside.")
    if trade.deal is DealKind.FREE:
        raise Refusal("It is paid and delivered on different days. Enter it by hand, and link it or set it aside.")
    fields: dict[str, Any] = {"settle_date": trade.settle_date}
    if trade.deal is DealKind.CURRENCY:
        legs = [(trade.account, trade.amount), (trade.dealt_account, trade.quantity)]
        paid, received = legs if buying else legs[::-1]
        fields |= dict(zip(("account", "amount", "to_account", "to_amount"), (*paid, *received), strict=True))
        return _operation(trade, _K.EXCHANGE, **fields)
    if security is None:
        raise Refusal("The security {name} is not in the directory.", name=trade.described)
    if security.unmargined:
        raise Refusal("The report does not give this option's premium. Enter it by hand, and set the trade aside.")
    if SecurityKind(security.kind).derivative or trade.deal is DealKind.DERIVATIVE:
        kind = _K.DERIVATIVE_BUY if buying else _K.DERIVATIVE_SELL
        return _operation(trade, kind, security=security, quantity=trade.quantity)
    fields |= {"account": trade.account, "security": security, "quantity": trade.quantity, "amount": trade.amount}
    return _operation(trade, _K.BUY if buying else _K.SELL, **fields)


def commission_of(trade: BrokerTrade, deal: Operation | None) -> Operation | None:
    """On the trade's date, when it becomes owed. A purchase's belongs to its security."""
    if not trade.commission:
        return None
    fields: dict[str, Any] = {"account": trade.commission_account or trade.account, "amount": trade.commission}
    if deal and deal.kind == _K.BUY:
        return _operation(trade, _K.PURCHASE_COSTS, security=deal.security, **fields)
    return _operation(trade, _K.EXPENSE, **fields)


def _operation(trade: BrokerTrade, kind: OperationKind, **fields: Any) -> Operation:
    reason = Message(
        "From the broker's report: trade № {number}, price {price:n}, accrued coupon {accrued:money}",
        number=trade.number,
        price=trade.price,
        accrued=trade.accrued,
    )
    return Operation(fund=trade.fund, kind=kind, date=trade.date, reason=str(reason), **fields)


def check(operation: Operation) -> None:
    """As a typed one is checked."""
    unchecked = [field.name for field in operation._meta.fields if field.is_relation or not field.editable]
    try:
        operation.clean_fields([*unchecked, "reference"])
        operation.clean()
    except ValidationError as error:
        raise Refusal("The journal does not take it. {cause}", cause=error.messages[0]) from None


def subject(operation: Operation) -> tuple[Any, ...]:
    """What it deals in, and which way."""
    accounts = (operation.account_id, operation.to_account_id) if operation.to_account_id else ()
    return operation.kind, operation.security_id, *accounts


def size(operation: Operation) -> Decimal:
    return operation.quantity or operation.amount or ZERO


def same_deal(one: Operation, other: Operation) -> bool:
    def terms(row: Operation) -> tuple[Any, ...]:
        return subject(row), row.account_id, row.date, row.settle_date or row.date, size(row), row.amount, row.to_amount

    return terms(one) == terms(other)


def same_charge(one: Operation, other: Operation) -> bool:
    return (one.account_id, one.amount) == (other.account_id, other.amount)
