"""The special-control list, and the individual calculations that value what is on it."""

import datetime as dt
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from funds.models import Fund, Security
from funds.models.rulesets import in_force, versions_of
from funds.rules.credit.monitoring import Criterion, SpecialControlRules
from navsite.facts.fields import ChoiceOf, Day, Number, not_negative
from navsite.money import HUNDRED, ZERO, total
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, COMMITTEE, RISK
from navsite.text import N_, Labelled, Message, day
from valuation.risk.models.decided import Decided, Decision, Minutes, four_eyes


class ControlStatus(Labelled):
    PROPOSED = "proposed", N_("Proposed for the list")
    ON = "in_force", N_("On the list")
    REFUSED = "refused", N_("Not put on the list")
    OFF = "removed", N_("Taken off the list")


def control_rules(fund_id: int, date: dt.date) -> SpecialControlRules:
    rules = in_force(versions_of(fund_id), date).rules.credit.special_control
    if rules is None:
        raise ValidationError({"fund": _("This fund's ruleset has no special-control list.")})
    return rules


class ControlEntry(Decided):
    """A security is on the list from `listed_on`, and off it from `removed_on`."""

    writers, affects_from = RISK | COMMITTEE, "listed_on"
    filled_later = ("removed_on", "removed_by_id", "removal", "removal_minutes_number", "removal_minutes_date")

    fund = models.ForeignKey(Fund, models.PROTECT, "+", verbose_name=_("Fund"))
    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    criterion = ChoiceOf(Criterion, _("Criterion"))
    listed_on = Day(_("On the list from"))
    grounds = models.TextField(_("Grounds"))
    removed_on = Day(_("Off the list from"), null=True, editable=False)
    #: None, once removed: by monitoring, because its market became active.
    removed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, editable=False, verbose_name=_("Taken off by")
    )
    removal = models.TextField(_("Why it was taken off"), blank=True, editable=False)
    removal_minutes_number = models.CharField(_("Number of the minutes"), max_length=50, blank=True, editable=False)
    removal_minutes_date = Day(_("Date of the minutes"), null=True, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("Special-control entry"), _("Special-control list")
        constraints = [
            *four_eyes(),
            models.UniqueConstraint(
                fields=["fund", "security"],
                condition=Q(removed_on=None) & ~Q(state="returned"),
                name="risk_listed_once",
            ),
        ]
        ordering = ["-id"]

    def __str__(self) -> str:
        return str(self.security)

    @property
    def subject(self) -> Security:
        return self.security

    @property
    def removal_minutes(self) -> Minutes | None:
        return Minutes(self.removal_minutes_number, self.removal_minutes_date) if self.removal_minutes_date else None

    @property
    def status(self) -> ControlStatus:
        if self.state is Decision.APPROVED:
            return ControlStatus.OFF if self.removed_on else ControlStatus.ON
        return ControlStatus.REFUSED if self.state is Decision.RETURNED else ControlStatus.PROPOSED

    @classmethod
    def listed(cls, fund: Fund, date: dt.date) -> "models.QuerySet[Any]":
        return cls.applying_to(fund).filter(Q(removed_on=None) | Q(removed_on__gt=date), listed_on__lte=date)

    @classmethod
    def shown_to_depositary(cls, user: User) -> Q:
        return Q(state=Decision.APPROVED)

    def clean(self) -> None:
        if not (self.fund_id and self.security_id and self.listed_on):
            return
        control_rules(self.fund_id, self.listed_on)
        family = Q(fund=self.fund_id) | Q(fund__parent=self.fund_id) | Q(fund__portfolios=self.fund_id)
        others = ControlEntry.objects.filter(family, security=self.security_id).exclude(state=Decision.RETURNED)
        if others.exclude(pk=self.pk).filter(Q(removed_on=None) | Q(removed_on__gt=self.listed_on)).exists():
            raise ValidationError({"security": _("It is already on the list then, or proposed for it.")})


class IndividualCalculation(Decided):
    writers, affects_from = ACCOUNTING | RISK | COMMITTEE, "calculated_on"

    fund = models.ForeignKey(Fund, models.PROTECT, "+", editable=False, verbose_name=_("Fund"))
    entry = models.ForeignKey(ControlEntry, models.PROTECT, "calculations", verbose_name=_("Security"))
    calculated_on = Day(_("Valuation date"))
    price = Number(
        _("Fair value"), validators=[not_negative], help_text=_("Clean; a bond's in per cent of its outstanding face.")
    )
    method = models.TextField(_("Description of the model"))
    sources = models.TextField(_("Sources of information"))
    #: Where several models were used, each one's price as a decimal string.
    estimates = models.JSONField(default=list, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("Individual calculation"), _("Individual calculations")
        constraints = four_eyes()
        ordering = ["-calculated_on", "-id"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {day(self.calculated_on)}"

    @classmethod
    def shown_to_depositary(cls, user: User) -> Q:
        return Q(state=Decision.APPROVED)

    @property
    def subject(self) -> Security:
        return self.entry.security

    @property
    def prices(self) -> list[Decimal]:
        return [Decimal(each) for each in self.estimates]

    @property
    def span(self) -> Decimal | None:
        """The range of the models' prices, in per cent of their mean."""
        prices = self.prices
        if len(prices) < 2:
            return None
        return (max(prices) - min(prices)) * HUNDRED * len(prices) / total(prices) if any(prices) else ZERO

    def clean(self) -> None:
        entry = self.entry
        if not entry.listed_on <= self.calculated_on < (entry.removed_on or dt.date.max):
            raise ValidationError({"calculated_on": _("The security is not on the list on this date.")})
        if self.span is None:
            return
        limit = control_rules(self.fund_id, self.calculated_on).models_within
        if self.span > limit:
            too_wide = Message(
                "The models span {span:n2}% of their mean. Over {limit:n}% the valuation is not reliable.",
                span=self.span,
                limit=limit,
            )
            raise ValidationError({"estimates": str(too_wide)})
        if not min(self.prices) <= self.price <= max(self.prices):
            raise ValidationError({"price": _("The fair value must lie within the models' prices.")})
