"""The chain: digests of the audit log, the journal, acts and imports, which show a change made behind the guards.

Each fund has a chain of its own, and what belongs to no fund is in the common one. Triggers write the links, so no way
of adding a row escapes them. A link gets its place as its transaction commits, and until then it holds no lock.
"""
