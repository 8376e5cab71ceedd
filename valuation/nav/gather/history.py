"""The journal and the contracts, with the old and settled ones folded into balances brought forward."""

import datetime as dt

from django.db import connection
from django.db.models import Q
from msgspec.structs import replace

from funds import journal, models
from funds.ledger import contracts, operations, parties, securities
from navsite.dates import DAY
from navsite.facts.records import records
from valuation.engine import ENGINE_VERSION
from valuation.engine.facts import risk
from valuation.engine.folding import Fold, Subjects, fold, horizon
from valuation.engine.inputs import Inputs
from valuation.nav import packing
from valuation.nav.gather.scope import Scope, named
from valuation.nav.models import Checkpoint
from valuation.risk.models import CreditEvent

#: With fewer old operations than this, the journal is left whole.
FOLDED_FROM = 200

# Every fact that `_old_books` reads, besides the journal, which only grows and so is counted.
_CHECKSUM = """
    WITH traded AS (SELECT unnest(%(securities)s::bigint[]) AS id),
    begun AS (SELECT * FROM funds_contract WHERE fund_id = %(fund)s AND start < %(start)s)
    SELECT coalesce(sum(hash), 0) FROM (
        SELECT hash_record_extended(ROW(paper, issuer.kind, issuer.country), 1) AS hash
        FROM funds_security paper JOIN traded USING (id) JOIN funds_counterparty issuer ON issuer.id = issuer_id
        UNION ALL SELECT hash_record_extended(event, 2) FROM funds_bondevent event
        WHERE security_id IN (TABLE traded) AND date <= %(reach)s
        UNION ALL SELECT hash_record_extended(dividend, 3) FROM funds_dividend dividend
        WHERE security_id IN (TABLE traded) AND least(record_date, ex_date) <= %(start)s
        UNION ALL SELECT hash_record_extended(account, 4) FROM funds_account account WHERE fund_id = %(fund)s
        UNION ALL SELECT hash_record_extended(begun, 5) FROM begun
        UNION ALL SELECT hash_record_extended(flow, 6) FROM funds_contractflow flow
        WHERE contract_id IN (SELECT id FROM begun)
        UNION ALL SELECT hash_record_extended(change, 7) FROM funds_contractchange change
        WHERE fund_id = %(fund)s AND coalesce(agreed_on, date) < %(start)s
        UNION ALL SELECT hash_record_extended(advanced, 8) FROM funds_contract advanced
        WHERE fund_id = %(fund)s AND start >= %(start)s
        AND EXISTS (SELECT FROM funds_operation WHERE contract_id = advanced.id AND date < %(start)s)
    ) facts
"""


def open_books(scope: Scope, bare: Inputs, *, whole: bool) -> None:
    """Give the scope its operations and contracts. `bare` has the fund, its rules and what the last NAV carried."""
    start = horizon(min(scope.date, bare.carried.date) if bare.carried else scope.date)
    old = models.Operation.objects.filter(fund=scope.fund.pk, date__lt=start)
    if whole or (count := scope.shelf.once(("old operations", start), old.count)) < FOLDED_FROM:
        scope.operations, unclosed = _operations(scope, dt.date.min), Q()
    else:
        recent, eve = _operations(scope, start), replace(bare, date=start - DAY, earlier_navs=(), carried=None)
        found = _fold(scope, eve, count, Subjects())
        if (needed := _needed_whole(scope, found.folded, recent, start)) != Subjects():
            found = _fold(scope, eve, count, needed)
        scope.fold, scope.operations = found, (*found.operations, *recent)
        unclosed = Q(start__gte=start) | Q(code__any=found.contracts)
    # A contract that starts later, and that nothing has been paid under, is no part of this NAV.
    paid, entered = named(scope.operations, "contract"), scope.rows(models.Contract, contracts.Contract, only=unclosed)
    scope.contracts = tuple(row for row in entered if row.start <= scope.date or row.code in paid)


def _operations(scope: Scope, since: dt.date) -> tuple[operations.Operation, ...]:
    return scope.rows(models.Operation, operations.Operation, since, order=("date", "pk"))


def _needed_whole(scope: Scope, folded: Subjects, recent: tuple[operations.Operation, ...], start: dt.date) -> Subjects:
    """Those of the folded whose past something else has brought back into play."""
    actions = scope.rows(models.CorporateAction, securities.CorporateAction)
    amendments = scope.rows(models.ContractChange, contracts.ContractChange)
    changes = [row for row in amendments if start <= row.known_from <= scope.date]
    revoked = scope.rows(CreditEvent, risk.CreditEvent, only=Q(kind=risk.CreditEventKind.LICENCE_REVOKED))
    return folded.among(
        scope.securities | named(actions, "security", "new_security") | named(scope.judgements, "security"),
        named((*recent, *changes, *scope.judgements), "contract"),
        named(revoked, "counterparty"),
    )


def _fold(scope: Scope, eve: Inputs, count: int, keep: Subjects) -> Fold:
    asked = packing.digest(packing.encode([ENGINE_VERSION, eve.date, eve.fund, eve.ruleset, eve.calendar, keep]))
    return scope.shelf.once(asked, lambda: _checkpoint(scope, eve, count, keep, asked))


def _checkpoint(scope: Scope, eve: Inputs, count: int, keep: Subjects, asked: str) -> Fold:
    """The stored fold if it was made from the facts as they are now, and otherwise a new one."""
    fund, start = scope.fund.pk, eve.date + DAY
    reach = start + dt.timedelta(scope.rules.contracts.income.early_receipt_days)

    def checksum(ids: list[int]) -> str:
        with connection.cursor() as cursor:
            cursor.execute(_CHECKSUM, {"fund": fund, "start": start, "reach": reach, "securities": ids})
            return f"{count}:{cursor.fetchone()[0]}"

    stored = Checkpoint.objects.filter(fund=fund, asked=asked).first()
    if stored and stored.checksum == checksum(stored.securities):
        return packing.unpack(stored.packed, Fold)
    traded = models.Operation.objects.filter(fund=fund, date__lt=start).exclude(security=None)
    ids = list(traded.order_by().values_list("security", flat=True).distinct())
    before = checksum(ids)
    found = fold(_old_books(fund, eve, ids, reach), keep)
    if checksum(ids) == before:  # and not edited meanwhile, perhaps to be edited back
        row = Checkpoint(fund_id=fund, asked=asked, securities=ids, checksum=before, packed=packing.pack(found))
        changing = ["securities", "checksum", "packed"]
        Checkpoint.objects.bulk_create(
            [row], update_conflicts=True, update_fields=changing, unique_fields=["fund", "asked"]
        )
    return found


def _old_books(fund: int, eve: Inputs, ids: list[int], reach: dt.date) -> Inputs:
    start, entries = eve.date + DAY, journal.entries(fund, eve.date)
    traded = Q(security__in=ids)
    papers = records(models.Security.objects.filter(code__any=named(entries, "security")), securities.Security)
    issuers = models.Counterparty.objects.filter(code__any=named(papers, "issuer"))
    dividends = models.Dividend.objects.filter(traded, Q(record_date__lte=start) | Q(ex_date__lte=start))
    begun = models.Contract.objects.filter(Q(start__lt=start) | Q(code__any=named(entries, "contract")), fund=fund)
    flows = models.ContractFlow.objects.filter(fund=fund, contract__start__lt=start)
    changes = models.ContractChange.objects.filter(
        Q(agreed_on=None, date__lt=start) | Q(agreed_on__lt=start), fund=fund
    )
    return replace(
        eve,
        operations=entries,
        accounts=records(models.Account.objects.filter(fund=fund), parties.Account),
        counterparties=records(issuers, parties.Counterparty),
        securities=papers,
        bond_events=records(models.BondEvent.objects.filter(traded, date__lte=reach), securities.BondEvent),
        dividends=records(dividends, securities.Dividend),
        contracts=records(begun, contracts.Contract),
        contract_flows=records(flows, contracts.ContractFlow),
        contract_changes=records(changes, contracts.ContractChange),
    )
