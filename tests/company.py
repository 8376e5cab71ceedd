"""Small stored books for tests, made through the product's own services."""

import datetime as dt
import itertools
from decimal import Decimal

from funds.models import Account, Counterparty, Fund, Operation, Security
from funds.rules import presets
from funds.services import create_fund
from navsite.facts.services import save
from navsite.people.models import User
from navsite.people.roles import Role

PASSWORD = "a long enough password"
DAY = dt.date(2021, 9, 30)

_numbers = itertools.count(1)


def counterparty(code, kind="company", **fields):
    existing = Counterparty.objects.filter(code=code).first()
    return existing or save(None, Counterparty(code=code, kind=kind, **{"name": code} | fields))


def person(role, funds=None, **fields):
    """Assigned to `funds`, or with none given to all. A depositary's user works for `DEPO` unless told."""
    role = Role(role)
    if role is Role.DEPOSITARY:
        fields.setdefault("depositary", counterparty("DEPO"))
    user = User(**{"username": f"{role}-{next(_numbers)}", "name": role.label} | fields)
    user.role, user.all_funds = role, funds is None
    user.set_password(PASSWORD)
    user.save()
    user.funds.set(funds or ())
    return user


def fund(code="F", preset="open-bond", cash="1000000", units="1000", **fields):
    """Formed on `DAY` and served by `DEPO`, with a rouble account `RUB`, opening cash and units."""
    defaults = {"name": f"Фонд {code}", "kind": "open", "formed_on": DAY, "depositary": counterparty("DEPO")}
    made = create_fund(None, Fund(code=code, **defaults | fields), presets.load(preset), preset)
    account = save(
        None, Account(fund=made, code="RUB", kind="bank", counterparty=counterparty("BANK", "bank"), currency="RUB")
    )
    operation(made, "opening_cash", made.formed_on, account=account, amount=Decimal(cash))
    if units:
        operation(made, "opening_units", made.formed_on, quantity=Decimal(units))
    return made


def security(code, kind="share", **fields):
    defaults = {"name": code, "currency": "RUB", "issuer": counterparty("ISSUER")}
    return save(None, Security(code=code, kind=kind, **defaults | fields))


def operation(fund, kind, date=DAY, **fields):
    """`account` may be a code."""
    if isinstance(fields.get("account"), str):
        fields["account"] = Account.objects.get(fund=fund, code=fields["account"])
    return save(None, Operation(fund=fund, kind=kind, date=date, **{"reference": f"T{next(_numbers)}"} | fields))
