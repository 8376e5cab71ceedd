from typing import Any

from django.apps import AppConfig


class DeskConfig(AppConfig):
    name = "valuation.desk"

    def ready(self) -> None:
        from valuation.nav.storing import write_downs_stored

        write_downs_stored.connect(_keep_tasks)


def _keep_tasks(nav: Any, **_sent: Any) -> None:
    from valuation.desk.write_downs import keep_tasks

    keep_tasks(nav)
