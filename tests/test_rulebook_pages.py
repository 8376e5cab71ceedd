"""The pages that map each rulebook to the code cite only what exists."""

import re

from tests.shared import ROOT

CITED = re.compile(r"`([\w.-]+/[\w./-]*)((?:::\w+)*)`")


def dangling(text):
    """Of the citations in backticks: a path from the root, perhaps with `::name`."""
    for path, names in CITED.findall(text):
        source = (ROOT / path).read_text("utf-8") if (ROOT / path).is_file() else ""
        defined = all(re.search(rf"(def|class) {name}\b", source) for name in names.split("::")[1:])
        if not ((ROOT / path).exists() and defined):
            yield path + names


def test_every_cited_path_and_test_exists():
    wrong = ["tests/gone.py", "tests/shared.py::test_gone"]
    assert list(dangling(" ".join(f"`{each}`" for each in ["tests/shared.py::shared", *wrong]))) == wrong
    pages = {page.name: page.read_text("utf-8") for page in (ROOT / "docs" / "rulebooks").glob("*.md")}
    assert {bool(CITED.search(text)) for text in pages.values()} == {True}
    assert [(name, each) for name, text in pages.items() for each in dangling(text)] == []
