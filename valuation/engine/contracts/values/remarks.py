"""What the ledger of dues has to say: sums left unpaid, and payments that it had to interpret."""

import datetime as dt
from collections.abc import Iterator

from funds.ledger.contracts import LEASES, SHAPES, Contract, ContractKind
from funds.ledger.dues import Cause, Due, Remark
from funds.ledger.operations import OperationKind
from navsite.dates import DAY, add_months
from navsite.reasons import Phrase, Reason
from navsite.text import N_, Labelled
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts import ledger
from valuation.engine.contracts.claims import liquidated
from valuation.engine.contracts.income import income_ledger, paying_securities
from valuation.engine.contracts.rent import rent_of
from valuation.engine.contracts.values.basics import line_name


class GainOrLoss(Labelled):
    GAIN = "gain", N_("the fund's income")
    LOSS = "loss", N_("the fund's expense")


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
        "Operation {id} of {day:date} counts interest to its own day and not to the due date. The difference of "
        "{amount:money} {currency:currency} is {result:GainOrLoss}.",
    ),
    Cause.LESS_INTEREST: Phrase(
        "due.less_interest",
        "Operation {id} of {day:date} settles the debt, though it is {amount:money} {currency:currency} short. The "
        "payer seems to have taken earlier withdrawals from the principal, and so counts less interest. The difference "
        "is {result:GainOrLoss}.",
    ),
    Cause.RATE: Phrase(
        "due.other_days_rate",
        "Operation {id} of {day:date} settles the sum for {for_date:date} at an earlier day's official rate. "
        "The difference of {amount:money} {currency:currency} is {result:GainOrLoss}.",
    ),
    Cause.CLOSED: Phrase(
        "due.closed_otherwise",
        "Operation {id} of {day:date} closes the deposit, and differs by {amount:money} {currency:currency} from "
        "what its terms give. That is {result:GainOrLoss}.",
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
        "Operation {id} of {day:date} is taken as a withdrawal, which leaves {amount:money} {currency:currency} on the "
        "deposit. If it closed the deposit, reverse it and enter it marked as an early closing.",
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


def _worded(currency: str, remark: Remark, *, owes: bool = False) -> Reason:
    cause, payment, amount, due = remark
    result = GainOrLoss.GAIN if (amount > 0) != owes else GainOrLoss.LOSS
    figures = {"id": payment.id, "day": payment.date, "amount": abs(amount), "for_date": due, "result": result}
    return Reason(_PHRASES[cause].code, figures | {"currency": currency})


def _is_news(book: Book, remark: Remark) -> bool:
    carried = book.inputs.carried
    since = carried.date + DAY if carried and remark.cause in _USUAL else recent_from(book)
    return remark.cause in _PHRASES and remark.payment.date >= since


def _remainder(book: Book, currency: str, due: Due) -> Reason | None:
    """Of a due that has come, or is about to, and that a payment has left short."""
    if not (due.left and due.parts and due.date) or due.date > book.date + ledger.customs(book, currency).early:
        return None
    if due.date > book.date and due.left * 10 > due.amount:  # paid ahead in part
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
        last = max((row.date for row in ledger.paid_under(book, contract.code)), default=book.date)
        for remark in found.remarks:
            # Whether a deposit was closed stays in doubt until the next payment.
            if remark.cause is Cause.NOT_CLOSED:
                told = bool(position and position.owed and remark.payment.date >= last)
            else:
                told = _is_news(book, remark)
            if told:
                yield _worded(contract.currency, remark, owes=SHAPES[contract.kind].owes)
        if not (position and position.repaid_on):  # which has a warning of its own
            yield from (_remainder(book, contract.currency, due) for due in found.dues)


def warn_of_settlements(book: Book, sheet: Sheet) -> None:
    for code, contract in sorted(book.contracts.items()):
        party = ledger.party_to(book, contract)
        with sheet.looking_over(ledger.key_of(contract)):
            if contract.kind is not ContractKind.PROPERTY and not liquidated(book, party):
                for reason in filter(None, _of_contract(book, contract)):
                    sheet.warn(ledger.key_of(contract), reason, line_name(book, party, code))
    for code in paying_securities(book):
        with sheet.looking_over(f"security:{code}"):
            settled, security = income_ledger(book, code)[1], book.securities[code]
            for currency, remark in settled.remarks:
                if _is_news(book, remark):
                    sheet.warn(f"security:{code}", _worded(currency, remark), security.name)
            for due in () if liquidated(book, security.issuer) else settled.dues:
                if left := _remainder(book, due.currency, due):
                    sheet.warn(f"{due.kind.value}:{code}:{due.date}", left, security.name)
