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
    """A sequence from eq. (1) or, given ``alpha``, eq. (13): only the mainshock triggers.

    Parameters
    ----------
    mainshock_magnitude : float
        Mm, the magnitude of the mainshock.
    min_magnitude : float
        Mmin, the smallest magnitude that counts.
    end : float
        The day on which the simulation ends. It starts on day 0.
    a : float
        The productivity, in base 10: the a of eq. (1) or, given ``alpha``, the a1 of eq. (13).
    b, p, c : float
        The b-value, the decay exponent, and the time shift in days.
    alpha : float, optional
        α, the growth with the mainshock's magnitude, in base 10. By default it is ``b``.
    background : float
        The shocks per day that nothing triggers.
    max_magnitude : float
        The largest magnitude that is drawn.
    bin_width : float
        Unless it is 0, the magnitudes are ``min_magnitude`` plus whole steps of it.
    max_shocks : int
        A simulation that passes this number stops with a :class:`RunawayError`.
    seed : int or Generator
        The same seed gives the same result.

    Returns
    -------
    Sequence

    Examples
    --------
    >>> import aftershocklib as al
    >>> print(al.simulate_omori(6, 3, end=30, a=-1.7, b=1, p=1.1, c=0.05))
    Simulated M 6 mainshock, 132 aftershocks of M ≥ 3 from day 0 to 30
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
    """A sequence from eq. (21), in which every shock triggers others.

    Parameters
    ----------
    mainshock_magnitude : float
        Mm, the magnitude of the mainshock.
    min_magnitude : float
        Mmin, the smallest magnitude that counts.
    end : float
        The day on which the simulation ends. It starts on day 0.
    a1, alpha : float
        The productivity, and its growth with the triggering shock's magnitude, in base 10.
    b, p, c : float
        The b-value, the decay exponent, and the time shift in days.
    background : float
        The shocks per day that nothing triggers.
    max_magnitude : float
        The largest magnitude that is drawn.
    bin_width : float
        Unless it is 0, the magnitudes are ``min_magnitude`` plus whole steps of it.
    max_shocks : int
        A simulation that passes this number stops with a :class:`RunawayError`.
    seed : int or Generator
        The same seed gives the same result.

    Returns
    -------
    Sequence

    Examples
    --------
    >>> import aftershocklib as al
    >>> model = {"a1": -1.0, "alpha": 0.8, "b": 1, "p": 1.1, "c": 0.02}
    >>> print(al.simulate_etas(6, 3, end=30, **model, max_magnitude=7))
    Simulated M 6 mainshock, 168 aftershocks of M ≥ 3 from day 0 to 30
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

    An aftershock's distance r from its parent has a density ∝ r (r² + d²)^−2.5, with d = 3 km at
    M 5 and growing tenfold in two units of magnitude.

    Parameters
    ----------
    days : float
        The length of the catalog, which begins with the year 2000.
    background : float
        The shocks per day that nothing triggers.
    side_km : float
        The side of the square at 0° N 0° E on which those fall evenly.
    min_magnitude, max_magnitude : float
        The range of the magnitudes.
    a1, alpha : float
        The productivity, and its growth with the triggering shock's magnitude, in base 10.
    b, p, c : float
        The b-value, the decay exponent, and the time shift in days.
    max_shocks : int
        A simulation that passes this number stops with a :class:`RunawayError`.
    seed : int or Generator
        The same seed gives the same result.

    Returns
    -------
    DataFrame
        Beside a catalog's columns, ``parent`` is the row of the shock that triggered this one (−1
        for none), and ``family`` the row of the background shock that it descends from.

    Examples
    --------
    >>> import aftershocklib as al
    >>> catalog = al.simulate_catalog(days=365)
    >>> triggered = catalog["parent"] >= 0
    >>> print(f"{triggered.sum()} of {len(catalog)} shocks are triggered")
    126 of 314 shocks are triggered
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
