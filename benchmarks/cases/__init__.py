"""Each module here is a case: `run(scale)` seeds what it needs and yields a `Figure` for each of its targets.

A case has a process and an empty installation of its own; one that says `NEEDS_DATABASE = False` has no tables.
Counts are multiplied by `scale`, which is 1 for the real figures.
"""
