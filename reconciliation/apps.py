from typing import Any

from django.apps import AppConfig


class ReconciliationConfig(AppConfig):
    name = "reconciliation"

    def ready(self) -> None:
        from valuation.nav.copies import verifying

        verifying.connect(_check_standings)


def _check_standings(fund: Any, **_sent: Any) -> list[Any]:
    from reconciliation.standing import altered_standings

    return list(altered_standings(fund))
