"""Funds whose rules are a preset of an earlier release that has been corrected since, and the amendment for them."""

from collections.abc import Collection
from typing import NamedTuple

from django.db import transaction

from funds.models import Fund, RulesetVersion
from funds.models.rulesets import rules_of
from funds.rules import presets
from funds.rules.documents import to_data
from funds.rules.drafts import bare
from funds.rules.presets.released import Released, corrected_since
from navsite.people.access import require
from navsite.people.models import User
from navsite.text import Message, Refusal
from valuation.rulesets import drafting
from valuation.rulesets.models import Amendment, AmendmentState
from valuation.rulesets.models.amendments import AUTHORS, UNDER_WAY


class Outdated(NamedTuple):
    version: RulesetVersion
    preset: Released


def outdated(user: User | None, fund_id: int | None = None, except_funds: Collection[int] = ()) -> list[Outdated]:
    """Of the user's funds, or of one. Only a fund's latest version counts, even if it is not yet in force."""
    versions = RulesetVersion.current().for_user(user).select_related("fund").defer("document")
    versions = versions.exclude(fund__in=except_funds)
    versions = versions.filter(fund=fund_id) if fund_id else versions
    latest = list(versions.order_by("fund__code", "-effective_from").distinct("fund__code"))
    rules = rules_of([version.pk for version in latest])
    return [Outdated(version, preset) for version in latest if (preset := corrected_since(rules[version.pk]))]


@transaction.atomic
def draft_correction(user: User | None, version: RulesetVersion) -> Amendment:
    """An amendment to today's preset: the one already begun, or a new draft."""
    require(user, AUTHORS, version)
    fund = Fund.objects.select_for_update(no_key=True).get(pk=version.fund_id)
    found = next((row for row in outdated(user, fund.pk) if row.version == version), None)
    if found is None:
        raise Refusal("These are not the fund's latest rules, or not a preset that has been corrected since.")
    rules = presets.load(found.preset.name)
    begun = Amendment.objects.filter(fund=fund, state__in=[AmendmentState.DRAFT, *UNDER_WAY])
    if same := next((row for row in begun if bare(row.draft) == to_data(rules)), None):
        return same
    amendment = drafting.start(user, fund, rules, rules.title)
    reason = Message("The preset of release {release} has been corrected.", release=found.preset.release)
    amendment.reason = str(reason)
    amendment.save(update_fields=["reason"])
    return amendment
