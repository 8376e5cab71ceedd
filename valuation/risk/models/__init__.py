"""Credit facts, appraisals and people's decisions."""

from valuation.risk.models.appraisals import Analogue, Appraisal, Appraiser, Sanction
from valuation.risk.models.credit import Collateral, CreditEvent, FinancialStatement
from valuation.risk.models.judgements import Attachment, Judgement
from valuation.risk.models.special_control import ControlEntry, IndividualCalculation

__all__ = [
    "Analogue",
    "Appraisal",
    "Appraiser",
    "Attachment",
    "Collateral",
    "ControlEntry",
    "CreditEvent",
    "FinancialStatement",
    "IndividualCalculation",
    "Judgement",
    "Sanction",
]
