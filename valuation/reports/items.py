"""A NAV's lines, each beside what its inputs say about it."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from funds.ledger.contracts import LEASES, Contract, ContractKind
from funds.ledger.kinds import AccountKind
from funds.ledger.operations import Operation
from funds.ledger.parties import Counterparty
from funds.ledger.positions import Position
from funds.ledger.securities import maturities
from navsite.money import ZERO, r2, total
from valuation.engine.book import Book, remembered
from valuation.engine.contracts import ledger
from valuation.engine.contracts.claims import revocation
from valuation.engine.inputs import Inputs
from valuation.engine.market import fx
from valuation.engine.prices.quotes import listed_on
from valuation.engine.results import Line, Result, Section

HOME = "RU"


class Figures(NamedTuple):
    """A stored NAV. A pension total comes with the NAVs of the portfolios that it took in."""

    inputs: Inputs
    result: Result
    portfolios: Sequence["Figures"] = ()


class Traits(NamedTuple):
    """All that a layout's rules may ask about a line."""

    key: str
    recipient: str | None
    section: str
    account: str | None
    contract: str | None
    purpose: str | None
    asset: str | None
    security: str | None
    bond_class: str | None
    party: str | None
    legal_form: str | None
    foreign: bool
    abroad: bool
    roubles: bool
    listed: bool
    revoked: bool
    mortgage_note: bool


@remembered
def _operations(book: Book) -> dict[str, Operation]:
    return {row.number: row for row in book.inputs.operations}


@remembered
def _maturities(book: Book) -> dict[str, dt.date]:
    return maturities(book.inputs.securities, book.inputs.bond_events)


class Item:
    def __init__(self, book: Book, line: Line, portfolio: str = "", kept: Decimal = ZERO) -> None:
        """`kept` is a minimum balance that has been added to the line of its interest."""
        self.book, self.line, self.portfolio, self.kept = book, line, portfolio, kept
        self.key = f"portfolio:{portfolio}:{line.key}" if portfolio else line.key
        self.kind, _colon, self.code = line.key.partition(":")
        self.contract: Contract | None = book.contracts.get(line.contract or "")
        self.account = book.accounts.get(line.account or (self.contract and self.contract.account) or "")
        self.security = book.securities.get(line.security or "")
        self.issuer = book.counterparties.get(self.security.issuer) if self.security else None

    @cached_property
    def party(self) -> Counterparty | None:
        """Who owes it or is owed. For a trade that names nobody else, or a derivative's cash, that is the broker."""
        code = self.line.counterparty or (self.contract and self.contract.counterparty)
        if (self.kind == "account" or not code) and self.account and self.account.kind is AccountKind.BROKER:
            code = self.account.counterparty
        if not code and self.kind == "derivative":
            code = next((part.counterparty for part in self.line.parts if part.section is not Section.SECURITIES), None)
        if not code and self.kind in ("security", "coupon", "redemption", "dividend"):
            return self.issuer
        return self.book.counterparties.get(code or "")

    @cached_property
    def traits(self) -> Traits:
        contract, party, held = self.contract, self.party, self.security if self.kind == "security" else None
        return Traits(
            key=self.kind,
            recipient=self.code if self.kind in ("reserve", "fee") else None,
            section=self.line.section,
            account=self.account.kind if self.account else None,
            contract=contract.kind if contract else None,
            purpose=contract.purpose if contract else None,
            asset=contract.asset_kind if contract else None,
            security=held.kind if held else None,
            bond_class=held.bond_class if held else None,
            party=party.kind if party else None,
            legal_form=party.legal_form if party else None,
            foreign=party is not None and party.country != HOME,
            abroad=contract is not None and contract.country not in ("", HOME),
            roubles=(held or self.line).currency == fx.RUB,
            listed=held is not None and bool(self.venues),
            revoked=party is not None and revocation(self.book, party.code) is not None,
            mortgage_note=contract is not None and contract.mortgage_note,
        )

    @cached_property
    def venues(self) -> list[str]:
        return sorted({*listed_on(self.book, self.security), *self.security.venues.split()}) if self.security else []

    @property
    def operation(self) -> Operation | None:
        return _operations(self.book).get(self.code) if self.kind in ("trade", "transit") else None

    @property
    def due(self) -> dt.date | None:
        if self.contract:
            return ledger.terms(self.book, self.contract.code).contract.end
        if self.kind in ("coupon", "redemption"):
            return dt.date.fromisoformat(self.code.rpartition(":")[2])
        if self.operation:
            return self.operation.due_on
        return _maturities(self.book).get(self.code) if self.kind == "security" else None

    @cached_property
    def _position(self) -> Position | None:
        if self.kind != "contract" or not self.contract or self.contract.kind in (*LEASES, ContractKind.PROPERTY):
            return None
        return ledger.position_of(self.book, self.contract.code)

    def _roubles(self, amount: Decimal) -> Decimal:
        return r2(amount * self.line.fx_rate)

    @property
    def unimpaired(self) -> Decimal:
        return self.line.value + (self.line.impairment or ZERO)

    @property
    def face(self) -> Decimal:
        """What is owed under the terms, in roubles."""
        if self._position:
            return self._roubles(self._position.owed)
        return self._roubles(self.line.credit.face) if self.line.credit and not self.security else self.unimpaired

    @property
    def interest(self) -> Decimal:
        """Accrued coupon or interest, before any impairment."""
        line = self.line
        if self._position:
            return self._roubles(self._position.interest)
        if line.impairment and line.accrued and line.quantity:
            return self._roubles(r2(line.quantity * line.accrued))
        return line.interest or ZERO

    @property
    def principal(self) -> Decimal:
        return (self.face + self.kept if self._position else self.unimpaired) - self.interest

    @property
    def margin(self) -> Decimal:
        """The collateral in a derivative's value."""
        return total(part.signed for part in self.line.parts if part.counterparty)


def items_of(figures: Figures) -> list[Item]:
    """One for each line of the NAV. A portfolio's are read against that portfolio's inputs."""
    taken: dict[str, Item] = {}
    for part in figures.portfolios:
        book = Book(part.inputs)
        taken |= {item.key: item for item in (Item(book, line, part.inputs.fund.code) for line in part.result.lines)}
    book = Book(figures.inputs)
    return [taken.get(line.key) or Item(book, line) for line in figures.result.lines]
