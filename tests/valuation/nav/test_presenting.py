import pytest

from navsite.reasons import Reason
from valuation.engine.results import Problem
from valuation.nav.presenting import title


@pytest.mark.parametrize(
    ("key", "expected"),
    [("reserve:manager", ""), ("fee:others", ""), ("units:to_pay", ""), ("contract:ДЕП-1", "ДЕП-1")],
)
def test_an_unnamed_problem_is_called_by_the_users_code_and_never_by_ours(key, expected):
    assert title(Problem(key, Reason("any"))) == expected


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("transit:12", "Cash in transit: Брокер, № 12"),
        ("trade:20210930", "Unsettled trade: Брокер, № 20210930"),
        ("portfolio:P:coupon:B:2021-09-30", "P · Coupon: Брокер, 30.09.2021"),
    ],
)
def test_a_line_that_is_named_after_a_party_or_security_also_says_what_it_is(key, expected):
    assert title(Problem(key, Reason("any"), "Брокер")) == expected
