"""What banks, brokers, custodians and registrars state. None of it changes a NAV until it becomes an operation."""

from funds.statements.models.balances import AccountBalance, CustodyBalance, RegisterBalance, Stated
from funds.statements.models.brokers import Booking, BrokerHolding, BrokerLayout, BrokerTrade
from funds.statements.models.payments import BankPayment, Match, MatchKind, summed, with_remainder

__all__ = [
    "AccountBalance",
    "BankPayment",
    "Booking",
    "BrokerHolding",
    "BrokerLayout",
    "BrokerTrade",
    "CustodyBalance",
    "Match",
    "MatchKind",
    "RegisterBalance",
    "Stated",
    "summed",
    "with_remainder",
]
