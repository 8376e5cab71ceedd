"""One life through the import and the stored NAVs."""

import os
from io import StringIO

import pytest
from django.core.management import call_command

from funds.models import Fund
from simulation.lives.drawing import draw
from simulation.lives.life import FUND
from simulation.properties import against_model
from simulation.writing import NOT_IMPORTED, write
from valuation.engine.value import value
from valuation.nav.gather import gather, history
from valuation.nav.models import Nav

#: `NAVSITE_STORED_SEEDS=50` tries that many instead of one.
SEEDS = range(int(count)) if (count := os.environ.get("NAVSITE_STORED_SEEDS")) else [1]


@pytest.mark.django_db
@pytest.mark.parametrize("seed", SEEDS)
def test_stored_navs_match_the_model(seed, tmp_path, monkeypatch):
    life = draw(seed)
    if any(life.tables[table] for table in NOT_IMPORTED):
        pytest.skip("its judgements cannot be imported")
    write(life.tables, tmp_path)
    call_command("import_files", str(tmp_path), stdout=StringIO())
    monkeypatch.setattr(history, "FOLDED_FROM", 1)
    call_command("nav", FUND, str(max(life.navs)))

    stored = list(Nav.feeding().filter(fund__code=FUND).order_by("date"))
    assert [nav.date for nav in stored] == list(life.navs)
    for nav in stored:
        assert list(against_model(life, nav.date, nav.result)) == []

    fund = Fund.objects.get(code=FUND)
    assert value(gather(fund, stored[-1].date)) == value(gather(fund, stored[-1].date, whole=True))
