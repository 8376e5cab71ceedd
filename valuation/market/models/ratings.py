"""Ratings, and the agencies' default rates."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.models import Counterparty, Security
from funds.rules import ratings
from navsite.facts.base import Observed, one_current_per
from navsite.facts.fields import ChoiceOf, Code, Currency, Day, Number, not_negative
from navsite.people.roles import ACCOUNTING, RISK
from navsite.text import Refusal, day


class Rating(Observed):
    table, key, writers = "ratings", ("subject", "agency", "date", "currency"), ACCOUNTING | RISK

    subject = Code(_("Counterparty or security"))
    agency = ChoiceOf(ratings.Agency, _("Agency"))
    date = Day(_("Date"))
    rating = models.CharField(_("Rating"), max_length=20)
    outlook = ChoiceOf(ratings.Outlook, _("Outlook"), blank=True)
    currency = Currency(_("Currency"), blank=True, help_text=_("Only for an issue that is rated in one currency."))

    class Meta:
        verbose_name, verbose_name_plural = _("Rating"), _("Ratings")
        constraints = one_current_per("subject", "agency", "date", "currency")
        ordering = ["-date", "subject"]

    def __str__(self) -> str:
        return f"{self.subject}, {self.get_agency_display()}, {day(self.date)}"

    @property
    def worded(self) -> str:
        return str(_("withdrawn")) if self.rating == ratings.WITHDRAWN else self.rating

    def clean(self) -> None:
        if self.subject and not any(m.objects.filter(code=self.subject).exists() for m in (Counterparty, Security)):
            raise ValidationError({"subject": _("No counterparty or security has this code.")})
        if self.currency and self.subject and not Security.objects.filter(code=self.subject).exists():
            raise ValidationError({"currency": _("Only an issue's rating has a currency.")})
        if self.rating.lower() in (ratings.WITHDRAWN, "отозван"):
            self.rating = ratings.WITHDRAWN
        elif self.rating and isinstance(self.agency, ratings.Agency):
            try:
                self.rating = ratings.respelled(self.agency, self.rating)
            except Refusal as refusal:
                raise ValidationError({"rating": str(refusal)}) from refusal


class DefaultRate(Observed):
    table, key, writers = "default_rates", ("agency", "date", "rating"), ACCOUNTING | RISK

    agency = ChoiceOf(ratings.Agency, _("Agency"))
    date = Day(_("Date"))
    rating = models.CharField(_("Rating"), max_length=20)
    pd = Number(_("Default rate, % a year"), validators=[not_negative, MaxValueValidator(100)])

    class Meta:
        verbose_name, verbose_name_plural = _("Default rate"), _("Default rates")
        constraints = one_current_per("agency", "date", "rating")
        ordering = ["-date", "agency", "pd"]

    def __str__(self) -> str:
        return f"{self.get_agency_display()} {self.rating}, {day(self.date)}"

    def clean(self) -> None:
        """One spelling for each row of a study, so that a corrected rate supersedes the wrong one."""
        if self.rating and isinstance(self.agency, ratings.Agency):
            try:
                row = ratings.study_row(self.agency, self.rating)
            except Refusal as refusal:
                raise ValidationError({"rating": str(refusal)}) from refusal
            self.rating = ratings.spelled(self.agency, row)
