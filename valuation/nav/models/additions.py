"""A new coupon or dividend makes NAVs stale only if something could have brought its security into their inputs."""

import pgtrigger.registry

from funds.models import BondEvent, Contract, CorporateAction, Dividend, Operation, Security
from navsite.facts import guards
from valuation.market.models import Quote
from valuation.risk.models import Analogue, Collateral, Judgement

#: Every reference by which gathering widens `scope.securities`, with the condition of its index.
_WAYS_IN = (
    (Operation, "security_id = paper.id"),
    (Contract, "security_id = paper.id"),
    (Collateral, "security_id = paper.id"),
    (Judgement, "security_id = paper.id"),
    (Analogue, "analogue_id = paper.id"),
    (CorporateAction, "new_security_id = paper.id"),
    (Security, "main_issue_id = paper.id OR underlying_id = paper.id"),
    (Quote, "security_id = paper.id AND superseded_at IS NULL"),
)
_UNUSED = " AND ".join(f"NOT EXISTS (SELECT FROM {model._meta.db_table} WHERE {refers})" for model, refers in _WAYS_IN)
# The lock makes a first reference, written meanwhile, commit after these rows: its own note then covers them.
_IN_USE = (
    f"security_id NOT IN (SELECT id FROM {Security._meta.db_table} paper "
    f"WHERE id IN (SELECT security_id FROM added) AND {_UNUSED} FOR UPDATE SKIP LOCKED)"
)

for _model in (BondEvent, Dividend):
    pgtrigger.registry.delete(f"{_model._meta.label}:note_insert")
    guards.note_additions(_model, "", "", _IN_USE)
