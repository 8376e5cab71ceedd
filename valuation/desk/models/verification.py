"""A sample of one NAV's securities, each priced again independently."""

from decimal import Decimal

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.models import Fund, Security
from navsite.facts.fields import ChoiceOf, Day, Money, Number
from navsite.money import HUNDRED, round_to
from navsite.people.access import Guarded
from navsite.text import N_, Labelled, day


class Verified(Labelled):
    OPEN = "open", N_("Verification under way")
    DONE = "done", N_("Verification completed")


class PriceVerification(Guarded):
    fund_path = "fund"

    fund = models.ForeignKey(Fund, models.PROTECT, "+", verbose_name=_("Fund"))
    date = Day(_("NAV date"))
    state = ChoiceOf(Verified, _("Status"), default=Verified.OPEN)
    drawn_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("Sample drawn by"))
    completed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("Completed by")
    )
    conclusion = models.TextField(_("Conclusion"), blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Verification of valuations"), _("Verifications of valuations")
        constraints = [models.UniqueConstraint(fields=["fund", "date"], name="desk_verified_once")]
        ordering = ["-date"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {day(self.date)}"


class VerifiedPrice(Guarded):
    fund_path = "verification__fund"

    verification = models.ForeignKey(
        PriceVerification, models.CASCADE, "prices", verbose_name=_("Verification of valuations")
    )
    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    level = models.PositiveSmallIntegerField(_("Level"), null=True)
    price = Number(_("Price in the NAV"))
    value = Money(_("Value, RUB"))
    checked_price = Number(_("Independent price"), null=True)
    source = models.TextField(_("Source of the information"), blank=True)
    checked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("Checked by")
    )

    class Meta:
        verbose_name, verbose_name_plural = _("Sampled price"), _("Sampled prices")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.security)

    @property
    def deviation(self) -> Decimal | None:
        """Of the NAV's price from the independent one, in per cent."""
        return round_to((self.price / self.checked_price - 1) * HUNDRED, 4) if self.checked_price else None
