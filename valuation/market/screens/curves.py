"""Indices and yield curves."""

from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from navsite.facts.records import records
from navsite.screens.charts import Chart, Point, line_chart
from navsite.screens.registry import Request, panel, register
from navsite.text import day
from valuation.engine.book import grouped
from valuation.engine.facts import market
from valuation.engine.market.curve import ZeroCurve
from valuation.market import models
from valuation.market.screens.base import MOST_CHARTS, MarketData

#: The terms, in years, for which the exchange and the Bank of Russia publish the curve.
TENORS = [Decimal(years) for years in ("0.25", "0.5", "0.75", 1, 2, 3, 5, 7, 10, 15, 20, 30)]


def _zero_yields(rows: QuerySet[Any]) -> tuple[list[Point], Chart | None]:
    """Of the latest of these curves."""
    found = records(rows.filter(pk__in=rows.order_by("-date").values("pk")[:1]), market.GCurve)
    if not found:
        return [], None
    curve = ZeroCurve(found[0])
    points = [Point(years, curve.at_years(years)) for years in TENORS]
    title = gettext("Zero-coupon yield on {date}, % a year, by term in years").format(date=day(curve.row.date))
    return points, line_chart(title, points)


@register
class Indices(MarketData):
    model, order = models.IndexValue, 20
    filters = ("code", "date")
    charted, series, chart_hint = ("close", "yield_rate"), ("code",), _("Choose an index to see its chart.")


@register
class GCurves(MarketData):
    model, order = models.GCurve, 22
    columns = ("date", "b1", "b2", "b3", "t1")
    filters = ("date",)

    def charts(self, rows: QuerySet[Any]) -> list[Chart | None]:
        return [_zero_yields(rows)[1]]


@panel(models.GCurve, "market/zero_curve.html")
def zero_curve(request: Request, row: models.GCurve) -> dict[str, Any]:
    points, chart = _zero_yields(models.GCurve.objects.filter(pk=row.pk))
    return {"points": points, "chart": chart}


@register
class CurvePoints(MarketData):
    model, order = models.CurvePoint, 24
    filters = ("currency", "date")
    empty_hint = _("They are needed to discount payments in a foreign currency. For the euro area, the country is EU.")

    def charts(self, rows: QuerySet[Any]) -> list[Chart | None]:
        latest = records(rows.filter(date__in=rows.order_by("-date").values("date")[:1]), market.CurvePoint)
        title = gettext("{currency} ({country}) on {date}, % a year, by term in years")
        return [
            line_chart(
                title.format(currency=currency, country=country, date=day(points[0].date)),
                [Point(point.years, point.rate) for point in points],
            )
            for (currency, country), points in grouped(latest, lambda row: (row.currency, row.country)).items()
        ][:MOST_CHARTS]
