"""Setting up a fund, and changing what it is."""

from django.db import transaction

from funds.models import Fund, RulesetVersion
from funds.rules.schema import Ruleset
from navsite.facts import services
from navsite.facts.models import Change
from navsite.people.access import require
from navsite.people.models import User
from navsite.people.roles import CHIEF
from navsite.text import Refusal


@transaction.atomic
def create_fund(user: User | None, fund: Fund, rules: Ruleset, preset: str = "") -> Fund:
    services.save(user, fund)
    start_fund(user, fund, rules, preset)
    return fund


def start_fund(user: User | None, fund: Fund, rules: Ruleset, preset: str = "") -> None:
    """Give a new fund its first ruleset, in force from formation, and assign it to the user who made it."""
    version = RulesetVersion(fund=fund, effective_from=fund.formed_on, document=rules.to_json(), preset=preset)
    services.attribute(version, user, "")
    version.save()
    if user:
        services.attribute(user, user, "")
        user.funds.add(fund)
        vars(user).pop("fund_ids", None)


@transaction.atomic
def reclassify(user: User | None, fund: Fund, kind: str, parent: Fund | None, reason: str) -> Fund:
    """The one way to change the kind, or the pension fund, of a fund that has an approved NAV."""
    for concerned in filter(None, (fund, fund.parent, parent)):
        require(user, CHIEF, concerned)
    if (kind, parent) == (fund.kind, fund.parent):
        raise Refusal("Nothing was changed.")
    for total in filter(None, {fund.parent, parent}):  # Their own records do not change, so no trigger notes it.
        Change.objects.create(fund_id=total.pk)
    fund.kind, fund.parent, fund.being_reclassified = kind, parent, True
    return services.save(user, fund, reason)
