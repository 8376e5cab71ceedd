"""Operations, and what each kind of them does to the books."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal

from funds.ledger.kinds import Recipient, Takes
from navsite.records import Record
from navsite.text import N_, Labelled


class OperationKind(Labelled):
    OPENING_CASH = "opening_cash", N_("Opening cash")
    OPENING_HOLDING = "opening_holding", N_("Opening holding")
    OPENING_UNITS = "opening_units", N_("Opening units")
    OPENING_CLAIM = "opening_claim", N_("Coupon, redemption or dividend due on moving in")
    OPENING_TO_ISSUE = "opening_to_issue", N_("Money for units not yet issued on moving in")
    OPENING_TO_PAY = "opening_to_pay", N_("Owed for redeemed units on moving in")
    OPENING_SECURITY_DEPOSIT = "opening_security_deposit", N_("Security deposit held on moving in")
    OPENING_EXPENSES = "opening_expenses", N_("Expenses of the year before moving in")
    BUY = "buy", N_("Purchase of securities")
    SELL = "sell", N_("Sale of securities")
    PURCHASE_COSTS = "purchase_costs", N_("Costs of a purchase of securities")
    DERIVATIVE_BUY = "derivative_buy", N_("Purchase of futures or options")
    DERIVATIVE_SELL = "derivative_sell", N_("Sale of futures or options")
    MARGIN_RECEIVED = "margin_received", N_("Variation margin received")
    MARGIN_PAID = "margin_paid", N_("Variation margin paid")
    COLLATERAL_POSTED = "collateral_posted", N_("Collateral posted for a derivative")
    COLLATERAL_RELEASED = "collateral_released", N_("Collateral for a derivative released")
    SECURITIES_PLEDGED = "securities_pledged", N_("Securities pledged for a derivative")
    SECURITIES_RELEASED = "securities_released", N_("Securities pledged for a derivative released")
    PAY = "pay", N_("Payment under a contract")
    RECEIVE = "receive", N_("Receipt under a contract")
    OPENING_CONTRACT = "opening_contract", N_("Deposit, loan or repo brought in")
    OFFSET = "offset", N_("Settlement of a contract without cash")
    SECURITY_DEPOSIT_RECEIVED = "security_deposit_received", N_("Security deposit received")
    SECURITY_DEPOSIT_RETURNED = "security_deposit_returned", N_("Security deposit returned")
    SECURITY_DEPOSIT_APPLIED = "security_deposit_applied", N_("Security deposit set against rent")
    CLAIM_OFFSET = "claim_offset", N_("Claim on an issuer settled without cash")
    WRITE_OFF = "write_off", N_("Remainder of a debt written off")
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
    SUBSCRIPTION_RETURNED = "subscription_returned", N_("Money for units returned")
    SECURITIES_PAID_IN = "securities_paid_in", N_("Securities received for units")
    PROPERTY_PAID_IN = "property_paid_in", N_("Property received for units")
    PREMIUM = "premium", N_("Premium withheld on issue")
    DISCOUNT = "discount", N_("Discount withheld on redemption")
    AGENT_PAID = "agent_paid", N_("Premiums and discounts paid out")
    UNITS_EXCHANGED_OUT = "units_exchanged_out", N_("Units written off on exchange")
    UNITS_EXCHANGE_PAID = "units_exchange_paid", N_("Payment to another fund on exchange")
    UNITS_EXCHANGED_IN = "units_exchanged_in", N_("Units credited on exchange")
    UNITS_EXCHANGE_RECEIVED = "units_exchange_received", N_("Receipt from another fund on exchange")
    MANAGER_LOAN = "manager_loan", N_("Management company's own money received for redemptions")
    MANAGER_LOAN_REPAID = "manager_loan_repaid", N_("Management company's own money returned")
    HOLDER_INCOME = "holder_income", N_("Income due to holders")
    HOLDER_INCOME_PAID = "holder_income_paid", N_("Income paid to holders")
    REDEMPTION_TAX = "redemption_tax", N_("Tax withheld on redemption")
    HOLDER_INCOME_TAX = "holder_income_tax", N_("Tax withheld from holders' income")
    HOLDER_TAX_PAID = "holder_tax_paid", N_("Holders' tax paid")
    PENSION_CONTRIBUTION = "pension_contribution", N_("Contributions to pension reserves")
    PENSION_PAYMENT = "pension_payment", N_("Pensions and other payments out of reserves")
    PORTFOLIO_IN = "portfolio_in", N_("Money from another portfolio of the pension fund")
    PORTFOLIO_OUT = "portfolio_out", N_("Money to another portfolio of the pension fund")
    SECURITIES_HANDED_OVER = "securities_handed_over", N_("Securities handed to another portfolio")
    SECURITIES_TAKEN_OVER = "securities_taken_over", N_("Securities taken over from another portfolio")
    FEE_INVOICE = "fee_invoice", N_("Fee invoiced")
    FEE_PAYMENT = "fee_payment", N_("Fee paid")
    UNCAPPED_EXPENSE = "uncapped_expense", N_("Expense outside the cap")
    DISALLOWED_EXPENSE = "disallowed_expense", N_("Expense that the trust rules do not allow")
    PAID_BY_MANAGER = "paid_by_manager", N_("Payable paid by the management company from its own money")
    MANAGER_REFUND = "manager_refund", N_("Excess refunded by the management company")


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
    #: Where a transfer or an exchange arrives.
    to_account: str | None = None
    #: What an exchange buys, or what a payment clears of a debt in another currency.
    to_amount: Decimal | None = None
    #: When a holding that is brought in was bought for its `amount`.
    acquired_on: dt.date | None = None
    #: The other side of a trade off the exchange.
    counterparty: str | None = None
    #: The settlement date that was agreed, where the other side has missed it.
    due_date: dt.date | None = None
    #: What `security` is pledged for.
    derivative: str | None = None
    #: The `id` under which a postponed trade was first entered.
    first_id: str = ""
    #: The due that a payment is for: its date, or the last day of the rent's period.
    for_date: dt.date | None = None
    #: The payment ends a deposit before its term, whatever its amount.
    closes: bool = False

    @property
    def number(self) -> str:
        """It outlasts a postponement, so that a trade's line keeps its key."""
        return self.first_id or self.id

    @property
    def settles_on(self) -> dt.date:
        return self.settle_date or self.date

    @property
    def due_on(self) -> dt.date:
        return self.due_date or self.settles_on


@dataclass(frozen=True, slots=True)
class Effect(Takes):
    """The fields that a kind takes, and the sign with which it moves each balance."""

    cash: int = 0  # `amount` on `account`
    holding: int = 0  # `quantity` of `security`
    units: int = 0  # `quantity` in the register
    to_issue: int = 0  # `amount` owed as units
    to_pay: int = 0  # `amount` owed for redeemed units
    to_agents: int = 0  # `amount` of premiums and discounts owed
    to_exchange: int = 0  # `amount` owed to a fund that units were exchanged into
    from_exchange: int = 0  # `amount` due from a fund that units were exchanged from
    to_manager: int = 0  # `amount` owed to the management company for its own money
    to_holders: int = 0  # `amount` of income owed to holders
    holder_tax: int = 0  # `amount` of tax withheld from holders


_K = OperationKind
EFFECTS: dict[OperationKind, Effect] = {
    _K.OPENING_CASH: Effect("account amount", cash=1),
    _K.OPENING_HOLDING: Effect("security quantity", "amount acquired_on", holding=1),
    _K.OPENING_UNITS: Effect("quantity", units=1),
    _K.OPENING_CLAIM: Effect("security quantity"),
    _K.OPENING_SECURITY_DEPOSIT: Effect("contract amount"),
    _K.OPENING_EXPENSES: Effect("amount"),
    _K.BUY: Effect("account security quantity amount", "settle_date counterparty due_date", cash=-1, holding=1),
    _K.SELL: Effect("account security quantity amount", "settle_date counterparty due_date", cash=1, holding=-1),
    _K.PURCHASE_COSTS: Effect("account security amount", cash=-1),
    _K.DERIVATIVE_BUY: Effect("security quantity"),
    _K.DERIVATIVE_SELL: Effect("security quantity"),
    _K.MARGIN_RECEIVED: Effect("account amount", "security", cash=1),
    _K.MARGIN_PAID: Effect("account amount", "security", cash=-1),
    _K.COLLATERAL_POSTED: Effect("account security amount", cash=-1),
    _K.COLLATERAL_RELEASED: Effect("account security amount", cash=1),
    _K.SECURITIES_PLEDGED: Effect("security derivative quantity"),
    _K.SECURITIES_RELEASED: Effect("security derivative quantity"),
    _K.PAY: Effect("account contract amount", "to_amount for_date", cash=-1),
    _K.RECEIVE: Effect("account contract amount", "to_amount for_date closes", cash=1),
    _K.OPENING_CONTRACT: Effect("contract amount"),
    _K.OFFSET: Effect("contract amount", "for_date"),
    _K.SECURITY_DEPOSIT_RECEIVED: Effect("account contract amount", "to_amount", cash=1),
    _K.SECURITY_DEPOSIT_RETURNED: Effect("account contract amount", "to_amount", cash=-1),
    _K.SECURITY_DEPOSIT_APPLIED: Effect("contract amount", "for_date"),
    _K.CLAIM_OFFSET: Effect("security amount", "for_date"),
    _K.WRITE_OFF: Effect("amount", "contract security for_date"),
    _K.COUPON: Effect("account security amount", "to_amount for_date", cash=1),
    _K.REDEMPTION: Effect("account security amount", "quantity to_amount for_date", cash=1),
    _K.DIVIDEND: Effect("account security amount", "to_amount for_date", cash=1),
    _K.INCOME: Effect("account amount", cash=1),
    _K.EXPENSE: Effect("account amount", cash=-1),
    _K.TRANSFER: Effect("account to_account amount", "settle_date", cash=-1),
    _K.EXCHANGE: Effect("account amount to_account to_amount", "settle_date", cash=-1),
    _K.SUBSCRIPTION: Effect("account amount", cash=1, to_issue=1),
    _K.UNITS_ISSUED: Effect("quantity amount", units=1, to_issue=-1),
    _K.UNITS_REDEEMED: Effect("quantity amount", units=-1, to_pay=1),
    _K.OPENING_TO_ISSUE: Effect("amount", to_issue=1),
    _K.OPENING_TO_PAY: Effect("amount", to_pay=1),
    _K.REDEMPTION_PAID: Effect("account amount", cash=-1, to_pay=-1),
    _K.SUBSCRIPTION_RETURNED: Effect("account amount", cash=-1, to_issue=-1),
    _K.SECURITIES_PAID_IN: Effect("security quantity amount", holding=1, to_issue=1),
    _K.PROPERTY_PAID_IN: Effect("contract amount", to_issue=1),
    _K.PREMIUM: Effect("amount", to_issue=-1, to_agents=1),
    _K.DISCOUNT: Effect("amount", to_pay=-1, to_agents=1),
    _K.AGENT_PAID: Effect("account amount", cash=-1, to_agents=-1),
    _K.UNITS_EXCHANGED_OUT: Effect("quantity amount", units=-1, to_exchange=1),
    _K.UNITS_EXCHANGE_PAID: Effect("account amount", cash=-1, to_exchange=-1),
    _K.UNITS_EXCHANGED_IN: Effect("quantity amount", units=1, from_exchange=1),
    _K.UNITS_EXCHANGE_RECEIVED: Effect("account amount", cash=1, from_exchange=-1),
    _K.MANAGER_LOAN: Effect("account amount", cash=1, to_manager=1),
    _K.MANAGER_LOAN_REPAID: Effect("account amount", cash=-1, to_manager=-1),
    _K.HOLDER_INCOME: Effect("amount", to_holders=1),
    _K.HOLDER_INCOME_PAID: Effect("account amount", cash=-1, to_holders=-1),
    _K.REDEMPTION_TAX: Effect("amount", to_pay=-1, holder_tax=1),
    _K.HOLDER_INCOME_TAX: Effect("amount", to_holders=-1, holder_tax=1),
    _K.HOLDER_TAX_PAID: Effect("account amount", cash=-1, holder_tax=-1),
    _K.PENSION_CONTRIBUTION: Effect("account amount", cash=1),
    _K.PENSION_PAYMENT: Effect("account amount", cash=-1),
    _K.PORTFOLIO_IN: Effect("account amount", cash=1),
    _K.PORTFOLIO_OUT: Effect("account amount", cash=-1),
    _K.SECURITIES_HANDED_OVER: Effect("security quantity portfolio", holding=-1),
    _K.SECURITIES_TAKEN_OVER: Effect("security quantity portfolio", "amount acquired_on", holding=1),
    _K.UNCAPPED_EXPENSE: Effect("account amount", cash=-1),
    _K.DISALLOWED_EXPENSE: Effect("account amount", cash=-1),
    _K.PAID_BY_MANAGER: Effect("contract amount"),
    _K.MANAGER_REFUND: Effect("account amount", cash=1),
    _K.FEE_INVOICE: Effect("recipient amount"),
    _K.FEE_PAYMENT: Effect("account recipient amount", cash=-1),
}

#: For each debt on units, the kinds that move it and their signs.
UNIT_DEBTS = {
    name: {kind: sign for kind, effect in EFFECTS.items() if (sign := getattr(effect, name))}
    for name in (
        "to_issue",
        "to_pay",
        "to_exchange",
        "from_exchange",
        "to_agents",
        "to_manager",
        "to_holders",
        "holder_tax",
    )
}
ON_UNITS = frozenset(kind for signs in UNIT_DEBTS.values() for kind in signs)
#: The second follows from the first, lot by lot, and is never entered by hand.
HANDINGS = (_K.SECURITIES_HANDED_OVER, _K.SECURITIES_TAKEN_OVER)
#: What enters or leaves a pension portfolio, and is no gain or loss of it.
ON_RESERVES = frozenset({_K.PENSION_CONTRIBUTION, _K.PENSION_PAYMENT, _K.PORTFOLIO_IN, _K.PORTFOLIO_OUT, *HANDINGS})
ON_FEES = frozenset({_K.FEE_INVOICE, _K.FEE_PAYMENT, _K.DISALLOWED_EXPENSE, _K.MANAGER_REFUND, _K.PAID_BY_MANAGER})
#: These settle a contract, and move none of the fund's money.
WITHOUT_CASH = (_K.OFFSET, _K.SECURITY_DEPOSIT_APPLIED, _K.PAID_BY_MANAGER, _K.WRITE_OFF)
#: What can happen before formation ends: units are paid for and issued, and what was paid in is kept and earns.
IN_FORMATION = frozenset(
    {
        *(kind for kind in OperationKind if kind.startswith("opening_")),
        *UNIT_DEBTS["to_issue"],
        *(_K.TRANSFER, _K.INCOME, _K.EXPENSE, _K.UNCAPPED_EXPENSE, _K.COUPON, _K.REDEMPTION, _K.DIVIDEND, _K.RECEIVE),
    }
)
TRADES = frozenset({_K.BUY, _K.SELL})
PLEDGES = frozenset({_K.SECURITIES_PLEDGED, _K.SECURITIES_RELEASED})
ON_DERIVATIVES = frozenset(
    {
        _K.DERIVATIVE_BUY,
        _K.DERIVATIVE_SELL,
        _K.MARGIN_RECEIVED,
        _K.MARGIN_PAID,
        _K.COLLATERAL_POSTED,
        _K.COLLATERAL_RELEASED,
    }
)
