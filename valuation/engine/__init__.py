"""Pure: `value(inputs)` gives a NAV with its reasons. No Django, no clock, no I/O."""

#: Raise it once in a release that changes any result. Drafts and folds of an older engine are then made again, and
#: the NAVs that it sealed go through the 0.1% test.
ENGINE_VERSION = 2
