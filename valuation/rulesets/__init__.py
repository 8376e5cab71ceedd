"""Amending a ruleset: the draft, its effect on past dates, and the procedure that makes it a version."""
