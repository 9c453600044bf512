"""Many futures of one sequence, simulated together in flat arrays that are sorted by run.

Days count from the time of issue, and magnitudes from the threshold.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..branching import omori_delays
from ..internal.checks import Floats
from ..internal.kernel import omori_area
from ._chance import address, poisson, uniform
from ._laws import RARITY_STEP, Productivity, Sizes
from ._parameters import Draws

#: The futures are simulated up to each of these days in turn, as far as they are asked for.
STAGES = (0.0, 1.0, 7.0, 30.0, 366.0)
# Of a larger generation only about this many, the largest, are simulated one by one. Each also
# triggers for its share of the others, which keeps the mean exact and the cost bounded.
_GENERATION = 20
_GOLDEN = (5**0.5 - 1) / 2


class Shocks(NamedTuple):
    """Sources of the rate ``strength`` / (t − ``day`` + c)^``p``.

    ``lineage`` is the largest of a simulated shock and its simulated ancestors. It stands for
    ``hidden`` more shocks, whose rarity is below ``cut``.
    """

    run: np.ndarray
    day: Floats
    strength: Floats
    p: Floats
    excess: Floats
    lineage: Floats
    hidden: Floats
    cut: Floats

    @classmethod
    def uncounted(cls, run: np.ndarray, day: Floats, strength: Floats, p: Floats) -> "Shocks":
        """Sources that trigger, and are not themselves shocks of the forecast."""
        never, none = np.full(run.size, -np.inf), np.zeros(run.size)
        return cls(run, day, strength, p, excess=never, lineage=never, hidden=none, cut=none)


class Futures:
    """A run of the ``sources`` for each of ``draws``, from ``unseen`` days before the issue."""

    def __init__(
        self,
        draws: Draws,
        sizes: Sizes,
        productivity: Productivity,
        sources: Shocks,
        unseen: float,
        rng: np.random.Generator,
    ) -> None:
        self.draws, self._sizes, self._productivity = draws, sizes, productivity
        self._addresses = rng.integers(2**64, size=draws.p.size, dtype=np.uint64)
        self._beyond_most = 10 ** -sizes.rarity(sizes.most)
        self.shocks, self._end = sources, -unseen
        # A table asks several questions in a row about one window.
        self._asked_days = np.nan
        self._asked_children: Floats = np.empty(0)
        self._chances: dict[tuple[float, float], float] = {}
        if unseen:
            self._advance(stage=0)
            past = self.shocks
            self.shocks = Shocks.uncounted(past.run, past.day, past.strength, past.p)

    def expected(self, excess: float, days: float) -> Floats:
        """By run, the integral of the rate of shocks at or above a magnitude."""
        return self._by_run(self._children_by(days)) * self._sizes.share(excess)

    def probability(self, excess: float, days: float) -> float:
        """The chance of at least one shock at or above a magnitude.

        Until the first such shock, the rate is that of the run without such shocks and their
        descendants. Each run therefore gives a probability, and not a yes or no.
        """
        if (excess, days) not in self._chances:
            children = self._children_by(days) * (self.shocks.lineage < excess)
            mean = self._by_run(children) * self._sizes.share(excess)
            self._chances[excess, days] = float(-np.expm1(-mean).mean())
        return self._chances[excess, days]

    def counts(self, excess: float, days: float) -> np.ndarray:
        """By run, the number of shocks at or above a magnitude."""
        children = self._children_by(days)
        # Shocks below the threshold are not simulated, and follow the rate of those above it.
        smaller = self._by_run(children) * (self._sizes.share(excess) - 1) if excess < 0 else 0
        shocks = self.shocks
        in_time = shocks.day <= days
        counted = shocks.run[in_time & (shocks.excess >= excess)]
        seen = np.bincount(counted, minlength=self._addresses.size)
        rarity = self._sizes.rarity(max(excess, 0))
        hiding = np.flatnonzero(in_time & (shocks.cut > rarity.min()))
        hiding = hiding[shocks.cut[hiding] > rarity[shocks.run[hiding]]]
        run, at_cut = shocks.run[hiding], np.exp(-np.log(10) * shocks.cut[hiding])
        share = ((10**-rarity)[run] - at_cut) / (1 - at_cut)
        hidden = np.bincount(run, shocks.hidden[hiding] * share, minlength=seen.size)
        level = uniform(self._addresses, len(STAGES))
        return seen + poisson(level, np.add(hidden, smaller))

    def _by_run(self, values: np.ndarray) -> Floats:
        return np.add.reduceat(values, self._firsts, dtype=float)

    def _children_by(self, days: float) -> Floats:
        """The children that each shock expects between the issue and a day."""
        while self._end < days:
            self._advance(stage=int(np.searchsorted(STAGES, self._end, "right")))
        if days != self._asked_days:
            _, _, self._asked_children = self._delays(self.shocks, 0, days)
            self._asked_days = days
        return self._asked_children

    def _delays(self, shocks: Shocks, start: float, end: float) -> tuple[Floats, Floats, Floats]:
        """The first and last delay at which each triggers in a window, and its mean brood."""
        first = np.maximum(start - shocks.day, 0)
        last = np.maximum(end - shocks.day, 0)
        area = omori_area(first, last, shocks.p, self.draws.c[shocks.run])
        return first, last, shocks.strength * area

    def _advance(self, stage: int) -> None:
        end = STAGES[stage]
        of_stage = address(self._addresses, stage)
        generations = [self.shocks]
        while generations[-1].run.size:
            addresses = address(of_stage, len(generations))
            generations.append(self._children(generations[-1], self._end, end, addresses))
        order = np.argsort(np.concatenate([one.run for one in generations]), kind="stable")
        columns = zip(*generations, strict=True)
        self.shocks = Shocks._make(np.concatenate(parts).take(order) for parts in columns)
        self._firsts = self.shocks.run.searchsorted(np.arange(self._addresses.size))
        self._end = end

    def _children(self, parents: Shocks, start: float, end: float, addresses: np.ndarray) -> Shocks:
        first, last, brood = self._delays(parents, start, end)
        # A family is the parents of one run, and then their children.
        edges = np.flatnonzero(np.diff(parents.run, prepend=-1, append=-1))
        runs = parents.run[edges[:-1]]
        total = np.maximum(np.add.reduceat(brood, edges[:-1]), 1e-300)
        steps = np.floor(np.log10(np.maximum(total / _GENERATION, 1)) / RARITY_STEP)
        beyond = self._beyond_most[runs]
        steps = np.minimum(steps, np.ceil(-np.log10(beyond) / RARITY_STEP) - 1).astype(int)
        at_cut = 10 ** (-RARITY_STEP * steps)
        kept = (at_cut - beyond) / (1 - beyond)
        size = poisson(uniform(addresses[runs], 0), total * kept)
        family = np.repeat(np.arange(runs.size), size)
        number = np.arange(family.size) - (size.cumsum() - size)[family]
        run = runs[family]
        own = address(addresses[run], 2 + number)

        # Children that stand for many others are spread evenly, so that they add no lumps.
        crowded = kept[family] < 0.5
        which, when = uniform(own, 0), uniform(own, 1)
        which = np.where(crowded, (number + which) / size[family], which)
        when = np.where(crowded, (uniform(addresses[runs], 1)[family] + _GOLDEN * number) % 1, when)
        ladder = np.cumsum(brood / np.repeat(total, np.diff(edges)))
        below = np.append(0, ladder)[edges[family]]
        born = np.minimum(ladder.searchsorted(below + which), edges[family + 1] - 1)
        delays = omori_delays(when, first[born], last[born], parents.p[born], self.draws.c[run])

        rarity = -np.log10(beyond[family] + uniform(own, 2) * (at_cut - beyond)[family])
        excess = self._sizes.excess(run, rarity)
        per_child = total / np.maximum(size, 1)
        of_hidden = per_child * self._productivity.of_commoner[runs, steps]
        of_own = self._productivity.of(run, excess, luck=special.ndtri(uniform(own, 3)))
        return Shocks(
            run=run,
            day=parents.day[born] + delays,
            strength=of_own + of_hidden[family],
            p=self.draws.p[run],
            excess=excess,
            lineage=np.maximum(excess, parents.lineage[born]),
            hidden=(per_child * (1 - kept))[family],
            cut=RARITY_STEP * steps[family],
        )
