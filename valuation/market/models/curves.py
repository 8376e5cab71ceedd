"""Indices and yield curves."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.models.parties import COUNTRY
from navsite.facts.base import Observed, one_current_per
from navsite.facts.fields import Currency, Day, Number, Symbol, positive
from navsite.text import day


class IndexValue(Observed):
    table, key, column_names = "indices", ("code", "date"), {"yield_rate": "yield"}

    date = Day(_("Date"))
    code = Symbol(_("Index"))
    close = Number(_("Index value"), null=True, blank=True, validators=[positive])
    yield_rate = Number(_("Yield, % a year"), null=True, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Index value"), _("Indices and reference rates")
        constraints = one_current_per("code", "date")
        indexes = [models.Index(fields=["date"], name="indices_by_day")]
        ordering = ["-date", "code"]

    def __str__(self) -> str:
        return f"{self.code}, {day(self.date)}"

    def clean(self) -> None:
        if self.close is None and self.yield_rate is None:
            raise ValidationError({"close": _("Give the value, the yield or both.")})


def _basis_points(label: str) -> Number:
    """Far wider than any curve yet published, and narrow enough that the yield stays a number."""
    return Number(label, validators=[MinValueValidator(-20_000), MaxValueValidator(20_000)])


class GCurve(Observed):
    table, key = "gcurve", ("date",)

    date = Day(_("Date"))
    b1, b2, b3 = _basis_points("B1"), _basis_points("B2"), _basis_points("B3")
    t1 = Number("T1", validators=[positive])
    g1, g2, g3 = _basis_points("G1"), _basis_points("G2"), _basis_points("G3")
    g4, g5, g6 = _basis_points("G4"), _basis_points("G5"), _basis_points("G6")
    g7, g8, g9 = _basis_points("G7"), _basis_points("G8"), _basis_points("G9")

    class Meta:
        verbose_name, verbose_name_plural = _("Zero curve parameters"), _("Zero curve")
        constraints = one_current_per("date")
        ordering = ["-date"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name_plural}, {day(self.date)}"


class CurvePoint(Observed):
    table, key = "curve_points", ("date", "currency", "country", "years")

    date = Day(_("Date"))
    currency = Currency(_("Currency"))
    country = models.CharField(_("Country"), max_length=2, validators=[COUNTRY])
    years = Number(_("Term, years"), validators=[positive])
    rate = Number(_("Rate, % a year"))

    class Meta:
        verbose_name, verbose_name_plural = _("Point of a foreign curve"), _("Foreign-currency curves")
        constraints = one_current_per("date", "currency", "country", "years")
        ordering = ["-date", "currency", "years"]

    def __str__(self) -> str:
        return f"{self.currency} {self.country}, {day(self.date)}"
