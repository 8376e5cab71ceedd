"""Appraisers, their sanctions and reports, and which report applies."""

import datetime as dt
from typing import Any, NamedTuple

from django import forms
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from funds.ledger.contracts import ContractKind
from funds.models import Contract, Security
from funds.models.rulesets import in_force, versions_of
from navsite.dates import add_months
from navsite.facts.records import records
from navsite.imports import archive
from navsite.people.models import User
from navsite.people.roles import DEPOSITARY, STAFF
from navsite.reasons import Reason
from navsite.screens.actions import Download
from navsite.screens.files import File
from navsite.screens.forms import RecordForm, chosen_day
from navsite.screens.registry import Menu, Request, panel, register
from navsite.screens.resources import Resource
from valuation.engine.appraisals import verdicts
from valuation.engine.book import grouped
from valuation.engine.facts import appraisals as facts
from valuation.risk.models import Appraisal, Appraiser, Sanction

READERS = STAFF | DEPOSITARY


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


def _attached(user: User, report: Appraisal) -> File:
    return archive.attachment(report.file_name, report.file_digest)


@register
class Appraisals(Resource):
    model, menu, order, readers, form = Appraisal, Menu.RISK, 60, READERS, ReportForm
    columns = ("subject", "fund", "valued_on", "received_on", "value", "appraiser", "file_name")
    fields = ("fund", "subject", "valued_on", "received_on", "value", "appraiser", "number", "document")
    shown = (*fields[:-1], "file_name")
    search = ("subject", "number")
    filters = ("fund", "valued_on")
    shown_on = ("appraiser",)
    downloads = (Download("file", _("The report's file"), READERS, _attached, lambda user, row: bool(row.file_digest)),)

    def save(self, user: User, form: RecordForm) -> Any:
        if document := form.cleaned_data.get("document"):
            kept = archive.keep_upload(document)
            form.instance.file_name, form.instance.file_digest = kept["name"][-255:], kept["digest"]
        return super().save(user, form)


class Judged(NamedTuple):
    report: Appraisal
    applies: bool
    reason: Reason
    holds_through: dt.date


def _last_day(valued_on: dt.date, months: int) -> dt.date:
    """The last NAV date from which `valued_on` is no more than `months` back."""
    day = add_months(valued_on, months) + dt.timedelta(3)
    while add_months(day, -months) > valued_on:
        day -= dt.timedelta(1)
    return day


def _judged(reports: QuerySet[Any], day: dt.date) -> list[Judged]:
    """One subject's reports, each fund's by its own rules."""
    authors = reports.values("appraiser")
    appraisers = {row.code: row for row in records(Appraiser.objects.filter(pk__in=authors), facts.Appraiser)}
    sanctions, found = records(Sanction.objects.filter(appraiser__in=authors), facts.Sanction), []
    by_fund = reports.select_related("fund", "appraiser").order_by("fund__name")
    for fund_id, rows in grouped(by_fund, lambda row: row.fund_id).items():
        rules = in_force(versions_of(fund_id), day).rules.securities.appraisals
        stored = {
            facts.Appraisal(row.subject, row.valued_on, row.received_on, row.value, row.appraiser.code): row
            for row in rows
        }
        for report, applies, reason in verdicts(rules, day, stored, appraisers, sanctions):
            found.append(Judged(stored[report], applies, reason, _last_day(report.valued_on, rules.months)))
    return found


def _reports(request: Request, subject: str, fund_id: int | None = None) -> dict[str, Any]:
    reports = Appraisal.objects.for_user(request.user).filter(subject=subject)
    form, day = chosen_day(request.GET)
    form.auto_id = "reports_%s"  # the page may have another date form
    start = urlencode({"subject": subject, "fund": fund_id or ""})
    return {
        "reports_form": form,
        "judged": _judged(reports.filter(fund=fund_id) if fund_id else reports, day),
        "add_url": request.user.role in Appraisal.writers and f"{reverse('appraisals:create')}?{start}",
    }


@panel(Appraisal, "risk/reports.html")
def beside_others(request: Request, report: Appraisal) -> dict[str, Any]:
    return _reports(request, report.subject, report.fund_id)


@panel(Contract, "risk/reports.html", order=20)
def of_contract(request: Request, contract: Contract) -> dict[str, Any] | None:
    found = _reports(request, contract.code, contract.fund_id)
    return found if found["judged"] or contract.kind in (ContractKind.PROPERTY, ContractKind.LEASE) else None


@panel(Security, "risk/reports.html", order=40)
def of_security(request: Request, security: Security) -> dict[str, Any] | None:
    found = _reports(request, security.code)
    return found if found["judged"] else None
