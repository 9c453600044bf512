"""What a catalog has recorded around one mainshock, by some day."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

import numpy as np
import pandas as pd

from ..internal.checks import Floats
from ..internal.doubt import Doubt
from ..internal.events import Events
from ..internal.geometry import distance_km
from ..magnitudes import at_or_above
from ..mainshocks import QUIET_DAYS, circle_radius, neighbours, quiet_days
from ..selection import mainshock_event
from ..sequence import Sequence
from ._doubts import about_box, about_duplicates, about_late_start, about_newer_shock


@dataclass(frozen=True)
class Record:
    """A catalog's shocks in order, from the start of a mainshock's quiet year to day ``end``.

    It begins with all of them, near or far, which the doubts need. The model sees only those that
    are :meth:`in_circle` and :meth:`above` its threshold.

    ``main`` is the mainshock's position, ``origin`` its time and ``depth`` its depth in km. The
    catalog itself runs from day ``start`` to day ``last_row``. ``places`` are unit vectors, or NaN
    if unknown. Without places there is no ``radius``, and without dates no ``origin``.
    """

    days: Floats
    magnitudes: Floats
    places: Floats
    main: int = 0
    start: float = 0.0
    end: float = 0.0
    last_row: float = 0.0
    radius: float | None = None
    origin: pd.Timestamp | None = None
    depth: float = np.nan
    simulated: bool = False

    @classmethod
    def of(
        cls,
        catalog: pd.DataFrame | Sequence,
        mainshock: str | datetime | None,
        end: float,
        radius: float | None,
    ) -> "Record":
        """The rows up to day ``end``. Without a ``radius``, the usual one applies."""
        if isinstance(catalog, Sequence):
            known = catalog.select(start=0, end=end)
            nowhere = np.full((known.days.size, 3), np.nan)
            shocks = known.days, known.magnitudes, nowhere
            return cls(*shocks, end=end, last_row=catalog.end, simulated=catalog.simulated)
        events = Events.of(catalog)
        main = mainshock_event(events, mainshock)
        return cls.around(events, main, end, circle_radius(events, main, radius))

    @classmethod
    def around(cls, events: Events, main: int, end: float, radius: float | None) -> "Record":
        rows = neighbours(events, main, end, radius=None)
        start, last_row = events.extent(main)
        return cls(
            days=events.days_since(main, rows),
            magnitudes=events.magnitude[rows],
            places=events.place[rows],
            main=int(rows.searchsorted(main)),
            start=start,
            end=end,
            last_row=last_row,
            radius=radius,
            origin=events.time[main],
            depth=events.depth[main],
        )

    def doubts(self) -> Iterator[Doubt]:
        """The signs that these rows would mislead any forecast."""
        for check in (about_newer_shock, about_late_start, about_duplicates, about_box):
            yield from check(self)

    def within(self, radii: float = 1.0) -> np.ndarray:
        """Which rows lie within so many radii of the mainshock. Without places, all do."""
        if self.radius is None:
            return np.ones(self.days.size, bool)
        return distance_km(self.places, self.places[self.main]) <= radii * self.radius

    def in_circle(self) -> "Record":
        return self._only(self.within())

    def above(self, min_magnitude: float) -> "Record":
        return self._only(at_or_above(self.magnitudes, min_magnitude))

    def until_larger(self) -> "Record":
        """Cut after the first larger shock, which begins a sequence of its own."""
        larger = np.flatnonzero(self.magnitudes[self.main :] > self.mainshock_magnitude)
        if larger.size == 0:
            return self
        last = self.main + larger[0]
        return replace(self._only(np.arange(self.days.size) <= last), end=float(self.days[last]))

    def since_mainshock(self, min_magnitude: float) -> Sequence:
        days, magnitudes = self.days[self.main :], self.magnitudes[self.main :]
        return Sequence(days, magnitudes, min_magnitude, end=self.end, simulated=self.simulated)

    def _only(self, kept: np.ndarray) -> "Record":
        """These shocks, and the mainshock in any case."""
        kept[self.main] = True
        days, magnitudes, places = self.days[kept], self.magnitudes[kept], self.places[kept]
        main = int(kept[: self.main].sum())
        return replace(self, days=days, magnitudes=magnitudes, places=places, main=main)

    @property
    def mainshock_magnitude(self) -> float:
        return float(self.magnitudes[self.main])

    @cached_property
    def first_recent(self) -> int:
        """The position of the first shock after the quiet year. From there on, all trigger."""
        return int(self.days.searchsorted(QUIET_DAYS[1]))

    @cached_property
    def leaders(self) -> np.ndarray:
        """The positions of the largest shock up to day 0, and of each that then outdid all."""
        first = self.first_recent + self.magnitudes[self.first_recent : self.main + 1].argmax()
        highest = np.maximum.accumulate(self.magnitudes[first:])
        return first + np.flatnonzero(np.diff(highest, prepend=-np.inf) > 0)

    @property
    def largest(self) -> float:
        return float(self.magnitudes[self.leaders[-1]])

    def background(self, typical: float) -> float:
        """The quiet year's shocks per day, drawn towards a typical rate by one shock's worth."""
        return (self.first_recent + 1) / (quiet_days(self.start) + 1 / typical)
