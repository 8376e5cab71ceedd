"""Reading a ruleset, its errors, its words, and editing a draft."""

import re
from decimal import Decimal
from pathlib import Path

import pytest
from django.utils import translation

from funds.rules import drafts, presets, yaml_text
from funds.rules.checking import InvalidRuleset, faults
from funds.rules.differences import differences
from funds.rules.documents import from_yaml, to_data, to_yaml
from funds.rules.reference import reference
from funds.rules.schema import Ruleset
from funds.rules.shapes import models_under, slots, tag_of, title_of
from funds.rules.summary import summary
from navsite.text import Refusal

MM = "money-market"
SCALE = "contracts.receivables.impairment"


def test_the_reference_is_current():
    page = Path(__file__).parents[3] / "docs" / "ruleset-reference.md"
    assert page.read_text("utf-8") == reference(), "Run: python -m funds.rules.reference > docs/ruleset-reference.md"


def test_every_part_and_field_has_a_title_in_russian():
    with translation.override("ru"):
        models = models_under(Ruleset)
        titles = [*map(title_of, models), *(slot.title for model in models for slot in slots(model))]
    assert [title for title in titles if not re.search("[а-яА-Я]", title)] == []


def test_values_are_read_exactly_as_typed():
    text = (
        presets.text(MM)
        .replace('clause: "1.9"', "clause: 1.10")
        .replace("per_cent: 70", "per_cent: 70.123456789012345")
    )
    rules = from_yaml(text.replace("code: LSE", "code: NO") + "\n")
    assert (rules.nav.clause, rules.securities.venues[2].code) == ("1.10", "NO")
    assert rules.contracts.receivables.impairment.steps[1].per_cent == Decimal("70.123456789012345")
    assert from_yaml(to_yaml(rules)) == from_yaml(rules.to_json()) == rules


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("title: a\nnav: {}\ntitle: b", "Line 3: the key “title” is given twice"),
        (BOMB, "too large"),
        ("a: &a [*a]", "“a” is not defined"),
        ("[" * 50 + "]" * 50, "nested too deeply"),
        ("title: !!binary aGk=", "no YAML tags"),
        ("title: a\n  nav: b", "Line 2, column 6"),
        ("a: 1\n---\na: 2", "several YAML documents"),
        ("? [a]\n: b", "a key must be a word"),
        ("title: \0", "not YAML text"),
        ("# nothing", "holds no ruleset"),
        ("just words", "A group of keys is expected"),
    ],
    ids=lambda text: text[:12].replace("\0", ""),
)
def test_a_bad_file_is_refused_with_its_cause(text, complaint):
    with pytest.raises(Refusal, match=complaint):
        from_yaml(text)


def test_keys_may_be_merged_from_an_anchor():
    assert yaml_text.read("a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}")["b"] == {"x": "1", "y": "3"}


def draft_with(*edits, preset=MM):
    """Each edit is a path with positions, and what is typed there or a function of its spot."""
    draft = drafts.named(to_data(presets.load(preset)))
    for path, edit in edits:
        steps = tuple(int(step) if step.isdigit() else step for step in path.split("."))
        spot = drafts.locate(draft, drafts.place_of(draft, steps))
        edit(spot) if callable(edit) else spot.put(drafts.from_typed(spot.slot, [edit]))
    return drafts.bare(draft)


@pytest.mark.parametrize(
    ("path", "typed", "expected"),
    [
        (f"{SCALE}.steps.1.per_cent", "101", "Impairment → Steps → № 2 → Per cent kept (%s): It must be at most 100."),
        ("nav.unit_price_places", "2,5", "(%s): “2.5” is not a whole number."),
        ("nav.dates", "", "(%s): List at least 1."),
        ("nav.clause", "x" * 900, "(%s): It may have at most 500 characters."),
        ("securities.venues.1.code", "", "(%s): Fill this in."),
        ("securities.venues.1.code", "A B", "(%s): A code has no spaces."),
        ("securities.level_1.russian_venue.0.take", "last", "(%s): “last” is not one of: waprice, close,"),
        ("securities.active_market.thresholds.0.turnover", "1e99999", "(%s): The number has too many digits."),
        ("securities.classes.0.steps.3.limit.days", "-1", "(%s): It must be at least 0."),
    ],
    ids=lambda text: text[-12:],
)
def test_an_error_names_its_field(path, typed, expected):
    [fault] = faults(draft_with((path, typed)))
    assert expected % re.sub(r"\.(\d+)", lambda found: f"[{int(found[1]) + 1}]", path) in str(fault)


def test_numbers_and_lists_are_typed_as_in_russian():
    threshold, terms = "securities.active_market.thresholds.0.turnover", "securities.analogue_terms"
    rules = Ruleset.model_validate(draft_with((threshold, "1\u00a0500 000,50"), (terms, "0,5; 1, 2.5"))).securities
    assert rules.active_market.thresholds[0].turnover == Decimal("1500000.50")
    assert rules.analogue_terms == [Decimal("0.5"), 1, Decimal("2.5")]


def test_another_method_keeps_the_clause_and_the_limit():
    data = draft_with(("securities.classes.0.steps.3", lambda spot: spot.switch("last_price")))
    step = Ruleset.model_validate(data).securities.classes[0].steps[3]
    assert (step.method, step.limit.days, step.clause) == ("last_price", 10, "II.1.1 (c), Прил. 2.1")


def test_switching_a_method_and_back_loses_nothing():
    there, back = (lambda spot: spot.switch("provisions")), (lambda spot: spot.switch("scale"))
    assert draft_with((SCALE, there), (SCALE, back)) == to_data(presets.load(MM))


def test_any_new_part_starts_with_its_own_keys_and_asks_only_for_what_has_no_default():
    for model in models_under(Ruleset):
        blank = drafts.bare(drafts.blank(model))
        assert blank.keys() == model.model_fields.keys()
        if not any(slot.field.is_required() for slot in slots(model)):
            assert model.model_validate(blank) == model.model_validate(dict(filter(None, [tag_of(model)])))


def changes(*edits):
    found = differences(presets.load(MM), Ruleset.model_validate(draft_with(*edits)))
    return [(each.place, each.kind.value, each.before, each.after) for each in found]


def test_differences_say_what_moved_went_came_and_changed():
    close, average = (
        "Closing price. Check: the day has volume [II.1.1 (a)]",
        "Weighted average price. Check: no check [II.1.1 (b)]",
    )
    [(place, *found)] = changes(("securities.level_1.russian_venue.0", lambda spot: spot.move(1)))
    assert found == ["reordered", f"1. {close}\n2. {average}", f"1. {average}\n2. {close}"]
    assert place.startswith("Level-1 prices")
    assert changes(("securities.venues.1", lambda spot: spot.remove())) == [
        ("Venues that count → № 2", "removed", "Code: NYSE; its share index: SPX", "")
    ]
    assert changes(("contracts.income.coupon.russian.kind", "calendar")) == [
        (
            "Income due on securities → Coupons → Stands at face, Russian issuer",
            "changed",
            "7 working days",
            "7 calendar days",
        )
    ]
    [(_, kind, before, _)] = changes(("credit.special_control", lambda spot: spot.add()))
    assert (kind, before) == ("added", "Not applied")
    assert changes((f"{SCALE}.steps.1.per_cent", "70,00")) == []


@pytest.mark.parametrize("name", presets.names())
def test_every_preset_reads_in_russian_alone_and_beside_another(name):
    rules = presets.load(name)
    with translation.override("ru"):
        found = differences(presets.load("current"), rules)
        text = repr([[getattr(block, key) for key in block.__struct_fields__[:2]] for block in summary(rules)])
    assert bool(found) == (name != "current")
    text += " ".join(f"{each.place} {each.before} {each.after}" for each in found)
    assert re.findall(r"\b(?!ru)[a-z_]{4,}\b", text.replace("\\n", " ").replace("\\xa0", " ")) == []


def test_the_current_preset_has_nothing_discontinued_and_says_what_it_is():
    rules, text = presets.load("current"), presets.text("current")
    assert not re.search("LIBOR|BGN|BVAL|RUCBI|RUGBICP|MOODYS|FITCH", text)
    assert all(word in text for word in ("SOFR", "ESTR", "RUCBTRAAANS", "не утверждённый"))
    assert set(rules.credit.model.rated.agencies) == {"ACRA", "EXPERT_RA", "NKR", "NRA"}


def test_the_count_of_errors_is_in_russian():
    with translation.override("ru"), pytest.raises(InvalidRuleset, match="Ошибок в правилах: 1"):
        from_yaml("")
