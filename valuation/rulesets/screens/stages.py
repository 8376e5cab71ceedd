"""Where an amendment stands in its procedure, as a row of stages."""

import datetime as dt
from typing import NamedTuple

from django.utils.translation import gettext as _

from navsite.text import day
from valuation.rulesets.models import Amendment, AmendmentState


class Stage(NamedTuple):
    title: str
    #: A badge's look, and its words.
    tone: str
    text: str


def _stage(title: str, done: dt.date | None, due: dt.date | None, is_next: bool, today: dt.date) -> Stage:
    if done:
        late = due is not None and done > due
        return Stage(title, "warn" if late else "good", _("{date}, late").format(date=day(done)) if late else day(done))
    if due and is_next and due < today:
        return Stage(title, "bad", _("was due by {date}").format(date=day(due)))
    text = _("due by {date}").format(date=day(due)) if due else _("still to come")
    return Stage(title, "warn" if is_next else "plain", text)


def stages(row: Amendment, today: dt.date) -> list[Stage]:
    """None where there was no procedure, or it came to nothing."""
    state, rules = row.state, row.amended.rules.amendments
    if state in (AmendmentState.WITHDRAWN, AmendmentState.CANCELLED) or (
        state == AmendmentState.COMPLETE and not row.approved_on
    ):
        return []
    listed = [
        (True, _("Approval of the amendment"), row.approved_on, None, state == AmendmentState.SUBMITTED),
        (
            bool(row.fund.depositary_id or row.agreed_on),
            _("The depositary's agreement"),
            row.agreed_on,
            None,
            state == AmendmentState.WITH_DEPOSITARY,
        ),
        (
            rules.notice_days is not None,
            _("Sending to the Bank of Russia"),
            row.notified_on,
            row.notify_by,
            row.owes_notice,
        ),
        (
            rules.publication_days is not None,
            _("Publication of the amendment"),
            row.published_on,
            row.publish_by,
            state == AmendmentState.AWAITING_PUBLICATION,
        ),
    ]
    found = [_stage(title, done, due, is_next, today) for needed, title, done, due, is_next in listed if needed]
    start = day(row.effective_from) if row.effective_from else _("still to come")
    return [
        *found,
        Stage(_("In force from"), "good" if state == AmendmentState.COMPLETE and not row.is_coming else "plain", start),
    ]
