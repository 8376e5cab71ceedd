import datetime as dt
import threading
from types import SimpleNamespace

import pytest
from django.utils import timezone

from tests.valuation.market.feeds.server import TODAY, Publishers
from valuation.market.feeds import client, services
from valuation.market.feeds.models import Publisher


@pytest.fixture
def server(monkeypatch):
    """Its `pauses` are those that the client would have slept."""
    with Publishers() as running:
        running.pauses = []
        monkeypatch.setattr(
            client, "time", SimpleNamespace(sleep=running.pauses.append, monotonic=client.time.monotonic)
        )
        threading.Thread(target=running.serve_forever, args=[0.01]).start()
        yield running
        running.stopping.set()
        running.shutdown()


@pytest.fixture
def clock(monkeypatch):
    """Set its `now`. It starts on `TODAY`, after the close."""
    clock = SimpleNamespace(now=dt.datetime.combine(TODAY, dt.time(20), timezone.get_default_timezone()))
    monkeypatch.setattr(timezone, "now", lambda: clock.now)
    return clock


@pytest.fixture
def feeds(db, server, clock):
    """Both feeds, turned on and pointed at the loopback server."""
    for publisher in Publisher:
        services.configure(None, publisher, enabled=True, address=server.address, indices="IMOEX")
    return server


@pytest.fixture
def finished(django_capture_on_commit_callbacks):
    """`finished(start)` runs the job that `start()` queues, and gives it."""

    def run(start):
        with django_capture_on_commit_callbacks(execute=True):
            job = start()
        job.refresh_from_db()
        return job

    return run
