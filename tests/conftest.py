import logging
import os
import shutil

import pytest
from django.utils import translation

from navsite.cli import collect_garbage_seldom
from tests.shared import unavailable

pytest.register_assert_rewrite("tests.company", "tests.browser", "tests.faults", "tests.valuation.engine.tiny")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """Files with slow tests go first, so that parallel processes end together."""
    result = yield
    if "PYTEST_XDIST_WORKER" in os.environ:
        slow = {item.path for item in items if {"browser", "processes", "slow"} & item.keywords.keys()}
        items.sort(key=lambda item: item.path not in slow)
    collect_garbage_seldom()
    return result


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix, django_db_blocker):
    """Without DATABASE_URL, a throwaway embedded server, started only if some test needs a database."""
    from django.conf import settings

    if settings.SERVER_HOME is None:
        yield
        return
    from navsite.database.server import running
    from tests.databases import use_template

    with running(settings.SERVER_HOME, throwaway=True):
        if "PYTEST_XDIST_WORKER" in os.environ:
            with django_db_blocker.unblock():
                use_template()
        yield


@pytest.fixture(scope="session", autouse=True)
def _tests_may_empty_their_database():
    """Django truncates every table after a transactional test, which the books' guards refuse."""
    from django.db.backends.postgresql.operations import DatabaseOperations

    flush, unguarded = DatabaseOperations.execute_sql_flush, "SET LOCAL session_replication_role = replica"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DatabaseOperations, "execute_sql_flush", lambda self, sql: flush(self, [unguarded, *sql]))
        yield


@pytest.fixture(scope="session", autouse=True)
def _lasting_lockout_defaults():
    """django-axes sets them as it is imported, and they would end with the first test that overrides a setting."""
    import axes.conf  # noqa: F401


@pytest.fixture(autouse=True)
def _english():
    """Messages are asserted in English; pages still come in Russian, as they do for users."""
    with translation.override("en"):
        yield


@pytest.fixture(autouse=True)
def _jobs_run_at_once(monkeypatch):
    """A job runs where it is started, once its transaction commits."""
    from navsite.celery import app

    monkeypatch.setitem(app.conf, "task_always_eager", True)


@pytest.fixture(autouse=True)
def contained_faults():
    """The errors that a blocked line or a job over funds has contained. A test fails unless it takes them out."""
    found = []
    handler = logging.Handler(logging.ERROR)
    handler.emit = lambda record: found.append(record.exc_info[1])
    loggers = [logging.getLogger(name) for name in ("valuation.engine.faults", "navsite.jobs.each_fund")]
    for logger in loggers:
        logger.addHandler(handler)
    yield found
    for logger in loggers:
        logger.removeHandler(handler)
    if found:
        raise found[0]


@pytest.fixture
def as_role(db, client):
    """`as_role("accountant")` is a client signed in as a new user of that role, who is its `user`."""
    from tests.company import person

    def sign_in(role, **fields):
        client.user = person(role, **fields)
        client.force_login(client.user)
        return client

    return sign_in


@pytest.fixture(scope="session")
def chromium():
    from playwright.sync_api import sync_playwright

    installed = map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser"))  # the lightest first
    path = os.environ.get("NAVSITE_CHROMIUM") or next(filter(None, installed), None)
    if not path:
        unavailable("Chromium is not installed; put it on PATH or in NAVSITE_CHROMIUM")
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"  # Playwright keeps an event loop in this thread
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])
        yield browser
        browser.close()


@pytest.fixture
def browse(chromium, live_server):
    """`browse(user)` is a Chromium page signed in as that user. A console error fails the test."""
    from tests.browser import Visits

    visits = Visits(chromium, live_server.url)
    yield visits.sign_in
    visits.finish()
