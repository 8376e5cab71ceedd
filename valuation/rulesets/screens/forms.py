"""The forms of an amendment's actions."""

import datetime as dt
from contextlib import suppress
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from funds.rules import presets, yaml_text
from funds.rules.documents import from_yaml
from funds.screens.funds import preset_choices
from navsite.dates import DAY
from navsite.facts.fields import DayInput
from navsite.people.roles import COMMITTEE
from navsite.reasons import Missing
from navsite.screens.forms import ActionForm
from navsite.tables.sheets import Document
from navsite.text import Refusal, day
from valuation.nav.models import Nav
from valuation.rulesets.timing import Timing, last_approved


def _long_text(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=4000, widget=forms.Textarea, **options)


class SeenForm(ActionForm):
    """Acts on the amendment only as it was when the form was opened."""

    preface_template = "rulesets/of_fund.html"

    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["revision"] = self.row.revision


class SourceForm(ActionForm):
    """Cleans to `rules` and their `source`, from whichever one of its fields is given."""

    preset = forms.ChoiceField(label=_("Copy of a preset"), choices=preset_choices, required=False)
    file = forms.FileField(label=_("Or a YAML or JSON file"), required=False)
    text = forms.CharField(
        label=_("Or the text of such a file"),
        widget=forms.Textarea,
        required=False,
        strip=False,
        max_length=yaml_text.MOST_CHARACTERS,
    )

    def clean(self) -> dict[str, Any]:
        data = super().clean() or {}
        preset, file, text = data.pop("preset", ""), data.pop("file", None), data.pop("text", "")
        if sum(map(bool, (preset, file, text.strip()))) > 1:
            raise ValidationError(_("Give only one source: a preset, a file or a text."))
        try:
            if file:
                text = Document(file.name, file.read(4 * yaml_text.MOST_CHARACTERS + 4)).text()
            rules = presets.load(preset) if preset else from_yaml(text) if file or text.strip() else None
        except Refusal as refusal:
            raise ValidationError(str(refusal)) from None
        return data | {"rules": rules, "source": file.name if file else rules.title if rules else ""}


class StartForm(SourceForm):
    fund = forms.ModelChoiceField(Fund.objects.all(), label=_("Fund"))
    field_order = ["fund"]


class ReplaceForm(SeenForm, SourceForm):
    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if data["rules"] is None and not self.errors:
            raise ValidationError(_("Choose a preset, or give a file or its text."))
        return data


class SubmitForm(SeenForm):
    effective_from = DayInput(label=_("In force from"))
    reason = _long_text(
        _("Why the rules are amended"), help_text=_("It goes to the depositary and the Bank of Russia.")
    )
    exception = _long_text(
        _("Why NAV cannot be determined without the amendment"),
        required=False,
        help_text=_("Only if it falls in a period in which the rules may not be amended."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        row = self.row
        for name in ("effective_from", "reason", "exception"):  # as before it was returned
            self.initial.setdefault(name, getattr(row, name))
        with suppress(Missing):
            earliest = Timing(row).earliest(timezone.localdate())
            earliest = max(earliest, (last_approved(row.fund_id) or dt.date.min) + DAY)
            hint = _("If every step is taken today, the earliest date is {date}.")
            self.fields["effective_from"].help_text = hint.format(date=day(earliest))


class StepForm(SeenForm):
    date = DayInput(label=_("Date of the document"), initial=timezone.localdate)
    note = forms.CharField(
        label=_("Details: a document's number, or where it is published"), max_length=500, required=False
    )


class ApprovalForm(StepForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.user.role in COMMITTEE:
            self.fields["date"].label = _("Date of the minutes")
            self.fields["note"] = forms.CharField(label=_("Number of the minutes"), max_length=50)


class PeriodForm(ActionForm):
    first = DayInput(label=_("First date to try"))
    last = DayInput(label=_("Last date to try"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        latest = list(Nav.feeding().filter(fund=self.row.fund_id).order_by("-date").values_list("date", flat=True)[:5])
        days = latest or [self.row.fund.kept_from]
        self.initial = {"first": days[-1], "last": days[0], **self.initial}
