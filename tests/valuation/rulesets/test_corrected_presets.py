import pytest
from django.urls import reverse

from funds.models import RulesetVersion
from funds.rules import presets
from funds.rules.presets import released
from funds.rules.schema import from_json
from navsite.text import Forbidden, Refusal
from tests import company
from tests.valuation.engine.tiny import amended
from tests.valuation.rulesets.amending import EFFECTIVE, PRICES, SCALE, SIGNED, Bureau
from valuation.rulesets import procedure
from valuation.rulesets.corrected_presets import draft_correction, outdated
from valuation.rulesets.models import Amendment

TOLD = "Типовые правила исправлены"


@pytest.fixture
def bureau(db, monkeypatch):
    """Its fund has `money-market` as an earlier release had it, with another overdue scale."""
    then = amended("money-market", SCALE)
    kept = (
        released.Released("0.0.1", "money-market", from_json(then.to_json())),
        released.Released("0.0.1", "open-bond", presets.load("open-bond")),
    )
    monkeypatch.setattr(released, "released", lambda: kept)
    with monkeypatch.context() as earlier:
        earlier.setattr(presets, "load", lambda name: then)
        return Bureau()


def test_every_released_preset_opens_and_is_still_offered():
    first = [preset.name for preset in released.released() if preset.release == "0.1.0"]
    assert len(first) == 6
    assert {preset.name for preset in released.released()} <= set(presets.names())


def test_only_an_unchanged_copy_of_a_corrected_preset_is_told(bureau):
    company.fund("SAME")
    assert [(found.version.fund, found.preset.name) for found in outdated(None)] == [(bureau.fund, "money-market")]
    assert outdated(company.person("accountant", funds=[company.fund("OTHER")])) == []
    bureau.completed(changes=SCALE | PRICES)
    assert outdated(None) == []
    with pytest.raises(Refusal, match="not the fund's latest rules"):
        draft_correction(bureau.accountant, RulesetVersion.objects.filter(fund=bureau.fund).last())


def test_the_fund_is_told_and_amends_by_the_procedure(bureau, client):
    version = RulesetVersion.objects.get()
    pages = [reverse("board"), reverse("risk-desk"), bureau.fund.get_absolute_url(), version.get_absolute_url()]
    client.force_login(bureau.accountant)
    assert [page for page in pages if TOLD not in client.get(page).text] == []
    with pytest.raises(Forbidden):
        draft_correction(company.person("auditor"), version)
    assert client.post(reverse("rulesets:follow-preset", args=[version.pk])).status_code == 302
    draft = Amendment.objects.get()
    assert (draft_correction(bureau.accountant, version), draft.rules) == (draft, presets.load("money-market"))
    procedure.submit(bureau.accountant, draft, EFFECTIVE, draft.reason)
    procedure.approve(bureau.chief, draft, SIGNED)
    procedure.agree(bureau.depositary, draft, SIGNED)
    assert len(outdated(None)) == 1
    procedure.publish(bureau.accountant, draft, SIGNED)
    assert [page for page in pages if TOLD in client.get(page).text] == []
