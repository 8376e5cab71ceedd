"""Writing a result into a NAV's row and its index of lines."""

from django.db import connection, transaction
from django.dispatch import Signal
from django.utils import timezone

from navsite.people.models import User
from valuation.engine import ENGINE_VERSION
from valuation.engine.results import Result
from valuation.engine.warnings.write_downs import write_downs_among
from valuation.nav import packing
from valuation.nav.flags import Previous, flags_of
from valuation.nav.models import Nav, NavLine, NavState

TOTALS = ("assets", "liabilities", "nav", "units", "unit_price", "average_nav")
_LINE_COLUMNS = "nav_id, key, side, section, value, method, level, quantity, price, security, counterparty, stage"

#: Sent with a `nav` that has write-downs, or takes the place of one that may have had some.
write_downs_stored = Signal()


@transaction.atomic
def store(row: Nav, encoded_inputs: bytes, result: Result, user: User | None, previous: Previous | None = None) -> Nav:
    """Save a new or unsealed NAV as a draft, or as blocked."""
    row.state = NavState.DRAFT if result.complete else NavState.BLOCKED
    for name in TOTALS:
        setattr(row, name, getattr(result, name))
    row.problem_count = len(result.problems)
    row.packed_inputs, row.inputs_digest = packing.compress(encoded_inputs), packing.digest(encoded_inputs)
    row.packed_result, row.packed_carried = packing.pack(result), packing.pack(result.carried)
    row.engine_version, row.calculated_at, row.calculated_by = ENGINE_VERSION, timezone.now(), user
    flags = flags_of(row, result, previous)
    row.packed_flags, row.flag_count = packing.pack(flags), len(flags)
    had_any, row.write_down_count = row.write_down_count or row.correction_id, len(write_downs_among(flags))
    if row.pk:
        NavLine.objects.filter(nav=row).delete()
    row.save()
    _index_lines(row, result)
    for cached in ("inputs", "result", "flags"):
        vars(row).pop(cached, None)
    if had_any or row.write_down_count:
        write_downs_stored.send(Nav, nav=row)
    return row


def _index_lines(row: Nav, result: Result) -> None:
    with connection.cursor() as cursor, cursor.copy(f"COPY nav_navline ({_LINE_COLUMNS}) FROM STDIN") as copy:
        for line in result.lines:
            figures = (line.value, line.method, line.level, line.quantity, line.price)
            subjects = (
                line.security or "",
                line.counterparty or "",
                str(line.credit.stage or "") if line.credit else "",
            )
            copy.write_row((row.pk, line.key, line.side.value, line.section.value, *figures, *subjects))
