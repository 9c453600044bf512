"""Calibrating the places: the kernels that would have mapped a region's aftershocks best."""

from dataclasses import astuple

import numpy as np
from scipy import optimize

from ..internal.checks import Floats
from ..internal.geometry import mapped_radius, offsets_km
from ._history import History
from ._places import Places, decay_weights, kernel, share_inside

_ISSUES = (0, 1 / 24, 0.25, 1, 3, 7)
_WEEK = 7
# So many shocks, evenly chosen, stand for all of a week's.
_TARGETS = 10
# All but the two growths are searched as log10. The spreads are those of a normal prior.
_IS_LOG = np.array([True, False, True, False, True, True])
_PRIOR_SPREADS = np.array([0.5, 0.15, 0.5, 0.15, 0.3, 0.5])


def fit_places(
    histories: list[History], radii: Floats, p: float, c: float, usual: Places
) -> Places:
    """The best mean log density of next week's shocks, with every mainshock counting alike."""
    # A row of a table for each kernel of each map, each shock to be placed, and each pair.
    kernels, targets, pairs = [], [], []
    maps = kernel_rows = target_rows = 0
    for number, (history, radius) in enumerate(zip(histories, radii, strict=True)):
        places = offsets_km(history.places, history.places[history.main])
        for day in _ISSUES:
            coming = places[(history.days > day) & (history.days <= day + _WEEK)]
            if coming.size == 0:
                continue
            size = min(coming.size, _TARGETS)
            chosen = coming[((np.arange(size) + 0.5) * coming.size / size).astype(int)]
            weights = decay_weights(history, day, _WEEK, p, c)
            rows = np.arange(weights.size)
            circle = history.mainshock_magnitude, mapped_radius(radius)
            kernels.append(_table(maps, *circle, rows == history.main, abs(places[rows]), weights))
            targets.append(_table(maps, number, np.full(size, coming.size / size)))
            distances = np.abs(chosen[:, None] - places[rows])
            pairs.append(
                _table(target_rows + np.arange(size)[:, None], kernel_rows + rows, distances)
            )
            maps, kernel_rows, target_rows = maps + 1, kernel_rows + rows.size, target_rows + size
    if not maps:
        return usual
    kernel_map, magnitude, reach, is_main, offset, decay = map(
        np.concatenate, zip(*kernels, strict=True)
    )
    target_map, mainshock, stands_for = map(np.concatenate, zip(*targets, strict=True))
    pair_target, pair_kernel, distance = map(np.concatenate, zip(*pairs, strict=True))
    votes = stands_for / np.bincount(mainshock, stands_for)[mainshock]
    start = np.array(astuple(usual))

    def moved(steps: Floats) -> Places:
        change = steps * _PRIOR_SPREADS
        return Places(*np.where(_IS_LOG, start * 10**change, start + change).tolist())

    def loss(steps: Floats) -> float:
        tried = moved(steps)
        width = np.where(is_main, *tried.widths(magnitude))
        weight = np.where(is_main, 1, tried.shock_weight * decay)
        inside = np.bincount(kernel_map, weight * share_inside(offset, reach, width, tried.tail))
        terms = weight[pair_kernel] * kernel(distance, width[pair_kernel], tried.tail)
        density = np.bincount(pair_target, terms) / inside[target_map]
        return float(steps @ steps / 2 - votes @ np.log(density))

    best = optimize.minimize(loss, np.zeros(start.size), bounds=[(-3, 3)] * start.size, tol=1e-8)
    return moved(best.x)


def _table(*columns: np.ndarray | float) -> list[np.ndarray]:
    return [column.ravel() for column in np.broadcast_arrays(*columns)]
