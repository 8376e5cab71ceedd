import re
from collections import defaultdict

import pytest

from tests.catalogues import entries, marked, places


@pytest.fixture(scope="module")
def catalogue():
    return [entry for _name, entry in entries()]


@pytest.fixture(scope="module")
def used():
    return marked()


def test_every_string_has_its_russian(catalogue, used):
    translated = {entry.msgid for entry in catalogue if entry.msgstr}
    assert {text: str(path) for text, path in used.items() if text not in translated} == {}


def test_every_entry_is_used(catalogue, used):
    assert [entry.msgid for entry in catalogue if entry.msgid not in used] == []


def test_a_string_has_one_translation(catalogue):
    found = defaultdict(list)
    for entry in catalogue:
        found[entry.msgid].append(entry.msgstr)
    assert {text: russian for text, russian in found.items() if len(russian) > 1} == {}


def test_a_translation_keeps_its_figures(catalogue):
    assert [entry.msgid for entry in catalogue if places(entry.msgid) != places(entry.msgstr)] == []


def test_a_sentence_is_not_left_in_english(catalogue):
    def english(text):
        return len(re.findall(r"[a-z]{3,}", re.sub(r"\{[^{}]*\}|%\(\w+\)s", "", text))) > 2

    assert [entry.msgstr for entry in catalogue if english(entry.msgstr) and not re.search("[а-я]", entry.msgstr)] == []
