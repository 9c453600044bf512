"""The likelihood of one sequence, for many draws of its parameters at once.

The rate is a background plus a term for every earlier shock. Each term is a weighted sum of the
same exponentials, so the rates at all shocks under all draws are one product of two matrices.
"""

import numpy as np

from ..completeness import Completeness
from ..internal.checks import Floats
from ..internal.kernel import Nodes, Recursion
from ..magnitudes import at_or_above
from ._parameters import C_LIMITS, Draws
from ._record import Record

_LN10 = np.log(10)
# The threshold recovers in steps, which makes its integrals exact and suits rounded magnitudes.
_STEP = 0.1
# A blindness of under a second is ignored.
_INSTANT = 1e-5
# The region's b weighs as much as this many magnitudes of the sequence, as if its spread were 0.1.
_REGIONAL_SHOCKS = 100
_CELLS_AT_ONCE = 100_000


class Likelihood:
    """Of the times and magnitudes after the first leader, above the recovering threshold.

    ``leaders`` are the positions in the record of the shocks with a productivity of their own.
    """

    def __init__(
        self,
        record: Record,
        leaders: np.ndarray,
        min_magnitude: float,
        completeness: Completeness,
    ) -> None:
        recent = slice(record.first_recent, None)
        days, magnitudes = record.days[recent], record.magnitudes[recent]
        leaders = leaders - record.first_recent
        self._start, self._end = days[leaders[0]], record.end
        self._nodes = Nodes(C_LIMITS[0], record.end - days[0] + C_LIMITS[1], spacing=0.8)
        self._excess = np.delete(magnitudes, leaders) - min_magnitude

        # The rows are the shocks, the moments at which the threshold steps down, and the end.
        blind = _blind_spells(days, magnitudes, min_magnitude, completeness)
        moments = np.concatenate([[self._end], *(until for _, until in blind)])
        moments = np.unique(moments[(moments > self._start) & (moments <= self._end)])
        unordered = np.append(days, moments)
        order = np.argsort(unordered, kind="stable")
        self._days = unordered[order]
        rows = np.argsort(order)[: days.size]
        self._leaders = rows[leaders]
        self._others = np.delete(rows, leaders)
        self._counted = rows[at_or_above(magnitudes, min_magnitude)]
        self._recursion = Recursion(self._days, self._start, self._end, self._nodes.s)
        # Each row's level holds from that row to the next.
        self._levels = np.zeros(order.size, int)
        for shocks, until in blind:
            ends = np.full(order.size, -np.inf)
            ends[rows[shocks]] = until
            self._levels += np.maximum.accumulate(ends) > self._days

        later = np.arange(leaders[0] + 1, days.size)
        # In whole steps, it does not matter how each magnitude of a mixed catalog was rounded.
        classes = np.floor((magnitudes - min_magnitude) / _STEP + 1e-5).astype(int)
        floors = self._levels[rows[later] - 1]
        steps = classes[later] - floors
        self._scored = rows[later[steps >= 0]]
        #: By how many steps each scored shock exceeds the threshold of its moment.
        self.steps = steps[steps >= 0]
        # Whatever a network misses, it rarely misses a shock larger than the one just recorded.
        # So only such shocks count towards b, each by its excess over that one.
        rises = classes[later] - np.maximum(floors, classes[later - 1] + 1)
        self._rises = rises[rises >= 0]

    def pivot(self, cascade_alpha: float) -> float:
        """The magnitude, above the threshold, of the shocks that do the triggering on average."""
        strength = 10 ** (cascade_alpha * self._excess)
        return float(strength @ self._excess / strength.sum()) if strength.size else 0.0

    def given(
        self, cascade_alphas: Floats | list[float], regional_b: float, floor: bool
    ) -> list["Conditional"]:
        """The likelihood as a function of the sequence's own parameters, at each α′."""
        s, size = self._nodes.s, self._days.size
        # The floor is a law with no slope.
        strengths = np.zeros((len(cascade_alphas) + 1, size))
        strengths[:-1, self._others] = 10 ** np.outer(cascade_alphas, self._excess)
        strengths[-1, self._counted] = floor
        sums = self._recursion.sums(np.eye(s.size), strengths)[..., :-1]
        lags = np.maximum(self._days - self._days[self._leaders, None], 0)
        leaders = np.exp(np.maximum(-s[:, None] * lags[:, None], -200))
        leaders *= (np.arange(size) >= self._leaders[:, None])[:, None]

        gaps = np.diff(np.maximum(self._days, self._start), append=self._end)
        recorded = 10 ** (-self._own_b(regional_b) * _STEP * self._levels)
        areas = -np.expm1(-s[:, None] * gaps) / s[:, None] * recorded
        *law_areas, floor_areas = np.vecdot(sums + strengths[:, None], areas)
        shared_areas = [floor_areas, *np.vecdot(leaders, areas), [gaps @ recorded]]
        # A leader does not trigger itself.
        leaders[np.arange(len(leaders)), :, self._leaders] = 0
        *law_rates, floor_rates = sums[..., self._scored]
        shared_rates = [floor_rates, *leaders[..., self._scored], np.ones(self._scored.size)]
        return [
            Conditional(
                self._nodes,
                np.vstack([rates, *shared_rates]),
                np.concatenate([integrals, *shared_areas]),
                self._rises,
            )
            for rates, integrals in zip(law_rates, law_areas, strict=True)
        ]

    def _own_b(self, regional_b: float) -> float:
        """The b that says how many shocks are missed, from the magnitudes alone.

        If the times had a say, any blindness beyond the assumed would pass for a high b.
        """
        excess = _STEP * (self._rises.sum() + self._rises.size / 2)
        regional_excess = _REGIONAL_SHOCKS / regional_b
        return (_REGIONAL_SHOCKS + self._rises.size) / (regional_excess + _LN10 * excess)


class Conditional:
    """The log-likelihood at one α′. Call it with a row of parameters per draw.

    ``rates`` has a column per scored shock, and ``areas`` their integrals as far as recorded. The
    rows are the nodes of the other shocks, of the floor and of each leader, and the background.
    """

    def __init__(self, nodes: Nodes, rates: Floats, areas: Floats, rises: np.ndarray) -> None:
        self._nodes, self._rates, self._areas = nodes, rates, areas
        self._rises = rises

    def __call__(self, values: Floats) -> Floats:
        draws = Draws.of(values)
        kernel = np.zeros((len(values), self._nodes.s.size))
        used = self._nodes.weights(draws.p[:, None], draws.c[:, None])
        kernel[:, : used.shape[1]] = used
        numerators = np.column_stack([draws.other, draws.floor, draws.main])
        triggered = (numerators[:, :, None] * kernel[:, None, :]).reshape(len(values), -1)
        weights = np.column_stack([triggered, draws.background])

        total = -weights @ self._areas
        columns = max(_CELLS_AT_ONCE // len(values), 100)
        for first in range(0, self._rates.shape[1], columns):
            total += np.log(weights @ self._rates[:, first : first + columns]).sum(axis=1)
        # The steps by which magnitudes exceed their floors have a geometric distribution.
        log_ratio = -_LN10 * _STEP * draws.b
        total += self._rises.size * np.log(-np.expm1(log_ratio))
        return total + self._rises.sum() * log_ratio


def b_of_steps(steps: np.ndarray) -> float:
    """The most likely b of magnitudes that exceed their thresholds by these whole steps."""
    return float(np.log10(1 + steps.size / max(steps.sum(), 1)) / _STEP)


def _blind_spells(
    days: Floats, magnitudes: Floats, min_magnitude: float, completeness: Completeness
) -> list[tuple[np.ndarray, Floats]]:
    """For each step above the threshold: the shocks that hide it, and until when."""
    spells = []
    for hidden in np.arange(min_magnitude, magnitudes.max() - 1e-6, _STEP):
        recovery = completeness.recovery(magnitudes, hidden)
        # However soon it comes, a larger shock is not hidden by a smaller one.
        shocks = np.flatnonzero((recovery > _INSTANT) & (magnitudes > hidden + 1e-6))
        spells.append((shocks, days[shocks] + recovery[shocks]))
    return spells
