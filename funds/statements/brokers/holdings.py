"""The securities that brokers say they hold for a fund."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery

from funds.ledger.operations import TRADES
from funds.models import Account, Operation, Security
from funds.statements.brokers.instruments import Finder
from funds.statements.models import BrokerHolding


@dataclass
class Portfolio:
    """One report's."""

    account: Account
    date: dt.date
    #: By security; one that the directory lacks goes by its description.
    stated: dict[Security | str, Decimal] = field(default_factory=lambda: defaultdict(Decimal))
    #: What the fund has bought or sold through this broker.
    traded: set[Security] = field(default_factory=set)


def latest_holdings(fund_ids: Collection[int], day: dt.date = dt.date.max) -> QuerySet[Any]:
    rows = BrokerHolding.current().filter(fund__in=fund_ids, date__lte=day)
    dates = rows.filter(fund=OuterRef("fund"), account=OuterRef("account")).order_by("-date").values("date")
    return rows.filter(date=Subquery(dates[:1]))


def portfolios(fund_ids: Collection[int], day: dt.date) -> list[Portfolio]:
    """The latest of each account up to `day`."""
    if not (rows := list(latest_holdings(fund_ids, day).select_related("account__counterparty"))):
        return []
    securities = {row.pk: row for row in Security.objects.order_by()}
    finder, found = Finder(securities.values()), dict[int, Portfolio]()
    for row in rows:
        portfolio = found.setdefault(row.account_id, Portfolio(row.account, row.date))
        portfolio.stated[finder.find(row.described) or str(row.described)] += row.quantity
    trades = Operation.current().filter(fund__in={row.fund_id for row in rows}, kind__in=TRADES, date__lte=day)
    traded = defaultdict(set)
    for fund, broker, security in trades.order_by().values_list("fund", "account__counterparty", "security").distinct():
        traded[fund, broker].add(securities[security])
    for portfolio in found.values():
        portfolio.traded = traded[portfolio.account.fund_id, portfolio.account.counterparty_id]
    return sorted(found.values(), key=lambda one: one.account.pk)
