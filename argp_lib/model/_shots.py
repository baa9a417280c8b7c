"""A path as a sum of shots."""

import numpy as np

from .._checks import Array
from .._errors import ArgpError
from ._base import PathProcess, Trace
from ._simulation import shift

_MAX_DAYS = 5000  # the result has up to one row a day


class ShotProcess(PathProcess):
    def shots(self, trace: Trace) -> Array:
        """A path as a sum of shots, one for each restart day τ ≤ t.

        ::

            X_t = f^t(X_0) + Σ [f^(t-τ)(X_τ) - f^(t-τ+1)(X_(τ-1))]

        Parameters
        ----------
        trace
            From this process's `trace`, with at most 5000 days.

        Returns
        -------
        array
            One row per term and one column per day; the columns add up to `trace.values`. A latent
            process has further rows at the end, one for each fresh draw: a shot that lasts one day.

        Examples
        --------
        >>> import numpy as np
        >>> model = al.ARGP(xi=0, sigma=1, beta=0.8)
        >>> trace = model.trace(50, rng=0)
        >>> np.allclose(model.shots(trace).sum(axis=0), trace.values)
        True
        """
        n, restarts = trace.values.size, np.flatnonzero(trace.restart)
        if n > _MAX_DAYS:
            raise ArgpError(f"Shots are for short paths: at most {_MAX_DAYS} days, not {n}.")
        age = np.arange(n) - restarts[:, None]
        start = self._law.to_logodds(trace.state[restarts])[:, None]
        curves = self._from_logodds(start + np.maximum(age, 0) * shift(self.beta))
        if not np.abs(curves).max() <= 1e9 * np.abs(trace.state).max():
            raise ArgpError(
                f"Over {n} days the shots grow so large that their sum is lost to rounding. "
                "Take a shorter path, a larger β or a smaller ξ."
            )
        shots = np.diff(curves, axis=0, prepend=0) * (age >= 0)
        if self._feedback:
            return shots
        fresh_days = np.flatnonzero(~trace.follow)[:, None] == np.arange(n)
        return np.vstack([shots, fresh_days * (trace.values - self._censor(trace.state))])
