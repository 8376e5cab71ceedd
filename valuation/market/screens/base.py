"""What all lists of market data share."""

from typing import Any

from django.db.models import QuerySet

from navsite.screens.charts import Chart, Point, line_chart
from navsite.screens.columns import Column
from navsite.screens.registry import Menu, Request, Text
from navsite.screens.resources import Resource
from navsite.text import show

#: The most rows, latest first, that a chart is drawn from.
CHARTED_ROWS = 1500
MOST_CHARTS = 4


class MarketData(Resource):
    menu: Menu | None = Menu.MARKET
    list_template = "market/list.html"

    #: The figures to draw by date above the list, and the fields that tell one series from another.
    charted: tuple[str, ...] = ()
    series: tuple[str, ...] = ()
    #: Shown in place of the charts while the list holds too many series.
    chart_hint: Text = ""

    def __init__(self) -> None:
        super().__init__()
        self.shown = self.shown or [*self.fields, "added_by", "added_at", "upload", "reason", "superseded_at"]

    def charts(self, rows: QuerySet[Any]) -> list[Chart | None]:
        if not self.charted:
            return []
        drawn: dict[tuple[str, str], list[Point]] = {}
        latest = rows.order_by("-date").values_list("date", *self.series, *self.charted)[:CHARTED_ROWS]
        styles = [Column.of(self.model, name).style for name in self.series]
        for date, *cells in reversed(latest):
            name = " · ".join(map(show, cells, styles))
            for field, figure in zip(self.charted, cells[len(self.series) :], strict=True):
                if figure is not None:
                    drawn.setdefault((name, field), []).append(Point(date, figure))
        if len(drawn) > MOST_CHARTS:
            return []
        return [line_chart(self._caption(*key), points) for key, points in sorted(drawn.items())]

    def _caption(self, name: str, field: str) -> str:
        label = str(self.model._meta.get_field(field).verbose_name)  # type: ignore[union-attr]
        return f"{name}: {label}" if name else label

    def list_context(self, request: Request, rows: QuerySet[Any]) -> dict[str, Any]:
        return {"charts": [chart for chart in self.charts(rows) if chart]}
