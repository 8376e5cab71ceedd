"""Stored NAVs, and what happens to them after approval."""

from valuation.nav.models import triggers  # noqa: F401
from valuation.nav.models.navs import Nav, NavLine, NavState
from valuation.nav.models.recalculations import Recalculation, RecalculationState, Watch
from valuation.nav.models.timetable import StepMark
from valuation.nav.models.verifications import Verification

__all__ = ["Nav", "NavLine", "NavState", "Recalculation", "RecalculationState", "StepMark", "Verification", "Watch"]
