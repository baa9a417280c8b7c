"""Two files as people bring them, with simulated numbers; and the series that each holds."""

import numpy as np
import pandas as pd

import argp_lib as al


def gauge(years=12):
    """A preamble that looks like data, two columns of numbers, decimal commas, and a code."""
    days = pd.date_range("1990-01-01", f"{1990 + years}-01-31", name="date")
    flow = pd.Series(3 + al.ARGP(0.1, 8, 0.6).simulate(days.size, rng=1), days).round(1)
    flow.iloc[100:110] = np.nan
    table = pd.DataFrame({"Stand": (40 * np.sqrt(flow)).round(), "Abfluss (m3/s)": flow})
    rows = table.fillna(-9999).to_csv(sep=";", decimal=",", date_format="%d.%m.%Y")
    preamble = "Pegel;Altdorf (simuliert)\nseit;Nullpunkt\n01.03.1961;412,3\n01.10.1984;412,1\n"
    return (preamble + rows).encode(), flow


def ledger(days=700):
    """A row for each payment, written as negative, beside the balance. Quiet days have none."""
    dates = pd.bdate_range("2020-01-06", periods=days, name="date")
    model = al.TARGP(xi=0.2, sigma=900, beta=0.5, gamma=0.6, u=400)
    paid = pd.Series(2 * model.simulate(days, rng=1).round(), dates)
    paid = paid[paid[paid > 0].index[0] : paid[paid > 0].index[-1]]
    parts = paid[paid > 0].repeat(2) * np.tile([0.25, 0.75], np.sum(paid > 0))
    table = pd.DataFrame({"text": "simulated payment", "amount": -parts})
    table["balance"] = 5e6 + table["amount"].cumsum()
    return table.to_csv().encode(), paid
