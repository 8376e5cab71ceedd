"""Pure: `value(inputs)` gives a NAV with its reasons. No Django, no clock, no I/O."""

#: Raise it when a correction changes any result: drafts calculated by an older engine are then redone.
ENGINE_VERSION = 1
