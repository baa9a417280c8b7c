"""Drawing on a Matplotlib `ax`. The statistics are done before anything gets here.

`COLORS` is a dict with the course's colour for each role, such as "data", "simulated" or "theory".
"""

from ._diagnostics import extremogram, return_levels, threshold_diagnostic
from ._envelopes import check_fit, envelope
from ._reserves import adaptive_parts, reserves
from ._scales import log_axis
from ._series import boxes, lagged_pp, path
from ._style import COLORS, credit, figure, show

__all__ = [
    "COLORS",
    "adaptive_parts",
    "boxes",
    "check_fit",
    "credit",
    "envelope",
    "extremogram",
    "figure",
    "lagged_pp",
    "log_axis",
    "path",
    "reserves",
    "return_levels",
    "show",
    "threshold_diagnostic",
]
