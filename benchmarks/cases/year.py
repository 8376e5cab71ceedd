"""A year of a mixed fund's NAVs, calculated and stored again after a change to its first day."""

from collections.abc import Iterator

from django.utils import timezone

from benchmarks.data.funds import mixed_fund, seed_universe
from benchmarks.data.market import NEW_YEAR, seed_market
from benchmarks.data.tables import settle
from benchmarks.measuring import Figure, check, duration, scaled, timed
from benchmarks.navs import calculated
from funds.models import Account, Operation
from navsite.facts.services import save
from valuation.nav.models import Nav, NavState


def run(scale: float) -> Iterator[Figure]:
    holdings = scaled(300, scale)
    seed_market(NEW_YEAR)
    fund = mixed_fund("YEAR", seed_universe(holdings, NEW_YEAR), NEW_YEAR)
    settle()
    calculated(fund)
    account = Account.objects.get(fund=fund, code="RUB")
    save(None, Operation(fund=fund, reference="LATE", date=fund.formed_on, kind="income", account=account, amount=1000))
    settle()
    began = timezone.now()
    seconds, _ = timed(lambda: calculated(fund))
    dates = Nav.objects.filter(state=NavState.DRAFT, calculated_at__gte=began).count()
    check(dates == 247, f"{dates} dates were recalculated.")
    work = f"Recalculating a year ({dates} dates) of the {holdings}-holding fund"
    yield Figure(work, "30 s", duration(seconds), seconds <= 30)
