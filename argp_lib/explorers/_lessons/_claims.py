"""An explorer of the paper's formulas for the share of falls and rises."""

import numpy as np
from matplotlib.axes import Axes

from ...model._experiments import step_frequency
from ...plots import credit
from .._machinery import Explorer, choice
from ._parts import beta_slider, censored_model, curve, dots, gamma_slider


def printed_or_repaired() -> Explorer:
    """Printed formulas and their repairs, as functions of β, under simulated frequencies.

    Controls: `claim`, `beta` and `gamma`.

    Examples
    --------
    >>> explorer = al.explorers.printed_or_repaired()
    >>> print(explorer.caption)
    Simulated 0.145 ± 0.005 (95%); printed 0.100; from the copula 0.145.
    """
    grid = np.linspace(0.02, 0.98, 25)
    # For each claim: the censored share, the variant, the kind of step, the printed formula.
    claims = {
        "5.3: falls, feedback": (0.0, "feedback", "fall", lambda b, g: (1 - b * g) / 2),
        "5.3: falls, latent": (0.0, "latent", "fall", lambda b, g: (1 - b * g) / 2),
        "3.6, 5.3: rises off the curve": (0.0, "feedback", "off_curve", lambda b, g: (1 - g) / 2),
        "5.4: falls, u* = 0.5": (0.5, "feedback", "fall", lambda b, g: 0.75 * (1 - b * g) / 2),
        "5.4: rises off the curve, u* = 0.5": (
            0.5, "feedback", "off_curve", lambda b, g: 0.75 * (1 - g) / 2,
        ),
    }  # fmt: skip

    def draw(ax: Axes, claim: str, beta: float, gamma: float, seed: int) -> str:
        share, variant, kind, printed = claims[claim]
        models = [censored_model(b, gamma, share, variant) for b in (*grid, beta)]
        exact = [getattr(model.step_probabilities(), kind) for model in models]
        seen, error = step_frequency(models[-1], kind, 20_000, seed)
        curve(ax, grid, [printed(b, gamma) for b in grid], "paper", "as printed", linewidth=5)
        curve(ax, grid, exact[:-1], "data", "from the copula", linewidth=1.2)
        dots(ax, [beta], [seen], "simulated", "20000 simulated steps", markersize=9)
        ax.set(xlim=(0, 1), ylim=(-0.02, 0.52), xlabel="β", ylabel="probability")
        credit(ax)
        return (
            f"Simulated {seen:.3f} ± {1.96 * error:.3f} (95%); printed {printed(beta, gamma):.3f}; "
            f"from the copula {exact[-1]:.3f}."
        )

    controls = {
        "claim": choice("claim", claims, "3.6, 5.3: rises off the curve"),
        "beta": beta_slider(0.5, low=0.02),
        "gamma": gamma_slider(low=0.1),
    }
    return Explorer(draw, controls, height=3.6, random=True)
