"""Does a series look like the outflows of an account that is in use?"""

import numpy as np
import pandas as pd

from .._doubt import Doubt
from ..series._values import FLIP_BY_MOUSE, FLIP_SIGN

MIXED_SIGNS = "mixed signs"
_MANY_NEGATIVE = 0.1  # of the values that are not zero
_DORMANT_ROWS = 60


def sign_doubts(series: pd.Series, is_sign_given: bool) -> list[Doubt]:
    """A statement has both signs, and often the payments are the negative ones."""
    negative, positive = (series < 0).sum(), (series > 0).sum()
    if not negative:
        return []
    if is_sign_given or negative <= _MANY_NEGATIVE * (negative + positive):
        doubt = Doubt(
            "negative values",
            cause=f"{negative} value(s) count as money that came in.",
            effect="So the reserve is for the net outflow.",
            cure="If payments must be covered without that money, bring the payments alone.",
        )
        return [doubt]
    doubt = Doubt(
        MIXED_SIGNS,
        cause=f"{negative} values are negative, and count as money that came in.",
        effect="So the reserve is for the net outflow, or else the sign is wrong.",
        cure=FLIP_SIGN,
        mouse_cure=f'{FLIP_BY_MOUSE} If not, set "outflows are" to "positive".',
    )
    return [doubt]


def dormancy_doubts(series: pd.Series) -> list[Doubt]:
    paying = np.flatnonzero(series.dropna() > 0)
    quiet = series.count() - 1 - paying[-1]
    if quiet <= max(_DORMANT_ROWS, 2 * np.diff(paying).max(initial=0)):
        return []
    doubt = Doubt(
        "dormant",
        cause=f"The last {quiet} values show no outflow, far more than ever before.",
        effect="The reserve allows for the outflows to come back.",
        cure="If those values are unknown and not zero, or the account is closed, leave them out.",
    )
    return [doubt]
