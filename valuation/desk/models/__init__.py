"""What monitoring has found, and the verification of valuations."""

from valuation.desk.models.monitoring import Monitored, StageChange, Task
from valuation.desk.models.verification import PriceVerification, VerifiedPrice

__all__ = ["Monitored", "PriceVerification", "StageChange", "Task", "VerifiedPrice"]
