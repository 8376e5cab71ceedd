"""Every fund's NAV of the day, asked for at once and calculated by workers through Redis."""

import datetime as dt
import shutil
from collections.abc import Iterator
from contextlib import ExitStack

from django.conf import settings
from redis import Redis

from benchmarks.data.funds import seed_company
from benchmarks.data.market import TODAY, person
from benchmarks.data.tables import settle
from benchmarks.installation import NAVSITE, free_port, listening, running, wait_until
from benchmarks.measuring import Figure, check, duration, scaled, timed
from benchmarks.navs import forget
from funds.models import Fund
from navsite.jobs.models import Job, JobState
from navsite.people.models import User
from navsite.people.roles import Role
from valuation.nav.jobs import start_all_calculations
from valuation.nav.models import Nav, NavState


def _close(user: User, funds: list[Fund], workers: int) -> float:
    """From the request to the last stored NAV, on workers that are already waiting."""

    def work() -> None:
        start_all_calculations(user, TODAY)
        unfinished = Job.objects.filter(state__in=[JobState.WAITING, JobState.RUNNING])
        wait_until(lambda: not unfinished.exists(), "the calculations")

    forget(*funds)
    settle()
    with ExitStack() as stack, Redis.from_url(settings.REDIS_URL) as redis:
        for _ in range(workers):
            stack.enter_context(running(*NAVSITE, "worker", REDIS_URL=settings.REDIS_URL))
        wait_until(lambda: str(redis.client_list()).count("'brpop'") >= workers, "the workers", 120)
        seconds, _nothing = timed(work)
    complete = Nav.objects.filter(date=TODAY, state=NavState.DRAFT).count()
    check(complete == len(funds), f"{complete} of {len(funds)} NAVs are complete.")
    return seconds


def run(scale: float) -> Iterator[Figure]:
    check(shutil.which("redis-server"), "This case needs redis-server on the PATH.")
    funds = seed_company(scaled(200, scale), 300, dt.date(2025, 7, 1), first_nav=TODAY)
    user, port = person(Role.ACCOUNTANT), free_port()
    settings.REDIS_URL = f"redis://127.0.0.1:{port}/0"
    with running("redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""):
        wait_until(lambda: listening(port), "Redis", 30)
        folding, one, two = (_close(user, funds, workers) for workers in (2, 1, 2))
    yield Figure(
        f"Closing {len(funds)} funds of 300 holdings through Redis",
        "60 s on two workers",
        f"{duration(two)}; {duration(folding)} on the day that each folds its history",
        max(two, folding) <= 60,
    )
    measured = f"{one / two:.2f}×: one takes {duration(one)}"
    yield Figure("Two workers against one", "at least 1.6× as fast", measured, one >= 1.6 * two)
