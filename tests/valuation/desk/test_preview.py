import pytest
from django.urls import reverse

from navsite.jobs.models import Job
from tests.company import person
from tests.valuation.desk.books import drafted, lender, submitted
from valuation.desk import effect, judgements, previews

pytestmark = pytest.mark.django_db


def test_no_request_values_many_funds(as_role, monkeypatch, django_capture_on_commit_callbacks):
    monkeypatch.setattr(previews, "TRIED_AT_ONCE", 0)
    lender()
    client, valued, value = as_role("risk_manager"), [], effect.value
    monkeypatch.setattr(effect, "value", lambda inputs: valued.append(inputs) or value(inputs))
    row = drafted(client.user)

    def shown():
        seen = client.get(row.get_absolute_url()).context["seen"]
        return seen.effects and [each.change for each in seen.effects]

    assert (shown(), valued) == (None, [])
    with django_capture_on_commit_callbacks(execute=True):
        client.post(reverse("judgements:preview", args=[row.pk]))
    assert shown() == [10_000]
    row.reasoning = "Иначе"
    judgements.save_draft(client.user, row, "Second thoughts")
    assert shown() is None
    with django_capture_on_commit_callbacks(execute=True):
        judgements.submit(client.user, row)

    valued.clear()
    approve = reverse("judgements:approve", args=[row.pk])
    assert "+10\u00a0000,00" in as_role("chief_accountant").get(approve).text
    with django_capture_on_commit_callbacks(execute=True):
        client.post(approve)
        assert valued == []
    row.refresh_from_db()
    assert (row.state, shown()) == ("approved", [10_000])


def test_an_approval_that_was_overtaken_while_it_waited_fails(django_capture_on_commit_callbacks):
    lender()
    row = submitted(person("risk_manager"))
    with django_capture_on_commit_callbacks(execute=True):
        judgements.start_approval(person("chief_accountant"), row)
        judgements.send_back(person("risk_manager"), row, "No source")
    row.refresh_from_db()
    assert (row.state, Job.objects.get().state) == ("returned", "failed")
