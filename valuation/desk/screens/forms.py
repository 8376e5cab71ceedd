"""The small forms that the desk's actions share."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from navsite.facts.fields import DayInput
from navsite.people.roles import COMMITTEE
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Text
from valuation.risk.models.decided import Minutes


def text_field(label: Text, **more: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=10_000, widget=forms.Textarea, **more)


def day_field(label: Text) -> DayInput:
    return DayInput(label=label, initial=timezone.localdate)


class MinutesForm(ActionForm):
    """Cleans to a `note` and, for a member of the committee, its `minutes`."""

    minutes_number = forms.CharField(label=_("Number of the minutes"), max_length=50)
    minutes_date = day_field(_("Date of the minutes"))
    note = text_field(_("Note to the decision"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.user.role not in COMMITTEE:
            del self.fields["minutes_number"], self.fields["minutes_date"]

    def clean(self) -> dict[str, Any]:
        data = super().clean() or {}
        number, date = data.pop("minutes_number", ""), data.pop("minutes_date", None)
        return data | {"minutes": Minutes(number, date) if number and date else None}
