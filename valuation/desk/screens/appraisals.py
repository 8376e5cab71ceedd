"""Appraisers, their sanctions and reports, and which report applies."""

from operator import attrgetter
from typing import Any

from django import forms
from django.db.models import CharField, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone
from django.utils.choices import CallableChoiceIterator
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from funds.ledger.contracts import ContractKind
from funds.models import Contract, Operation, Security
from navsite.imports import archive
from navsite.people.models import User
from navsite.people.roles import DEPOSITARY, STAFF
from navsite.screens.actions import Download
from navsite.screens.columns import Column
from navsite.screens.files import File
from navsite.screens.forms import RecordForm, chosen_day
from navsite.screens.registry import Menu, Request, panel, register
from navsite.screens.resources import Resource
from valuation.desk.appraisals import assets, save_report
from valuation.risk.models import Appraisal, Appraiser, Sanction

READERS = STAFF | DEPOSITARY
#: The kinds of contract that a report may value.
APPRAISED = (ContractKind.PROPERTY, ContractKind.LEASE)


@register
class Appraisers(Resource):
    model, menu, order = Appraiser, Menu.REFERENCE, 60
    columns = ("name", "code", "practising_since")
    search = ("code", "name")


@register
class Sanctions(Resource):
    model, order = Sanction, 61
    columns = ("date", "appraiser", "measure")
    shown_on = named_with = ("appraiser",)
    empty_hint = _("Enter each disciplinary measure: too many of them bar the appraiser's reports.")


class ReportForm(RecordForm):
    document = forms.FileField(
        label=_("The report's file"), required=False, help_text=_("If none is chosen, the one attached before stays.")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["received_on"].initial = timezone.localdate()
        self.fields["subject"].widget = forms.Select({"data-search": ""}, CallableChoiceIterator(self._subjects))
        if not self.instance.file_digest:
            self.fields["document"].help_text = ""

    def _subjects(self) -> list[tuple[str, str]]:
        """What the user's funds have that may be appraised, by code, and whatever the form was opened for."""
        given = self["subject"].value() or ""
        dealt_in = Operation.objects.for_user(self.user).exclude(security=None).values("security")
        securities = Security.objects.filter(Q(pk__in=dealt_in) | Q(code=given)).values_list("code", "name")
        contracts = Contract.objects.for_user(self.user).filter(Q(kind__in=APPRAISED) | Q(code=given))
        return [("", ""), *({row.code: str(row) for row in contracts} | dict(securities)).items()]


def _attached(user: User, report: Appraisal) -> File:
    return archive.attachment(report.file_name, report.file_digest)


_ASSET = Column("subject", _("Security or contract"), attrgetter("asset"), sort="asset")


@register
class Appraisals(Resource):
    model, menu, order, readers, form = Appraisal, Menu.RISK, 60, READERS, ReportForm
    columns = (_ASSET, "fund", "valued_on", "received_on", "value", "appraiser", "file_name")
    fields = ("fund", "subject", "valued_on", "received_on", "value", "appraiser", "number", "document")
    shown = ("fund", _ASSET, *fields[2:-1], "file_name")
    search = ("asset", "subject", "number")
    filters = ("fund", "valued_on")
    shown_on = ("appraiser",)
    downloads = (Download("file", _("The report's file"), READERS, _attached, lambda user, row: bool(row.file_digest)),)

    def rows(self, user: User) -> QuerySet[Any]:
        name = Security.objects.filter(code=OuterRef("subject")).values("name")
        return super().rows(user).annotate(asset=Coalesce(Subquery(name), "subject", output_field=CharField()))

    def save(self, user: User, form: RecordForm) -> Any:
        if document := form.cleaned_data.get("document"):
            kept = archive.keep_upload(document)
            form.instance.file_name, form.instance.file_digest = kept["name"][-255:], kept["digest"]
        return save_report(user, form.instance, form.cleaned_data.get("reason", ""))


def _reports(request: Request, subject: str, fund_id: int | None = None) -> dict[str, Any]:
    reports = Appraisal.objects.for_user(request.user).filter(subject=subject)
    form, day = chosen_day(request.GET)
    form.auto_id = "reports_%s"  # the page may have another date form
    start = urlencode({"subject": subject, "fund": fund_id or ""})
    return {
        "reports_form": form,
        "appraised": list(assets(reports.filter(fund=fund_id) if fund_id else reports, day)),
        "add_url": request.user.role in Appraisal.writers and f"{reverse('appraisals:create')}?{start}",
    }


@panel(Appraisal, "desk/reports.html")
def beside_others(request: Request, report: Appraisal) -> dict[str, Any]:
    return _reports(request, report.subject, report.fund_id)


@panel(Contract, "desk/reports.html", order=20)
def of_contract(request: Request, contract: Contract) -> dict[str, Any] | None:
    found = _reports(request, contract.code, contract.fund_id)
    return found if found["appraised"] or contract.kind in APPRAISED else None


@panel(Security, "desk/reports.html", order=40)
def of_security(request: Request, security: Security) -> dict[str, Any] | None:
    found = _reports(request, security.code)
    return found if found["appraised"] else None
