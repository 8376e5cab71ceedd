"""Creating a security, with its issuer and schedule, from the exchange's data."""

import datetime as dt
from collections.abc import Sequence

from django.db import transaction
from django.utils import timezone

from funds.ledger.kinds import CounterpartyKind
from funds.models import Counterparty, Security
from navsite.facts.services import save
from navsite.imports import archive
from navsite.imports.services import import_files
from navsite.jobs.kinds import Progress
from navsite.people.models import User
from navsite.tables.sheets import Document
from navsite.text import Message, Refusal
from valuation.market.feeds.models import DataSource, Fetch, FetchState
from valuation.market.importing import known_securities
from valuation.market.publishers import terms
from valuation.market.publishers.iss import read_blocks, rows_of
from valuation.market.publishers.known import Listed

#: Longer than any ruleset looks back for an active market or a beta.
_PAST = dt.timedelta(days=100)
#: The tax office's prefix for foreign organisations.
_FOREIGN_INN = "9909"


@transaction.atomic
def create_security(
    user: User | None, isin: str, documents: Sequence[Document], issuer: Counterparty | None
) -> Security:
    replies = [read_blocks(document) for document in documents]
    for document, blocks in zip(documents, replies, strict=True):
        if not blocks:
            raise Refusal("The file “{name}” is not a reply of the exchange.", name=document.name)
    issue, reason = terms.issue(isin, replies), str(Message("From the exchange's data for {isin}", isin=isin))
    ticker = issue.terms["ticker"]
    if isinstance(other := known_securities().find(ticker, isin, timezone.localdate()), Listed):
        name = Security.objects.get(code=other.code)
        raise Refusal("“{name}” already goes by the ticker {ticker}.", name=name, ticker=ticker)
    if Security.objects.filter(code__iexact=ticker).exists():  # another venue's security
        issue.terms["code"] = isin
    security = save(user, Security(issuer=issuer or _issuer(user, isin, issue.issuer, reason), **issue.terms), reason)
    payments = [
        document
        for document, blocks in zip(documents, replies, strict=True)
        if any(rows_of(blocks, name) for name in ("coupons", "amortizations", "dividends"))
    ]
    if payments:
        import_files(user, payments, reason)
    return security


def _issuer(user: User | None, isin: str, issuer: terms.Issuer | None, reason: str) -> Counterparty:
    """One that is already known is used, or its credit events and ratings would miss the new security."""
    if issuer is None:
        raise Refusal("The exchange's data do not name the issuer. Choose it in the form.")
    russian = bool(issuer.inn) and not issuer.inn.startswith(_FOREIGN_INN)
    code = issuer.inn or f"MOEX-{issuer.number or isin}"
    ways = [{"inn": issuer.inn}] if issuer.inn else []
    ways += [{"code": code}, {"name__iexact": issuer.name, "inn": ""}]
    if issuer.kind is CounterpartyKind.STATE and russian:
        ways.append({"kind": issuer.kind, "country": "RU"})
    for way in ways:
        if len(known := Counterparty.objects.filter(**way)[:2]) > 1:
            raise Refusal("Several counterparties fit the issuer “{name}”. Choose it in the form.", name=issuer.name)
        if known:
            return known[0]
    if not russian:
        raise Refusal(
            "The exchange does not give the country of the issuer “{name}”. Enter it as a counterparty, "
            "and choose it in the form.",
            name=issuer.name,
        )
    return save(user, Counterparty(code=code, name=issuer.name[:500], kind=issuer.kind, inn=issuer.inn), reason)


def load_past_quotes(user: User | None, security: Security, progress: Progress) -> None:
    """Its rows in the replies already kept were skipped as unknown; without them it would look untraded."""
    fetches = Fetch.objects.filter(
        source__in=(DataSource.HISTORY, DataSource.CLOSING),
        state__in=(FetchState.LOADED, FetchState.UNCHANGED),
        last__gte=timezone.localdate() - _PAST,
    )
    latest = list(fetches.order_by("last", "source", "-pk").distinct("last", "source"))
    mark = f'"{security.ticker}"'.encode()
    documents = []
    for done, fetch in enumerate(latest):
        progress(done, len(latest))
        kept = [archive.document_of(reply) for reply in fetch.replies if reply.get("used")]
        documents += [document for document in kept if mark in document.whole()]
    if documents:
        import_files(user, documents, str(Message("From the exchange's data for {isin}", isin=security.isin)))
