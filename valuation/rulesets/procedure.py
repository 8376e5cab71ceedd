"""From a draft to a version: submission, approval, the depositary's agreement, publication and the notice.

Each step takes the date on its paper, so an amendment made before the fund moved here can be entered as it happened.
"""

import datetime as dt

from funds.models import RulesetVersion
from funds.models.rulesets import versions_of
from funds.rules.differences import differences
from navsite.facts.services import attribute
from navsite.jobs.mail import notify
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, COMMITTEE, DEPOSITARY, Roles
from navsite.text import Forbidden, Message, Refusal
from valuation.nav.locking import fund_lock
from valuation.nav.people import staff_of
from valuation.risk.deciding import checked_minutes
from valuation.risk.models.decided import Minutes
from valuation.rulesets.models import Amendment, StepKind
from valuation.rulesets.models import AmendmentState as State
from valuation.rulesets.models.amendments import AUTHORS, DECIDERS, UNDER_WAY
from valuation.rulesets.timing import Timing, check_dated, last_approved
from valuation.rulesets.turns import log, turn


def _need(reason: str) -> str:
    if not reason.strip():
        raise Refusal("Give the reason for the change.")
    return reason.strip()


def _check_alone(row: Amendment) -> None:
    if other := Amendment.objects.filter(fund=row.fund_id, state__in=UNDER_WAY).first():
        raise Refusal("Amendment no. {number} is under way. Complete it or return it first.", number=other.number)


def submit(
    user: User,
    amendment: Amendment,
    effective_from: dt.date,
    reason: str,
    exception: str = "",
    revision: int | None = None,
) -> None:
    """`exception` says why NAV cannot be determined without it, which lifts a barred period."""
    with fund_lock(amendment.fund_id), turn(user, AUTHORS, amendment, [State.DRAFT], revision) as row:
        _check_alone(row)
        rules, timing = row.rules, Timing(row)
        if not differences(timing.base.rules, rules):
            raise Refusal("The draft does not differ from the present rules.")
        row.reason, row.exception, row.effective_from = _need(reason), exception.strip(), effective_from
        timing.check_effective(effective_from)
        row.base, row.document, row.publish_by = timing.base, rules.to_json(), timing.publish_by(effective_from)
        row.state, row.submitted_by = State.SUBMITTED, user
        log(user, row, StepKind.SUBMITTED)
        _tell(row, DECIDERS)


def approve(user: User, amendment: Amendment, date: dt.date, note: str = "", revision: int | None = None) -> None:
    """From a member of the committee, `note` is the number of its minutes."""
    with fund_lock(amendment.fund_id), turn(user, DECIDERS, amendment, [State.SUBMITTED], revision) as row:
        if user.pk == row.submitted_by_id:
            raise Forbidden("An amendment is approved by somebody other than the one who submitted it.")
        if user.role in COMMITTEE:
            note = str(checked_minutes(Minutes(note, date)))
        timing = Timing(row)
        timing.check_step(date, None)
        timing.check_bars(date)
        row.approved_on = date
        log(user, row, StepKind.APPROVED, note, date)
        if row.fund.depositary_id:
            row.state = State.WITH_DEPOSITARY
            _tell(row, DEPOSITARY)
        else:
            _settle(user, row, timing, date)


def agree(user: User, amendment: Amendment, date: dt.date, note: str = "", revision: int | None = None) -> None:
    with fund_lock(amendment.fund_id), turn(user, DEPOSITARY, amendment, [State.WITH_DEPOSITARY], revision) as row:
        timing = Timing(row)
        timing.check_step(date, row.approved_on)
        timing.check_bars(date)
        row.agreed_on = date
        log(user, row, StepKind.AGREED, note, date)
        _settle(user, row, timing, date)


def _settle(user: User, row: Amendment, timing: Timing, date: dt.date) -> None:
    row.notify_by, row.state = timing.notify_by(date), State.AWAITING_PUBLICATION
    if row.publish_by is None:
        _complete(user, row)
    _tell(row, AUTHORS)


def publish(user: User, amendment: Amendment, date: dt.date, note: str = "", revision: int | None = None) -> None:
    """Record the publication, which is the last step before the rules apply."""
    with fund_lock(amendment.fund_id), turn(user, AUTHORS, amendment, [State.AWAITING_PUBLICATION], revision) as row:
        Timing(row).check_step(date, row.agreed_on or row.approved_on)
        row.published_on = date
        log(user, row, StepKind.PUBLISHED, note, date)
        _complete(user, row)


def _complete(user: User, row: Amendment) -> None:
    assert row.effective_from
    version = RulesetVersion(fund=row.fund, effective_from=row.effective_from, document=row.document)
    attribute(version, user, row.reason)
    version.save()
    row.version, row.state = version, State.COMPLETE


def record_notice(user: User, amendment: Amendment, date: dt.date, note: str = "", revision: int | None = None) -> None:
    """A late notice is recorded all the same, and shown as late."""
    with turn(user, AUTHORS, amendment, [State.AWAITING_PUBLICATION, State.COMPLETE], revision) as row:
        if not row.owes_notice:
            raise Refusal("No notice to the Bank of Russia is outstanding.")
        check_dated(date, row.agreed_on or row.approved_on)
        row.notified_on = date
        log(user, row, StepKind.NOTIFIED, note, date)


def send_back(user: User, amendment: Amendment, reason: str) -> None:
    """Back to a draft, after which the whole procedure starts again."""
    states = [State.WITH_DEPOSITARY] if user.role in DEPOSITARY else UNDER_WAY
    with turn(user, AUTHORS | DECIDERS | DEPOSITARY, amendment, states) as row:
        row.state, row.document, row.submitted_by = State.DRAFT, "", None
        row.approved_on = row.agreed_on = row.publish_by = row.notify_by = row.notified_on = None
        log(user, row, StepKind.RETURNED, _need(reason))
        _tell(row, AUTHORS)


def withdraw(user: User, amendment: Amendment, reason: str) -> None:
    with turn(user, AUTHORS, amendment, [State.DRAFT]) as row:
        row.state = State.WITHDRAWN
        log(user, row, StepKind.WITHDRAWN, _need(reason))


def cancel(user: User, amendment: Amendment, reason: str) -> None:
    """Call off a version before its first day. The rules that it would have replaced stay in force."""
    with fund_lock(amendment.fund_id), turn(user, DECIDERS, amendment, [State.COMPLETE]) as row:
        version = row.version
        assert version
        if not row.is_coming or version.effective_from <= (last_approved(row.fund_id) or dt.date.min):
            raise Refusal("The fund's rules are already in use, so they change only by the amendment procedure.")
        _check_alone(row)
        if (latest := versions_of(row.fund_id)[-1]) != version:
            raise Refusal("The rules from {date:date} build on these. Cancel those first.", date=latest.effective_from)
        version.cancelled, version.version = True, version.version + 1
        attribute(version, user, _need(reason))
        version.save()
        row.state = State.CANCELLED
        log(user, row, StepKind.CANCELLED, _need(reason))
        _tell(row, AUTHORS | DEPOSITARY)


def is_new(fund_id: int) -> bool:
    """Whether the fund's first rules may still simply be replaced."""
    return last_approved(fund_id) is None and RulesetVersion.objects.filter(fund=fund_id).count() == 1


def adopt_as_first(user: User | None, amendment: Amendment, revision: int | None = None) -> RulesetVersion:
    """Give a new fund its own rulebook, which is no amendment and so has no procedure."""
    with fund_lock(amendment.fund_id), turn(user, ACCOUNTING, amendment, [State.DRAFT], revision) as row:
        _check_alone(row)
        if not is_new(row.fund_id):
            raise Refusal("The fund's rules are already in use, so they change only by the amendment procedure.")
        [version] = versions_of(row.fund_id)
        row.document = version.document = row.rules.to_json()
        version.preset, version.version = "", version.version + 1
        attribute(version, user, StepKind.ADOPTED_AS_FIRST.label)
        version.save()
        row.state, row.version, row.effective_from = State.COMPLETE, version, version.effective_from
        row.reason = row.exception = ""
        log(user, row, StepKind.ADOPTED_AS_FIRST)
        return version


def _tell(row: Amendment, roles: Roles) -> None:
    people = [user for user in staff_of(row.fund, roles) if row.fund_id in user.fund_ids]
    subject = Message("{fund}: {paper}", fund=row.fund, paper=row)
    notify(
        people, subject, Message("Its stage is now: “{state:AmendmentState}”.", state=row.state), row.get_absolute_url()
    )
