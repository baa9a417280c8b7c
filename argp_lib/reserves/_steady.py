"""The steady forecast: all that is known the evening before, times a quantile of the remainder."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._checks import Array
from ..series._dates import dates_of
from ._base import Marks
from ._calendar import calendar_factors
from ._level import running_level, with_events, with_inflows
from ._scaled import Scaled


class Known(NamedTuple):
    """What is known beside the outflows, by row. The events reach a horizon further."""

    assets: Array | None = None
    inflows: Array | None = None
    events: Sequence[Marks] = ()

    def before(self, day: int) -> "Known":
        assets, inflows = (None if x is None else x[:day] for x in (self.assets, self.inflows))
        return Known(assets, inflows, self.events)


NOTHING_KNOWN = Known()


class Steady(Scaled):
    """The daily scale is level × calendar + events. Each has an entry for each day t ≤ n."""

    def __init__(
        self, series: pd.Series, horizon: int, known: Known, parts: Collection[str]
    ) -> None:
        values, entries = series.to_numpy(), series.size + 1
        self.size = np.ones(entries) if known.assets is None else np.r_[np.nan, known.assets]
        self.on_event = np.zeros(entries, dtype=bool)
        for kind in known.events:
            self.on_event |= kind[:entries]
        ordinary_days = np.where(self.on_event[:-1], np.nan, values)

        self.level = running_level(ordinary_days, known.assets)
        if known.inflows is not None:
            self.level = with_inflows(self.level, ordinary_days, known.inflows, horizon)
        dates = dates_of(series) if "calendar" in parts else None
        calendar = calendar_factors(ordinary_days / self.level[:-1], dates, horizon)
        self.calendar = calendar.mean(axis=1)

        by_day = np.nan_to_num(self.level[:, None] * calendar) if "level" in parts else calendar
        ordinary = by_day.mean(axis=1)
        scale = with_events(by_day, values, known.events, self.size).mean(axis=1)
        self.events, larger = scale - ordinary, np.maximum(scale, ordinary)
        self.event_share = abs(self.events) / np.where(larger > 0, larger, 1)
        super().__init__(values, horizon, scale, has_event=self.events != 0)
