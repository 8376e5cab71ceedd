"""What the manager and the depositary exchange about a NAV."""

from reconciliation.models.acts import Act, BankNotice, Signature, Withdrawal
from reconciliation.models.comparisons import Agreement, Comparison, Reconciliation, Standing, Statement
from reconciliation.models.messages import Explanation, Message, MessageKind, Party

__all__ = [
    "Act",
    "Agreement",
    "BankNotice",
    "Comparison",
    "Explanation",
    "Message",
    "MessageKind",
    "Party",
    "Reconciliation",
    "Signature",
    "Standing",
    "Statement",
    "Withdrawal",
]
