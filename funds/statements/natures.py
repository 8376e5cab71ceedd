"""Pure: what a statement itself says that a payment is."""

from navsite.text import N_, Labelled


class PaymentNature(Labelled):
    #: Never stored: the trades book it.
    TRADE = "trade", N_("Settlement or commission of a trade")
    TRANSFER = "transfer", N_("Money brought in or taken out")
    COUPON = "coupon", N_("Coupon payment")
    REDEMPTION = "redemption", N_("Repayment of a bond's face")
    DIVIDEND = "dividend", N_("Dividend payment")
    FEE = "fee", N_("Broker's fee outside a trade")
    #: A fee in a report whose payments for trades do not add up.
    DOUBTFUL_FEE = "doubtful_fee", N_("Broker's fee that may be a trade's commission")
    INTEREST = "interest", N_("Interest on the balance")
    MARGIN = "margin", N_("Variation margin")
    REVERSAL = "reversal", N_("Reversal by the bank")
    OTHER = "other", N_("For an accountant to decide")
