"""The base of the small immutable values that the engine reads and returns."""

import msgspec


class Record(msgspec.Struct, frozen=True, omit_defaults=True):
    """Sealed NAVs hold these as JSON: give a new field a default, and never rename or drop one."""
