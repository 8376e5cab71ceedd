"""The workbook that brings a fund in: the sheets that its kind of fund needs, begun with the rows that it lacks."""

from collections.abc import Collection, Iterator
from typing import Any

from django.utils.translation import gettext as _

from funds.importing import PROPERTY, RENTING
from funds.ledger.kinds import FundKind, Recipient
from funds.ledger.operations import TRADES, OperationKind
from navsite.imports import blanks
from navsite.imports.catalogue import importers
from navsite.screens.files import File
from navsite.tables.layout import Layout
from navsite.text import day
from valuation.onboarding.moving_in.books import FirstBooks

Rows = list[dict[str, Any]]

#: In the order in which they are filled in.
_TABLES = (
    *("counterparties", "accounts", "securities", "bond_events", "contracts", "contract_flows"),
    *("appraisers", "appraisals", "opening_balances", "operations"),
    *("fee_rates", "earlier_navs", "opening_fees", "ratings", "quotes", "prices"),
)
_TRADE = ("fund", "id", "date", "kind", "account", "security", "quantity", "amount", "settle_date")
_QUOTE = (
    "date",
    "security",
    "venue",
    "trades",
    "volume",
    "value",
    "low",
    "high",
    "close",
    "waprice",
    "bid",
    "offer",
    "market_price2",
)


def workbook(books: FirstBooks, wanted: Collection[str] = ()) -> File:
    """The wanted tables; or with none known, all that the fund is likely to need."""
    chosen = [name for name in _TABLES if name in wanted]
    names = chosen or [name for name in _TABLES if _is_likely(books, name)]
    sheets = [
        (
            layout.with_default("fund", books.fund.code),
            [row | {"fund": books.fund.code} for row in _lacking(books, name)],
        )
        for name in names
        for layout in _sheets(books, name, whole=bool(chosen))
    ]
    guide = [(topic, text) for table, topic, text in _guide(books) if not table or table in names]
    subject = importers()[chosen[-1]].layout.title if chosen else _("Moving in")
    return blanks.workbook(f"{books.fund.code} {subject}", sheets, guide)


def _is_likely(books: FirstBooks, table: str) -> bool:
    return {
        "appraisers": _may_own_property(books),
        "appraisals": _may_own_property(books),
        "operations": books.has_past,
        "fee_rates": books.accrues_fees,
        "earlier_navs": books.has_past and books.accrues_fees,
        "opening_fees": books.has_past and books.accrues_fees,
    }.get(table, True)


def _may_own_property(books: FirstBooks) -> bool:
    return books.fund.kind in (FundKind.CLOSED, FundKind.PENSION)


def _sheets(books: FirstBooks, table: str, *, whole: bool) -> list[Layout]:
    importer = importers()[table]
    if table == "operations":
        return [importer.layout.narrowed(_TRADE, ("counterparty", "due_date"), sorted(TRADES))]
    if table == "quotes":
        return [importer.layout.narrowed(_QUOTE, importer.layout.by_name)]
    unlikely = [] if whole or _may_own_property(books) else [str(RENTING.title), str(PROPERTY.title)]
    return [sheet for sheet in importer.sheets if sheet.title not in unlikely]


def _lacking(books: FirstBooks, table: str) -> Rows:
    usual = [Recipient.MANAGER, Recipient.OTHERS] if books.accrues_fees and not books.fees_since else []
    match table:
        case "opening_balances":
            rows: Rows = [{"kind": OperationKind.OPENING_CASH, "account": row.code} for row in books.idle_accounts]
            return rows + [{"kind": OperationKind.OPENING_UNITS}] * (books.has_units and not books.balances.units)
        case "appraisals":
            return [{"subject": row.code} for row in books.unappraised]
        case "fee_rates":
            since = max(books.fund.formed_on, books.fees_date.replace(month=1, day=1))
            return [{"recipient": who, "date": since} for who in usual]
        case "earlier_navs":
            return [{"date": date} for date in books.absent_nav_dates]
        case "opening_fees":
            return [{"recipient": who, "date": books.fees_date} for who in books.unopened_fees or usual]
    return []


def _guide(books: FirstBooks) -> Iterator[tuple[str, str, str]]:
    """The table that a topic is about, its heading and its text."""
    general = _(
        "Fill in the sheets that you need and upload the workbook on the fund's page; the column of the fund may then "
        "stay blank. Bold columns are required, each header has a note, and rare columns unfold by the plus above "
        "them. Delete the begun rows that you do not need. Loading the workbook again doubles nothing."
    )
    yield "", books.fund.name, general
    codes = _(
        "A code is any short name. Other sheets refer to a record by its code, name, ISIN, INN or account number."
    )
    yield "counterparties", _("Codes"), codes
    contracts = _(
        "Give a contract's true start, its original amount and its whole schedule; for a lease, the rent for one "
        "period. What was paid before the move is entered afterwards, on the fund's page. Other debts, such as taxes, "
        "are receivables and payables for the amount still unpaid."
    )
    yield "contracts", _("Contracts"), contracts
    balances = _(
        "At the end of {date}. For cash, the account and the amount; for securities, the security and the quantity; "
        "for units, the quantity; for a security deposit, the contract and the amount; otherwise the amount. A bond "
        "at amortised cost takes a row for each lot, with the day it was acquired and what was paid."
    )
    yield "opening_balances", _("Opening balances"), balances.format(date=day(books.opening_date))
    trades = _("Trades made by {date} that settle later. Leave their money and securities out of the opening balances.")
    yield "operations", _("Operations"), trades.format(date=day(books.opening_date))
    market = _("Not needed for what the feeds fetch. The calculation names whatever is lacking.")
    yield "quotes", _("Market data"), market
