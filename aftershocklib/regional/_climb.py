"""The search for a region's parameters, in rounds of draws for every sequence."""

from dataclasses import dataclass

import numpy as np

from ..errors import warn
from ..internal.checks import Floats
from ._likelihood import Likelihood
from ._parameters import BACKGROUND, MAIN, NAMES, OTHER, B
from ._population import Population
from ._posterior import Normal, Points, approximate, weighted_draws
from ._ties import ALPHA, CASCADE_ALPHA, LOG_SPREADS, MEANS, PRIOR_WIDTH, START, Ties

# So few draws must have light tails, or their weights would be too uneven.
_DRAWS, _FREEDOM = 256, 20
_MOST_ROUNDS = 20
# A step that gains less than this moves no parameter by a standard error, and is the last.
_SETTLED = 0.3
# Far from the top, Newton's step can be wild. This is the longest, less under a narrow prior.
_LONGEST_STEP = 0.7
_ALPHA_STEP = 0.04


@dataclass
class Member:
    """One mainshock's part in the fit. ``guess`` keeps its posterior from round to round."""

    likelihood: Likelihood
    excess: float
    log_background: float
    guess: Normal | None = None

    def draw(self, region: Floats, ties: Ties, points: Points) -> dict[str, Floats | float]:
        """This sequence's row of each array of a :class:`Population`."""
        offsets = np.zeros(len(NAMES))
        offsets[BACKGROUND] = self.log_background
        means = region[MEANS] + offsets
        means[MAIN] += region[ALPHA] * self.excess
        axes = np.diag(np.exp(region[LOG_SPREADS]))
        axes[MAIN, OTHER] = ties.one_law * axes[OTHER, OTHER]
        prior = Normal(means, axes)
        pivot = self.likelihood.pivot(region[CASCADE_ALPHA])
        shifts = [0, _ALPHA_STEP, -_ALPHA_STEP] if pivot else [0]
        slopes = region[CASCADE_ALPHA] + shifts
        at_centre, *shifted = self.likelihood.given(slopes, region[B], ties.floor)
        self.guess = approximate(at_centre, prior, self.guess)
        values, middle, log_density = weighted_draws(at_centre, prior, self.guess, points)
        above = below = middle
        if pivot:
            # Where the shocks leave a_other to its prior, giving way would only add noise.
            left_open = (self.guess.axes[OTHER, OTHER] / axes[OTHER, OTHER]) ** 2
            pivot *= max(1 - left_open, 0)
            at_higher, at_lower = shifted
            giving_way = _ALPHA_STEP * pivot * np.eye(len(NAMES))[OTHER]
            above = at_higher(values - giving_way)
            below = at_lower(values + giving_way)
        return {
            "values": values - offsets,
            "log_weights": middle - log_density,
            "slopes": (above - below) / (2 * _ALPHA_STEP),
            "bends": (above + below - 2 * middle) / _ALPHA_STEP**2,
            "pivots": pivot,
            "excess": self.excess,
        }


def climb(sequences: list[Member], ties: Ties, seed: int, progress: bool) -> Population:
    """Draw for every sequence and move the region to suit the draws, until it stays."""
    from tqdm import tqdm

    # The same random numbers in every round let the rounds settle.
    rng = np.random.default_rng(seed)
    points = [Points.drawn(_DRAWS, len(NAMES), rng, _FREEDOM) for _ in sequences]
    region = ties.applied(START)
    last_region, last_step, last_slope = region, np.zeros(START.size), np.zeros(START.size)
    with tqdm(total=len(sequences), unit=" mainshocks", disable=not progress) as bar:
        for turn in range(_MOST_ROUNDS):
            bar.reset()
            bar.set_description(f"Calibrating, round {turn + 1}")
            rows = []
            for sequence, its_points in zip(sequences, points, strict=True):
                rows.append(sequence.draw(region, ties, its_points))
                bar.update()
            arrays = {name: np.array([row[name] for row in rows]) for name in rows[0]}
            population = Population(ties=ties, centre=region, **arrays)
            step, slope = population.newton(region)
            if step @ slope / 2 < _SETTLED:
                return population
            # The curvature is rough, so steps may swing or crawl. Anderson's mixing of two rounds'
            # targets mends both.
            mixing = 0.0
            if turn > 1:
                change = slope - last_slope
                mixing = float(np.clip(step @ change / ((step - last_step) @ change), -2, 0.7))
            move = step + mixing * (last_region + last_step - region - step)
            move /= max(np.abs(move / np.minimum(PRIOR_WIDTH, 1)).max() / _LONGEST_STEP, 1)
            last_region, last_step, last_slope = region, step, slope
            region = ties.applied(region + move)
    warn("the region's parameters did not settle")
    return population
