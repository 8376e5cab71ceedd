"""Setting up a fund."""

from django.db import transaction

from funds.models import Fund, RulesetVersion
from funds.rules.schema import Ruleset
from navsite.facts import services
from navsite.people.models import User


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
