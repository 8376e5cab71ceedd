"""Which report applies, and appraised property."""

import pytest

from tests.valuation.engine.prices.market import BOND, line, price, problem, report, result
from tests.valuation.engine.tiny import RE

PROPERTY = "code, kind, currency, start, amount, end, asset_kind\nP, property, USD, 2021-01-01, 5, {}, real_estate"


@pytest.mark.parametrize(
    ("valued_on", "since", "sanctions", "fault"),
    [
        ("2021-03-30", "2010-01-01", [], None),
        ("2021-03-29", "2010-01-01", [], "appraisal.too_old"),
        ("2021-09-01", "2018-09-01", [], None),
        ("2021-09-01", "2018-09-02", [], "appraisal.novice"),
        ("2021-09-01", "2010-01-01", ["2019-09-01", "2021-09-01"], "appraisal.sanctioned"),
        ("2021-09-01", "2010-01-01", ["2019-08-31", "2021-09-01"], None),
        ("2021-09-01", "2010-01-01", ["2021-01-01", "2021-09-02"], None),
    ],
)
def test_a_report_must_be_recent_and_by_a_qualified_appraiser(valued_on, since, sanctions, fault):
    tables = report(7, valued_on) | {"appraisers": f"code, name, practising_since\nA, Appraiser, {since}"}
    tables["sanctions"] = "\n".join(["appraiser, date", *(f"A, {day}" for day in sanctions)])
    if fault:
        assert fault in problem(RE, **tables)
    else:
        assert price(RE, **tables) == 7


def test_a_bonds_report_is_its_whole_value_less_what_has_been_repaid_since():
    assert line(RE, "09-29", x=BOND, **report(950)).value == 95_000
    events = "security, date, kind, amount\nX, 2021-09-15, redemption, 400\nX, 2023-01-01, redemption, 600"
    assert line(RE, x=BOND, bond_events=events, **report(950)).value == 57_000


def test_property_is_appraised_in_its_currency_until_title_passes():
    tables = {"operations": (), **report("1000.005", subject="P")}
    found = line(RE, key="contract:P", contracts=PROPERTY.format("2021-10-01"), **tables)
    assert (str(found.value), found.level, found.section) == ("70000.70", 3, "property")
    assert not [row for row in result(RE, contracts=PROPERTY.format("2021-09-30"), **tables).lines if row.contract]
    assert problem(RE, key="contract:P", contracts=PROPERTY.format("")) == ["appraisal.none"]
