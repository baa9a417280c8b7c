"""What the lessons need besides statistics: their data, self-checks, and warnings on show."""

from ._lesson import check, funds, rivers, show_warnings

__all__ = ["check", "funds", "rivers", "show_warnings"]
