"""What a fund's books hold, and lack, on the date of its first NAV here."""

import datetime as dt
from decimal import Decimal
from functools import cached_property

from django.db.models import Exists, Min, OuterRef

from funds import journal, models
from funds.ledger.balances import Balances, balances
from funds.ledger.contracts import SHAPES, ContractKind
from funds.ledger.holdings import Holdings
from funds.ledger.kinds import FundKind, Recipient
from funds.ledger.securities import BondEventKind, SecurityKind
from funds.models.rulesets import in_force, versions_of
from funds.rules.fees import FeeFormula
from funds.rules.schema import Ruleset
from navsite.dates import DAY, Calendar
from valuation.engine.facts.risk import JudgementKind
from valuation.engine.nav_dates import nav_dates
from valuation.market.models import Price, Quote
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav.models import Nav, NavState
from valuation.risk.models import Appraisal, Judgement


class FirstBooks:
    """Whatever depends on working days raises `Missing` for a year with no calendar."""

    def __init__(self, fund: models.Fund) -> None:
        self.fund, self.date = fund, fund.kept_from
        self.has_past = fund.kept_from > fund.formed_on
        self.has_units = fund.kind != FundKind.PENSION

    @property
    def has_moved_in(self) -> bool:
        return Nav.objects.filter(fund=self.fund, state=NavState.APPROVED).exists()

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(calendar_exceptions())

    @cached_property
    def version(self) -> models.RulesetVersion:
        return in_force(versions_of(self.fund.pk), self.date)

    @property
    def rules(self) -> Ruleset:
        return self.version.rules

    @property
    def accrues_fees(self) -> bool:
        return self.rules.fees.formula is not FeeFormula.NONE

    @cached_property
    def opening_date(self) -> dt.date:
        """Balances are brought in at the end of this day, so the first NAV date's own operations are ordinary ones."""
        return max(self.fund.formed_on, self.calendar.on_or_before(self.date - DAY)) if self.has_past else self.date

    @cached_property
    def accounts(self) -> list[models.Account]:
        return list(models.Account.objects.filter(fund=self.fund))

    @cached_property
    def balances(self) -> Balances:
        return balances(journal.entries(self.fund.pk, self.date), self.date)

    @property
    def idle_accounts(self) -> list[models.Account]:
        return [account for account in self.accounts if account.code not in self.balances.cash]

    @cached_property
    def history(self) -> Holdings:
        return journal.holdings(self.fund.pk)

    @cached_property
    def holdings(self) -> dict[str, Decimal]:
        return self.history.on(self.date)

    @cached_property
    def securities(self) -> list[models.Security]:
        return list(models.Security.objects.filter(code__in=self.holdings))

    @cached_property
    def unscheduled_bonds(self) -> list[models.Security]:
        bonds = [security for security in self.securities if security.kind == SecurityKind.BOND]
        payments = models.BondEvent.objects.filter(security__in=bonds).exclude(kind=BondEventKind.OFFER)
        scheduled = set(payments.values_list("security", flat=True))
        return [bond for bond in bonds if bond.pk not in scheduled]

    def unpriced_since(self, first: dt.date) -> list[models.Security]:
        """Those held at fair value with no quote or price since then, and no appraisal."""
        recent = {"security": OuterRef("pk"), "date__range": (first, self.date)}
        held = models.Security.objects.filter(code__in=self.holdings).exclude(pk__in=self.held_to_maturity)
        held = held.exclude(code__in=Appraisal.objects.filter(fund=self.fund).values("subject"))
        return list(held.filter(*(~Exists(model.current().filter(**recent)) for model in (Quote, Price))))

    @cached_property
    def contracts(self) -> list[models.Contract]:
        return list(models.Contract.objects.filter(fund=self.fund, start__lte=self.date).select_related("counterparty"))

    @cached_property
    def unfunded_contracts(self) -> list[models.Contract]:
        """A deposit, loan or repo with no operation is silently absent from the NAV."""
        booked = {row.contract for row in journal.entries(self.fund.pk, self.date, contract__isnull=False)}
        return [row for row in self.contracts if SHAPES[row.kind].funded and row.code not in booked]

    @property
    def properties(self) -> list[models.Contract]:
        owned = (row for row in self.contracts if not row.end or row.end > self.date)
        return [row for row in owned if row.kind is ContractKind.PROPERTY]

    @cached_property
    def unappraised(self) -> list[models.Contract]:
        reports = Appraisal.objects.filter(fund=self.fund, received_on__lte=self.date)
        appraised = set(reports.values_list("subject", flat=True))
        return [row for row in self.properties if row.code not in appraised]

    @cached_property
    def held_to_maturity(self) -> set[int]:
        classed = Judgement.in_force(self.fund, self.date).filter(kind=JudgementKind.HELD_TO_MATURITY)
        return set(classed.values_list("security", flat=True))

    @cached_property
    def unclassed_lots(self) -> list[models.Security]:
        """Bonds brought in with a day of purchase, which only a judgement puts to use."""
        dated = {row.security for row in journal.entries(self.fund.pk, self.date, acquired_on__isnull=False)}
        bonds = (row for row in self.securities if row.kind is SecurityKind.BOND and not row.ineligible)
        return [row for row in bonds if row.code in dated and row.pk not in self.held_to_maturity]

    @cached_property
    def fees_since(self) -> dict[Recipient, dt.date]:
        """Each recipient, and the date of its first rate or fixed fee."""
        starts = [
            start
            for model in (models.FeeRate, models.FixedFee)
            for start in model.objects.filter(fund=self.fund, date__lte=self.date)
            .order_by()
            .values_list("recipient")
            .annotate(Min("date"))
        ]
        return {Recipient(recipient): since for recipient, since in sorted(starts, reverse=True)}

    def _nav_dates(self, first: dt.date, last: dt.date) -> list[dt.date]:
        return nav_dates(self.rules, self.calendar, first, last, formed_on=self.fund.formed_on)

    @property
    def starts_on_a_nav_date(self) -> bool:
        by_event = models.FundEvent.nav_dates().filter(fund=self.fund, date=self.date)
        return bool(self._nav_dates(self.date, self.date)) or by_event.exists()

    @cached_property
    def earlier_dates(self) -> list[dt.date]:
        """The NAVs that average annual NAV needs: the year's, and last year's last if the year starts with none."""
        new_year = self.date.replace(month=1, day=1)
        due = [day for day in self._nav_dates(new_year, self.date - DAY) if self.calendar.is_working(day)]
        first_working = self.calendar.shift(new_year - DAY, 1)
        if first_working < self.date and first_working not in due:
            return self._last_year[-1:] + due
        return due

    @cached_property
    def _last_year(self) -> list[dt.date]:
        return self._nav_dates(dt.date(self.date.year - 1, 12, 1), dt.date(self.date.year - 1, 12, 31))

    @cached_property
    def loaded_nav_dates(self) -> set[dt.date]:
        return set(models.EarlierNav.objects.filter(fund=self.fund).values_list("date", flat=True))

    @property
    def former_nav(self) -> models.EarlierNav | None:
        return models.EarlierNav.objects.filter(fund=self.fund).order_by("date").last()

    @property
    def absent_nav_dates(self) -> list[dt.date]:
        return [day for day in self.earlier_dates if day not in self.loaded_nav_dates]

    @cached_property
    def fees_date(self) -> dt.date:
        """The last NAV date in the former books."""
        due = self._nav_dates(self.date.replace(month=1, day=1), self.date - DAY) or self._last_year
        return max([*due, *self.loaded_nav_dates], default=self.opening_date)

    @cached_property
    def opened_fees(self) -> list[Recipient]:
        rows = models.OpeningFee.objects.filter(fund=self.fund, date=self.fees_date)
        return [Recipient(recipient) for recipient in rows.values_list("recipient", flat=True)]

    @property
    def unopened_fees(self) -> list[Recipient]:
        accruing = [recipient for recipient, since in self.fees_since.items() if since <= self.fees_date]
        return [recipient for recipient in accruing if recipient not in self.opened_fees]

    @cached_property
    def nav(self) -> Nav | None:
        return Nav.standing().filter(fund=self.fund, date=self.date).first()
