"""The database's refusal to change rules that are in use, to backdate them, or to alter what was submitted."""

import pgtrigger

from funds.models import RulesetVersion
from valuation.rulesets.models.amendments import Amendment

_APPROVED_SINCE = (
    "SELECT FROM nav_nav WHERE fund_id = NEW.fund_id AND date >= NEW.effective_from AND seal_number IS NOT NULL"
)
_ANOTHER_VERSION = "SELECT FROM funds_rulesetversion WHERE fund_id = OLD.fund_id AND id <> OLD.id"
_ONLY_CANCELLED = (
    "NEW.cancelled AND NOT OLD.cancelled AND to_jsonb(OLD) - 'cancelled' - 'version' "
    "= to_jsonb(NEW) - 'cancelled' - 'version' "
    f"AND NOT EXISTS ({_APPROVED_SINCE})"
)
_SUBMITTED = "{0}.document, {0}.effective_from, {0}.reason, {0}.exception, {0}.base_id"
_FIXED = "to_jsonb({0}) - 'notified_on' - 'revision' - 'state'"


def _unless(name: str, operation: pgtrigger.Operation, query: str, complaint: str) -> pgtrigger.Trigger:
    body = f"IF EXISTS ({query}) THEN RAISE EXCEPTION '{complaint}'; END IF; RETURN NULL;"
    return pgtrigger.Trigger(name=name, when=pgtrigger.After, operation=operation, func=body)


def _fixed(name: str, condition: str) -> pgtrigger.Trigger:
    return pgtrigger.Protect(name=name, operation=pgtrigger.Update, condition=pgtrigger.Condition(condition))


pgtrigger.register(
    _unless("not_backdated", pgtrigger.Insert, _APPROVED_SINCE, "Rules cannot take effect behind an approved NAV"),
    # That leaves a fund's only version, which a sealed NAV fixes in its turn.
    _unless(
        "fixed_once_amended",
        pgtrigger.Update,
        f"{_ANOTHER_VERSION} AND NOT ({_ONLY_CANCELLED})",
        "A ruleset version cannot change",
    ),
)(RulesetVersion)

pgtrigger.register(
    pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
    _fixed(
        "fixed_once_submitted",
        f"OLD.state <> 'draft' AND NEW.state <> 'draft' "
        f"AND ROW({_SUBMITTED.format('OLD')}) IS DISTINCT FROM ROW({_SUBMITTED.format('NEW')})",
    ),
    _fixed(
        "fixed_once_ended",
        f"OLD.state IN ('complete', 'withdrawn', 'cancelled') AND ({_FIXED.format('OLD')} <> {_FIXED.format('NEW')} "
        "OR (NEW.state <> OLD.state AND NOT (OLD.state = 'complete' AND NEW.state = 'cancelled')))",
    ),
)(Amendment)
