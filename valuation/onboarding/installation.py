"""What an administrator has left to set up."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from funds.ledger.kinds import CounterpartyKind
from funds.models import Company, Counterparty, Fund
from navsite.facts.services import save
from navsite.people.access import require
from navsite.people.models import SignInPolicy, User
from navsite.people.roles import ADMINISTRATOR, Role
from navsite.people.services import save_user
from navsite.screens.heading import Link
from valuation.market.feeds.models import Publisher, enabled_feeds
from valuation.onboarding.steps import Step, link, some, state_of


def steps() -> list[Step]:
    users = list(User.objects.filter(is_active=True).select_related("depositary").prefetch_related("funds"))
    funds = list(Fund.objects.all())
    return [
        _company(),
        _staff(users, Role.ACCOUNTANT, _("Loads the data and calculates NAVs.")),
        _staff(users, Role.CHIEF_ACCOUNTANT, _("Approves NAVs that somebody else has calculated.")),
        _depositary(users),
        _staff(users, Role.RISK_MANAGER, _("Watches credit risk and writes judgements."), needed=False),
        _staff(users, Role.COMMITTEE, _("Decides on judgements and special control."), needed=False),
        _funds(funds),
        *([_access(users, funds)] if funds else []),
        _feeds(),
        _second_factor(),
        _mail(),
    ]


@transaction.atomic
def add_depositary(actor: User, code: str, name: str, inn: str, person: str, password: str, **account: Any) -> None:
    """The counterparty, and its first member of staff, who sees all the funds that it serves."""
    require(actor, ADMINISTRATOR)
    depositary = save(actor, Counterparty(code=code, name=name, inn=inn, kind=CounterpartyKind.COMPANY))
    user = User(name=person, role=Role.DEPOSITARY, depositary=depositary, all_funds=True, **account)
    user.full_clean(exclude=["password"])
    save_user(actor, user, [], password=password)


def _errand(label: str, route: str, *args: Any, **query: Any) -> Link:
    return link(label, route, *args, **query, next=reverse("setup"))


def _company() -> Step:
    company = Company.own()
    text = company.name or _("Its name, INN and licence are printed in NAV statements and acts.")
    form = _errand(_("Edit"), "company:edit", company.pk) if company.pk else _errand(_("Fill in"), "company:create")
    return Step("company", _("Our company"), state_of(company.pk), text, [form])


def _staff(users: Sequence[User], role: Role, duty: str, *, needed: bool = True) -> Step:
    found = [user for user in users if user.role == role]
    add = _errand(_("Add"), "users:create", role=role.value, all_funds="on")
    return Step(role.value, role.label, state_of(found, needed), some(found) or duty, [add])


def _depositary(users: Sequence[User]) -> Step:
    guests = [f"{user} ({user.depositary})" for user in users if user.depositary]
    text = some(guests) or _("Its staff sign in here to reconcile and sign the NAVs of the funds that it serves.")
    links = [_errand(_("Add a depositary"), "users:add-depositary")]
    if Counterparty.objects.exists():
        links.append(_errand(_("Add one of its staff"), "users:create", role=Role.DEPOSITARY.value, all_funds="on"))
    return Step("depositary", _("Depositary"), state_of(guests), text, links)


def _funds(funds: Sequence[Fund]) -> Step:
    text = some(fund.code for fund in funds) or _("An accountant can add a fund too, and then loads its balances.")
    return Step("funds", _("Funds"), state_of(funds, needed=False), text, [_errand(_("Add"), "funds:create")])


def _access(users: Sequence[User], funds: Sequence[Fund]) -> Step:
    """Every fund needs somebody to calculate, somebody to approve and, if it has a depositary, somebody to sign."""
    assigned = {user: {fund.pk for fund in user.funds.all()} for user in users}

    def attended(fund: Fund, role: Role) -> bool:
        if role is Role.DEPOSITARY and not fund.depositary_id:
            return True
        return any(
            user.role == role
            and user.depositary_id in (None, fund.depositary_id)
            and (user.all_funds or own & {fund.pk, fund.parent_id})
            for user, own in assigned.items()
        )

    gaps = [
        _("Nobody in the role “{role}” sees: {funds}.").format(role=role.label, funds=some(unattended))
        for role in (Role.ACCOUNTANT, Role.CHIEF_ACCOUNTANT, Role.DEPOSITARY)
        if (unattended := [fund.code for fund in funds if not attended(fund, role)])
    ]
    text = "\n".join(gaps) or _("Every fund has people to calculate, approve and sign its NAVs.")
    return Step("access", _("Access to funds"), state_of(not gaps), text, [link(_("Users"), "users:list")])


def _feeds() -> Step:
    on = enabled_feeds()
    off = [publisher.label for publisher in Publisher if publisher not in on]
    text = _("Turned off: {feeds}. Without a feed, accountants upload its quotes or rates as files.")
    links = [_errand(publisher.label, f"feeds:{publisher.name.lower()}") for publisher in Publisher]
    found = text.format(feeds=some(off)) if off else _("Quotes and rates are fetched every hour.")
    return Step("feeds", _("Data feeds"), state_of(not off, needed=False), found, links)


def _second_factor() -> Step:
    required = SignInPolicy.in_force().second_factor_required
    text = _("Everybody signs in with a password and a code.") if required else _("A password alone is enough now.")
    rules = link(_("Sign-in rules"), "sign-in-rules:list")
    return Step("second_factor", _("Sign-in with a code"), state_of(required, needed=False), text, [rules])


def _mail() -> Step:
    text = _("Reminders of deadlines are sent by e-mail.")
    if not settings.SMTP_URL:
        text = _("No reminders are sent. Whoever runs the server can name a mail server in its settings.")
    return Step("mail", _("Letters"), state_of(settings.SMTP_URL, needed=False), text)
