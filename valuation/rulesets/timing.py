"""When an amendment may be made and may take effect. The rules being amended decide, not the draft."""

import datetime as dt

from django.db.models import Max
from django.utils import timezone

from funds import models
from funds.ledger.events import FundEvent
from funds.rules.amendments import AmendmentRules
from funds.rules.words import cited
from navsite.dates import DAY, Calendar
from navsite.facts.records import records
from navsite.text import Refusal
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav.models import Nav
from valuation.nav.models.navs import SEALED
from valuation.rulesets.models import Amendment


def last_approved(fund_id: int) -> dt.date | None:
    return Nav.objects.filter(fund=fund_id, state__in=SEALED).aggregate(last=Max("date"))["last"]


def _citing(clause: str) -> str:
    return f" ({cited(clause)})" if clause else ""


class Timing:
    def __init__(self, amendment: Amendment) -> None:
        self.row, self.fund, self.base = amendment, amendment.fund, amendment.amended
        self.rules: AmendmentRules = self.base.rules.amendments
        self.calendar = Calendar(calendar_exceptions())

    def publish_by(self, effective: dt.date) -> dt.date | None:
        days = self.rules.publication_days
        return None if days is None else self.calendar.shift(effective, -days)

    def notify_by(self, agreed: dt.date) -> dt.date | None:
        return None if self.rules.notice_days is None else self.calendar.shift(agreed, self.rules.notice_days)

    def earliest(self, published: dt.date) -> dt.date:
        """The first day from which rules published on that day may apply."""
        day = published
        while (self.publish_by(day) or day) < published:
            day += DAY
        return day

    def check_effective(self, effective: dt.date) -> None:
        if (approved := last_approved(self.fund.pk)) and effective <= approved:
            raise Refusal(
                "The NAV of {approved:date} is already approved, so new rules can apply only from a later date.",
                approved=approved,
            )
        if effective <= (since := max(self.base.effective_from, self.fund.formed_on)):
            raise Refusal("The present rules apply from {since:date}. Choose a later date.", since=since)
        self.check_bars(effective)

    def check_bars(self, date: dt.date) -> None:
        events = models.FundEvent.objects.filter(fund__in=[self.fund.pk, self.fund.parent_id])
        period = self.rules.bar_on(date, self.fund.formed_on, records(events, FundEvent))
        if period is None or (self.rules.unless_impossible and self.row.exception):
            return
        figures = {"date": date, "period": period, "clause": _citing(self.rules.barred_clause)}
        if self.rules.unless_impossible:
            raise Refusal(
                "On {date:date} the rules may not be amended: “{period:BarredPeriod}”{clause}. The one exception is "
                "where NAV cannot otherwise be determined: if so, say why when you submit the amendment.",
                **figures,
            )
        raise Refusal("On {date:date} the rules may not be amended: “{period:BarredPeriod}”{clause}.", **figures)

    def check_step(self, date: dt.date, after: dt.date | None) -> None:
        """A step of the procedure dated `date`, which must leave time to publish."""
        check_dated(date, after)
        effective = self.row.effective_from
        assert effective
        self.check_effective(effective)
        if date > (last := self.publish_by(effective) or effective):
            raise Refusal(
                "For the rules to apply from {effective:date}, this had to be done by {last:date}{clause}. "
                "Return the amendment for rework, and give it a date from {earliest:date} on.",
                effective=effective,
                last=last,
                clause=_citing(self.rules.publication_clause),
                earliest=self.earliest(date),
            )


def check_dated(date: dt.date, after: dt.date | None) -> None:
    if date > timezone.localdate():
        raise Refusal("This date has not come yet.")
    if after and date < after:
        raise Refusal("This cannot be earlier than the previous step, on {after:date}.", after=after)
