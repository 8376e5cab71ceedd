"""What all lists of market data share."""

from navsite.screens.registry import Menu
from navsite.screens.resources import Resource


class MarketData(Resource):
    menu = Menu.MARKET

    def __init__(self) -> None:
        super().__init__()
        self.shown = self.shown or [*self.fields, "added_by", "added_at", "upload", "reason", "superseded_at"]
