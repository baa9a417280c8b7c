"""The settings that the lessons' prose asks for, which the site must have drawn ahead."""

import math
import re
from itertools import product

import numpy as np

from tools.lessons import explorer_name, prose_of, read_lesson
from tools.site.drawing import controls_of
from tools.site.notches import LIMIT, describe, position_of, settings_of

# What the prose asks of the explorers that lose notches. Formulas such as $\beta = 0.3$ are found
# by the test itself. Controls that are not named stay as they open; `...` is every notch of one.
ASKED = {
    "tour": {"Set $\\gamma$ to 1": {"gamma": 1}, "raise $\\beta$ towards 1": {"beta": 0.98}},
    "data_and_model": {"Walk the window through the years": {"position": (0, 50, 100)}},
    "features": {
        "switch between the twin and the fund": {"name": ..., "feature": ...},
        "DF6 and raise the threshold": {"name": ..., "feature": "DF6 lone shocks", "high": 0.95},
        "from end to end": {"name": ..., "feature": "DF2 drift", "position": (0, 100)},
    },
    "gpd_shape": {"how far can you raise $u$": {"xi": (-0.3, 0, 0.5), "u": (0, 3, 3.5, 6)}},
    "one_step": {"Step through the days": {"day": ..., "beta": (0.3, 0.6)}},
    "wrong_curve": {"for two different coins": {"beta": (0.3, 0.5, 0.7, 0.9), "bend": ...}},
    "other_marginals": {"Change the marginal": {"name": ...}},
    "forgetting": {"What does a larger $\\beta$ do?": {"start": ..., "beta": (0.8, 0.98)}},
    "ergodic_average": {"raise $\\xi$ beyond 1": {"xi": (1, 1.3), "beta": (0.8, 0.98)}},
    "memory": {
        "Raise the lag": {"lag": 20},
        "Stay at $\\xi = 0.9$, lower $\\gamma$ to 0.6": {"xi": 0.9, "gamma": 0.6},
    },
    "shots": {"Start with no shots, and add one at a time": {"count": ...}},
    "two_readings": {"They coincide at $\\gamma = 1$": {"gamma": (0, 1)}},
    "censoring": {"Raise the censored share": {"share": 0.95, "gamma": (0.8, 1)}},
    "waiting_times": {
        "switch to the latent variant": {"beta": (0.6, 0.9), "gamma": (0.6, 0.9), "variant": ...}
    },
    "return_levels": {"stronger clustering": {"beta": (0, 0.98), "gamma": (0.9, 1)}},
    "curve_search": {"5% noise, but not for 10%": {"noise": (0, 0.05, 0.1), "tolerance": ...}},
    "sampling": {"Then add 5% noise": {"n": ..., "noise": (0, 0.05), "tolerance": ...}},
    "own_data": {
        "the reserve for five days": {"column": "simulated feedback fund", "horizon": (1, 5)},
        "What will a high threshold do": {"share": "top 5%", "horizon": (1, 5)},
    },
    "printed_or_repaired": {
        "The two variants agree at": {"claim": ..., "beta": (0.02, 0.5, 0.98), "gamma": (0.8, 1)}
    },
    "steady_reserve": {
        "Which switch costs most when you turn it off? Is it the same for every fund?": (
            dict.fromkeys(["name", "level", "calendar", "assets", "inflows", "events"], ...)
        )
    },
    "adaptive_reserve": {
        "Which forecast does the river need?": dict.fromkeys(
            ["name", "level", "calendar", "fast", "process", "rolling", "correction"], ...
        )
    },
    "guess_the_process": {
        "solve five puzzles": {"puzzle": (1, 2, 3, 4, 5), "tool": ..., "guess": ...}
    },
}


def asked_settings(controls, asked):
    def positions(control):
        wanted = asked.get(control.name, control.texts[control.start])
        if wanted is ...:
            return range(len(control.texts))
        return [position_of(control, notch) for notch in np.atleast_1d(wanted).tolist()]

    assert set(asked) <= {control.name for control in controls}
    return set(product(*map(positions, controls)))


def formulas_beside(path, name):
    """Each "symbol = number" from the explorer's questions to the end of their answers."""
    cells = read_lesson(path).cells
    at = next(i for i, cell in enumerate(cells) if explorer_name(cell.source) == name)
    before = next(cell.source for cell in reversed(cells[:at]) if "**Predict" in cell.source)
    prose = before.partition("**Predict")[2] + cells[at + 1].source.partition("</details>")[0]
    return re.findall(r"\\(beta|gamma|xi|sigma)(?: = |\$ to )(-?\d+(?:\.\d+)?)", prose)


def check_drawn_ahead(path, name, explorer):
    controls = [describe(*pair) for pair in controls_of(explorer).items()]
    drawn = set(settings_of(name, controls))
    assert len(drawn) <= LIMIT
    assert all(len(set(positions)) > 1 for positions in zip(*drawn, strict=True))
    if len(drawn) == math.prod(len(control.texts) for control in controls):
        return
    for words, asked in ASKED[name].items():
        assert words in prose_of(path), "The sentence was rewritten; what does it ask now?"
        assert asked_settings(controls, asked) <= drawn, words
    for symbol, value in formulas_beside(path, name):
        assert asked_settings(controls, {symbol: float(value)}) <= drawn, (symbol, value)
