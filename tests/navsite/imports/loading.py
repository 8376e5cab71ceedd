"""Importing small tables written in the test."""

import textwrap

import pytest

from navsite.imports.services import OUTCOMES, import_files
from navsite.tables.problems import BadInput
from navsite.tables.sheets import Document


def documents(**files):
    """`quotes="…"` is quotes.csv; `rules_yaml="…"` is rules.yaml."""
    return [
        Document(
            name.replace("_yaml", ".yaml") if name.endswith("_yaml") else f"{name}.csv",
            content if isinstance(content, bytes) else textwrap.dedent(content).lstrip().encode(),
        )
        for name, content in files.items()
    ]


def load(user=None, reason="", **files):
    return import_files(user, documents(**files), reason)


def counts(upload):
    """Rows added, changed, unchanged and skipped."""
    return tuple(map(upload.total, OUTCOMES))


def errors(user=None, **files):
    with pytest.raises(BadInput) as caught:
        load(user, **files)
    return str(caught.value).splitlines()
