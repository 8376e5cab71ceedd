import datetime as dt
import hashlib
import io
from decimal import Decimal

import pypdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction
from django.urls import reverse
from django.utils import timezone

from navsite.dates import Calendar, built_in_exceptions
from navsite.imports import archive
from navsite.text import Forbidden, Refusal
from reconciliation import signing
from reconciliation.acts import draw_up
from reconciliation.comparing import StatementRow
from reconciliation.models import Act, Comparison, Signature, Standing, Statement
from reconciliation.standing import agreements
from reconciliation.statements import hand_in
from tests import company
from tests.company import PASSWORD
from tests.faults import assert_all_or_nothing
from valuation.engine.results import Side
from valuation.nav.calculation import calculate
from valuation.nav.verify import verify


def state(day):
    return agreements([day.nav.pk])[day.nav.pk]


def says(day, value):
    hand_in(day.depositary, day.nav, [StatementRow("RUB", Side.ASSET, Decimal(value))])


def text_of(content):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages).split())


@pytest.fixture(autouse=True)
def calendar(monkeypatch):
    """Deadlines run from today, which may lie beyond the built-in years."""
    this_year = timezone.localdate().year
    calendar = Calendar({this_year: (), this_year + 1: ()} | built_in_exceptions())
    monkeypatch.setattr("reconciliation.dispute.Dispute.calendar", calendar)
    return calendar


def test_verify_names_a_status_that_its_records_do_not_give(day):
    says(day, 1000000)
    signing.sign_agreed(day.depositary, day.nav, PASSWORD)
    assert verify(None).faults == ""
    says(day, 999999)
    assert verify(None).faults == ""
    for alter in (lambda rows: rows.update(state="signed"), lambda rows: rows.delete()):
        alter(Standing.objects.all())
        assert "does not follow from its comparisons and signatures" in verify(None).faults


def test_an_ordinary_day_is_signed_only_once_the_figures_agree(day):
    with pytest.raises(Refusal, match="does not call for"):
        signing.sign_agreed(day.depositary, day.nav, PASSWORD)
    hand_in(day.depositary, day.nav, totals={"nav": Decimal(1000000)})
    assert state(day) == "with_depositary"
    signing.sign_agreed(day.depositary, day.nav, PASSWORD)
    signature = Signature.objects.get()
    assert (state(day), signature.digest) == ("signed", hashlib.sha256(signature.act.pdf).hexdigest())
    with pytest.raises(Refusal, match="already drawn up"):
        signing.sign_agreed(day.depositary, day.nav, PASSWORD)
    says(day, 999999)
    assert state(day) == "disputed"


def test_the_same_statement_twice_is_one(day):
    says(day, 5)
    says(day, 5)
    assert (Statement.objects.count(), Comparison.objects.count()) == (1, 1)


@pytest.mark.parametrize(
    ("values", "kinds"),
    [
        ([999999], {"unresolved"}),
        ([900000], {"unresolved", "deviation"}),
        ([999999, 1000000], {"removed"}),
        ([900000, 1000000], {"removed", "deviation"}),
    ],
)
def test_the_facts_decide_which_acts_can_be_drawn_up(day, values, kinds):
    for value in values:
        says(day, value)
    for kind in ("removed", "deviation", "unresolved", "protocol"):
        if kind in kinds:
            draw_up(day.accountant, day.nav, kind, "Причина")
        else:
            with pytest.raises(Refusal, match="does not call for"):
                draw_up(day.accountant, day.nav, kind, "Причина")
    assert [act.serial for act in Act.objects.order_by("pk")] == list(range(1, len(kinds) + 1))


@pytest.mark.parametrize(
    ("kind", "harmful", "days"), [("deviation", False, 3), ("removed", True, 1), ("removed", False, None)]
)
def test_the_deadline_for_notifying_the_bank(day, calendar, kind, harmful, days):
    says(day, 900000)
    says(day, 1000000)
    act = draw_up(day.depositary, day.nav, kind, "Причина", harmful=harmful)
    assert act.notify_by == (days and calendar.shift(timezone.localdate(), days))


def test_an_act_is_in_russian_with_the_differences_whatever_its_authors_language(day):
    says(day, 900000)
    text = text_of(draw_up(day.accountant, day.nav, "deviation", "Не учтено #поступление").pdf)
    for expected in ("Акт о выявленном отклонении", "−100 000,00", "11,1111", "Не учтено #поступление", "Фонд F"):
        assert expected in text


def test_a_difference_of_a_kopeck_is_not_shown_as_no_share_of_nav(day):
    says(day, "999999.99")
    assert "< 0,0001" in text_of(draw_up(day.accountant, day.nav, "unresolved", "Позиции").pdf)


def test_an_act_says_which_of_its_lines_are_liabilities(day):
    rows = [StatementRow("RUB", Side.ASSET, Decimal(1000000)), StatementRow("ШТРАФ", Side.LIABILITY, Decimal(7))]
    hand_in(day.depositary, day.nav, rows)
    assert "ШТРАФ (обязательство)" in str(draw_up(day.accountant, day.nav, "unresolved", "Позиции").document)


def test_each_party_signs_only_for_itself_and_a_signed_act_is_fixed(day):
    says(day, 999999)
    act = draw_up(day.accountant, day.nav, "unresolved", "Позиции")
    with pytest.raises(Forbidden):
        signing.sign(day.accountant, act, PASSWORD)
    signing.sign(day.chief, act, PASSWORD)
    with pytest.raises(Refusal, match="does not await"):
        signing.sign(company.person("chief_accountant"), act, PASSWORD)
    with pytest.raises(Forbidden):
        signing.sign(company.person("depositary", depositary=company.counterparty("OTHER")), act, PASSWORD)
    assert signing.sign(day.depositary, act, PASSWORD).state == "signed"
    assert state(day) == "disputed"
    with pytest.raises(Refusal, match="Only an act that awaits"):
        signing.withdraw(day.chief, act, "передумали")
    for model, change in ((Act, {"pdf": b""}), (Signature, {"signer": ""}), (Statement, {"lines": []})):
        with pytest.raises(DatabaseError), transaction.atomic():
            model.objects.update(**change)


def test_a_withdrawn_act_cannot_be_signed_and_can_be_drawn_up_anew(day):
    says(day, 999999)
    act = signing.withdraw(day.depositary, draw_up(day.accountant, day.nav, "unresolved", "Позиции"), "Опечатка")
    with pytest.raises(Refusal, match="does not await"):
        signing.sign(day.chief, act, PASSWORD)
    assert draw_up(day.accountant, day.nav, "unresolved", "Позиции").serial == 2


def test_wrong_passwords_sign_nothing_and_are_limited(day):
    says(day, 1000000)
    for _attempt in range(5):
        with pytest.raises(Refusal, match="password is wrong"):
            signing.sign_agreed(day.depositary, day.nav, "guess")
    with pytest.raises(Refusal, match="Too many"):
        signing.sign_agreed(day.depositary, day.nav, PASSWORD)
    assert not Act.objects.exists()


def test_signing_is_all_or_nothing(day):
    says(day, 999999)
    act = draw_up(day.accountant, day.nav, "unresolved", "Позиции")
    assert_all_or_nothing(lambda: signing.sign(day.depositary, act, PASSWORD))


def test_the_manager_cannot_hand_in_figures_and_the_depositary_sees_no_draft(day, client):
    with pytest.raises(Forbidden):
        hand_in(day.chief, day.nav, totals={"nav": Decimal(1)})
    draft = calculate(day.accountant, day.fund, dt.date(2021, 10, 1))
    client.force_login(day.depositary)
    for route in ("navs:detail", "reconciliations:detail", "reconciliations:upload"):
        assert client.get(reverse(route, args=[draft.pk])).status_code == 404
    assert [nav.pk for nav in client.get("/", follow=True).context["waiting"]] == [day.nav.pk]


def test_a_request_waits_on_the_other_desk_until_it_is_answered(day, client):
    client.force_login(day.depositary)
    client.post(reverse("reconciliations:request", args=[day.nav.pk]), {"text": "Выписка банка"})
    client.force_login(day.accountant)
    assert "Выписка банка" in client.get(reverse("depositary-desk")).text
    answer = {"text": "", "file": SimpleUploadedFile("выписка.html", b"<script>")}
    thread = client.post(reverse("reconciliations:comment", args=[day.nav.pk]), answer, follow=True).context["thread"]
    assert "Выписка банка" not in client.get(reverse("depositary-desk")).text
    reply = client.get(reverse("reconciliation-messages:file", args=[thread.last().pk]))
    assert (reply.content, reply["Content-Type"]) == (b"<script>", "application/octet-stream")
    assert reply["Content-Disposition"].startswith("attachment")
    archive.path_of(thread.last().file["digest"]).unlink()
    assert "нет на диске" in client.get(reverse("reconciliation-messages:file", args=[thread.last().pk])).text


def test_typed_lines_are_compared_and_start_from_the_depositarys_own_last_figures(day, client):
    client.force_login(day.depositary)
    url = reverse("reconciliations:lines", args=[day.nav.pk])
    assert "000000" not in client.get(url).context["form"]["value_0"].as_widget()
    assert "нужны код" in client.post(url, {"value_0": "1", "value_1": "7", "side_1": "liability"}).text
    client.post(url, {"value_0": "1 000 000,00", "code_1": "ШТРАФ", "side_1": "liability", "value_1": "7"})
    assert [found.key for found in day.nav.latest_comparison().outcome.differences] == ["ШТРАФ"]
    assert client.get(url).context["form"]["code_1"].value() == "ШТРАФ"


def test_a_notice_to_the_bank_leaves_the_desk_once_recorded(day, client):
    says(day, 900000)
    act = draw_up(day.depositary, day.nav, "deviation", "Причина")
    client.force_login(day.depositary)
    assert list(client.get(reverse("depositary-desk")).context["notices"]) == [act]
    page = client.post(
        reverse("acts:notice", args=[act.pk]), {"sent_on": timezone.localdate(), "reference": "12-34"}, follow=True
    )
    assert "№ 12-34" in page.text
    assert not client.get(reverse("depositary-desk")).context["notices"]
