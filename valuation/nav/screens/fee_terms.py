"""A fund's fee terms in brief, each under a link to its table."""

import datetime as dt
from typing import Any

from django.db.models import Count, Max, Min
from django.urls import reverse

from funds.models import EarlierNav, FeeCap, FeeRate, FixedFee, Fund, OpeningFee, PerformanceFee
from funds.models.funds import OfFund
from navsite.screens.heading import Link
from navsite.text import Message, day, show


def terms_of(fund: Fund, date: dt.date) -> list[tuple[Link, list[Any]]]:
    """The tables for moving in show only for a fund that did."""

    def in_force(model: type[FeeRate | FixedFee | FeeCap], per: str) -> list[Any]:
        return list(model.objects.filter(fund=fund, date__lte=date).order_by(per, "-date").distinct(per))

    tables: dict[type[OfFund], list[Any]] = {
        FeeRate: [_rate(row) for row in in_force(FeeRate, "recipient") if row.rate],
        FixedFee: [
            f"{row.recipient.label}: {show(row.amount, 'money')} / {row.period.label.lower()}"
            for row in in_force(FixedFee, "recipient")
            if row.amount
        ],
        PerformanceFee: [
            f"{day(row.period_end)}: {show(row.amount, 'money')}"
            for row in PerformanceFee.objects.filter(fund=fund)[:3]
        ],
        FeeCap: [f"{row.kind.label}: {show(row.rate, 'n')}%" for row in in_force(FeeCap, "kind")],
    }
    if fund.kept_from > fund.formed_on:
        tables |= {model: _span(model, fund) for model in (EarlierNav, OpeningFee)}
    return [(_link(model, fund), lines) for model, lines in tables.items()]


def _rate(row: FeeRate) -> Any:
    if row.annual_cap is None:
        return f"{row.recipient.label}: {show(row.rate, 'n')}%"
    return Message(
        "{who:Recipient}: {rate:n}%, at most {cap:money} a year", who=row.recipient, rate=row.rate, cap=row.annual_cap
    )


def _span(model: type[OfFund], fund: Fund) -> list[Any]:
    found = model.objects.filter(fund=fund).aggregate(count=Count("pk"), first=Min("date"), last=Max("date"))
    return [Message("Entries: {count}, from {first:date} to {last:date}", **found)] if found["count"] else []


def _link(model: type[OfFund], fund: Fund) -> Link:
    route = f"{model.table.replace('_', '-')}:list"
    return Link(model._meta.verbose_name_plural or "", f"{reverse(route)}?fund={fund.pk}")
