"""Marks on timetables. They are made from the closing board."""

import datetime as dt

from django import forms
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from navsite.facts.fields import DayInput
from navsite.people.models import User
from navsite.screens.actions import Action
from navsite.screens.forms import ActionForm
from navsite.screens.registry import register
from navsite.screens.resources import Resource
from valuation.nav.models import StepMark
from valuation.nav.timetable import MARKERS, mark_step, unmark_step


class MarkForm(ActionForm):
    fund = forms.ModelChoiceField(Fund.objects.all(), label=_("Fund"))
    date = DayInput(label=_("NAV date"))
    number = forms.IntegerField(label=_("Step number"))


def _mark(user: User, fund: Fund, date: dt.date, number: int) -> None:
    mark_step(user, fund, date, number)


@register
class StepMarks(Resource):
    model, name = StepMark, "timetable-marks"
    columns = ("date", "fund", "number", "done_at", "done_by")
    filters = ("date",)
    named_with = ("fund",)
    actions = (
        Action("mark", _("Mark as done"), MARKERS, _mark, MarkForm, on_list=True),
        Action("unmark", _("Remove the mark"), MARKERS, unmark_step),
    )
