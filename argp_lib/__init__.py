"""Time series with generalized Pareto marginals."""
from ._errors import ArgpWarning, DataWarning, ReadError

__all__ = ["ArgpWarning", "DataWarning", "ReadError"]
