"""The line on every page of the demo which says that its data is invented."""

from threading import Event

from django.http import HttpRequest

#: Set by the process that serves the demo, so that no page has to ask the database.
SERVING = Event()


def context(request: HttpRequest) -> dict[str, bool]:
    return {"is_demo": SERVING.is_set()}
