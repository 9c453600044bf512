"""What is known of one sequence at some moment."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..internal.checks import Floats
from ..internal.events import Events
from ..magnitudes import at_or_above
from ..mainshocks import QUIET_DAYS, neighbours, quiet_days
from ..sequence import Sequence


@dataclass(frozen=True)
class History:
    """The shocks around a mainshock, in order, from the start of its quiet year to day ``end``.

    ``main`` is the mainshock's position, and ``start`` the day on which the catalog begins.
    ``places`` are unit vectors, which are NaN for a catalog without epicentres.
    """

    days: Floats
    magnitudes: Floats
    places: Floats
    main: int
    start: float
    end: float

    @classmethod
    def around(cls, events: Events, main: int, end: float, radius: float | None) -> "History":
        rows = neighbours(events, main, end, radius)
        start, _ = events.extent(main)
        position = int(rows.searchsorted(main))
        days = events.days_since(main, rows)
        return cls(days, events.magnitude[rows], events.place[rows], position, start, end)

    @classmethod
    def of_sequence(cls, sequence: Sequence, end: float) -> "History":
        known = sequence.select(start=0, end=end)
        return cls(known.days, known.magnitudes, np.full((known.days.size, 3), np.nan), 0, 0.0, end)

    @property
    def mainshock_magnitude(self) -> float:
        return float(self.magnitudes[self.main])

    def above(self, min_magnitude: float) -> "History":
        kept = at_or_above(self.magnitudes, min_magnitude)
        kept[self.main] = True
        return self._only(kept, main=int(kept[: self.main].sum()))

    def until_larger(self) -> "History":
        """Cut after the first larger shock, which begins a sequence of its own."""
        larger = np.flatnonzero(self.magnitudes[self.main :] > self.mainshock_magnitude)
        if larger.size == 0:
            return self
        last = self.main + larger[0]
        return self._only(slice(last + 1), end=float(self.days[last]))

    def _only(self, rows: np.ndarray | slice, **changes: Any) -> "History":
        days, magnitudes, places = self.days[rows], self.magnitudes[rows], self.places[rows]
        return replace(self, days=days, magnitudes=magnitudes, places=places, **changes)

    @cached_property
    def first_recent(self) -> int:
        """The position of the first shock after the quiet year. From there on, all trigger."""
        return int(self.days.searchsorted(QUIET_DAYS[1]))

    @cached_property
    def leaders(self) -> np.ndarray:
        """The positions of the largest shock up to day 0, and of each that then outdid all."""
        first = self.first_recent + self.magnitudes[self.first_recent : self.main + 1].argmax()
        record = np.maximum.accumulate(self.magnitudes[first:])
        return first + np.flatnonzero(np.diff(record, prepend=-np.inf) > 0)

    @property
    def largest(self) -> float:
        return float(self.magnitudes[self.leaders[-1]])

    @property
    def quiet_days(self) -> float:
        """How much of the quiet year the catalog covers. It holds ``first_recent`` shocks."""
        return quiet_days(self.start)

    def background(self, typical: float) -> float:
        """The quiet year's shocks per day, drawn towards a typical rate by one shock's worth."""
        return (self.first_recent + 1) / (self.quiet_days + 1 / typical)
