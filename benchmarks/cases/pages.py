"""Ten people at once on a real server, in a company with a year of NAVs."""

import random
import statistics
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import chain
from typing import NamedTuple

import httpx
from django.conf import settings
from django.test import Client
from django.utils.http import urlencode

from benchmarks.data.company import LARGE_ONE_IN, seed_year_of_navs
from benchmarks.data.market import person
from benchmarks.data.tables import settle
from benchmarks.installation import NAVSITE, free_port, listening, running, wait_until
from benchmarks.measuring import Figure, check, duration, scaled, timed
from benchmarks.routes import AT_WORK, Visit, visits
from navsite.people.models import User

#: By the number of processes: `navsite serve` as it is, and as the container runs it.
SERVERS = {1: "waitress", 3: "gunicorn, 3 processes"}
#: Seconds between a page's arrival and the next click: the least and the most.
THINKING = (1, 3)
SECONDS = 45
TARGET = 0.3


class Visitor(NamedTuple):
    session: str
    visits: list[Visit]


def signed_in(user: User) -> str:
    client = Client()
    client.force_login(user)
    return client.cookies[settings.SESSION_COOKIE_NAME].value


@contextmanager
def serving(processes: int) -> Iterator[str]:
    """With a broker named, the server runs no jobs itself. No page here starts one, so none has to be there."""
    port, database = free_port(), settings.DATABASES["default"]
    variables = {
        "DATABASE_URL": f"postgres://{database['USER']}@/{database['NAME']}?{urlencode({'host': database['HOST']})}",
        "REDIS_URL": f"redis+socket://{settings.HOME}/no-broker",
    }
    with running(*NAVSITE, "serve", f"--port={port}", f"--processes={processes}", **variables):
        wait_until(lambda: listening(port), "the server", 60)
        yield f"http://127.0.0.1:{port}"


def _browser(site: str, visitor: Visitor) -> httpx.Client:
    cookies = {settings.SESSION_COOKIE_NAME: visitor.session}
    return httpx.Client(base_url=site, cookies=cookies, timeout=120, trust_env=False)


def _open(browser: httpx.Client, visit: Visit) -> tuple[str, float]:
    headers = {"HX-Request": "true"} if visit.partial else {}
    seconds, response = timed(lambda: browser.get(visit.address, headers=headers))
    check(response.status_code == 200, f"{visit.address} answered {response.status_code}.")
    return visit.page, seconds


def _warm_up(site: str, visitors: Sequence[Visitor]) -> None:
    """Every page is opened once on a new connection, so that the server has read its templates."""
    for visitor, visit in {visit.page: (one, visit) for one in visitors for visit in one.visits}.values():
        with _browser(site, visitor) as browser:
            _open(browser, visit)


def _work(site: str, visitor: Visitor, seed: int, seconds: float) -> list[tuple[str, float]]:
    draw, end = random.Random(seed), time.monotonic() + seconds
    taken: list[tuple[str, float]] = []
    with _browser(site, visitor) as browser:
        while not taken or time.monotonic() < end:
            time.sleep(draw.uniform(*THINKING))
            taken.append(_open(browser, *draw.choices(visitor.visits, [visit.weight for visit in visitor.visits])))
    return taken


def _figure(work: str, taken: list[tuple[str, float]]) -> Figure:
    by_page = defaultdict(list)
    for page, seconds in taken:
        by_page[page].append(seconds)
    slowest = sorted(((statistics.median(own), page) for page, own in by_page.items()), reverse=True)[:3]
    cuts = statistics.quantiles((seconds for _, seconds in taken), n=20, method="inclusive")
    return Figure(
        work,
        "300 ms at the 95th percentile",
        f"{duration(cuts[-1])}; median {duration(cuts[9])}, of {len(taken)} requests. Slowest pages, by median: "
        + ", ".join(f"{page} {duration(seconds)}" for seconds, page in slowest),
        cuts[-1] <= TARGET,
    )


def run(scale: float) -> Iterator[Figure]:
    funds = seed_year_of_navs(scaled(200, scale))
    visitors = [
        Visitor(signed_in(person(role, f"user{number}")), visits(role, funds[::LARGE_ONE_IN]))
        for number, role in enumerate(AT_WORK)
    ]
    settle()
    for processes, server in SERVERS.items():
        with serving(processes) as site, ThreadPoolExecutor(len(visitors)) as people:
            for warming in [people.submit(_warm_up, site, visitors) for _ in range(2 * processes - 1)]:
                warming.result()
            days = [people.submit(_work, site, one, seed, SECONDS * scale) for seed, one in enumerate(visitors)]
            taken = list(chain.from_iterable(day.result() for day in days))
        yield _figure(f"Pages of {len(funds)} funds for {len(visitors)} users ({server})", taken)
