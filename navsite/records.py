"""The base of the small immutable values that the engine reads and returns."""

from typing import dataclass_transform

import msgspec


# Tells type checkers what subclasses inherit.
@dataclass_transform(frozen_default=True, field_specifiers=(msgspec.field,))
class Record(msgspec.Struct, frozen=True, omit_defaults=True):
    """Sealed NAVs hold these as JSON: give a new field a default, and never rename or drop one."""
