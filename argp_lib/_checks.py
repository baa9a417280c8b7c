"""Argument checks, and the type names that every layer shares."""

import math
from collections.abc import Collection
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import ArgpError

Array = NDArray[np.float64]
Seed = int | np.random.Generator | np.random.SeedSequence | None


def check_number(
    name: str, value: Any, low: float = -math.inf, high: float = math.inf, *, strict: bool = False
) -> float:
    """Return `value` if it is a finite number in [low, high], or in (low, high) if `strict`."""
    if isinstance(value, Real) and math.isfinite(value):
        number = float(value)
        if low < number < high or (not strict and low <= number <= high):
            return number
    left = "(" if strict or low == -math.inf else "["
    right = ")" if strict or high == math.inf else "]"
    raise ArgpError(f"{name} must be a number in {left}{low:g}, {high:g}{right}; got {value!r}.")


def check_count(name: str, value: Any, low: int = 1) -> int:
    """Return `value` as an int if it is a whole number of at least `low`."""
    if isinstance(value, Real) and float(value).is_integer() and float(value) >= low:
        return int(float(value))
    raise ArgpError(f"{name} must be a whole number, {low} or more; got {value!r}.")


def check_choice(name: str, value: Any, options: Collection[str]) -> None:
    if not isinstance(value, str) or value not in options:
        raise ArgpError(f"{name} must be one of {', '.join(map(repr, options))}; got {value!r}.")


def check_within(name: str, values: ArrayLike, low: float, high: float) -> Array:
    """Return `values` as an array if all of them lie in [low, high]."""
    array = np.asarray(values, dtype=float)
    outside = array[~((array >= low) & (array <= high))]
    if outside.size:
        raise ArgpError(f"{name} must lie in [{low:g}, {high:g}]; got {outside[0]:g}.")
    return array
