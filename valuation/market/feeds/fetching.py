"""Carrying out tasks: each is fetched, checked, loaded and logged on its own."""

from collections.abc import Callable
from contextlib import ExitStack

from django.db import transaction
from django.utils import timezone

from navsite.imports.services import import_files
from navsite.jobs.kinds import Progress
from navsite.people.models import User
from navsite.text import Refusal
from valuation.market.feeds import bank, exchange
from valuation.market.feeds.client import Client, Unreachable
from valuation.market.feeds.models import DataSource, Feed, Fetch, FetchState, Publisher
from valuation.market.feeds.tasks import Fetched, NotGiven, Task

_REQUESTS: dict[DataSource, Callable[[Client, Task], Fetched]] = {
    DataSource.CLOSING: exchange.closing,
    DataSource.HISTORY: exchange.history,
    DataSource.CURVE: exchange.curve,
    DataSource.INDICES: exchange.indices,
    DataSource.SCHEDULES: exchange.schedule,
    DataSource.DIVIDENDS: exchange.dividends,
    DataSource.FX_RATES: bank.exchange_rates,
    DataSource.KEY_RATE: bank.key_rates,
}
_ERROR_LENGTH = 2000


def carry_out(user: User | None, feeds: dict[Publisher, Feed], tasks: list[Task], progress: Progress) -> list[Fetch]:
    """A failure does not stop the other tasks, unless it is their server that cannot be reached."""
    log = []
    with ExitStack() as stack:
        clients = {publisher: stack.enter_context(Client(feed.address)) for publisher, feed in feeds.items()}
        for done, task in enumerate(tasks):
            progress(done, len(tasks))
            if (client := clients.get(task.source.publisher)) is None:
                continue
            fetch = Fetch(user=user, source=task.source, subject=task.subject, first=task.first, last=task.last)
            fetch.at = timezone.now()
            client.replies = fetch.replies = []
            try:
                _load(fetch, task, _REQUESTS[task.source](client, task))
            except Refusal as refusal:
                fetch.state = FetchState.NOT_GIVEN if isinstance(refusal, NotGiven) else FetchState.FAILED
                fetch.error = str(refusal).replace("\0", "")[:_ERROR_LENGTH]
                fetch.save()
                if isinstance(refusal, Unreachable):
                    del clients[task.source.publisher]
            log.append(fetch)
    return log


@transaction.atomic
def _load(fetch: Fetch, task: Task, fetched: Fetched) -> None:
    upload = import_files(fetch.user, fetched.documents, str(fetch), in_public=True) if fetched.documents else None
    fetch.upload = upload if upload and upload.pk else None
    fetch.state = FetchState.LOADED if fetch.upload else FetchState.UNCHANGED
    if task.expected and (fetched.through is None or fetched.through < task.expected):
        fetch.state = FetchState.AWAITED
    used = {document.digest for document in fetched.documents}
    fetch.replies = [reply | {"used": reply["digest"] in used} for reply in fetch.replies]
    fetch.save()
