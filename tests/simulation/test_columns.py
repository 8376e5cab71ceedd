"""A fact is used or refused: no importable column is passed over in silence."""

from functools import cache

import pytest

from navsite.imports.catalogue import importers
from simulation.columns.descriptive import DESCRIPTIVE, purpose_of
from simulation.columns.search import Column, by_column, column_names, is_ignored, stories_of
from tests.simulation.drawn import drawn
from tests.simulation.specimens import specimens


@cache
def holding():
    return by_column([*specimens(), *(story for life in drawn() for story in stories_of(life))])


def test_no_importable_column_escapes():
    """A table that no NAV reads, such as a bank's statement, says so itself."""
    tried = {(column.table, column.name) for column in holding()}
    read = [
        (table, name) for table, each in importers().items() if each.model.feeds_nav for name in column_names(table)
    ]
    assert [pair for pair in read if pair not in tried and not purpose_of(Column(pair[0], "", pair[1]))] == []


def test_only_real_columns_are_listed_as_descriptive():
    for tables in DESCRIPTIVE.values():
        for table in tables.keys() - {"*"}:
            assert {entry.partition(":")[0] for entry in tables[table].split()} <= set(column_names(table))


@pytest.mark.slow
@pytest.mark.django_db
def test_a_change_to_any_other_column_has_an_effect_or_is_refused():
    """To mend it: use, refuse or warn of the column; show its effect in `specimens.py`; or list it as descriptive."""
    tried = ((column, books) for column, books in holding().items() if not purpose_of(column))
    ignored = [str(column) for column, books in tried if is_ignored(column, books)]
    assert not ignored, "\n".join(ignored)


@pytest.mark.django_db
def test_the_search_finds_a_column_that_has_no_effect():
    column = Column("appraisals", "", "number")
    assert is_ignored(column, holding()[column])
