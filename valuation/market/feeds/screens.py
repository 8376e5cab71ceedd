"""The feeds' settings, the log of requests, and the coverage by day."""

import datetime as dt
import io
import zipfile
from functools import partial
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.ledger.securities import SecurityKind
from funds.models import Counterparty, Dividend, Security
from funds.screens.securities import Securities
from navsite.api.queries import OnDate, query
from navsite.dates import DAY, month_end
from navsite.facts.fields import DayInput
from navsite.imports import archive
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, ADMINISTRATOR, COMPANY, NOBODY, STAFF
from navsite.reasons import Missing
from navsite.screens.actions import Action, Download
from navsite.screens.files import File
from navsite.screens.forms import ActionForm, chosen_day
from navsite.screens.registry import Menu, Request, add_action, page, panel, register
from navsite.screens.resources import Resource
from navsite.text import N_, Labelled
from valuation.market.feeds import services
from valuation.market.feeds.coverage import coverage
from valuation.market.feeds.models import DataSource, Feed, Fetch, FetchState, Publisher, enabled_feeds

#: What the settings form starts with. Nothing is asked of them until an administrator saves it turned on.
_SUGGESTED = {
    Publisher.EXCHANGE: {
        "address": "https://iss.moex.com/iss",
        "indices": "IMOEX RUGBITR3Y RUCBTRAAANS RUCBTRAANS RUCBTRANS RUCBTRBBBNS",
    },
    Publisher.BANK: {"address": "https://www.cbr.ru"},
}


class BankForm(ActionForm):
    publisher = Publisher.BANK

    enabled = forms.BooleanField(label=_("Turned on"), required=False)
    address = forms.CharField(label=_("Address of the service"), max_length=200)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = (
            Feed.objects.filter(publisher=self.publisher).values(*self.fields).first() or _SUGGESTED[self.publisher]
        )


class ExchangeForm(BankForm):
    publisher = Publisher.EXCHANGE

    indices = forms.CharField(
        label=_("Indices to fetch"),
        help_text=_("The exchange's codes, with spaces between."),
        required=False,
        max_length=2000,
        widget=forms.Textarea,
    )

    def clean_indices(self) -> str:
        return " ".join(self.cleaned_data["indices"].upper().replace(",", " ").split())


def _setting(name: str, label: Any, form: type[BankForm]) -> Action:
    explanation = _("Once it is on, this server asks the address every hour for whatever is missing.")
    run = partial(services.configure, publisher=form.publisher)
    return Action(name, label, ADMINISTRATOR, run, form, explanation=explanation, done=_("Saved."), on_list=True)


@register
class Feeds(Resource):
    model, name, menu, order = Feed, "feeds", Menu.SETTINGS, 40
    readers, writers = ADMINISTRATOR, NOBODY
    empty_hint = _("Both feeds are off: nothing is asked of the exchange or the Bank of Russia.")
    actions = (
        _setting("exchange", _("Set up the exchange's feed"), ExchangeForm),
        _setting("bank", _("Set up the Bank's feed"), BankForm),
    )


class FetchForm(ActionForm):
    first = DayInput(label=_("From date"))
    last = DayInput(label=_("To date"))
    sources = forms.MultipleChoiceField(
        label=_("What to fetch"),
        choices=[(source.value, _(source.source_label)) for source in DataSource],
        widget=forms.CheckboxSelectMultiple,
    )
    again = forms.BooleanField(label=_("Also what has been fetched before"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        today, feeds = timezone.localdate(), enabled_feeds()
        sources = [source.value for source in DataSource if source.publisher in feeds]
        self.initial = {"first": today - dt.timedelta(days=7), "last": today, **self.initial, "sources": sources}


class IsinForm(ActionForm):
    isin = forms.CharField(label=_("ISIN"), max_length=20)
    issuer = forms.ModelChoiceField(
        Counterparty.objects.all(),
        label=_("Issuer"),
        required=False,
        help_text=_("If blank, it is found by its INN, or created."),
    )
    terms = forms.FileField(
        label=_("The exchange's file with its terms"),
        required=False,
        help_text=_("Only if the feed is off: a market snapshot, a search reply or the security's description."),
    )
    schedule = forms.FileField(label=_("The exchange's file with a bond's schedule"), required=False)


add_action(
    Securities,
    Action(
        "by-isin",
        _("Add by ISIN"),
        Security.writers,
        services.add_by_isin,
        IsinForm,
        explanation=_(
            "The exchange may not give a share's dividends. Check them afterwards, and enter any that are missing."
        ),
        on_list=True,
    ),
)


@panel(Security, "feeds/dividends.html", COMPANY, order=5)
def dividends_not_fetched(request: Request, security: Security) -> dict[str, Any] | None:
    if security.kind not in (SecurityKind.SHARE, SecurityKind.RECEIPT):
        return None
    last = Fetch.objects.filter(source=DataSource.DIVIDENDS, subject=security.ticker or security.code).first()
    if last is None or last.state not in (FetchState.NOT_GIVEN, FetchState.FAILED):
        return None
    return {"fetch": last, "security": security, "may_enter": request.user.role in Dividend.writers}


def _raw_replies(user: User, fetch: Fetch) -> File:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as packed:
        for number, reply in enumerate(fetch.replies, 1):
            packed.write(
                archive.stored(reply["name"], reply["digest"]), f"{number:03}_{reply['name'].replace('/', '_')}"
            )
    return File(f"{fetch.source}_{fetch.last}.zip", content.getvalue(), "application/zip")


@register
class Fetches(Resource):
    model, name, menu, order, readers = Fetch, "fetches", Menu.DATA, 42, COMPANY
    columns = ("at", "source", "subject", "last", "state", "error")
    shown = ("state", "error", "source", "subject", "first", "last", "at", "user", "upload")
    search = ("subject", "error")
    filters = ("source", "state", "last")
    empty_hint = _("The feeds are off until an administrator turns them on.")
    actions = (
        Action(
            "now",
            _("Fetch now"),
            ACCOUNTING,
            services.fetch_now,
            FetchForm,
            when=lambda user, row: bool(enabled_feeds()),
            explanation=_("The closing bid and offer exist only on their own day, from 19:05 Moscow time."),
            on_list=True,
            primary=True,
        ),
    )
    downloads = (Download("replies", _("Raw replies"), COMPANY, _raw_replies, lambda user, row: bool(row.replies)),)


@panel(Fetch, "feeds/replies.html", COMPANY)
def replies(request: Request, fetch: Fetch) -> dict[str, Any] | None:
    return {"replies": fetch.replies} if fetch.replies else None


class Presence(Labelled):
    PRESENT = "loaded", N_("Data present")
    MISSING = "blocked", N_("No data")


@page("coverage/", "coverage", STAFF, title=_("Data coverage"), menu=Menu.DATA, order=40)
def coverage_page(request: Request) -> HttpResponse:
    form, day = chosen_day(request.GET)
    today = timezone.localdate()
    first, last = day.replace(day=1), min(month_end(day), max(day, today))
    context: dict[str, Any] = {"form": form, "first": first, "last": min(last, today)}
    try:
        covered = coverage(first, last)
    except Missing as missing:
        covered, context["problem"] = {}, str(missing)
    failures = Fetch.objects.filter(last__range=(first, last), state=FetchState.FAILED).order_by("pk")
    failed = {(source, date): pk for source, date, pk in failures.values_list("source", "last", "pk")}
    states = {True: Presence.PRESENT, False: Presence.MISSING, None: None}
    sources = list(next(iter(covered.values()), ()))
    context |= {
        "sources": [(source, sum(found[source] is False for found in covered.values())) for source in sources],
        "rows": [
            (date, [(states[has], has is False and failed.get((source, date))) for source, has in found.items()])
            for date, found in reversed(covered.items())
        ],
        "earlier": first - DAY,
        "later": min(month_end(last + DAY), today) if last < today else None,
        "feeds_on": bool(enabled_feeds()),
        "may_load": request.user.role in ACCOUNTING,
    }
    return render(request, "feeds/coverage.html", context)


@query(None, "coverage", _("Data coverage"), STAFF, OnDate)
def month_coverage(user: User, date: dt.date) -> dict[str, Any]:
    return {"days": coverage(date.replace(day=1), month_end(date))}
