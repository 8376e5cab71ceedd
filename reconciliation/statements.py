"""The depositary hands in its figures, and they are compared with the NAV."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

import msgspec
from django.db import transaction

from navsite.imports.archive import Kept
from navsite.jobs.mail import notify
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import ACCOUNTING, DEPOSITARY
from navsite.text import Message, Refusal
from reconciliation.comparing import Outcome, StatementRow, compare_lines, compare_totals
from reconciliation.models import Comparison, Party, Reconciliation, Statement
from reconciliation.parties import people_of, take_turn
from reconciliation.standing import update_standing
from reconciliation.totals import totals_of
from valuation.nav.models import Nav


def threshold_of(nav: Nav) -> Decimal:
    return nav.ruleset.rules.closing.materiality.per_cent


def compare(nav: Nav, rows: Sequence[StatementRow]) -> Outcome:
    if not nav.result.complete:
        raise Refusal("{nav} is blocked, so there is nothing to compare with.", nav=nav)
    return compare_lines(nav.inputs, nav.result, rows, threshold_of(nav))


@transaction.atomic
def hand_in(
    user: User,
    nav: Reconciliation,
    rows: Sequence[StatementRow] = (),
    totals: Mapping[str, Decimal] | None = None,
    file: Kept | None = None,
) -> Reconciliation:
    """Record a statement, by line or by totals, and compare it. Handing in the same one again changes nothing."""
    require(user, DEPOSITARY, nav)
    take_turn(nav)
    if not rows and "nav" not in (totals or {}):
        raise Refusal("The statement has no lines.")
    figures = {"lines": msgspec.to_builtins(list(rows)), "totals": msgspec.to_builtins(dict(totals or {}))}
    statement = latest_statement(nav)
    if statement is None or (statement.lines, statement.totals) != (figures["lines"], figures["totals"]):
        statement = Statement.objects.create(fund_id=nav.fund_id, date=nav.date, user=user, file=file, **figures)
    _record(user, nav, statement)
    return nav


@transaction.atomic
def compare_again(user: User, nav: Reconciliation) -> Reconciliation:
    """The depositary's last statement against a corrected NAV."""
    require(user, DEPOSITARY | ACCOUNTING, nav)
    take_turn(nav)
    statement = latest_statement(nav)
    if statement is None:
        raise Refusal("The depositary has not handed in its figures yet.")
    _record(user, nav, statement)
    return nav


def latest_statement(nav: Nav) -> Statement | None:
    return Statement.objects.filter(fund=nav.fund_id, date=nav.date).last()


def _record(user: User, nav: Reconciliation, statement: Statement) -> None:
    latest = nav.latest_comparison()
    if latest and latest.statement_id == statement.pk:
        return
    if statement.lines:
        outcome = compare(nav, statement.rows)
    else:
        ours = {total.name: (total.side, total.value) for total in totals_of(nav)}
        outcome = compare_totals(ours, msgspec.convert(statement.totals, dict[str, Decimal]), threshold_of(nav))
    Comparison.objects.create(nav_id=nav.pk, statement=statement, user=user, found=msgspec.to_builtins(outcome))
    update_standing(nav.pk)
    verdict = Message("The figures agree.") if outcome.agreed else Message("The figures differ.")
    audit.record(user, Event.COMPARED, nav, verdict)
    if not outcome.agreed:
        notify(people_of(nav.fund, Party.MANAGER), nav, verdict, path=nav.get_absolute_url())
