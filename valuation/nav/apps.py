from collections.abc import Collection
from typing import Any

from django.apps import AppConfig


class NavConfig(AppConfig):
    name = "valuation.nav"

    def ready(self) -> None:
        from funds.models.operations import portfolio_securities_changed

        portfolio_securities_changed.connect(_keep_receipts_in_step)


def _keep_receipts_in_step(securities: Collection[int], **_sent: Any) -> None:
    from valuation.nav.handing_over import keep_receipts_in_step

    keep_receipts_in_step(securities)
