"""The forms for messages, acts and signatures."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from navsite.facts.fields import DayInput
from navsite.people.screens.fields import own_password_field
from navsite.screens.forms import ActionForm
from navsite.text import day, show
from reconciliation.dispute import Dispute
from reconciliation.models import Explanation, Reconciliation
from reconciliation.models.acts import DocumentKind
from reconciliation.standing import ready_to_sign

#: Each signature makes a PDF, and all of them one request.
MOST_SIGNED_AT_ONCE = 100


def _text(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=10_000, widget=forms.Textarea, **options)


class CommentForm(ActionForm):
    text = _text(_("Text"), required=False)
    file = forms.FileField(label=_("Attachment"), required=False)


class RequestForm(ActionForm):
    text = _text(_("Which documents are needed"))


class SignatureFileForm(ActionForm):
    file = forms.FileField(label=_("Detached signature file"))


class SigningForm(ActionForm):
    password = own_password_field()


class SigningNavForm(SigningForm):
    preface_template = "reconciliation/signing_form.html"


class _Navs(forms.ModelMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, nav: Reconciliation) -> str:
        return f"{day(nav.date)} · {nav.fund} · {show(nav.nav, 'money')}"


class SigningAllForm(SigningForm):
    navs = _Navs(Reconciliation.objects.none(), label=_("NAVs whose figures agree"))
    field_order = ("navs", "password")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        ready = ready_to_sign(Reconciliation.current(self.user))
        self.initial["navs"] = list(ready.values_list("pk", flat=True)[:MOST_SIGNED_AT_ONCE])
        self.fields["navs"].queryset = ready.filter(pk__in=self.initial["navs"])  # type: ignore[attr-defined]


class ActForm(ActionForm):
    kind = forms.ChoiceField(
        label=_("Kind"), choices=[(kind.value, _(kind.source_label)) for kind in DocumentKind], widget=forms.RadioSelect
    )
    causes = _text(_("Causes, or the parties' positions"))
    measures = _text(_("Measures taken"), required=False)
    harmful = forms.BooleanField(label=_("Holders were harmed, or the error has happened before"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        dispute = Dispute(self.row)
        kinds = [kind for kind in dispute.possible_acts() if kind is not DocumentKind.AGREEMENT]
        self.fields["kind"].choices = [(kind.value, kind.title_in(dispute.rules)) for kind in kinds]  # type: ignore[attr-defined]
        self.fields["kind"].initial = kinds[0].value if len(kinds) == 1 else None
        if not any(rule.notice_only_if_harm and rule.kind.value in kinds for rule in dispute.rules.acts):
            del self.fields["harmful"]


class ExplanationForm(ActionForm):
    events = _text(_("Events that had a material effect on the NAV"), required=False)
    other = _text(_("Other information"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        latest = Explanation.latest_of(self.row)
        self.initial = {"events": latest.events, "other": latest.other}


class NoticeForm(ActionForm):
    sent_on = DayInput(label=_("Sent on"), initial=timezone.localdate)
    reference = forms.CharField(label=_("Outgoing number"), max_length=200)
