"""The line of anything owed to the fund: its method's value, less what failure, lateness or credit risk takes off."""

from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from funds.ledger.contracts import SHAPES, ContractKind
from funds.ledger.positions import Instalment
from funds.rules.contracts.claims import Lapse, OverdueScale, Treatment
from funds.rules.contracts.common import WriteDown
from funds.rules.contracts.deposits import ReposAsDebts
from navsite.money import HUNDRED, ZERO, r2, r8
from navsite.reasons import Missing, Phrase
from valuation.engine.bonds import schedule
from valuation.engine.book import Book
from valuation.engine.contracts.claims import Claim, purpose_rule
from valuation.engine.contracts.income import income_rule
from valuation.engine.contracts.values.basics import AT_FACE, Valued, at_face, discounted_if_long, line, line_name
from valuation.engine.contracts.values.deposits import deposit_value, floored
from valuation.engine.contracts.values.in_kind import in_kind_value
from valuation.engine.contracts.values.repos import repo_value
from valuation.engine.contracts.values.write_downs import aged, failure, written_down
from valuation.engine.credit import Stage, standing, value_debt
from valuation.engine.credit.lateness import overdue
from valuation.engine.debts import DebtKind
from valuation.engine.decisions import credit_event
from valuation.engine.facts.risk import CreditEventKind
from valuation.engine.market.fx import RUB
from valuation.engine.results import Line, Section, Side

BALANCE = Phrase("cash.at_balance", "The account's balance")
LAPSED = Phrase("income.lapsed", "Zero: not paid in time")
PER_BOND = Phrase(
    "income.per_bond", "Converted per bond: {each:n} × {rate:n10} = {roubles:n}; × {quantity:n} = {value:money} RUB."
)
NO_DEBTOR = Phrase(
    "claim.no_debtor", "Its value depends on credit risk, and the contract names no counterparty.", fix="contracts"
)

_ACCOUNTS = (DebtKind.BANK_ACCOUNT, DebtKind.BROKER_ACCOUNT)


def _treatment(book: Book, claim: Claim) -> Treatment:
    rule = purpose_rule(book, claim.debt.purpose) if claim.debt.kind is DebtKind.RECEIVABLE else None
    return rule.treatment if rule else Treatment.GENERAL


def _failures(book: Book, claim: Claim) -> Sequence[WriteDown]:
    rules, kind = book.rules.contracts, claim.debt.kind
    if claim.section is Section.INCOME:
        return income_rule(book, kind).issuer_failures
    at_bank = rules.cash.bank_failures if claim.at_bank else []
    # Under the credit-risk method, loans and money at banks keep what their collateral covers.
    as_receivable = kind in (DebtKind.RECEIVABLE, DebtKind.BROKER_ACCOUNT) or not (
        rules.by_credit_risk or claim.at_bank
    )
    return [*at_bank, *rules.receivables.debtor_failures] if as_receivable else at_bank


def _sound(book: Book, claim: Claim, treatment: Treatment) -> Valued:
    """What it would be worth if it were paid in full."""
    rules, position, debt = book.rules.contracts, claim.position, claim.debt
    if not position:
        return Valued(debt.owed, claim.method or (BALANCE if debt.kind in _ACCOUNTS else AT_FACE).code)
    contract = position.terms.contract
    if book.date < contract.start and not contract.in_kind:  # paid out ahead of its start
        return at_face(position, rules.receivables.clause)
    if contract.kind is ContractKind.DEPOSIT:
        return deposit_value(book, position)
    if contract.kind is ContractKind.REVERSE_REPO and (valued := repo_value(book, position)):
        return valued
    if contract.in_kind:
        return in_kind_value(book, position, rules.receivables.clause)
    if treatment is not Treatment.GENERAL:
        rule = purpose_rule(book, debt.purpose)
        return at_face(position, (rule and rule.clause) or rules.receivables.clause)
    if SHAPES[contract.kind].notional:
        return at_face(position, rules.receivables.clause)
    return discounted_if_long(book, position, rules.receivables.discounting, rules.receivables.clause)


def _needs_credit_risk(book: Book, claim: Claim, treatment: Treatment) -> bool:
    rules, debt = book.rules.contracts, claim.debt
    if claim.section is Section.INCOME:
        applies = income_rule(book, debt.kind).afterwards is Lapse.CREDIT_RISK
    else:
        applies = rules.by_credit_risk and treatment is not Treatment.NOT_AGED
    if not applies:
        return False
    contract = claim.position.terms.contract if claim.position else None
    awaited_in_kind = contract and contract.in_kind and not debt.overdue_since
    as_loan = contract and contract.kind is ContractKind.REVERSE_REPO and isinstance(rules.repos, ReposAsDebts)
    if awaited_in_kind or (claim.operational and not as_loan):
        return bool(debt.counterparty) and standing(book, debt.counterparty).stage is not Stage.STANDARD
    if not debt.counterparty:
        raise Missing(NO_DEBTOR())
    return True


def _would_pay(book: Book, bank: str) -> bool:
    """Whether an impaired bank would still return a deposit today."""
    stopped = overdue(book, bank) or credit_event(book, bank, CreditEventKind.MORATORIUM)
    return not stopped and standing(book, bank).stage is not Stage.DEFAULT


def _late(book: Book, claim: Claim, sound: Valued, treatment: Treatment) -> Valued:
    if not claim.debt.overdue_since or treatment is Treatment.NOT_AGED:
        return sound
    if claim.section is Section.INCOME:
        return Valued(ZERO, LAPSED.code, (LAPSED(clause=income_rule(book, claim.debt.kind).clause),))
    scale = book.rules.contracts.receivables.impairment
    if not isinstance(scale, OverdueScale):
        return sound
    instalments = claim.instalments
    if claim.position and claim.position.terms.contract.in_kind:
        instalments = (Instalment(claim.debt.overdue_since, sound.amount, sound.amount),)
    return aged(book, sound, instalments, scale)


def claim_value(book: Book, claim: Claim) -> tuple[Valued, dict[str, Any]]:
    """The value, and the fields of the line that say what was taken off it."""
    debt, treatment = claim.debt, _treatment(book, claim)
    if treatment is Treatment.ALWAYS_FACE:
        return _sound(book, claim, treatment), {}
    failed = failure(book, debt.counterparty, _failures(book, claim))
    if failed and failed[0].per_cent == HUNDRED:
        return written_down(debt.owed, failed), {"impairment": debt.owed}
    fields: dict[str, Any] = {}
    if _needs_credit_risk(book, claim, treatment):
        adjusted = value_debt(book, debt)
        before, valued = debt.owed, Valued(adjusted.value, adjusted.method, adjusted.reasons)
        if claim.position and claim.position.early is not None and _would_pay(book, debt.counterparty):
            valued = floored(book, claim.position, valued)
        fields = {"credit": adjusted.figures, "judgements": adjusted.judgements}
    else:
        sound = _sound(book, claim, treatment)
        before, valued = sound.amount, _late(book, claim, sound, treatment)
    if failed and (flat := written_down(before, failed)).amount < valued.amount:
        valued = flat.after(*valued.reasons)
    return valued, fields | {"impairment": max(ZERO, before - valued.amount)}


def _coupon_per_bond(book: Book, claim: Claim, made: Line) -> Line:
    """Where the ruleset says so, a whole foreign coupon is converted bond by bond, as accrued coupon is."""
    if not claim.quantity or made.amount != claim.instalments[0].first_due:
        return made
    each = schedule(book, claim.debt.security or "").coupon(claim.debt.started_on)
    roubles = r8(each * made.fx_rate)
    value = r2(claim.quantity * roubles)
    working = PER_BOND(
        each=each,
        rate=made.fx_rate,
        roubles=roubles,
        quantity=claim.quantity,
        value=value,
        details=made.trace[-1].details,
        clause=income_rule(book, claim.debt.kind).clause,
    )
    return replace(made, value=value, trace=(*made.trace[:-1], working))


def name_of(book: Book, claim: Claim) -> str:
    debt = claim.debt
    if debt.security:
        return book.securities[debt.security].name
    party = book.accounts[claim.account].counterparty if claim.account and not debt.contract else debt.counterparty
    return line_name(book, party, debt.contract or claim.account or "")


def asset_line(book: Book, claim: Claim) -> Line:
    debt, (valued, fields) = claim.debt, claim_value(book, claim)
    fields["judgements"] = tuple(sorted({*claim.judgements, *fields.get("judgements", ())}))
    made = line(
        book,
        debt.key,
        Side.ASSET,
        claim.section,
        debt.currency,
        valued.after(*claim.reasons),
        interest=claim.position.interest if claim.position else None,
        name=name_of(book, claim),
        account=claim.account,
        security=debt.security or (claim.position.terms.contract.security if claim.position else None),
        contract=debt.contract,
        counterparty=debt.counterparty or None,
        quantity=claim.quantity,
        **fields,
    )
    per_bond = debt.kind is DebtKind.COUPON and debt.currency != RUB and book.rules.currencies.accrued_coupon_per_bond
    return _coupon_per_bond(book, claim, made) if per_bond else made
