import datetime as dt

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from funds.models import Account, Counterparty, Operation
from navsite.api import tokens
from navsite.api.models import Token
from tests import company

PARTY = {"code": "C", "name": "Ромашка", "kind": "company"}


def income(fund, **changes):
    account = Account.objects.get(fund=fund).pk
    return {"fund": fund.pk, "date": "2021-09-30", "kind": "income", "account": account, "amount": "0.10"} | changes


def test_a_record_is_created_read_changed_and_has_a_history(api):
    accountant = api("accountant")
    made = accountant.send("counterparties/", PARTY | {"revenue": "123456789012345678.90"})
    assert (made.status_code, made.json()["country"], made.json()["revenue"]) == (201, "RU", "123456789012345678.90")
    path, change = f"counterparties/{made.json()['id']}/", {"name": "Лютик", "reason": "Переименована", "version": 1}
    assert accountant.send(path, change, "patch").json()["revenue"] == "123456789012345678.90"
    stale = accountant.send(path, change, "patch")
    assert (stale.status_code, "A colleague changed" in stale.json()["error"]) == (422, True)
    latest = accountant.get(f"{path}history/").json()["results"][0]
    assert (latest["user"], latest["changes"]) == (
        accountant.user.pk,
        [{"label": "Name", "old": "Ромашка", "new": "Лютик"}],
    )


@pytest.mark.parametrize(
    ("changes", "status", "field"),
    [
        ({"amount": 0.1}, 400, "amount"),
        ({"amount": "1,5"}, 400, "amount"),
        ({"date": "30.09.2021"}, 400, "date"),
        ({"ammount": "1"}, 400, "ammount"),
        ({"amount": "0.001"}, 422, "amount"),
        ({"quantity": "1"}, 422, "quantity"),
    ],
)
def test_bad_input_names_its_field_and_saves_nothing(api, changes, status, field):
    answer = api("accountant").send("operations/", income(company.fund(), **changes))
    assert (answer.status_code, list(answer.json()["fields"])) == (status, [field])
    assert not Operation.objects.filter(kind="income").exists()


def test_a_repeated_write_with_a_key_is_done_once(api):
    accountant, data, key = api("accountant"), income(company.fund()), {"Idempotency-Key": "k"}
    assert accountant.send("operations/", data | {"amount": "-1"}, **key).status_code == 422
    first, second = (accountant.send("operations/", data, **key) for _ in range(2))
    assert (second.status_code, second.json(), second["Idempotent-Replay"]) == (201, first.json(), "true")
    assert accountant.send("operations/", data | {"amount": "1"}, **key).status_code == 409
    assert Operation.objects.filter(kind="income").count() == 1


def test_lists_are_filtered_sorted_and_paged_and_a_misspelt_filter_is_refused(api):
    for code in "ABC":
        company.counterparty(code, "bank")
    company.counterparty("D")
    auditor = api("auditor")
    first = auditor.get("counterparties/", kind="bank", sort="-code", page_size=2).json()
    second = auditor.client.get(first["next"]).json()
    assert ([row["code"] for row in first["results"] + second["results"]], first["count"], second["next"]) == (
        list("CBA"),
        3,
        None,
    )
    assert auditor.get("counterparties/", code="D").json()["count"] == 1
    assert auditor.get("counterparties/", knd="bank").status_code == 400


def test_a_nav_is_calculated_as_a_job_read_and_approved(api, django_capture_on_commit_callbacks):
    fund, accountant, chief = company.fund(), api("accountant"), api("chief_accountant")
    with django_capture_on_commit_callbacks(execute=True):
        job = accountant.send("navs/calculate/", {"fund": fund.pk, "date": "2021-09-30"}).json()
    nav = chief.get(accountant.get(job["url"]).json()["result"]).json()
    assert (nav["nav"], nav["lines"][0]["key"], "approve" in nav["actions"]) == ("1000000.00", "account:RUB", True)
    assert api("depositary").get(nav["url"]).status_code == 404
    with django_capture_on_commit_callbacks(execute=True):
        assert chief.send(f"navs/{nav['id']}/approve/", {"seen": nav["fingerprint"]}).status_code == 200
    assert api("depositary").get(nav["url"]).json()["state"] == "approved"
    assert chief.get(f"funds/{fund.pk}/positions/").json()["cash"] == {"RUB": "1000000"}


def test_files_are_imported_by_multipart(api, django_capture_on_commit_callbacks):
    accountant, file = api("accountant"), SimpleUploadedFile("counterparties.csv", b"code,name,kind\nC,Name,bank\n")
    with django_capture_on_commit_callbacks(execute=True):
        started = accountant.client.post("/api/v1/imports/upload/", {"files": [file]}).json()
    preview = accountant.get(accountant.get(started["url"]).json()["result"]).json()
    assert not Counterparty.objects.exists()
    with django_capture_on_commit_callbacks(execute=True):
        assert accountant.send(f"imports/{preview['id']}/confirm/").status_code == 200
    assert Counterparty.objects.get().kind == "bank"


def test_only_a_working_token_of_an_active_user_is_accepted(client, db):
    user = company.person("auditor")

    def status(secret):
        return client.get("/api/v1/funds/", headers={"Authorization": f"Bearer {secret}"}).status_code

    client.force_login(user)
    issued = client.post(reverse("token-issue"), {"name": "1С", "password": company.PASSWORD}).context["secret"]
    assert (status(issued), status(""), status(issued + "x")) == (200, 401, 401)
    stale = {"name": "old", "password": company.PASSWORD, "expires_on": "01.01.2020"}
    assert "уже прошёл" in client.post(reverse("token-issue"), stale).text
    old = tokens.issue(user, "old")
    Token.objects.filter(name="old").update(expires_on=dt.date(2020, 1, 1))
    assert status(old) == 401
    client.post(reverse("tokens:revoke", args=[Token.objects.get(name="1С").pk]))
    assert status(issued) == 401
    fresh = tokens.issue(user, "fresh")
    type(user).objects.update(is_active=False)
    assert status(fresh) == 401


def test_a_whole_float_is_an_id_and_a_field_that_this_record_lacks_is_refused_not_malformed(api):
    accountant = api("accountant")
    started = accountant.send("amendments/start/", {"fund": float(company.fund().pk)})
    assert started.status_code == 200
    refused = accountant.send(f"amendments/{started.json()['id']}/try/", {"misspelt": 1})
    assert (refused.status_code, list(refused.json()["fields"])) == (422, ["misspelt"])
