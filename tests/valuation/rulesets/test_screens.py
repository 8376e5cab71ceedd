"""The editor's saving, the pages and files, the API and the command."""

import html
import io
import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.template.loader import render_to_string
from django.test import Client
from django.urls import reverse
from django.utils import translation
from pypdf import PdfReader

from funds.models import RulesetVersion
from funds.rules import drafts, presets
from funds.rules.documents import from_yaml, to_data
from funds.rules.schema import Ruleset
from funds.rules.shapes import leaves, slots
from funds.rules.summary import summary
from navsite.printing import Paragraph, Printed
from navsite.text import Refusal
from tests import company
from tests.navsite.api.conftest import Api
from tests.navsite.imports.loading import errors, load
from tests.valuation.rulesets.amending import NOVEMBER, PRICES, SEPTEMBER, SIGNED, fresh, place
from valuation.rulesets import drafting, procedure
from valuation.rulesets.models import Amendment
from valuation.rulesets.screens.tree import dom_id

pytestmark = pytest.mark.django_db

STEPS = "contracts.receivables.impairment.steps"


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def text(response):
    assert response.status_code == 200
    return html.unescape(response.content.decode())


def edit(user, row, at, **data):
    return signed_in(user).post(reverse("amendment-editor-save", args=[row.pk]), {"place": at, **data})


def kept(row):
    return [str(step.per_cent) for step in fresh(row).rules.contracts.receivables.impairment.steps]


class TestEditor:
    @pytest.mark.parametrize("preset", ["open-bond", "pension-reserves"])
    def test_every_value_of_a_preset_has_its_input(self, bureau, preset):
        row, client = drafting.start(bureau.chief, bureau.fund, presets.load(preset)), signed_in(bureau.chief)
        url = reverse("amendment-editor", args=[row.pk])
        pages = "".join(text(client.get(url, {"section": section.name})) for section in slots(Ruleset))
        inputs = set(re.findall(r'name="value" id="([^"]+)"', pages))
        paths = [path for path, _titles, _value in leaves(Ruleset, to_data(row.rules), (), ())]
        assert {dom_id(drafts.place_of(row.draft, path)) for path in paths} <= inputs

    def test_a_step_is_added_and_given_another_method(self, bureau):
        row, steps = bureau.draft({}), "securities.classes.0.steps"
        edit(bureau.chief, row, place(row, steps), do="add")
        reply = text(edit(bureau.chief, row, place(row, f"{steps}.10"), do="switch", variant="source"))
        assert "Ошибок в проекте: 1" in reply
        edit(bureau.chief, row, place(row, f"{steps}.10.source"), value=" CBONDS ", seen="null")
        edit(bureau.chief, row, place(row, f"{steps}.10"), do="up")
        assert fresh(row).rules.securities.classes[0].steps[9].source == "CBONDS"
        edit(bureau.chief, row, place(row, f"{steps}.9.source"), value="нрд", seen='"CBONDS"')
        assert fresh(row).rules.securities.classes[0].steps[9].source == "NSD"

    def test_a_wrong_value_is_kept_and_named_until_it_is_put_right(self, bureau):
        row = bureau.draft({})
        at = place(row, f"{STEPS}.1.per_cent")
        reply = text(edit(bureau.chief, row, at, value="<b>семьдесят", seen='"70"'))
        assert "«<b>семьдесят» — не число." in reply
        assert b"<b>" not in signed_in(bureau.chief).get(row.get_absolute_url()).content
        assert "ошибок нет" in text(edit(bureau.chief, row, at, value="70,25 %", seen='"<b>семьдесят"'))
        assert kept(row) == ["100", "70.25", "50"]

    def test_an_error_between_fields_appears_at_their_rule(self, bureau):
        row = bureau.draft({})
        reply = text(edit(bureau.chief, row, place(row, f"{STEPS}.1.up_to.count"), value="30", seen="180"))
        assert re.search(r'id="r-contracts-receivables-impairment-note"[^>]*>\w', reply)

    def test_an_edit_follows_its_row_when_a_colleague_removes_another(self, bureau):
        row = bureau.draft({})
        first, second = place(row, f"{STEPS}.0"), place(row, f"{STEPS}.1.per_cent")
        edit(bureau.accountant, row, first, do="remove")
        edit(bureau.chief, row, second, value="60", seen='"70"')
        assert kept(row) == ["60", "50"]
        assert edit(bureau.chief, row, f"{first}.per_cent", value="95", seen='"100"')["HX-Refresh"] == "true"
        assert kept(row) == ["60", "50"]

    def test_a_colleagues_value_is_not_overwritten_unseen(self, bureau):
        row = bureau.draft({})
        at = place(row, f"{STEPS}.1.per_cent")
        edit(bureau.accountant, row, at, value="65,5", seen='"70"')
        assert "Значение коллеги: 65,5." in text(edit(bureau.chief, row, at, value="60", seen='"70"'))
        assert kept(row)[1] == "65.5"

    @pytest.mark.parametrize("at", ["", "nav", "nav.dates.0", "title.x", "securities.venues.0.code", "nav._row", "\0"])
    def test_a_place_that_is_not_a_field_changes_nothing(self, bureau, at):
        row = bureau.draft()
        for data in ({"value": "1"}, {"do": "switch", "variant": "zero"}):
            assert edit(bureau.chief, row, at, **data)["HX-Refresh"] == "true"
        assert fresh(row).draft == row.draft

    def test_only_the_funds_own_authors_edit(self, bureau):
        row = bureau.draft()
        strangers = (company.person("auditor"), bureau.depositary, company.person("accountant", funds=[]))
        assert [edit(user, row, "title", value="x").status_code for user in strangers] == [403, 403, 404]


def test_the_depositary_sees_an_amendment_once_it_is_sent_and_finds_it_on_its_desk(bureau):
    row, client = bureau.submitted(PRICES), signed_in(bureau.depositary)
    assert client.get(row.get_absolute_url()).status_code == 404
    procedure.approve(bureau.chief, row, SIGNED)
    assert row.get_absolute_url() in text(client.get(reverse("depositary-desk")))
    page = text(client.get(row.get_absolute_url()))
    assert "Средневзвешенная цена" in page
    assert "Создан проект" not in page
    reply = client.post(reverse("amendments:return", args=[row.pk]), {"reason": "Нет обоснования"}, follow=True)
    assert row.get_absolute_url() not in text(reply)
    assert "Нет обоснования" in text(signed_in(bureau.accountant).get(row.get_absolute_url()))


@pytest.mark.parametrize("role", ["chief_accountant", "investment_committee"])
def test_those_who_approve_find_an_amendment_on_their_home_page(bureau, role):
    row = bureau.submitted()
    assert row.get_absolute_url() in text(signed_in(company.person(role)).get("/", follow=True))


def test_a_draft_nav_warns_of_an_unfinished_amendment(bureau):
    row, client = bureau.agreed(), signed_in(bureau.chief)
    assert row.get_absolute_url() in text(client.get(bureau.calculate(NOVEMBER).get_absolute_url()))
    assert row.get_absolute_url() not in text(client.get(bureau.nav(SEPTEMBER).get_absolute_url()))


def test_versions_compare_print_and_export(bureau):
    row, client = bureau.completed(), signed_in(bureau.depositary)
    compared = reverse("rulesetversion-comparison", args=[row.version_id])
    assert re.search(r"<del>.*100</del>.*\s*.*<ins>.*87,5</ins>", text(client.get(compared)))
    theirs = RulesetVersion.objects.get(fund=company.fund("G", depositary=None))
    assert "rule-changes" not in text(client.get(compared, {"other": theirs.pk}))
    assert from_yaml(client.get(reverse("rulesets:yaml", args=[row.version_id])).content.decode()) == row.rules
    for route, pk, words in (
        ("rulesets:pdf", row.version_id, "Ценные бумаги"),
        ("amendments:changes", row.pk, "метод"),
    ):
        pages = PdfReader(io.BytesIO(client.get(reverse(route, args=[pk])).content)).pages
        printed = " ".join(page.extract_text() for page in pages)
        assert words in printed
        assert "87,5" in printed


def test_a_file_starts_a_draft_and_its_errors_are_named_in_russian(bureau):
    def upload(content):
        file = SimpleUploadedFile("own.yaml", content.encode("cp1251", "replace"))
        return signed_in(bureau.accountant).post(reverse("amendments:start"), {"fund": bureau.fund.pk, "file": file})

    good = presets.text("fund-of-funds")
    assert "Ключа «level1» не существует. Возможно, имелся в виду «level_1»?" in text(
        upload(good.replace("level_1:", "level1:"))
    )
    assert upload(good).status_code == 302
    assert Amendment.objects.get().rules == presets.load("fund-of-funds")


def test_the_api_drafts_replaces_and_tries(bureau, django_capture_on_commit_callbacks):
    api = Api(bureau.invest().accountant)
    url = f"amendments/{api.send('amendments/start/', {'fund': bureau.fund.pk}).json()['id']}/"
    read = api.get(url).json()
    read["document"]["securities"]["level_1"]["russian_venue"].reverse()
    body = {"text": json.dumps(read["document"]), "revision": read["revision"]}
    assert [api.send(f"{url}replace/", body).status_code == 200 for _ in range(2)] == [True, False]
    with django_capture_on_commit_callbacks(execute=True):
        api.send(f"{url}try/", {"first": "2021-09-30", "last": "2021-09-30"})
    assert [line["change"] for line in api.get(f"{url}effect/").json()["dates"][0]["lines"]] == ["-100.00"]


def shown(name):
    call_command("ruleset", "show", name, stdout=(printed := io.StringIO()))
    return printed.getvalue()


FUNDS = "code,name,kind,ruleset,formed_on\nOWN,Свой,open,own.yaml,2021-09-30"


@pytest.mark.parametrize("preset", presets.names())
def test_what_is_shown_imports_as_the_same_document(preset):
    load(funds=FUNDS, own_yaml=shown(preset).encode())
    assert shown("OWN") == shown(preset)
    assert RulesetVersion.objects.get().document == presets.load(preset).to_json()


def test_the_funds_table_loads_again_after_its_first_rules_were_replaced(bureau):
    procedure.adopt_as_first(bureau.chief, row := bureau.draft())
    load(funds="code,name,kind,ruleset,formed_on\nF,Фонд F,closed,money-market,2021-09-30")
    assert RulesetVersion.objects.get().rules == row.rules


def test_a_misspelt_key_stops_an_import_and_an_unknown_name_is_refused():
    assert "no key “feez”" in "".join(errors(funds=FUNDS, own_yaml=shown("current").replace("\nfees:", "\nfeez:")))
    with pytest.raises(Refusal, match="neither a preset"):
        shown("OWN")


@pytest.mark.parametrize("preset", presets.names())
def test_rules_in_words_show_no_bare_code_and_their_text_stays_text(preset):
    with translation.override("ru"):
        blocks = [*summary(presets.load(preset)), Paragraph("<b>А_Б</b>")]
        page = render_to_string("screens/printed.html", {"document": Printed("Правила", blocks)})
    assert "&lt;b&gt;А_Б" in page
    assert not re.findall(r"MOEX|NSD|[A-Z]+_[A-Z]+", re.sub("<code>.*?</code>", "", page))
