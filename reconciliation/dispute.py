"""What has happened so far in one NAV's reconciliation, and what follows from it under the rulebook."""

import datetime as dt
from contextlib import suppress
from functools import cached_property

from django.utils import timezone

from funds.rules.closing import ClosingRules
from navsite.dates import Calendar
from navsite.reasons import Missing
from reconciliation.models import Act, Comparison
from reconciliation.models.acts import DocumentKind
from reconciliation.models.comparisons import comparisons_of_day
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav.models import Nav


class Dispute:
    def __init__(self, nav: Nav) -> None:
        self.nav = nav
        self.rules: ClosingRules = nav.ruleset.rules.closing
        self.comparisons = comparisons_of_day(nav)
        self.latest = next((found for found in reversed(self.comparisons) if found.nav_id == nav.pk), None)
        self.differing = [found for found in self.comparisons if not found.outcome.agreed]

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(calendar_exceptions())

    @property
    def agreed(self) -> bool:
        return bool(self.latest and self.latest.outcome.agreed)

    def possible_acts(self) -> list[DocumentKind]:
        """Those that the facts call for, that the rulebook has, and that are not drawn up on these facts already."""
        differs = bool(self.latest and not self.agreed)
        called_for = {
            DocumentKind.AGREEMENT: self.agreed,
            DocumentKind.REMOVED: self.agreed and bool(self.differing or self.nav.correction),
            DocumentKind.DEVIATION: bool(self.grounds(DocumentKind.DEVIATION) or self._corrected_materially),
            DocumentKind.UNRESOLVED: differs,
            DocumentKind.PROTOCOL: differs,
        }
        drawn = set(Act.in_force().filter(nav=self.nav.pk, comparison=self.latest).values_list("kind", flat=True))
        return [
            kind
            for kind, wanted in called_for.items()
            if wanted and kind not in drawn and (kind is DocumentKind.AGREEMENT or kind.rule_in(self.rules))
        ]

    @property
    def _corrected_materially(self) -> bool:
        return bool(self.nav.correction and self.nav.correction.material)

    def grounds(self, kind: DocumentKind) -> list[Comparison]:
        """The comparisons whose differences an act of this kind lists."""
        if kind is DocumentKind.REMOVED:
            return self.differing
        if kind is DocumentKind.DEVIATION:
            return [found for found in self.differing if found.outcome.material]
        return [self.latest] if self.latest and not self.agreed else []

    def found_on(self, kind: DocumentKind) -> dt.date | None:
        moments = [found.at for found in (self.grounds(kind) if kind is DocumentKind.DEVIATION else self.differing)]
        if self.nav.correction:
            moments.append(self.nav.correction.found_at)
        return timezone.localdate(min(moments)) if moments else None

    def notify_by(self, kind: DocumentKind, *, harmful: bool) -> dt.date | None:
        """The last day to tell the Bank of Russia. It runs from the discovery, not from the act."""
        rule, found_on = kind.rule_in(self.rules), self.found_on(kind)
        if not (rule and found_on) or rule.notice_days is None or (rule.notice_only_if_harm and not harmful):
            return None
        return self.calendar.shift(found_on, rule.notice_days)

    @property
    def check_by(self) -> dt.datetime | None:
        """When the check of an open difference is due."""
        with suppress(Missing):
            if self.latest and not self.agreed:
                return self.rules.checking.after(timezone.localdate(self.differing[0].at), self.calendar)
        return None
