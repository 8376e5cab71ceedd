"""Pure: `value(inputs)` gives a NAV with its reasons. No Django, no clock, no I/O."""
