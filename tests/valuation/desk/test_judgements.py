import datetime as dt
import io
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction
from django.urls import reverse
from pypdf import PdfReader

from funds.models import Contract, Counterparty, Security
from navsite.text import Forbidden, Refusal
from tests.company import DAY, counterparty, person
from tests.faults import assert_all_or_nothing
from tests.navsite.api.conftest import Api
from tests.valuation.desk.books import MINUTES, TEXTS, drafted, lender, line, load, pension_fund, submitted
from tests.valuation.nav.closing import Office
from valuation.desk import judgements
from valuation.desk.effect import funds_concerned
from valuation.desk.monitoring import monitor
from valuation.desk.previews import effects_for
from valuation.nav.gather import gather
from valuation.risk.models import Attachment, Judgement

pytestmark = pytest.mark.django_db


@pytest.fixture
def fund():
    return lender()


@pytest.fixture
def author():
    return person("risk_manager")


@pytest.fixture
def second():
    return person("risk_manager")


def refused_by_the_database(change):
    with pytest.raises(DatabaseError), transaction.atomic():
        change()


def test_only_an_approved_judgement_moves_the_nav_and_by_what_was_previewed(fund, author, second):
    assert line(fund).value == 970_000
    row = submitted(author)
    [effect] = effects_for(second, row).effects
    assert (effect.nav, effect.change, effect.per_cent, effect.material) == (2_000_000, 10_000, Decimal("0.5"), True)
    assert line(fund).value == 970_000
    row = judgements.approve(second, row)
    assert (line(fund).value, line(fund).judgements) == (980_000, (row.pk,))
    assert effects_for(second, Judgement.objects.get()).effects == [effect]


def test_an_author_cannot_approve_by_any_route(fund, author, client):
    row = submitted(author)
    assert [judgements.to_decide(user) for user in (author, person("accountant"), person("chief_accountant"))] == [
        [],
        [],
        [row],
    ]
    for user in (author, None, person("accountant")):
        with pytest.raises(Forbidden):
            judgements.approve(user, row)
    client.force_login(author)
    assert reverse("judgements:approve", args=[row.pk]) not in client.get(row.get_absolute_url()).text
    client.post(reverse("judgements:approve", args=[row.pk]))
    assert Api(author).send(f"judgements/{row.pk}/approve/").status_code in (403, 409)
    assert Api(author).send(f"judgements/{row.pk}/", {"state": "approved"}, "patch").status_code >= 400
    stored, other = Judgement.objects.filter(pk=row.pk), person("risk_manager")
    refused_by_the_database(lambda: stored.update(state="approved", decided_by=author))
    refused_by_the_database(lambda: stored.update(state="approved"))
    refused_by_the_database(lambda: stored.update(state="approved", decided_by=author, author=other))
    refused_by_the_database(
        lambda: Judgement.objects.create(
            kind="review", starts_on=DAY, state="approved", author=other, decided_by=author
        )
    )
    assert stored.get().state == "submitted"


def test_nobody_but_its_author_has_a_hand_in_a_draft(fund, author, second):
    row = drafted(author)
    file = SimpleUploadedFile("a.txt", b"a")
    for change in (
        judgements.submit,
        lambda *who: judgements.save_draft(*who, "mine"),
        lambda *who: judgements.attach(*who, file),
    ):
        with pytest.raises(Forbidden):
            change(second, Judgement.objects.get(pk=row.pk))


def test_a_submitted_judgement_and_its_files_never_change(fund, author):
    row = drafted(author)
    judgements.attach(author, row, SimpleUploadedFile("a.txt", b"a"))
    judgements.submit(author, row)
    with pytest.raises(Refusal, match="cannot be done now"):
        judgements.save_draft(author, row, "second thoughts")
    refused_by_the_database(lambda: Judgement.objects.update(reasoning="other"))
    refused_by_the_database(lambda: Judgement.objects.update(state="draft"))
    refused_by_the_database(Attachment.objects.all().delete)
    refused_by_the_database(Judgement.objects.all().delete)


def test_a_returned_judgement_counts_for_nothing_and_can_be_redrafted(fund, author, second):
    row = submitted(author)
    with pytest.raises(Refusal, match="why"):
        judgements.send_back(second, row, " ")
    row = judgements.send_back(second, row, "No source")
    assert line(fund).value == 970_000
    draft = judgements.redraft(author, row)
    assert (draft.state, draft.supersedes, draft.sign, draft.starts_on) == ("draft", None, "downgrade", DAY)


def test_a_successor_takes_over_from_its_own_first_day(fund, author, second):
    first = judgements.approve(second, submitted(author))
    later, rival = (judgements.redraft(author, first) for _ in range(2))
    later.kind, later.starts_on = "review", dt.date(2021, 10, 15)
    later = judgements.submit(author, judgements.save_draft(author, later, "Withdrawn"))
    line(fund)
    [effect] = effects_for(second, later).effects
    assert (effect.change, effect.backdated) == (-10_000, True)
    judgements.approve(second, later)
    assert [len(gather(fund, dt.date(2021, 10, day)).judgements) for day in (14, 15)] == [1, 0]
    with pytest.raises(Refusal, match="already superseded"):
        judgements.approve(second, judgements.submit(author, rival))


def test_a_judgement_for_all_funds_needs_an_approver_who_has_them_all(fund, author, second):
    other = lender("RE2")
    row, narrow = submitted(author), person("risk_manager", funds=[fund])
    assert [effect.fund for effect in effects_for(narrow, row).effects] == ["Фонд RE"]
    with pytest.raises(Refusal, match="not assigned to you"):
        judgements.approve(narrow, row)
    judgements.approve(narrow, submitted(author, fund=fund))
    assert (line(fund).value, line(other).value) == (980_000, 970_000)
    with pytest.raises(Forbidden):
        drafted(narrow, kind="provision", value=5, contract=Contract.objects.get(fund=other))


def test_the_kept_effect_on_another_fund_is_shown_nowhere(fund, author, client, django_capture_on_commit_callbacks):
    line(lender("SECRET"))
    row = submitted(author)
    with django_capture_on_commit_callbacks(execute=True):
        assert Api(person("risk_manager")).send(f"judgements/{row.pk}/approve/").json()["resource"] == "jobs"
    narrow = person("risk_manager", funds=[fund])
    client.force_login(narrow)
    api = Api(narrow)
    assert [each["change"] for each in api.get(f"judgements/{row.pk}/effect/").json()["results"]] == ["10000.00"]
    assert api.get("exposure/").json() == {"results": []}
    for part in ("", "history/"):
        for shown in (client.get(f"/judgements/{row.pk}/{part}"), api.get(f"judgements/{row.pk}/{part}")):
            assert (shown.status_code, "SECRET" in shown.text) == (200, False)


def test_approval_is_all_or_nothing(fund, author, second):
    monitor(fund, DAY)
    row = submitted(author, kind="review", counterparty=Counterparty.objects.get(code="D"))
    assert_all_or_nothing(lambda: judgements.approve(second, Judgement.objects.get(pk=row.pk)))


@pytest.mark.parametrize(
    ("fields", "blamed"),
    [
        ({"kind": "add_sign"}, "counterparty"),
        ({"kind": "review", "value": 5}, "value"),
        ({"kind": "review", "ends_on": dt.date(2021, 1, 1)}, "ends_on"),
        ({"kind": "provision", "value": 5}, "__all__"),
    ],
)
def test_a_judgement_that_could_not_be_applied_is_refused(author, fields, blamed):
    with pytest.raises(ValidationError) as error:
        drafted(author, **fields)
    assert blamed in getattr(error.value, "error_dict", ["__all__"])


def test_a_pension_fund_s_provision_reaches_its_portfolios_and_only_the_committee_classifies(author, second):
    portfolio, bond = pension_fund()
    load(funds=f"code,name,kind,ruleset,formed_on\nALL,Всего,pension,pension-reserves,{DAY}")
    portfolio.parent = type(portfolio).objects.get(code="ALL")
    portfolio.save()
    assert line(portfolio, "security:B").value == 900_000
    classified = submitted(author, kind="available_for_sale", security=bond)
    with pytest.raises(Forbidden):
        judgements.approve(second, classified)
    member = person("investment_committee")
    with pytest.raises(Refusal, match="minutes"):
        judgements.start_approval(member, classified)
    assert judgements.approve(member, classified, minutes=MINUTES).minutes == ("7", DAY)
    refused_by_the_database(lambda: Judgement.objects.update(minutes_number="8"))
    judgements.approve(second, submitted(author, kind="provision", security=bond, value=25, fund=portfolio.parent))
    assert line(portfolio, "security:B").value == 675_000


def test_it_prints_with_its_text_as_text_and_a_depositary_sees_only_its_own(fund, author, second, client):
    row = drafted(author, reasoning="#panic() <b>смело</b>")
    judgements.attach(author, row, SimpleUploadedFile("релиз.html", b"<script>"))
    file = reverse("judgement-files:content", args=[row.attachments.get().pk])
    client.force_login(person("depositary"))
    assert client.get(row.get_absolute_url()).status_code == client.get(file).status_code == 404
    judgements.approve(second, judgements.submit(author, row))
    assert client.get(row.get_absolute_url()).status_code == 404
    Office(fund).close(DAY)
    assert "&lt;b&gt;смело" in client.get(row.get_absolute_url()).text
    assert client.get(file).content == b"<script>"
    [page] = PdfReader(io.BytesIO(client.get(reverse("judgements:document", args=[row.pk])).content)).pages
    for text in ("#panic() <b>смело</b>", TEXTS["sources"], "Заёмщик", "релиз.html", "000,00"):
        assert text in page.extract_text()
    client.force_login(person("depositary", depositary=counterparty("OTHER")))
    assert client.get(row.get_absolute_url()).status_code == 404


def test_a_judgement_on_a_parent_or_a_guarantor_concerns_the_funds_exposed_through_them(fund, author):
    pension, bond = pension_fund()
    parent, guarantor = counterparty("PARENT"), counterparty("GUARANTOR")
    Counterparty.objects.filter(code="D").update(spv_of=parent)
    Security.objects.filter(pk=bond.pk).update(guarantor=guarantor)
    for party, concerned in ((parent, fund), (guarantor, pension)):
        assert list(funds_concerned(drafted(author, kind="add_sign", sign="downgrade", counterparty=party))) == [
            concerned
        ]


def test_a_returned_judgement_stays_on_its_author_s_desk_until_it_is_redrafted(fund, author, second):
    def awaiting(user):
        return [row["id"] for row in Api(user).get("risk-desk/").json()["awaiting"]]

    row = judgements.send_back(second, submitted(author), "No source")
    assert (awaiting(author), awaiting(second)) == ([row.pk], [])
    draft = judgements.redraft(author, row)
    assert awaiting(author) == [draft.pk]


def test_a_judgement_that_unblocks_a_nav_shows_the_nav_that_it_gives(author):
    pension_fund()
    load(
        securities="code,name,kind,issuer,currency\nS,Акция,share,I,RUB",
        operations=f"fund,id,date,kind,quantity,security\nPR,3,{DAY},opening_holding,10,S",
    )
    row = drafted(author, kind="expert_price", security=Security.objects.get(code="S"), value=7)
    [effect] = effects_for(author, row).effects
    assert (effect.nav, effect.nav_after) == (None, 100_000_000 + 900_000 + 70)
    assert "Without it this NAV is blocked" in effect.remarks[0]
