"""Calibrating the places: the kernels that would have mapped a region's aftershocks best."""

from collections.abc import Iterator
from dataclasses import astuple
from typing import NamedTuple

import numpy as np

from ..internal.checks import Floats
from ..internal.geometry import offsets_km
from ._places import Kernels, Places, kernel
from ._record import Record

_ISSUES = (0, 1 / 24, 0.25, 1, 3, 7)
_WEEK = 7
# So many shocks, evenly chosen, stand for all of a week's. They are a map's targets.
_TARGETS = 10
# All but the two growths are searched as log10. The spreads are those of a normal prior.
_IS_LOG = np.array([True, False, True, False, True, True])
_PRIOR_SPREADS = np.array([0.5, 0.15, 0.5, 0.15, 0.3, 0.5])


class _Map(NamedTuple):
    """One issue for the ``mainshock`` of this number. Each target ``stands_for`` so many shocks."""

    mainshock: int
    kernels: Kernels
    targets: np.ndarray
    stands_for: float


def fit_places(records: list[Record], p: float, c: float, usual: Places) -> Places:
    """The best mean log density of next week's shocks, with every mainshock counting alike."""
    from scipy.optimize import minimize

    maps = list(_maps(records, p, c))
    if not maps:
        return usual
    # Thousands of small maps would be slow one by one, so they are laid end to end.
    columns = zip(*(np.broadcast_arrays(*one.kernels) for one in maps), strict=True)
    kernels = Kernels(*map(np.concatenate, columns))
    targets = np.concatenate([one.targets for one in maps])
    kernel_counts = np.array([one.kernels.centres.size for one in maps])
    map_of_kernel = np.repeat(np.arange(len(maps)), kernel_counts)
    map_of_target = np.repeat(np.arange(len(maps)), [one.targets.size for one in maps])
    # Each target is paired with every kernel of its map, as a possible source.
    kernels_of_map = np.split(np.arange(kernel_counts.sum()), kernel_counts.cumsum())
    source = np.concatenate([kernels_of_map[number] for number in map_of_target])
    target = np.repeat(np.arange(targets.size), kernel_counts[map_of_target])
    distances = np.abs(targets[target] - kernels.centres[source])
    mainshock = np.array([one.mainshock for one in maps])[map_of_target]
    stands_for = np.array([one.stands_for for one in maps])[map_of_target]
    votes = stands_for / np.bincount(mainshock, stands_for)[mainshock]

    def loss(steps: Floats) -> float:
        tried = _moved(usual, steps)
        widths, weights, inside = kernels.sized(tried)
        terms = weights[source] * kernel(distances, widths[source], tried.tail)
        totals = np.bincount(map_of_kernel, weights * inside)
        density = np.bincount(target, terms) / totals[map_of_target]
        return float(steps @ steps / 2 - votes @ np.log(density))

    size = _PRIOR_SPREADS.size
    best = minimize(loss, np.zeros(size), bounds=[(-3, 3)] * size, tol=1e-8)
    return _moved(usual, best.x)


def _maps(records: list[Record], p: float, c: float) -> Iterator[_Map]:
    for number, record in enumerate(records):
        places = offsets_km(record.places, record.places[record.main])
        for day in _ISSUES:
            coming = places[(record.days > day) & (record.days <= day + _WEEK)]
            if size := min(coming.size, _TARGETS):
                targets = coming[((np.arange(size) + 0.5) * coming.size / size).astype(int)]
                kernels = Kernels.of(record, day, _WEEK, p, c)
                yield _Map(number, kernels, targets, stands_for=coming.size / size)


def _moved(usual: Places, steps: Floats) -> Places:
    """By so many of the prior's spreads."""
    start, change = np.array(astuple(usual)), steps * _PRIOR_SPREADS
    return Places(*np.where(_IS_LOG, start * 10**change, start + change).tolist())
