"""The database's refusal to change a sealed NAV, its lines, its rules, or a decision on a recalculation."""

import pgtrigger

from funds.models import RulesetVersion
from valuation.nav.models.navs import Nav, NavLine
from valuation.nav.models.recalculations import Recalculation

_SEALED = "state IN ('approved', 'superseded')"
_REPLACED = "OLD.state = 'approved' AND NEW.state = 'superseded' AND to_jsonb(OLD) - 'state' = to_jsonb(NEW) - 'state'"


def _refuse_if(condition: str) -> str:
    return f"IF {condition} THEN RAISE EXCEPTION 'A sealed NAV cannot change (%)', TG_TABLE_NAME; END IF; RETURN NULL;"


def _on_lines(name: str, operation: pgtrigger.Operation, **tables: str) -> pgtrigger.Trigger:
    """Once a statement, not once a row, so that storing a large draft stays fast."""
    touched = " UNION ".join(f"SELECT DISTINCT nav_id FROM {table}" for table in tables.values())
    return pgtrigger.Trigger(
        name=name,
        level=pgtrigger.Statement,
        when=pgtrigger.After,
        operation=operation,
        referencing=pgtrigger.Referencing(**tables),
        func=_refuse_if(f"EXISTS (SELECT FROM nav_nav WHERE id = ANY (ARRAY({touched})) AND {_SEALED})"),
    )


pgtrigger.register(
    pgtrigger.Trigger(
        name="sealed_never_changed",
        when=pgtrigger.After,
        operation=pgtrigger.Update,
        condition=pgtrigger.Condition(f"OLD.{_SEALED}"),
        func=_refuse_if(f"NOT ({_REPLACED})"),
    ),
    pgtrigger.Trigger(
        name="sealed_never_deleted",
        when=pgtrigger.After,
        operation=pgtrigger.Delete,
        func=_refuse_if(f"OLD.{_SEALED}"),
    ),
)(Nav)

pgtrigger.register(
    _on_lines("sealed_none_added", pgtrigger.Insert, new="added"),
    _on_lines("sealed_never_changed", pgtrigger.Update, old="removed", new="added"),
    _on_lines("sealed_never_deleted", pgtrigger.Delete, old="removed"),
)(NavLine)

pgtrigger.register(
    pgtrigger.Trigger(
        name="fixed_once_sealed",
        when=pgtrigger.After,
        operation=pgtrigger.Update,
        condition=pgtrigger.Condition(
            "ROW(OLD.document, OLD.effective_from, OLD.fund_id) <> ROW(NEW.document, NEW.effective_from, NEW.fund_id)"
        ),
        func=_refuse_if(f"EXISTS (SELECT FROM nav_nav WHERE ruleset_id = OLD.id AND {_SEALED})"),
    )
)(RulesetVersion)

pgtrigger.register(
    pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
    pgtrigger.Protect(
        name="fixed_once_ended",
        operation=pgtrigger.Update,
        condition=pgtrigger.Condition("OLD.state NOT IN ('open', 'proposed')"),
    ),
)(Recalculation)
