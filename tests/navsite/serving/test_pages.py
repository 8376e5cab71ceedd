import datetime as dt
import json
import logging

import pytest
from django.core.management import call_command
from django.db import OperationalError, connection
from django.utils import timezone

from navsite.database import schema
from navsite.jobs.models import Job
from navsite.logs import JsonFormatter
from navsite.people.models import User
from navsite.serving import first_run
from navsite.serving.demo import claim_for_demo, is_demo
from navsite.text import Refusal
from tests.company import PASSWORD, person

pytestmark = pytest.mark.django_db


def set_up(client, **changes):
    fields = {"key": first_run.setup_key(), "name": "Админ", "username": "admin"}
    return client.post("/first-run/", fields | {"password": PASSWORD, "repeated": PASSWORD} | changes)


@pytest.mark.parametrize(
    "mistake",
    [
        {"key": ""},
        {"key": "ключ"},
        {"repeated": "other"},
        {"password": "short", "repeated": "short"},
        {"username": "a b"},
    ],
)
def test_the_first_run_refuses_a_wrong_key_or_a_mistake(client, mistake):
    page = set_up(client, **mistake)
    assert page.context["form"].errors
    assert not User.objects.exists()


def test_the_first_run_page_does_not_give_the_key_away(client):
    assert first_run.setup_key() not in client.get("/first-run/").text + set_up(client, key="guess").text


def test_the_key_works_once(client):
    set_up(client)
    set_up(client, username="second")
    with pytest.raises(Refusal, match="already"):
        first_run.create_administrator(first_run.setup_key(), "third", "Third", "", PASSWORD)
    assert list(User.objects.values_list("username", "role")) == [("admin", "administrator")]


def test_the_demo_never_joins_real_books():
    person("accountant")
    with pytest.raises(Refusal, match="real books"):
        claim_for_demo()
    assert not is_demo()


def test_the_demo_is_never_served_as_real_books():
    claim_for_demo()
    person("accountant")
    claim_for_demo()
    with pytest.raises(Refusal, match="holds the demo"):
        call_command("serve", port=0)


def test_a_site_without_its_database_is_alive_but_not_ready(client):
    def down(*statement):
        raise OperationalError

    assert client.get("/ready/").json()["status"] == "ok"
    with connection.execute_wrapper(down):
        assert client.get("/health/").status_code == 200
        assert client.get("/ready/").status_code == 503


def test_a_real_server_is_not_upgraded_unasked(client):
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM django_migrations WHERE app = 'sessions'")
    assert client.get("/ready/").json()["checks"]["migrations"] is False
    with pytest.raises(Refusal, match="navsite migrate"):
        schema.prepare(upgrade=False)


def test_a_job_that_no_worker_takes_shows_in_readiness(client):
    Job.objects.create(kind="any")
    Job.objects.update(created_at=timezone.now() - dt.timedelta(hours=1))
    reply = client.get("/ready/")
    assert (reply.status_code, reply.json()["status"], reply.json()["checks"]["jobs"]) == (200, "degraded", False)


@pytest.mark.parametrize(("proxy", "address"), [(True, "127.0.0.3"), (False, "127.0.0.1")])
def test_a_request_is_logged_with_its_user_and_true_address_but_not_its_query(
    as_role, caplog, settings, proxy, address
):
    settings.BEHIND_PROXY = proxy
    client = as_role("accountant")
    caplog.handler.setFormatter(JsonFormatter())
    with caplog.at_level(logging.INFO, "navsite.requests"):
        reply = client.get("/jobs/?q=secret", headers={"X-Forwarded-For": "127.0.0.2, 127.0.0.3"})
    entry = json.loads(caplog.text)
    assert [entry[name] for name in ("path", "status", "user", "address")] == ["/jobs/", 200, client.user.pk, address]
    assert entry["request_id"] == reply["X-Request-ID"]
    assert "secret" not in caplog.text
