"""A form that is sent twice is done once."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from django.test import Client

from navsite.api.models import Token
from navsite.screens.sent_once import once
from tests import company
from tests.access.forms import as_sent
from tests.access.routes import all_routes
from valuation.desk import judgements
from valuation.risk.models import Judgement
from valuation.rulesets.models import Amendment

pytestmark = pytest.mark.django_db

NEW = "/judgements/new/"


def judgement_form(client):
    words = dict.fromkeys(["grounds", "reasoning", "sources"], "Текст")
    subject = {"kind": "provision", "counterparty": company.counterparty("CO").pk, "value": "10"}
    return as_sent(client.get(NEW).text) | words | subject


def test_every_page_behind_the_sign_in_is_guarded():
    pages = [route for route in all_routes() if route.roles is not None and not route.endpoint]
    assert len(pages) > 100
    assert [route.name for route in pages if route.view.func is not once] == []


def test_a_repeat_leads_to_the_same_record_and_a_new_page_makes_another(as_role):
    client = as_role("risk_manager")
    form = judgement_form(client)
    assert client.post(NEW, form | {"value": ""}).status_code == 200
    first, second = client.post(NEW, form), client.post(NEW, form)
    assert first.url == second.url == Judgement.objects.get().get_absolute_url()
    assert "Форма отправлена повторно" in client.get(second.url).text
    assert client.post(NEW, judgement_form(client)).url != first.url


def test_an_amendment_is_started_and_a_token_issued_once(as_role):
    client, fund = as_role("accountant"), company.fund()
    form = as_sent(client.get("/amendments/start/").text) | {"fund": fund.pk}
    assert client.post("/amendments/start/", form).url == client.post("/amendments/start/", form).url
    form = as_sent(client.get("/tokens/issue/").text) | {"name": "x", "password": company.PASSWORD}
    assert [client.post("/tokens/issue/", form).status_code for _ in range(2)] == [200, 409]
    assert (Amendment.objects.count(), Token.objects.count()) == (1, 1)


def test_a_form_whose_end_is_unknown_is_not_done_again(as_role, monkeypatch):
    client, save = as_role("risk_manager"), judgements.save_draft
    form = judgement_form(client)
    monkeypatch.setattr(judgements, "save_draft", lambda *given: save(*given) and 1 / 0)
    with pytest.raises(ZeroDivisionError):
        client.post(NEW, form)
    assert "Эта форма уже отправлена" in client.post(NEW, form).text
    assert Judgement.objects.count() == 1


@pytest.mark.django_db(transaction=True)
def test_posts_at_the_same_moment_make_one_record(as_role):
    client, together = as_role("risk_manager"), Barrier(4)
    form = judgement_form(client)

    def send(_number):
        own = Client()
        own.cookies.update(client.cookies)
        together.wait()
        try:
            return own.post(NEW, form).url
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(send, range(4))) == {Judgement.objects.get().get_absolute_url()}
