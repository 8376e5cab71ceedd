"""The small forms that the desk's actions share."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from navsite.facts.fields import DayInput
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Text


def text_field(label: Text, **more: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=10_000, widget=forms.Textarea, **more)


def day_field(label: Text) -> DayInput:
    return DayInput(label=label, initial=timezone.localdate)


class NoteForm(ActionForm):
    note = text_field(_("Note to the decision"), required=False)
