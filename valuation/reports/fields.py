"""The columns that a layout may name, and how each is read from a line."""

import datetime as dt
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from funds.ledger.contracts import ContractKind, Purpose
from funds.ledger.securities import SecurityKind
from navsite.money import ZERO
from navsite.text import N_, Labelled, Message, translate
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.facts.risk import Collateral
from valuation.engine.results import Section, Side
from valuation.nav.presenting import method_name, title
from valuation.reports.document import Cell, Style
from valuation.reports.items import HOME, Item

Reader = Callable[[Item], Any]


class Field(NamedTuple):
    style: Style
    reader: Reader

    def read(self, item: Item) -> Cell:
        value = self.reader(item)
        if isinstance(value, bool):
            return translate(N_("yes") if value else N_("no"))
        return value.label if isinstance(value, Labelled) else None if value == "" else value


def _of(record: str, name: str) -> Reader:
    """A field of the item's account, contract, security or party, which it may not have."""
    return lambda item: getattr(getattr(item, record), name, None)


def _first(*readers: Reader) -> Reader:
    return lambda item: next(filter(None, (read(item) for read in readers)), None)


def _joined(*parts: Any) -> str:
    return ", ".join(part.label if isinstance(part, Labelled) else part for part in parts if part)


_number = _first(_of("contract", "number"), _of("contract", "code"))
_signed = _first(_of("contract", "signed_on"), _of("contract", "start"))
_account_number = _first(_of("contract", "account_number"), _of("account", "number"))


def _party(item: Item) -> str | None:
    """The management company need not be a counterparty in its own books."""
    if item.line.key in ("fee:manager", "fee:excess", "units:to_manager"):
        letterhead = item.book.inputs.letterhead
        return letterhead.manager.name or letterhead.company.name
    return item.party.name if item.party else None


def _what(item: Item) -> str:
    line, contract = item.line, item.contract
    if contract and item.kind in ("contract", "lease"):
        purpose = None if contract.purpose is Purpose.OTHER else contract.purpose
        return (purpose or contract.asset_kind or contract.kind).label
    if item.kind == "transit":
        return Purpose.IN_TRANSIT.label
    if item.kind == "account" and item.account and line.side is Side.ASSET:
        return item.account.kind.label
    if contract or item.kind == "account":
        return method_name(line.method)
    return f"{method_name(line.method)}: {line.name}" if item.kind in ("derivative", "borrowed") else title(line)


def _basis(item: Item) -> str | None:
    if item.contract:
        return str(Message("Contract No. {number} of {date:date}", number=_number(item), date=_signed(item)))
    if item.operation:
        return str(Message("Operation No. {number} of {date:date}", number=item.code, date=item.operation.date))
    if item.account:
        return str(Message("Account {number}", number=item.account.number or item.account.code))
    if item.security:
        return _joined(item.security.name, item.security.isin)
    return translate(N_("Trust management rules")) if item.kind in ("fee", "units") else None


def _object(item: Item) -> str:
    contract = item.contract
    if contract is None:
        return title(item.line)
    return contract.description or _joined(contract.asset_kind, contract.code)


def _underlying(item: Item) -> str | None:
    shown = item.book.securities.get(item.security.underlying or "") if item.security else None
    if shown is None:
        return None
    issuer = item.book.counterparties[shown.issuer]
    numbers = (shown.registration_number, shown.isin, shown.currency)
    return _joined(issuer.name, issuer.inn, issuer.country, shown.kind, *numbers)


def _share_class(item: Item) -> str | None:
    if item.security is None or item.security.kind is not SecurityKind.SHARE:
        return None
    return translate(N_("preferred shares") if item.security.preferred else N_("ordinary shares"))


@remembered
def _collateral(book: Book) -> dict[str, list[Collateral]]:
    return grouped(book.inputs.collateral, lambda row: row.contract)


@remembered
def _amended(book: Book) -> dict[str, dt.date]:
    changes = sorted(book.inputs.contract_changes, key=lambda row: row.date)
    return {row.contract: row.date for row in changes if row.date <= book.date}


def _secured_by(item: Item) -> str:
    return _joined(*dict.fromkeys(row.kind for row in _collateral(item.book).get(item.line.contract or "", ())))


def _note(item: Item) -> str:
    """Our own name for it, where the form's columns may not tell two lines apart."""
    if item.kind == "security":
        return _joined(item.portfolio, item.line.name)
    leased = item.kind == "contract" and item.contract and item.contract.kind is ContractKind.LEASE
    numbered = leased or item.line.section in (Section.CASH, Section.DEPOSITS)
    return _joined(item.portfolio, _basis(item) if numbered else "")


def _lent(item: Item) -> Decimal:
    """A repo's columns have no room for a reserve, so it comes off the interest and then off this."""
    return min(item.principal, item.line.value)


_BY_STYLE: dict[Style, dict[str, Reader]] = {
    Style.TEXT: {
        "party": _party,
        "legal_form": _of("party", "legal_form"),
        "party_address": _of("party", "address"),
        "issuer": _of("issuer", "name"),
        "security": _of("security", "name"),
        "underlying": _underlying,
        "bank": _of("account", "bank_name"),
        "what": _what,
        "basis": _basis,
        "object": _object,
        "object_address": _of("contract", "address"),
        "secured_by": _secured_by,
        "note": _note,
    },
    Style.SHORT: {
        "inn": _of("party", "inn"),
        "ogrn": _of("party", "ogrn"),
        "bik": _of("party", "bik"),
        "country": _of("party", "country"),
        "activity": _of("party", "okved"),
        "bank_number": lambda item: item.party and item.party.bank_number.partition("/")[0],
        "branch_number": lambda item: item.party and item.party.bank_number.partition("/")[2],
        "identity_document": lambda item: None,  # personal data, which a sealed NAV could never forget
        "issuer_inn": _of("issuer", "inn"),
        "security_kind": _of("security", "kind"),
        "code": _of("security", "code"),
        "ticker": _first(_of("security", "ticker"), _of("security", "code")),
        "isin": _of("security", "isin"),
        "registration_number": _of("security", "registration_number"),
        "type_code": _of("security", "type_code"),
        "venues": lambda item: ", ".join(item.venues),
        "share_class": _share_class,
        "face_currency": _of("security", "currency"),
        "currency": _of("line", "currency"),
        "subordinated": lambda item: bool(getattr(item.contract or item.security, "subordinated", False)),
        "account_kind": _of("account", "kind"),
        "account_number": _account_number,
        "account_agreement": _of("account", "agreement_number"),
        "bank_bik": _of("account", "bank_bik"),
        "contract_number": _number,
        "amendment_number": lambda item: None,  # the books date a change of terms, and do not number it
        "cadastral_number": _of("contract", "cadastral_number"),
        "object_country": lambda item: item.contract and (item.contract.country or HOME),
    },
    Style.DATE: {
        "account_agreement_date": _of("account", "agreement_date"),
        "contract_date": _signed,
        "amendment_date": lambda item: _amended(item.book).get(item.line.contract or ""),
        "start": _of("contract", "start"),
        "due": lambda item: item.due,
    },
    Style.QUANTITY: {
        "quantity": _first(_of("contract", "quantity"), _of("line", "quantity")),
        "stake": _of("contract", "stake"),
    },
    Style.MONEY: {
        "value": _of("line", "value"),
        "face": lambda item: item.face,
        "unimpaired": lambda item: item.unimpaired,
        "principal": lambda item: item.principal,
        "interest": lambda item: item.interest,
        "adjustment": lambda item: item.unimpaired - item.principal - item.interest,
        "reserve": lambda item: -(item.line.impairment or ZERO),
        "lent": _lent,
        "earned": lambda item: item.line.value - _lent(item),
        "margin": lambda item: item.margin,
        "deviation": lambda item: item.line.value - item.margin,
    },
    #: Read as roubles, and divided by the side's total when the table is made.
    Style.PER_CENT: {"share": _of("line", "value")},
}
FIELDS = {name: Field(style, read) for style, readers in _BY_STYLE.items() for name, read in readers.items()}
