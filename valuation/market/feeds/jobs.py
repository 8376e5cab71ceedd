"""Fetching in the background: by the schedule, on request, and for a new security."""

import datetime as dt

from django.urls import reverse
from django.utils import timezone

from funds.ledger.securities import SecurityKind
from funds.models import Counterparty, Security
from navsite.jobs.kinds import Progress, job
from navsite.jobs.models import Job
from navsite.jobs.schedules import every
from navsite.text import N_, Refusal
from valuation.market.feeds.models import DataSource, FetchState, Publisher, enabled_feeds
from valuation.market.feeds.services import turned_on

# The modules that fetch bring in the HTTP library, so they are imported only when there is work.


@job(
    "fetch_due",
    N_("Scheduled fetching of market data"),
    schedule=every(minutes=60),
    wanted=lambda: bool(enabled_feeds()),
)
def fetch_due(job: Job, progress: Progress) -> str:
    from valuation.market.feeds.fetching import carry_out
    from valuation.market.feeds.tasks import LOOK_BACK, Planner, still_owed

    now, feeds = timezone.localtime(), enabled_feeds()
    tasks = Planner(feeds, now.date() - LOOK_BACK, now.date(), now).tasks(list(DataSource))
    carry_out(None, feeds, still_owed(tasks, now), progress)
    return reverse("fetches:list")


@job("fetch_now", N_("Fetching market data"))
def fetch_now(job: Job, progress: Progress, sources: list[str], first: str, last: str, again: bool) -> str:
    from valuation.market.feeds.fetching import carry_out
    from valuation.market.feeds.tasks import Planner, still_owed

    wanted = [DataSource(source) for source in sources]
    feeds = turned_on(*(source.publisher for source in wanted))
    tasks = Planner(feeds, dt.date.fromisoformat(first), dt.date.fromisoformat(last), timezone.localtime()).tasks(
        wanted
    )
    log = carry_out(job.user, feeds, tasks if again else still_owed(tasks), progress)
    if failed := [fetch for fetch in log if fetch.state is FetchState.FAILED]:
        raise Refusal(
            "Requests that failed: {failed} of {count}. The first is “{fetch}”. {error}",
            failed=len(failed),
            count=len(log),
            fetch=failed[0],
            error=failed[0].error,
        )
    return f"{reverse('coverage')}?date={dt.date.fromisoformat(last):%d.%m.%Y}"


@job("fetch_security", N_("Creating a security from the exchange's data"))
def fetch_security(job: Job, progress: Progress, isin: str, issuer: int | None) -> str:
    from valuation.market.feeds import exchange, listing
    from valuation.market.feeds.client import Client
    from valuation.market.feeds.fetching import carry_out
    from valuation.market.feeds.tasks import Task

    security = Security.objects.filter(isin=isin).first()
    if security is None:
        with Client(turned_on(Publisher.EXCHANGE)[Publisher.EXCHANGE].address) as client:
            documents = exchange.security(client, isin)
        security = listing.create_security(
            job.user, isin, documents, Counterparty.objects.get(pk=issuer) if issuer else None
        )
    if security.kind in (SecurityKind.SHARE, SecurityKind.RECEIPT):  # logged on its own, and may fail on its own
        task = Task(DataSource.DIVIDENDS, timezone.localdate(), timezone.localdate(), security.ticker or security.code)
        carry_out(job.user, enabled_feeds(), [task], progress)
    listing.load_past_quotes(job.user, security, progress)
    return security.get_absolute_url()
