"""Terms of a contract that its valuation cannot use. None is passed over in silence."""

from collections.abc import Iterator

from funds.ledger.contracts import LEASES, SHAPES, Contract, ContractKind
from navsite.money import total
from navsite.reasons import Phrase, Reason
from navsite.text import N_, Labelled
from valuation.engine.book import Book
from valuation.engine.contracts import ledger


class ContractTerm(Labelled):
    END = "end", N_("End")
    AMOUNT = "amount", N_("Amount")
    RATE = "rate", N_("Rate, % a year")
    EARLY_RATE = "early_rate", N_("Rate on early termination, % a year")
    PURPOSE = "purpose", N_("Purpose")
    INDEXATION = "indexation", N_("Yearly indexation, %")
    CAPITALISED = "capitalised_months", N_("Interest is capitalised every")


OVERRIDDEN = Phrase(
    "contract.overridden",
    "“{term:ContractTerm}” does not agree with the contract's schedule, and the schedule is followed. "
    "Correct one of them.",
    fix="contracts",
)
NOT_TAKEN = Phrase(
    "contract.term_not_taken",
    "“{term:ContractTerm}” means nothing for this contract, and is not used.",
    fix="contracts",
)

_T = ContractTerm


def unused_terms(book: Book, contract: Contract) -> Iterator[Reason]:
    """Files may give some columns for any kind of contract."""
    shape, terms = SHAPES[contract.kind], ledger.terms(book, contract.code)
    for term in (_T.RATE, _T.EARLY_RATE, _T.PURPOSE):
        if getattr(contract, term.value) and term.value not in shape.fields:
            yield NOT_TAKEN(term=term)
    if not terms.wholly_scheduled:
        return
    lease, original, last = contract.kind in LEASES, not terms.schedule[0].agreed_on, terms.schedule[-1].date
    principal = total(flow.principal for flow in terms.schedule)
    plain = contract.kind in (ContractKind.RECEIVABLE, ContractKind.PAYABLE)
    overridden = {
        _T.END: original and contract.end and (contract.end > last if lease else contract.end != last),
        _T.AMOUNT: original and plain and principal != contract.amount,
        _T.RATE: not lease and contract.rate and not any(flow.interest for flow in terms.schedule),
        _T.INDEXATION: contract.indexation and len({flow.principal for flow in terms.schedule}) == 1,
        _T.CAPITALISED: contract.capitalised_months and len(terms.schedule) > 1,
    }
    yield from (OVERRIDDEN(term=term) for term, holds in overridden.items() if holds)
