"""What the ledger of dues has to say: sums left unpaid, and payments that it had to interpret."""

import datetime as dt
from collections.abc import Iterable, Iterator
from contextlib import suppress

from funds.ledger.contracts import LEASES, Contract, ContractKind
from funds.ledger.dues import Cause, Due, Remark
from funds.ledger.operations import OperationKind
from navsite.dates import DAY, add_months
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts import ledger
from valuation.engine.contracts.claims import liquidated
from valuation.engine.contracts.income import income_ledger, paying_securities
from valuation.engine.contracts.rent import rent_of
from valuation.engine.contracts.values.basics import line_name

REMAINDER = Phrase(
    "due.remainder",
    "After operation {id}, {amount:money} {currency:currency} of the {due:money} for {for_date:date} is still owed. "
    "If it will not be paid, write it off.",
    fix="operations",
)
_PHRASES = {
    Cause.WITHHELD: Phrase(
        "due.withheld",
        "Operation {id} of {day:date} settles the dividend of {for_date:date} net of its known tax or fee. "
        "The {amount:money} {currency:currency} kept back is an expense.",
    ),
    Cause.EXTRA_DAYS: Phrase(
        "due.extra_days",
        "Operation {id} of {day:date} has {amount:money} {currency:currency} of interest for the days between its "
        "date and the due date. That is income or expense.",
    ),
    Cause.LESS_INTEREST: Phrase(
        "due.less_interest",
        "Operation {id} of {day:date} settles the debt with {amount:money} {currency:currency} less interest, as it "
        "would if earlier withdrawals came out of the principal. That is income or expense.",
    ),
    Cause.RATE: Phrase(
        "due.other_days_rate",
        "Operation {id} of {day:date} settles the sum for {for_date:date} at an earlier day's official rate. "
        "The difference of {amount:money} {currency:currency} is income or expense.",
    ),
    Cause.CLOSED: Phrase(
        "due.closed_otherwise",
        "Operation {id} of {day:date} closes the deposit, and differs by {amount:money} {currency:currency} from "
        "what its terms give. That is income or expense.",
    ),
    Cause.NO_SUCH_DUE: Phrase(
        "due.not_named",
        "Operation {id} of {day:date} is for {for_date:date}, but no unpaid sum has that date. It went to the oldest.",
    ),
    Cause.BETTER_FIT: Phrase(
        "due.better_fit",
        "Operation {id} of {day:date} went to the oldest unpaid sum, but its amount matches that for "
        "{for_date:date}. If it is for that one, reverse it and enter it again with that date.",
    ),
    Cause.REPAID_EARLY: Phrase(
        "due.repaid_early",
        "Operation {id} of {day:date} repays {amount:money} {currency:currency} of principal early, so later "
        "interest runs on what is left. If other terms were agreed, enter the new schedule.",
        fix="contract_flows",
    ),
    Cause.NOT_CLOSED: Phrase(
        "due.not_closed",
        "Operation {id} of {day:date} is taken as a withdrawal, though it is more than the {amount:money} "
        "{currency:currency} that closing early pays. If it closed the deposit, reverse it and enter it marked so.",
    ),
    Cause.NOT_OWED: Phrase(
        "due.not_owed",
        "Operation {id} of {day:date} writes off {amount:money} {currency:currency} more than was owed. "
        "That part has no effect.",
    ),
}
#: These are as the parties agreed, so one NAV's word is enough.
_USUAL = (Cause.WITHHELD, Cause.EXTRA_DAYS, Cause.RATE)


def recent_from(book: Book) -> dt.date:
    """The last month, and all since the last NAV. No operation of those days is ever folded away."""
    carried, since = book.inputs.carried, add_months(book.date, -1)
    return min(since, carried.date + DAY) if carried else since


def _worded(book: Book, currency: str, remarks: Iterable[Remark]) -> Iterator[Reason]:
    recent, carried = recent_from(book), book.inputs.carried
    for cause, payment, amount, due in remarks:
        since = carried.date + DAY if carried and cause in _USUAL else recent
        if cause in _PHRASES and payment.date >= since:
            yield _PHRASES[cause](id=payment.id, day=payment.date, amount=abs(amount), currency=currency, for_date=due)


def _remainder(book: Book, currency: str, due: Due) -> Reason | None:
    """Of a due that has come, or is about to, and that a payment has left short."""
    if not (due.left and due.parts and due.date) or due.date > book.date + ledger.customs(book, currency).early:
        return None
    return REMAINDER(
        id=due.parts[-1].payment.id,
        amount=due.left,
        currency=currency,
        due=due.amount,
        for_date=due.name or due.date,
        wanted=OperationKind.WRITE_OFF.value,
    )


def _of_contract(book: Book, contract: Contract) -> Iterator[Reason | None]:
    position = None if contract.kind in LEASES else ledger.position_of(book, contract.code)
    if found := rent_of(book, contract.code) if contract.kind in LEASES else position:
        yield from _worded(book, contract.currency, found.remarks)
        if not (position and position.repaid_on):  # which has a warning of its own
            yield from (_remainder(book, contract.currency, due) for due in found.dues)


def warn_of_settlements(book: Book, sheet: Sheet) -> None:
    for code, contract in sorted(book.contracts.items()):
        party = ledger.party_to(book, contract)
        with suppress(Missing):  # its own lines say what is missing
            if contract.kind is not ContractKind.PROPERTY and not liquidated(book, party):
                for reason in filter(None, _of_contract(book, contract)):
                    sheet.warn(ledger.key_of(contract), reason, line_name(book, party, code))
    for code in paying_securities(book):
        with suppress(Missing):
            settled, security = income_ledger(book, code)[1], book.securities[code]
            for currency, remark in settled.remarks:
                for reason in _worded(book, currency, [remark]):
                    sheet.warn(f"security:{code}", reason, security.name)
            for due in () if liquidated(book, security.issuer) else settled.dues:
                if left := _remainder(book, due.currency, due):
                    sheet.warn(f"{due.kind.value}:{code}:{due.date}", left, security.name)
