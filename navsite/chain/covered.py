"""What the chain covers. A table that is added here needs a migration with `triggers.cover`."""

from typing import NamedTuple

from navsite.text import N_


class Covered(NamedTuple):
    """In the SQL, `t` is the row."""

    table: str
    #: What a row is called in a finding.
    label: str
    fund: str = "t.fund_id"
    #: For rows that change until they are finished: which are finished, and the columns that are then fixed.
    finished: str = "true"
    only: tuple[str, ...] = ()
    #: The number by which people know a row.
    known_as: str = "t.id"
    #: What held of every row even before it was in the chain.
    holds: str = "true"


_OF_ACT = "(SELECT fund_id FROM reconciliation_act WHERE id = t.act_id)"

COVERED = (
    Covered("people_auditentry", N_("Audit entry")),
    Covered("funds_operation", N_("Operation"), known_as="t.reference"),
    Covered(
        "imports_upload",
        N_("Import"),
        fund="NULL::bigint",
        finished="t.loaded_at IS NOT NULL",
        only=("id", "user_id", "created_at", "loaded_at", "reason", "files"),
    ),
    Covered(
        "reconciliation_act",
        N_("Act"),
        known_as="t.year || '-' || t.serial",
        holds="t.digest = encode(sha256(t.pdf), 'hex')",
    ),
    Covered(
        "reconciliation_signature",
        N_("Signature of an act"),
        _OF_ACT,
        holds="t.digest = (SELECT digest FROM reconciliation_act WHERE id = t.act_id)",
    ),
    Covered("reconciliation_withdrawal", N_("Withdrawal of a document"), _OF_ACT),
    Covered("reconciliation_banknotice", N_("Record of a notice to the Bank of Russia"), _OF_ACT),
    Covered("reconciliation_statement", N_("Statement handed in by the depositary")),
    Covered(
        "reconciliation_comparison",
        N_("Comparison with the depositary's statement"),
        "(SELECT fund_id FROM nav_nav WHERE id = t.nav_id)",
    ),
    Covered("reconciliation_message", N_("Reconciliation message")),
    Covered("reconciliation_explanation", N_("Text of an explanatory note")),
)
