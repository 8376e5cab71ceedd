"""What is particular about importing the books."""

from bisect import bisect_right
from collections.abc import Hashable, Iterable, Sequence
from operator import eq, lt, mul
from pathlib import PurePath

from django.utils.translation import gettext_lazy as _

from funds.ledger.contracts import LEASES, ContractKind
from funds.ledger.operations import EFFECTS, OperationKind
from funds.ledger.securities import BILLS, SecurityKind
from funds.models import Account, BondEvent, Contract, Counterparty, Dividend, Fund, Operation, RulesetVersion, Security
from funds.rules import presets
from funds.rules.documents import from_yaml
from funds.rules.schema import Ruleset, from_json
from funds.services import start_fund
from navsite.imports.catalogue import Importer, KindSheet, importer, spellings
from navsite.imports.load import Entry, Load
from navsite.imports.sorting import ATTACHMENTS
from navsite.tables.layout import Column, fold
from navsite.tables.reading import Chunk
from navsite.text import Refusal


@importer(Fund)
class Funds(Importer):
    """`ruleset` gives a new fund its first rules. A stored fund's rules change only by a new version."""

    def columns(self) -> list[Column]:
        hint = str(
            _("A preset's name as the form of a new fund lists it, or a YAML file that is loaded with the table.")
        )
        ruleset = Column("ruleset", required=True, titles=spellings(_("Ruleset")), hint=hint)
        return [*super().columns(), ruleset]

    def stored(self, load: Load, entries: Sequence[Entry]) -> None:
        for entry in entries:
            with load.problems.catching(entry.part.table.place(entry.number, "ruleset")):
                rules, preset = _rules(load, entry)
                if entry.new:
                    start_fund(load.user, entry.row, rules, preset)
                elif not _has_had(entry.row, rules, preset):
                    raise Refusal("The fund already has other rules. Change them by adding a version to its ruleset.")


def _rules(load: Load, entry: Entry) -> tuple[Ruleset, str]:
    name = entry.extras["ruleset"]
    if PurePath(name).suffix.lower() in ATTACHMENTS:
        return from_yaml(load.file_beside(entry.part, name).text()), ""
    by_code = (preset for preset in presets.names() if fold(preset) == fold(name))
    by_title = (preset for preset in presets.names() if fold(presets.load(preset).title) == fold(name))
    if preset := next(by_code, None) or next(by_title, None):
        return presets.load(preset), preset
    raise Refusal(
        "“{name}” is neither a preset ({presets}) nor a YAML file.", name=name[:80], presets=", ".join(presets.names())
    )


def _has_had(fund: Fund, rules: Ruleset, preset: str) -> bool:
    """First rules that were since replaced count too, so that the same table can be loaded again."""
    had = RulesetVersion.history.filter(fund_id=fund.pk).values_list("preset", "document")
    return any((preset and copy_of == preset) or from_json(document) == rules for copy_of, document in had)


@importer(Counterparty)
class Counterparties(Importer):
    usual = "code name kind inn bik country okved revenue"


@importer(Account)
class Accounts(Importer):
    usual = "fund code kind counterparty currency number"


_S, _C = SecurityKind, ContractKind
_SECURITY = "code name kind issuer currency isin"
_CONTRACT = "fund code kind counterparty currency amount start end"
BONDS = KindSheet(
    _("Bonds and bills"), (_S.BOND, *BILLS), f"{_SECURITY} face_value issue_date issue_size listing_level"
)
SHARES = KindSheet(
    _("Shares and other securities"), [kind for kind in _S if kind not in BONDS.kinds], f"{_SECURITY} ticker"
)
LENDING = KindSheet(_("Deposits and loans"), (_C.DEPOSIT, _C.LOAN), f"{_CONTRACT} rate early_rate")
DEBTS = KindSheet(_("Receivables and payables"), (_C.RECEIVABLE, _C.PAYABLE), f"{_CONTRACT} purpose")
RENTING = KindSheet(_("Lease agreements"), LEASES, f"{_CONTRACT} period_months due_day in_advance indexation")
PROPERTY = KindSheet(
    _("Real estate and other property"),
    (_C.PROPERTY,),
    "fund code kind asset_kind currency amount start description cadastral_number address",
)
_OF_OTHER_SHEETS = [kind for sheet in (LENDING, DEBTS, RENTING, PROPERTY) for kind in sheet.kinds]
REPOS = KindSheet(
    _("Repos and other contracts"),
    [kind for kind in _C if kind not in _OF_OTHER_SHEETS],
    f"{_CONTRACT} rate security quantity account",
)


@importer(Security)
class Securities(Importer):
    kind_sheets = (BONDS, SHARES)


@importer(Contract)
class Contracts(Importer):
    kind_sheets = (LENDING, DEBTS, RENTING, PROPERTY, REPOS)


@importer(Operation)
class Operations(Importer):
    after = (BondEvent, Dividend)
    usual = "fund id date kind account security contract recipient quantity amount settle_date"

    def likeness(self, chunk: Chunk) -> Iterable[Hashable]:
        """The checks ask of a figure only whether it is given, and of most dates only which comes first."""
        cells = dict(chunk.columns)
        del cells["id"]
        dates, settled = cells.pop("date"), cells.pop("settle_date", None)
        order: list[Iterable[Hashable]] = (
            [map(bool, settled), map(lt, settled, dates), map(eq, settled, dates)] if settled else []
        )
        formations = sorted({str(day) for fund in Fund.objects.all() for day in (fund.formation_from, fund.formed_on)})
        eras = {day: bisect_right(formations, day) for day in set(dates)}
        order.append(map(eras.__getitem__, dates))
        if OperationKind.OPENING_CLAIM in cells["kind"]:  # its date must be in a schedule
            claims = (kind == OperationKind.OPENING_CLAIM for kind in cells["kind"])
            order.append(map(mul, dates, claims))
        if "acquired_on" in cells:
            order.append(map(lt, dates, cells["acquired_on"]))
        if settled and any(cells.get("due_date", ())):
            cells |= {"date": dates, "settle_date": settled}  # a missed date lies between them
        figures = [map(bool, cells.pop(name)) for name in ("quantity", "amount", "to_amount") if name in cells]
        return zip(*cells.values(), *figures, *order, strict=True)

    def culprit(self, entries: Sequence[Entry], refusal: Refusal) -> tuple[Entry, str] | None:
        """The last sale of that security, or redemption of units, up to the day that ends short."""
        security, day = refusal.figures.get("security"), refusal.figures.get("day")

        def takes_away(row: Operation) -> bool:
            effect = EFFECTS[row.kind]
            return (
                bool(effect.holding < 0 and row.security and row.security.code == security)
                if security
                else effect.units < 0
            )

        days = {entry: entry.row.settle_date or entry.row.date for entry in entries if takes_away(entry.row)}
        before = [entry for entry in days if day and days[entry] <= day]
        return (max(reversed(before), key=days.__getitem__), "quantity") if before else None
