"""The library's errors and warnings."""

from ._text import printable


class ArgpError(ValueError):
    """The input has no answer. The message names the cause and, where there is one, the cure.

    It is a `ValueError`, and the base of `FitError`, `ReadError` and `DataUnavailableError`.

    Examples
    --------
    >>> try:
    ...     al.ARGP(xi=0.25, sigma=1, beta=2)
    ... except al.ArgpError as error:
    ...     print(error)
    beta must be a number in [0, 1]; got 2.
    """

    def __str__(self) -> str:
        return printable(super().__str__())


class FitError(ArgpError):
    """The data cannot support a fit.

    Examples
    --------
    >>> try:
    ...     al.fit([1, 2, 3], threshold=5)
    ... except al.FitError as error:
    ...     print(error)
    No value exceeds the threshold 5 (largest: 3). Choose a lower threshold.
    """


class ReadError(ArgpError):
    """A file cannot be read without guessing.

    Examples
    --------
    >>> import pandas as pd
    >>> table = pd.DataFrame({"north": [1.5, 2.5], "south": [4.5, 3.5]})
    >>> try:
    ...     series = al.read_series(table)
    ... except al.ReadError:
    ...     print("Which column?")
    Which column?
    """


class DataUnavailableError(ArgpError):
    """A data set is not on this machine and cannot be downloaded.

    Examples
    --------
    >>> try:
    ...     flow = al.datasets.river("wildcat")
    ... except al.DataUnavailableError:
    ...     flow = al.datasets.river("wildcat", stand_in=True)  # simulated
    """


class ArgpWarning(UserWarning):
    """There is an answer, but a doubtful one.

    It is a `UserWarning`, and the base of the library's other warnings, so one filter covers all.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", al.ArgpWarning)
    ...     try:
    ...         al.fit_gpd([1, 2, 4, 8, 16, 32, 64])
    ...     except al.ArgpWarning as warning:
    ...         print(warning)
    Only 7 exceedances: the estimates are very uncertain.
    """


class DataWarning(ArgpWarning):
    """Something in the data deserves a look.

    That can be missing values, holes, dates out of order, negative values, rounding, a cap, a
    drift, or few exceedances or independent stretches.

    Examples
    --------
    >>> with al.course.show_warnings():
    ...     gpd = al.fit_gpd([1, 2, 4, 8, 16, 32, 64])
    DataWarning: Only 7 exceedances: the estimates are very uncertain.
    """


class ShapeWarning(ArgpWarning):
    """The tail cannot be trusted: it does not fit, or ξ is outside the range that allows it.

    A fit warns if ξ ≤ -1/2 or ξ > 2, and an expected shortfall if ξ > 0.9.

    Examples
    --------
    >>> model = al.ARGP(xi=0.95, sigma=1, beta=0)
    >>> with al.course.show_warnings():  # doctest: +ELLIPSIS
    ...     shortfall = al.expected_shortfall([2.0], model)
    ShapeWarning: The tail has ξ = 0.95. The expected shortfall grows like 1 / (1 - ξ), ...
    """


class BoundaryWarning(ArgpWarning):
    """An estimate lies on or beyond the edge of its range: β or γ is 1, or outside [0, 1].

    Examples
    --------
    >>> import numpy as np
    >>> draws = al.ARGP(xi=0.25, sigma=1, beta=0).simulate(1000, rng=0)
    >>> with al.course.show_warnings(brief=True):
    ...     result = al.fit(np.repeat(draws, 3))  # each value is held, and nothing builds up
    1 × BoundaryWarning: β = 1 lies on the boundary
    """


class IdentificationWarning(ArgpWarning):
    """The dependence is too weak to measure β, or to tell it from γ.

    Examples
    --------
    >>> independent_days = al.ARGP(xi=0.25, sigma=1, beta=0).simulate(2000, rng=0)
    >>> with al.course.show_warnings(brief=True):
    ...     result = al.fit(independent_days)
    1 × IdentificationWarning: β is not identified
    """
