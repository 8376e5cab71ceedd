"""Seeded: whatever the bytes, reading ends in rows or a refusal; and what was written is what is read."""

import datetime as dt
import io
import random
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from navsite.tables.problems import BadInput
from tests.navsite.tables.sample import DEALS, column, rows
from tests.navsite.tables.saving import WORKBOOKS, Percent, as_csv, mutated

seeded = settings(derandomize=True, max_examples=100, deadline=None, database=None)
SAMPLE = [["Код", "date", "amount", "rate"], ["Банк", dt.date(2026, 3, 31), 1234.5, Percent(0.07)]]


def mutated_inside(content, chance):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as before, zipfile.ZipFile(result, "w") as after:
        victim = chance.choice([name for name in before.namelist() if "sheet" in name or "content" in name])
        for name in before.namelist():
            after.writestr(name, mutated(before.read(name), chance) if name == victim else before.read(name))
    return result.getvalue()


@pytest.mark.parametrize("form", ["csv", *WORKBOOKS])
def test_a_damaged_file_gives_rows_or_a_refusal(form):
    content = WORKBOOKS[form]({"a": SAMPLE}) if form in WORKBOOKS else as_csv([row[:3] for row in SAMPLE])
    chance, refused = random.Random(7), 0
    for turn in range(200):
        try:
            rows((mutated_inside if turn % 2 and form in ("xlsx", "ods") else mutated)(content, chance))
        except BadInput as refusal:
            refused += str(refusal).startswith("deals.csv")
    assert refused > 10


@seeded
@given(st.lists(st.text("0123456789 .,-+eE%/:()²٣\u00a0\n\x00ая#", max_size=12), min_size=9, max_size=9))
def test_any_cells_give_a_row_or_a_refusal(cells):
    with suppress(BadInput):
        assert len(rows(as_csv([list(DEALS.by_name), cells], ";"))) <= 1


@seeded
@given(
    st.lists(st.decimals(-(10**9), 10**9, places=3).map(lambda value: value.normalize()), min_size=1, max_size=4),
    st.sampled_from([("", ".", ","), ("", ",", ";"), (" ", ",", ";"), ("\u00a0", ",", "\t"), (" ", ".", ";")]),
)
def test_numbers_come_back_as_written_or_are_refused_as_ambiguous(values, style):
    group, mark, separator = style
    cells = [format(value, ",f").translate({ord(","): group, ord("."): mark}) for value in values]
    try:
        found = column(as_csv([("code", "amount"), *(("A", cell) for cell in cells)], separator), "amount")
    except BadInput as refusal:
        found = values if "can be read as" in str(refusal) else None
    assert found == values
