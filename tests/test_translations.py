from collections import defaultdict

from tests import catalogues


def test_every_string_has_one_russian_translation_with_the_same_places():
    known = defaultdict(set)
    for _name, entry in catalogues.entries():
        known[entry.msgid] |= {entry.msgstr} - {""}
    assert {text: str(path) for text, path in catalogues.marked().items() if not known[text]} == {}
    assert {text: found for text, found in known.items() if len(found) > 1} == {}
    lopsided = [
        text for text, found in known.items() for one in found if catalogues.places(one) != catalogues.places(text)
    ]
    assert lopsided == []
