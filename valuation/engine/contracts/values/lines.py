"""Writes the lines of cash, contracts and income due."""

from collections.abc import Callable
from typing import Any

from funds.ledger.contracts import SHAPES, Contract, ContractKind
from funds.ledger.positions import Position
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts import ledger
from valuation.engine.contracts.claims import liquidated
from valuation.engine.contracts.lending import describe
from valuation.engine.contracts.outstanding import outstanding
from valuation.engine.contracts.prepaid import PREPAID, prepayment
from valuation.engine.contracts.values.assets import asset_line, name_of
from valuation.engine.contracts.values.basics import Valued, at_face, discounted_if_long, line, line_name
from valuation.engine.contracts.values.cash import value_cash_debts
from valuation.engine.contracts.values.in_kind import in_kind_value, value_borrowed, warn_of_lenders_income
from valuation.engine.contracts.values.leases import lease_liability, right_of_use
from valuation.engine.contracts.values.mismatches import warn_of_mismatches
from valuation.engine.contracts.values.remarks import warn_of_settlements
from valuation.engine.contracts.values.repos import repo_value
from valuation.engine.faults import why_blocked
from valuation.engine.market.bank_rates import stale_rates
from valuation.engine.results import Section, Side

HELD = Phrase("contract.security_deposit", "A security deposit that the fund holds")
DEPOSIT_BALANCE = Phrase(
    "contract.deposit_balance", "Received, less returned and set off: {amount:money} {currency:currency}."
)
DEPOSIT_OVERDRAWN = Phrase(
    "contract.deposit_overdrawn",
    "{amount:money} more of the security deposit is returned or set off than was received. Reverse an operation.",
    fix="operations",
)

_K = ContractKind


def value_contracts(book: Book, sheet: Sheet) -> None:
    claims, problems = outstanding(book)
    blocked = {problem.key for problem in sheet.problems}
    sheet.problems.extend(problem for problem in problems if problem.key not in blocked)
    for claim in claims:
        with sheet.valuing(claim.debt.key, name_of(book, claim)):
            sheet.add(asset_line(book, claim))
    blocked = {problem.key for problem in problems}
    for _, contract in sorted(book.contracts.items()):
        if contract.kind is not _K.PROPERTY and ledger.key_of(contract) not in blocked:
            _ContractLines(book, sheet, contract).write()
    warn_of_mismatches(book, sheet)
    warn_of_settlements(book, sheet)
    value_cash_debts(book, sheet)
    value_borrowed(book, sheet)
    warn_of_lenders_income(book, sheet)
    for reason in stale_rates(book).values():
        sheet.warn("bank_rates", reason)


def _payable_value(book: Book, position: Position) -> Valued:
    rules, contract = book.rules.contracts.payables, position.terms.contract
    if book.date < contract.start and not contract.in_kind:  # received ahead of its start
        return at_face(position, rules.clause)
    if contract.kind is _K.REPO and (valued := repo_value(book, position)):
        return valued
    if contract.in_kind:
        return in_kind_value(book, position, rules.clause)
    if contract.purpose in rules.never_discounted or SHAPES[contract.kind].notional:
        return at_face(position, rules.clause)
    return discounted_if_long(book, position, rules.discounting, rules.clause)


class _ContractLines:
    """One contract's lines, other than the claim on its counterparty."""

    def __init__(self, book: Book, sheet: Sheet, contract: Contract) -> None:
        self.book, self.sheet, self.contract, self.shape = book, sheet, contract, SHAPES[contract.kind]
        self.party = ledger.party_to(book, contract)
        self.name = line_name(book, self.party, contract.code)
        self.missing: list[Reason] = []

    def write(self) -> None:
        gone = liquidated(self.book, self.party)
        if not (gone and self.book.rules.contracts.payables.end_on_liquidation):
            if self.contract.kind is _K.LEASE:
                self._try("lease", self._lease)
            elif self.shape.owes:
                self._try("contract", self._payable)
            if self.contract.kind in (_K.RECEIVABLE, _K.TENANCY):
                self._try("prepaid", self._prepaid)
            self._try("security_deposit", self._security_deposit)
        if self.contract.kind is _K.LEASE:
            self._try("contract", self._right_of_use)

    def _try(self, prefix: str, write: Callable[[str], None]) -> None:
        key = f"{prefix}:{self.contract.code}"
        try:
            write(key)
        except Exception as error:
            if (reason := why_blocked(error, key)) not in self.missing:
                self.missing.append(reason)
                self.sheet.block(key, reason, self.name)

    def _add(
        self, key: str, side: Side, section: Section, valued: Valued | None, currency: str = "", **fields: Any
    ) -> None:
        if valued:
            contract = self.contract
            fields |= {"name": self.name, "contract": contract.code, "counterparty": self.party or None}
            self.sheet.add(line(self.book, key, side, section, currency or contract.currency, valued, **fields))

    def _payable(self, key: str) -> None:
        position = ledger.position_of(self.book, self.contract.code)
        if position and position.owed:
            reasons, judgements = describe(self.book, position)
            valued = _payable_value(self.book, position).after(*reasons)
            section = Section.LOANS if self.contract.kind is _K.REPO else Section.PAYABLES
            security = self.contract.security
            self._add(
                key,
                Side.LIABILITY,
                section,
                valued,
                interest=position.interest,
                judgements=judgements,
                security=security,
            )

    def _term_judgements(self) -> tuple[int, ...]:
        expected = ledger.expected_term(self.book, self.contract.code)
        return (expected.id,) if expected else ()

    def _lease(self, key: str) -> None:
        valued = lease_liability(self.book, self.contract)
        self._add(key, Side.LIABILITY, Section.PAYABLES, valued, judgements=self._term_judgements())

    def _right_of_use(self, key: str) -> None:
        valued = right_of_use(self.book, self.contract)
        self._add(key, Side.ASSET, Section.PROPERTY, valued, judgements=self._term_judgements())

    def _prepaid(self, key: str) -> None:
        """What the other side has paid ahead. The fund's own advances are among its claims."""
        (currency, ahead), reasons = prepayment(self.book, self.contract)
        if ahead > 0:
            self._add(key, Side.LIABILITY, Section.PAYABLES, Valued(ahead, PREPAID.code, reasons), currency)

    def _security_deposit(self, key: str) -> None:
        held = ledger.security_deposit(self.book, self.contract)
        if held < 0:
            raise Missing(DEPOSIT_OVERDRAWN(amount=-held))
        if held:
            balance = DEPOSIT_BALANCE(amount=held, currency=self.contract.currency)
            self._add(key, Side.LIABILITY, Section.PAYABLES, Valued(held, HELD.code, (balance,)))
