"""Stored NAVs."""

from valuation.nav.models.navs import Nav, NavLine, NavState

__all__ = ["Nav", "NavLine", "NavState"]
