"""How the rulebook itself may be amended: the notice periods, and the periods in which it may not."""

import datetime as dt
from collections.abc import Iterable

from pydantic import ConfigDict, Field

from funds.ledger.events import FundEvent, FundEventKind
from funds.rules.base import Rule
from navsite.text import N_, Labelled


class BarredPeriod(Labelled):
    FORMATION = "formation", N_("The fund's formation")
    ADDITIONAL_ISSUE = "additional_issue", N_("An additional issue of units")
    TERMINATION = "termination", N_("The fund's termination")


class AmendmentRules(Rule):
    model_config = ConfigDict(title=N_("Amending the rules"))

    publication_days: int | None = Field(
        5, ge=0, le=60, title=N_("Published this many working days before they apply (none: not published)")
    )
    publication_clause: str = Field("", title=N_("Clause on publication"))
    notice_days: int | None = Field(
        2, ge=0, le=60, title=N_("Sent to the Bank of Russia within, working days (none: not sent)")
    )
    notice_clause: str = Field("", title=N_("Clause on notifying the Bank of Russia"))
    barred: list[BarredPeriod] = Field(list(BarredPeriod), title=N_("Periods in which the rules may not be amended"))
    unless_impossible: bool = Field(True, title=N_("Except where NAV cannot otherwise be determined"))
    barred_clause: str = Field("", title=N_("Clause on the barred periods"))

    def bar_on(self, date: dt.date, formed_on: dt.date, events: Iterable[FundEvent]) -> BarredPeriod | None:
        """An issue bars its first and last days too; termination bars from the day after its ground arose."""
        past = [event for event in events if event.date <= date]
        decided = [event.date for event in past if event.kind is FundEventKind.ISSUE_DECIDED]
        ended = [event.date for event in past if event.kind is FundEventKind.ISSUE_COMPLETED]
        running = {
            BarredPeriod.FORMATION: date < formed_on,
            BarredPeriod.ADDITIONAL_ISSUE: bool(decided) and not any(max(decided) <= end < date for end in ended),
            BarredPeriod.TERMINATION: any(e.kind is FundEventKind.TERMINATION and e.date < date for e in past),
        }
        return next((period for period in self.barred if running[period]), None)
