"""What is done to a contract: its schedule is drawn up, and its terms are changed."""

from typing import Any

from django.db import transaction

from funds.ledger.contracts import LEASES, SHAPES
from funds.ledger.schedules import payment_dates, regular_schedule
from funds.models import Contract, ContractChange, ContractFlow
from navsite.facts.services import save
from navsite.money import ZERO
from navsite.people.access import require
from navsite.people.models import User
from navsite.text import Refusal

MOST_PAYMENTS = 600


def takes_schedule(contract: Contract) -> bool:
    """Whether a schedule can be drawn up from its terms: it has an end, earns interest, and has none yet."""
    earns = "rate" in SHAPES[contract.kind].fields and contract.kind not in LEASES and not contract.in_kind
    earns = earns and not contract.capitalised_months
    return earns and bool(contract.end) and not ContractFlow.objects.filter(contract=contract).exists()


@transaction.atomic
def draw_up_schedule(
    user: User | None, contract: Contract, months: int, month_ends: bool = False, instalments: bool = False
) -> None:
    require(user, ContractFlow.writers, contract)
    contract = Contract.objects.select_for_update(no_key=True).get(pk=contract.pk)
    if not contract.end or not takes_schedule(contract):
        raise Refusal("A schedule is drawn up only for a contract that has an end and no schedule.")
    if ContractChange.objects.filter(contract=contract).exists():
        raise Refusal("Its terms have been changed, so enter the agreed schedule or load it from a file.")
    dates = list(payment_dates(contract.start, contract.end, months, month_ends=month_ends))
    if len(dates) > MOST_PAYMENTS:
        raise Refusal("That makes more than {most} payments. Check the contract's end.", most=MOST_PAYMENTS)
    notional = SHAPES[contract.kind].notional
    rows = regular_schedule(
        contract.start, dates, contract.amount, contract.rate or ZERO, instalments=instalments and not notional
    )
    for day, principal, interest in rows:
        repaid = ZERO if notional else principal
        if repaid or interest:
            save(
                user, ContractFlow(fund=contract.fund, contract=contract, date=day, principal=repaid, interest=interest)
            )


def change_terms(user: User | None, contract: Contract, **terms: Any) -> None:
    save(user, ContractChange(fund=contract.fund, contract=contract, **terms))
