"""Ruleset versions, amendments, the editor and the what-if."""
