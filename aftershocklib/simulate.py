"""Seeded simulations of sequences and catalogs."""

import numpy as np
import pandas as pd

from .branching import MAX_SHOCKS, Process, as_catalog, placed
from .internal.checks import finite, positive
from .internal.geometry import KM_PER_DEGREE
from .sequence import Sequence

Seed = int | np.random.Generator


def simulate_omori(
    mainshock_magnitude: float,
    min_magnitude: float,
    end: float,
    *,
    a: float,
    b: float,
    p: float,
    c: float,
    alpha: float | None = None,
    background: float = 0.0,
    max_magnitude: float = np.inf,
    bin_width: float = 0.0,
    max_shocks: int = MAX_SHOCKS,
    seed: Seed = 0,
) -> Sequence:
    """A sequence from eq. (1) or, given ``alpha``, eq. (13), from day 0 to ``end``.

    With a ``bin_width``, the magnitudes are ``min_magnitude`` plus whole steps of it.
    """
    growth = b if alpha is None else alpha
    process = Process(
        a, growth, b, p, c, background, min_magnitude, max_magnitude, bin_width, max_shocks
    )
    return _sequence(process, mainshock_magnitude, end, seed, depth=1)


def simulate_etas(
    mainshock_magnitude: float,
    min_magnitude: float,
    end: float,
    *,
    a1: float,
    alpha: float,
    b: float,
    p: float,
    c: float,
    background: float = 0.0,
    max_magnitude: float = np.inf,
    bin_width: float = 0.0,
    max_shocks: int = MAX_SHOCKS,
    seed: Seed = 0,
) -> Sequence:
    """A sequence from eq. (21), in which every shock triggers others, from day 0 to ``end``.

    A cascade that passes ``max_shocks`` stops with a :class:`RunawayError`.
    """
    process = Process(
        a1, alpha, b, p, c, background, min_magnitude, max_magnitude, bin_width, max_shocks
    )
    return _sequence(process, mainshock_magnitude, end, seed, depth=None)


def simulate_catalog(
    days: float,
    *,
    background: float = 0.5,
    side_km: float = 600.0,
    min_magnitude: float = 2.5,
    max_magnitude: float = 7.0,
    a1: float = -1.9,
    alpha: float = 0.9,
    b: float = 1.0,
    p: float = 1.15,
    c: float = 0.02,
    max_shocks: int = MAX_SHOCKS,
    seed: Seed = 0,
) -> pd.DataFrame:
    """A catalog from eq. (21) in which every shock's origin is known.

    ``background`` shocks per day fall evenly on a square at 0° N 0° E, from the year 2000 on. An
    aftershock's distance r from its parent has a density ∝ r (r² + d²)^−2.5, with d = 3 km at
    M 5 and growing tenfold in two units of magnitude.

    Beside a catalog's columns, ``parent`` is the row of the shock that triggered this one (−1
    for none), and ``family`` the row of the background shock that it descends from.
    """
    bin_width = 0.01
    process = Process(
        a1, alpha, b, p, c, background, min_magnitude, max_magnitude, bin_width, max_shocks
    )
    rng = np.random.default_rng(seed)
    nothing = np.empty(0)
    generations = process.generations(rng, nothing, nothing, 0, float(positive("days", days)))
    # With no shocks to start from, the first generation is the background.
    times, magnitudes, _ = next(generations)
    places = positive("side_km", side_km) * rng.uniform(-0.5, 0.5, (2, times.size))
    shocks = placed(rng, np.vstack([times, magnitudes, places]), generations, spread_km=3)

    order = np.argsort(shocks[0], kind="stable")
    times, magnitudes, east, north, parents = shocks[:, order]
    # From a shock's column to its row. The parent −1 picks the last entry, and so stays −1.
    parents = np.append(np.argsort(order), -1)[parents.astype(int)]
    families = np.where(parents < 0, np.arange(parents.size), parents)
    while (parents[families] >= 0).any():
        families = families[families]
    catalog = as_catalog(times, magnitudes.round(6), north / KM_PER_DEGREE, east / KM_PER_DEGREE)
    return catalog.assign(parent=parents, family=families)


def _sequence(
    process: Process, mainshock_magnitude: float, end: float, seed: Seed, depth: int | None
) -> Sequence:
    mainshock = np.vstack([0, finite("mainshock_magnitude", mainshock_magnitude)])
    days, magnitudes = process.cascade(np.random.default_rng(seed), mainshock, 0, end, depth)
    return Sequence(
        days, magnitudes, process.min_magnitude, 0, end, process.bin_width, simulated=True
    )
