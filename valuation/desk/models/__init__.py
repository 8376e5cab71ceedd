"""What monitoring has found, previews of judgements, and the verification of valuations."""

from valuation.desk.models.monitoring import Monitored, StageChange, Task
from valuation.desk.models.previews import Preview
from valuation.desk.models.verification import PriceVerification, VerifiedPrice

__all__ = ["Monitored", "Preview", "PriceVerification", "StageChange", "Task", "VerifiedPrice"]
