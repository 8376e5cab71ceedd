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
#: One row of them; more would push the list off the screen.
MOST_CHARTS = 2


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
        for date, *cells in reversed(latest):
            name = self.series_name(*cells[: len(self.series)])
            for field, figure in zip(self.charted, cells[len(self.series) :], strict=True):
                if figure is not None:
                    drawn.setdefault((name, field), []).append(Point(date, figure))
            if len(drawn) > MOST_CHARTS:
                return []
        return [line_chart(self._caption(*key), self.drawn(points)) for key, points in sorted(drawn.items())]

    def series_name(self, *cells: Any) -> str:
        return " · ".join(map(show, cells, [Column.of(self.model, name).style for name in self.series]))

    def drawn(self, points: list[Point]) -> list[Point]:
        return points

    def _caption(self, name: str, field: str) -> str:
        label = str(self.model._meta.get_field(field).verbose_name)  # type: ignore[union-attr]
        return f"{label}: {name}" if name else label

    def list_context(self, request: Request, rows: QuerySet[Any]) -> dict[str, Any]:
        return {
            "charts": [chart for chart in self.charts(rows) if chart],
            "may_load": request.user.role in self.writers,
        }
