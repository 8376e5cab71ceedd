"""What happens when somebody asks for a NAV."""

import datetime as dt

from funds.models import Fund
from navsite.jobs.kinds import Progress, unwatched
from navsite.people.models import User
from valuation.nav.approval import take_over
from valuation.nav.calculation import calculate
from valuation.nav.models import Nav
from valuation.nav.recalculation import notice


def calculate_and_look_back(user: User | None, fund: Fund, date: dt.date, progress: Progress = unwatched) -> Nav:
    """Calculate, and see whether anything has changed behind the NAVs already approved."""
    nav = calculate(user, fund, date, progress)
    take_over(user, fund, date)
    for part in (*fund.portfolios.all(), fund):
        notice(user, part, quick=True)
    return nav
