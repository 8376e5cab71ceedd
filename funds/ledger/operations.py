"""Operations, and what each kind of them does to the books."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.kinds import Recipient
from navsite.records import Record
from navsite.text import N_, Labelled


class OperationKind(Labelled):
    OPENING_CASH = "opening_cash", N_("Opening cash")
    OPENING_HOLDING = "opening_holding", N_("Opening holding")
    OPENING_UNITS = "opening_units", N_("Opening units")
    BUY = "buy", N_("Purchase of securities")
    SELL = "sell", N_("Sale of securities")
    PAY = "pay", N_("Payment under a contract")
    RECEIVE = "receive", N_("Receipt under a contract")
    COUPON = "coupon", N_("Coupon received")
    REDEMPTION = "redemption", N_("Redemption received")
    DIVIDEND = "dividend", N_("Dividend received")
    INCOME = "income", N_("Other income")
    EXPENSE = "expense", N_("Other expense")
    TRANSFER = "transfer", N_("Transfer between own accounts")
    EXCHANGE = "exchange", N_("Currency exchange")
    SUBSCRIPTION = "subscription", N_("Money received for units")
    UNITS_ISSUED = "units_issued", N_("Units issued")
    UNITS_REDEEMED = "units_redeemed", N_("Units redeemed")
    REDEMPTION_PAID = "redemption_paid", N_("Payment for redeemed units")
    FEE_INVOICE = "fee_invoice", N_("Fee invoiced")
    FEE_PAYMENT = "fee_payment", N_("Fee paid")


class Operation(Record):
    """One entry of the journal. Reversed entries and their reversals never reach the engine."""

    id: str
    date: dt.date
    kind: OperationKind
    account: str | None = None
    security: str | None = None
    contract: str | None = None
    recipient: Recipient | None = None
    quantity: Decimal | None = None
    amount: Decimal | None = None
    settle_date: dt.date | None = None
    #: Where a transfer or an exchange arrives, and for an exchange how much.
    to_account: str | None = None
    to_amount: Decimal | None = None

    @property
    def settles_on(self) -> dt.date:
        return self.settle_date or self.date


class Effect(NamedTuple):
    """The fields that a kind takes, and the sign with which it moves each balance."""

    needs: str
    allows: str = ""
    cash: int = 0  # `amount` on `account`
    holding: int = 0  # `quantity` of `security`
    units: int = 0  # `quantity` in the register
    to_issue: int = 0  # `amount` owed as units
    to_pay: int = 0  # `amount` owed for redeemed units

    @property
    def required(self) -> list[str]:
        return self.needs.split()

    @property
    def fields(self) -> list[str]:
        return [*self.needs.split(), *self.allows.split()]


_K = OperationKind
EFFECTS: dict[OperationKind, Effect] = {
    _K.OPENING_CASH: Effect("account amount", cash=1),
    _K.OPENING_HOLDING: Effect("security quantity", "amount", holding=1),
    _K.OPENING_UNITS: Effect("quantity", units=1),
    _K.BUY: Effect("account security quantity amount", "settle_date", cash=-1, holding=1),
    _K.SELL: Effect("account security quantity amount", "settle_date", cash=1, holding=-1),
    _K.PAY: Effect("account contract amount", cash=-1),
    _K.RECEIVE: Effect("account contract amount", cash=1),
    _K.COUPON: Effect("account security amount", cash=1),
    _K.REDEMPTION: Effect("account security amount", "quantity", cash=1),
    _K.DIVIDEND: Effect("account security amount", cash=1),
    _K.INCOME: Effect("account amount", cash=1),
    _K.EXPENSE: Effect("account amount", cash=-1),
    _K.TRANSFER: Effect("account to_account amount", "settle_date", cash=-1),
    _K.EXCHANGE: Effect("account amount to_account to_amount", "settle_date", cash=-1),
    _K.SUBSCRIPTION: Effect("account amount", cash=1, to_issue=1),
    _K.UNITS_ISSUED: Effect("quantity amount", units=1, to_issue=-1),
    _K.UNITS_REDEEMED: Effect("quantity amount", units=-1, to_pay=1),
    _K.REDEMPTION_PAID: Effect("account amount", cash=-1, to_pay=-1),
    _K.FEE_INVOICE: Effect("recipient amount"),
    _K.FEE_PAYMENT: Effect("account recipient amount", cash=-1),
}
