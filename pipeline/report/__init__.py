"""What a workspace holds and what its runs did: as a value, as metrics, and as a page."""

from pipeline.report.page import write_report
from pipeline.report.prometheus import metrics
from pipeline.report.state import Status, status

__all__ = ["Status", "metrics", "status", "write_report"]
