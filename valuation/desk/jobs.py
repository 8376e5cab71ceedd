"""The desk's jobs, each declared beside its work."""

from valuation.desk.judgements import approval
from valuation.desk.previews import preview
from valuation.desk.rounds import monitoring

__all__ = ["approval", "monitoring", "preview"]
