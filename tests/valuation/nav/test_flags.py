from decimal import Decimal

import pytest
from msgspec.structs import replace

from tests.valuation.nav.closing import FRIDAY, MONDAY, THURSDAY, Office
from valuation.nav.flags import flags_of
from valuation.nav.models import NavLine

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(("income", "codes"), [(9990, []), (10000, ["review.unit_price"])])
def test_a_large_move_in_the_unit_price(income, codes):
    office = Office()
    office.book("income", FRIDAY, income)
    assert [flag.reason.code for flag in office.calculate(FRIDAY).flags] == codes


def test_a_negative_balance():
    office = Office()
    office.book("expense", THURSDAY, 1000001)
    nav = office.calculate(THURSDAY)
    assert [flag.reason.code for flag in nav.flags] == [
        "review.not_positive",
        "cash.overdrawn",
    ]
    assert nav.flag_count == 2


def test_a_stale_price_a_jump_and_a_changed_method():
    nav = Office().calculate(MONDAY)
    NavLine.objects.update(price=100, level=1)
    line = replace(nav.result.lines[0], security="A", price=Decimal(109), level=1)

    def codes(**changes):
        return [flag.reason.code for flag in flags_of(nav, replace(nav.result, lines=(replace(line, **changes),)))]

    assert codes() == []
    assert codes(price_date=FRIDAY) == ["review.stale"]
    assert codes(price=Decimal(90)) == ["review.price"]
    assert codes(method="another") == ["review.method"]
    assert codes(method="another", level=2) == ["review.level"]
