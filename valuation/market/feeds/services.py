"""Setting feeds up, and asking them to fetch."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone

from funds.models import Counterparty, Security
from navsite.facts.services import save
from navsite.imports import archive
from navsite.jobs.kinds import kind_named
from navsite.jobs.models import Job
from navsite.people.access import require
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING
from navsite.text import Message, Refusal
from valuation.market.feeds.models import DataSource, Feed, Publisher, enabled_feeds

LONGEST_PERIOD = dt.timedelta(days=3 * 366)


def turned_on(*publishers: Publisher) -> dict[Publisher, Feed]:
    feeds = enabled_feeds()
    for publisher in publishers:
        if publisher not in feeds:
            raise Refusal("The feed “{name:Publisher}” is off. An administrator can turn it on.", name=publisher)
    return feeds


@transaction.atomic
def configure(user: User | None, publisher: Publisher, **settings: Any) -> Feed:
    feed = Feed.objects.filter(publisher=publisher).first() or Feed(publisher=publisher)
    for name, value in settings.items():
        setattr(feed, name, value)
    return save(user, feed, str(Message("The feed's settings were saved.")))


def fetch_now(user: User | None, sources: Sequence[str], first: dt.date, last: dt.date, again: bool = False) -> Job:
    require(user, ACCOUNTING)
    turned_on(*(DataSource(source).publisher for source in sources))
    if last < first:
        raise Refusal("The end is before the start.")
    if last > timezone.localdate() or last - first > LONGEST_PERIOD:
        raise Refusal("Give a period of at most three years that ends no later than today.")
    return kind_named("fetch_now").start(user, sources=list(sources), first=first, last=last, again=again)


@transaction.atomic
def add_by_isin(
    user: User | None,
    isin: str,
    issuer: Counterparty | None = None,
    terms: UploadedFile | None = None,
    schedule: UploadedFile | None = None,
) -> Security | Job:
    """From the exchange's files if any are given, and otherwise by asking the exchange."""
    from stdnum import isin as isins

    from valuation.market.feeds.listing import create_security

    require(user, Security.writers)
    if not isins.is_valid(isin):
        raise Refusal("An ISIN has 12 characters, and its check digit must agree.")
    isin = isins.compact(isin)
    if existing := Security.objects.filter(isin=isin).first():
        raise Refusal("“{row}” already exists.", row=existing)
    if files := [archive.document_of(archive.keep_upload(file)) for file in (terms, schedule) if file]:
        return create_security(user, isin, files, issuer)
    turned_on(Publisher.EXCHANGE)
    return kind_named("fetch_security").start(user, isin=isin, issuer=issuer.pk if issuer else None)
