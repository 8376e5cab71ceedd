from valuation.rulesets.models import triggers
from valuation.rulesets.models.amendments import Amendment, AmendmentState, AmendmentStep, StepKind, WhatIf

__all__ = ["Amendment", "AmendmentState", "AmendmentStep", "StepKind", "WhatIf", "triggers"]
