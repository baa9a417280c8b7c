"""What every process shares: its marginal, its build-up map and its paths."""

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from .._checks import Array, Seed, check_choice, check_count, check_number, check_within
from .._errors import ArgpError
from ._marginals import GPDLaw, SciPyLaw
from ._simulation import Mask, logit, run_blocks, shift

VARIANTS = ("feedback", "latent")


@dataclass(frozen=True, eq=False)
class Trace:
    """A simulated path with everything that made it. Each array has one entry a day."""

    values: Array  # what `simulate` returns
    state: Array  # the uncensored value that the recursion goes on from
    keep: Mask  # U_t
    innovation: Array  # ε_t
    follow: Mask  # W_t
    fresh_draw: Array  # the draw that is shown when W_t = 0
    restart: Mask  # the state is a new draw, not f of the last one
    kind: NDArray[np.str_]  # "start", "curve", "fall", "rise" (off the curve) or "fresh"


class PathProcess:
    """X_t = U_t f(X_{t-1}) + (1 - U_t) min{f(X_{t-1}), ε_t}, with fresh draws and censoring."""

    if TYPE_CHECKING:
        # Each process holds these as fields or as constants.
        @property
        def beta(self) -> float: ...
        @property
        def gamma(self) -> float: ...
        @property
        def variant(self) -> str: ...
        @property
        def marginal(self) -> Any: ...
        @property
        def _law(self) -> GPDLaw | SciPyLaw: ...
        def moment(self, order: int) -> float: ...

    def __post_init__(self) -> None:
        check_number("beta", self.beta, 0, 1)
        check_number("gamma", self.gamma, 0, 1)
        check_choice("variant", self.variant, VARIANTS)

    @property
    def censoring(self) -> float:
        """u* = G(u), the share of days on which the process shows zero."""
        return float(special.expit(self._to_logodds(self._support()[0])))

    def cdf(self, x: ArrayLike) -> Array:
        """P(X_t ≤ x), on the scale that the process shows.

        Parameters
        ----------
        x
            One value, or an array.

        Examples
        --------
        >>> al.ARGP(xi=1, sigma=1, beta=0.5).cdf([1, 3]).round(2).tolist()  # x / (1 + x)
        [0.5, 0.75]
        """
        return special.expit(self._to_logodds(x)) * (np.asarray(x) >= self._support()[0])

    def quantile(self, p: ArrayLike) -> Array:
        """The inverse of `cdf`.

        Parameters
        ----------
        p
            One probability, or an array. For a TARGP, any p below u* gives 0.

        Examples
        --------
        >>> al.ARGP(xi=1, sigma=1, beta=0.5).quantile([0.5, 0.99]).round(2).tolist()  # p / (1 - p)
        [1.0, 99.0]
        """
        return self._from_logodds(special.logit(check_within("p", p, 0, 1)))

    def build_up(self, x: ArrayLike, steps: int = 1) -> Array:
        """The build-up map f(x) = F⁻¹(F(x) / (β + (1 - β) F(x))), on the uncensored scale.

        Parameters
        ----------
        x
            One value, or an array.
        steps
            How often f is applied.

        Examples
        --------
        >>> model = al.ARGP(xi=1, sigma=1, beta=0.5)  # with ξ = 1, f(x) = x / β
        >>> print(f"{model.build_up(3):.1f}, {model.build_up(3, steps=2):.1f}")
        6.0, 12.0
        """
        y = self._law.to_logodds(check_within("x", x, *self._law.support()))
        if check_count("steps", steps, 0) and self.beta == 0:
            return self._law.from_logodds(np.where(y == -np.inf, y, np.inf))
        return self._law.from_logodds(y + steps * shift(self.beta))

    def simulate(
        self, n: int, *, paths: int | None = None, x0: ArrayLike | None = None, rng: Seed = None
    ) -> Array:
        """Simulate X_0, ..., X_{n-1}; the shape is (n,), or (paths, n).

        Parameters
        ----------
        n
            The number of days.
        paths
            The number of independent paths, a row each.
        x0
            The start: one uncensored value, or one for each path. By default a stationary draw.
        rng
            A seed or a NumPy Generator. One seed gives the same draws whatever the parameters.

        Examples
        --------
        >>> x = al.ARGP(xi=0.25, sigma=1, beta=0.5).simulate(1000, paths=100, rng=0)
        >>> print(x.shape, f"{x.mean():.2f}")  # the true mean is 1.33
        (100, 1000) 1.36
        """
        shape = (1 if paths is None else check_count("paths", paths), check_count("n", n))
        start = self._start(x0, shape[0])
        values = np.empty(shape)
        for block in run_blocks(self.beta, self.gamma, self._feedback, shape, start, rng):
            values[block.place] = self._from_logodds(block.shown)
        return values[0] if paths is None else values

    def trace(self, n: int, *, x0: float | None = None, rng: Seed = None) -> Trace:
        """The path that `simulate` gives for the same seed, with its draws and kinds of step.

        Parameters
        ----------
        n, rng
            As in `simulate`.
        x0
            One uncensored value to start from. By default a stationary draw.

        Returns
        -------
        Trace
            Its attributes are arrays with one entry a day:

            - `values`: the path.
            - `state`: the uncensored value that the recursion goes on from.
            - `keep`, `innovation`: the coin U_t and the challenger ε_t.
            - `follow`, `fresh_draw`: the coin W_t, and the draw that is taken if W_t = 0.
            - `restart`: whether the state is a new draw, and not f of the last one.
            - `kind`: "start", "curve", "fall", "rise" (off the curve) or "fresh".

        Examples
        --------
        >>> trace = al.ARGP(xi=1, sigma=1, beta=0.5).trace(5, x0=1, rng=0)  # f doubles a value
        >>> trace.values.round(2).tolist()
        [1.0, 1.09, 2.18, 2.55, 5.09]
        >>> trace.kind.tolist()
        ['start', 'rise', 'curve', 'rise', 'curve']
        """
        shape, start = (1, check_count("n", n)), self._start(x0, 1)
        blocks = list(
            run_blocks(self.beta, self.gamma, self._feedback, shape, start, rng, draw_all=True)
        )

        def joined(name: str) -> Any:
            return np.concatenate([getattr(block, name)[0] for block in blocks])

        state, fresh, restart = joined("state"), joined("fresh"), joined("restarted")
        fell = np.r_[False, state[1:] < state[:-1]]
        kind = np.select([fresh, ~restart, fell], ["fresh", "curve", "fall"], "rise")
        kind[0] = "start"
        return Trace(
            values=self._from_logodds(joined("shown")),
            state=self._law.from_logodds(state),
            keep=joined("keep"),
            innovation=self._law.from_logodds(logit(joined("innovation"))),
            follow=~fresh,
            fresh_draw=self._law.from_logodds(logit(joined("fresh_draw"))),
            restart=restart,
            kind=kind,
        )

    @property
    def _feedback(self) -> bool:
        return self.variant == "feedback"

    @property
    def _offset(self) -> float | None:
        """The censoring level u, if there is one."""
        return None

    def _censor(self, x: Array) -> Array:
        return x if self._offset is None else np.maximum(x - self._offset, 0)

    def _support(self) -> tuple[float, float]:
        low, high = self._censor(np.array(self._law.support()))
        return low, high

    def _to_logodds(self, shown: ArrayLike) -> Array:
        return self._law.to_logodds(np.asarray(shown, dtype=float) + (self._offset or 0))

    def _from_logodds(self, y: ArrayLike) -> Array:
        return self._censor(self._law.from_logodds(y))

    def _start(self, x0: ArrayLike | None, paths: int) -> Array | None:
        if x0 is None:
            return None
        start = check_within("x0", x0, *self._law.support())
        if start.shape not in ((), (paths,)) or not np.isfinite(start).all():
            raise ArgpError(f"x0 must be one finite number, or one for each of {paths} paths.")
        return np.broadcast_to(self._law.to_logodds(start), paths)

    def _repr_latex_(self) -> str:
        symbols = {"xi": r"\xi", "sigma": r"\sigma", "beta": r"\beta", "gamma": r"\gamma", "u": "u"}
        names = [field.name for field in fields(self)]  # type: ignore[arg-type]
        terms = [f"{symbols[name]}={getattr(self, name):.5g}" for name in names if name in symbols]
        if "marginal" in names:
            terms.insert(0, rf"\text{{{SciPyLaw(self.marginal).name}}}")
        if self.gamma < 1:
            terms.append(rf"\text{{{self.variant}}}")
        return rf"$\mathrm{{{type(self).__name__}}}(" + r",\ ".join(terms) + ")$"
