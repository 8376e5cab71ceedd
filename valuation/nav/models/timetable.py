"""Steps of a fund's timetable that people have marked as done."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from navsite.facts.fields import Day
from navsite.people.access import Guarded
from navsite.text import day


class StepMark(Guarded):
    fund_path = "fund"

    fund = models.ForeignKey(Fund, models.CASCADE, "+", db_index=False, verbose_name=_("Fund"))
    date = Day(_("NAV date"))
    #: From 1, in the timetable in force on the date.
    number = models.PositiveSmallIntegerField(_("Step number"))
    done_at = models.DateTimeField(_("Step marked at"), auto_now_add=True)
    done_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, db_index=False, verbose_name=_("Step marked by")
    )

    class Meta:
        verbose_name, verbose_name_plural = _("Timetable mark"), _("Timetable marks")
        constraints = [models.UniqueConstraint(fields=["fund", "date", "number"], name="nav_step_marked_once")]
        ordering = ["-date", "fund_id", "number"]

    def __str__(self) -> str:
        return str(_("Step {number} of {fund} for {date}")).format(
            number=self.number, fund=self.fund.code, date=day(self.date)
        )
