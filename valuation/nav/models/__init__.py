"""Stored NAVs, and what happens to them after approval."""

from valuation.nav.models import additions, triggers  # noqa: F401
from valuation.nav.models.checkpoints import Checkpoint
from valuation.nav.models.navs import Nav, NavLine, NavState
from valuation.nav.models.recalculations import Recalculation, RecalculationState, Watch
from valuation.nav.models.seal_checks import SealCheck
from valuation.nav.models.timetable import StepMark

__all__ = [
    "Checkpoint",
    "Nav",
    "NavLine",
    "NavState",
    "Recalculation",
    "RecalculationState",
    "SealCheck",
    "StepMark",
    "Watch",
]
