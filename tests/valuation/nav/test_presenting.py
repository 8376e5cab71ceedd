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
