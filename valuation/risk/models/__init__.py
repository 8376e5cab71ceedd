"""Credit facts, appraisals and people's decisions."""

from valuation.risk.models.appraisals import Analogue, Appraisal, Appraiser, Sanction
from valuation.risk.models.credit import Collateral, CreditEvent

__all__ = ["Analogue", "Appraisal", "Appraiser", "Collateral", "CreditEvent", "Sanction"]
