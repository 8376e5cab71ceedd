"""A security's price in the funds' NAVs, with the method used each day."""

import datetime as dt
from typing import Any

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from funds.models import Security
from navsite.screens.charts import Point, line_chart
from navsite.screens.forms import as_id, chosen_day
from navsite.screens.registry import Request, panel
from valuation.nav.models import NavLine, NavState
from valuation.nav.presenting import method_name

YEAR = dt.timedelta(366)


@panel(Security, "nav/security_prices.html", order=20)
def prices_in_navs(request: Request, security: Security) -> dict[str, Any] | None:
    lines = NavLine.objects.for_user(request.user).filter(security=security.code, key=f"security:{security.code}")
    lines = lines.exclude(nav__state=NavState.SUPERSEDED)
    names = ("nav", "nav__date", "nav__fund", "nav__fund__name", "key", "quantity", "price", "level", "method", "value")
    form, day = chosen_day(request.GET)
    form.auto_id = "valued_%s"  # a bond's schedule has a date field too
    by_then = lines.filter(nav__date__lte=day).order_by("nav__fund", "-nav__date")
    if not (latest := list(by_then.distinct("nav__fund").values(*names))):
        return {"form": form} if "date" in request.GET and lines.exists() else None
    latest.sort(key=lambda row: (-row["nav__date"].toordinal(), row["nav__fund__name"]))
    shown = next((row for row in latest if row["nav__fund"] == as_id(request.GET.get("fund"))), latest[0])
    year = lines.filter(
        nav__fund=shown["nav__fund"], nav__date__range=(shown["nav__date"] - YEAR, day), price__isnull=False
    )
    points = [
        Point(date, price, method_name(method))
        for date, price, method in year.order_by("nav__date").values_list("nav__date", "price", "method")
    ]
    for row in latest:
        row["method"] = method_name(row["method"])
        row["url"] = f"{reverse('nav-line', args=[row['nav']])}?{urlencode({'key': row['key']})}"
    title = _("Price in the NAVs of {fund}").format(fund=shown["nav__fund__name"])
    chart = line_chart(title, points) if len(points) > 1 else None
    return {"form": form, "chart": chart, "holders": latest, "shown": shown}
