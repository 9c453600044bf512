"""The branching process behind every simulation."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
import pandas as pd
from numpy.random import Generator

from .errors import AftershockError, RunawayError
from .internal.checks import Floats, finite, non_negative, numbers, whole, window
from .rates import amplitude, branching_ratio, omori_integral

MAX_SHOCKS = 1_000_000
_FIRST_DAY = pd.Timestamp("2000-01-01", tz="UTC")
#: The days and magnitudes of some shocks, and their parents' positions in the generation before.
Generation = tuple[Floats, Floats, np.ndarray]


@dataclass(frozen=True)
class Process:
    """Eq. (21), and the Gutenberg–Richter law of the shocks that it generates."""

    a1: float
    alpha: float
    b: float
    p: float
    c: float
    background: float
    min_magnitude: float
    max_magnitude: float
    bin_width: float
    max_shocks: int = MAX_SHOCKS

    def __post_init__(self) -> None:
        non_negative("background", self.background)
        non_negative("bin_width", self.bin_width)
        whole("max_shocks", self.max_shocks)
        if numbers("max_magnitude", self.max_magnitude) <= self.min_magnitude:
            raise AftershockError("max_magnitude must be above min_magnitude")

    def generations(
        self, rng: Generator, days: Floats, magnitudes: Floats, start: float, end: float
    ) -> Iterator[Generation]:
        """What follows the given shocks from ``start`` to ``end``.

        The first generation ends with the background shocks, which have no parents.
        """
        window(start, finite("end", end))
        size = 0
        background = self.background * (end - start)
        while True:
            first = np.maximum(start - days, 0)
            K = amplitude(magnitudes, self.min_magnitude, a=self.a1, b=self.b, alpha=self.alpha)
            expected = np.append(K * omori_integral(first, end - days, self.p, self.c), background)
            # The cap keeps an absurd mean within what the Poisson sampler accepts.
            counts = rng.poisson(np.minimum(expected, 10 * self.max_shocks + 100))
            size += counts.sum()
            if size > self.max_shocks:
                raise RunawayError(
                    f"the simulation passed max_shocks={self.max_shocks:,}: the model is "
                    "supercritical or too productive. Lower the productivity, alpha or "
                    "max_magnitude, or raise min_magnitude or max_shocks"
                )
            parents = np.repeat(np.arange(days.size), counts[:-1])
            levels = rng.random(parents.size)
            delays = omori_delays(levels, first[parents], end - days[parents], self.p, self.c)
            triggered = days[parents] + delays
            days = np.append(triggered, rng.uniform(start, end, counts[-1])).clip(start, end)
            magnitudes = self._magnitudes(rng, days.size)
            background = 0
            yield days, magnitudes, parents
            if days.size == 0:
                return

    def cascade(
        self, rng: Generator, shocks: Floats, start: float, end: float, depth: int | None = None
    ) -> Floats:
        """``shocks``, a row of days and one of magnitudes, with ``depth`` generations or all."""
        following = islice(self.generations(rng, shocks[0], shocks[1], start, end), depth)
        return np.hstack([shocks, *((days, magnitudes) for days, magnitudes, _ in following)])

    def branching_ratio(self, days: float) -> float:
        """The mean number of shocks that one triggers directly within ``days``."""
        model = {name: getattr(self, name) for name in ("a1", "alpha", "b", "p", "c")}
        return branching_ratio(self.min_magnitude, self.max_magnitude, days, **model)

    def untriggered(
        self, rng: Generator, rate: float, start: float, end: float
    ) -> tuple[Floats, Floats]:
        """The days and magnitudes of a background of ``rate`` shocks a day."""
        nothing = np.empty(0)
        background = replace(self, background=rate)
        days, magnitudes, _ = next(background.generations(rng, nothing, nothing, start, end))
        return days, magnitudes

    def _magnitudes(self, rng: Generator, size: int) -> Floats:
        excess = draw_excess(rng, size, self.b, self.max_magnitude - self.min_magnitude)
        width = self.bin_width
        return self.min_magnitude + (width * np.floor(excess / width) if width else excess)


def omori_delays(
    levels: Floats, first: Floats, last: Floats, p: Floats | float, c: Floats | float
) -> Floats:
    """The delays by which these shares of a decay from ``first`` to ``last`` have passed."""
    span = np.log1p((last - first) / (first + c))
    # The limit at p = 1 is as good as reached here.
    q = np.where(p == 1, 1e-100, 1 - p)
    growth = np.log1p(levels * np.expm1(q * span)) / q
    return first + (first + c) * np.expm1(growth)


def draw_excess(rng: Generator, size: int, b: Floats | float, most: Floats | float) -> Floats:
    """Draws from the Gutenberg–Richter law, as magnitudes from 0 to ``most`` above a threshold."""
    beta = b * np.log(10)
    mass = -np.expm1(-beta * most)
    return -np.log1p(-mass * rng.random(size)) / beta


def draw_offsets(rng: Generator, parent_magnitudes: Floats, spread_km: float) -> Floats:
    """Kilometres east and north of the parents, with a density ∝ r (r² + d²)^−2.5 of distance.

    d is ``spread_km`` at M 5, and grows tenfold in two units of magnitude.
    """
    scale = spread_km * 10 ** (0.5 * (parent_magnitudes - 5))
    distance = scale * np.sqrt((1 - rng.random(scale.size)) ** (-2 / 3) - 1)
    angle = rng.uniform(0, 2 * np.pi, scale.size)
    return distance * np.array([np.cos(angle), np.sin(angle)])


def placed(
    rng: Generator, roots: Floats, generations: Iterable[Generation], spread_km: float
) -> Floats:
    """``roots`` and their descendants, each of which is put near its parent.

    The rows are days, magnitudes, and km east and north. The result has a fifth: the column of
    each shock's parent, or −1.
    """
    parts = [np.vstack([roots, np.full(roots.shape[1], -1)])]
    first_parent = 0
    for days, magnitudes, positions in generations:
        parents = parts[-1][:, positions]
        places = parents[2:4] + draw_offsets(rng, parents[1], spread_km)
        parts.append(np.vstack([days, magnitudes, places, first_parent + positions]))
        first_parent += parts[-2].shape[1]
    return np.hstack(parts)


def as_catalog(days: Floats, magnitudes: Floats, north: Floats, east: Floats) -> pd.DataFrame:
    """Simulated shocks as a catalog. Places are in degrees, and all depths are 10 km."""
    milliseconds = pd.to_timedelta((days * 86_400_000).round(), unit="ms")
    place = {"latitude": north, "longitude": east, "depth": 10.0}
    return pd.DataFrame({"time": _FIRST_DAY + milliseconds, **place, "magnitude": magnitudes})
