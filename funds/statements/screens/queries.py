"""What the statements' pages work out, for the API."""

import datetime as dt
from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from funds.statements import checks
from funds.statements.bookkeeper import Bookkeeper
from funds.statements.models import BankPayment
from navsite.api.queries import OnDate, query
from navsite.people.models import User
from navsite.people.roles import STAFF


@query(Fund, "statements", _("Outside statements"), STAFF, OnDate)
def statements(user: User, fund: Fund, date: dt.date) -> dict[str, Any]:
    return {
        "checks": [vars(check) | {"agrees": check.agrees} for check in checks.checks([fund.pk], date)],
        "unmatched_payments": checks.unmatched_payments([fund.pk], date).get(fund.pk, 0),
        "waiting_trades": checks.waiting_trades([fund.pk], date).get(fund.pk, 0),
    }


@query(BankPayment, "proposals", _("What the payment is"), STAFF)
def proposals(user: User, payment: Any) -> dict[str, Any]:
    found = Bookkeeper(payment.fund).proposals(payment) if payment.remainder else []
    return {"proposals": [asdict(one) | {"key": one.key, "clues": sorted(one.clues)} for one in found]}
