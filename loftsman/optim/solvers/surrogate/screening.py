"""Many children are bred on surrogates of the model, and only the most promising are evaluated.

Keeping changing distances from known designs follows Regis and Shoemaker (2005), from memory.
"""

import moocore
import numpy as np
from numpy.random import Generator
from scipy.spatial.distance import cdist

from loftsman.arrays import Array
from loftsman.optim.solvers.archive import Archive
from loftsman.optim.solvers.surrogate.forecast import Forecast, Forecaster
from loftsman.optim.solvers.survival import survivors
from loftsman.optim.solvers.variation import OPERATORS, offspring
from loftsman.threads import one_thread

_LEAST_KNOWN = 3
_POPULATION, _BROOD = 40, 120
_OPTIMISM = (0.0, 1.0)  # batches take turns to trust the surrogates and to test them
_SAME = 1e-7  # a distance in the unit cube
_RADII = (1e-3, 0.3)
_LEAST_LEAD = 1e-3  # of the front's extent
_SHORTLIST = 16
_REFERENCE = 1.15
_REMEMBERED = 1_000


class Screening:
    """`generations` and `own_kernels` set how much thought goes into a batch."""

    def __init__(self, archive: Archive, rng: Generator, *, generations: int, own_kernels: int) -> None:
        self._archive, self._rng, self._generations = archive, rng, generations
        self._forecaster = Forecaster(archive, own_kernels)
        self._population = np.empty((0, archive.space.dimensions))
        self._batches = 0

    def propose(self, count: int) -> Array:
        """Up to `count` untried points, the most promising first. Empty until a few designs have worked."""
        if np.isfinite(self._archive.ledger.violation).sum() < _LEAST_KNOWN:
            return self._population
        with one_thread():
            bred = self._breed(self._forecaster.fit(), max(_BROOD, 2 * count))
            points = self._most_promising(bred, count)
            return self._forecaster.settled(points) if len(points) else points

    def _breed(self, known: Array, brood: int) -> Forecast:
        """All the children of several generations, from the best known designs and the last population."""
        rng, space = self._rng, self._archive.space
        optimism = _OPTIMISM[self._batches % len(_OPTIMISM)]
        self._batches += 1
        strangers = space.to_unit(space.from_unit(rng.random((brood // 4, space.dimensions))))
        members = self._forecaster(np.vstack([known[:_POPULATION], self._population, strangers]), optimism)
        bred = [members]
        for _ in range(self._generations):
            members = members[survivors(members.objectives, members.violation, _POPULATION)]
            parents = rng.integers(len(members.points), size=(2, brood)).min(axis=0)
            children = offspring(space, members.points, parents, rng.integers(OPERATORS, size=brood), rng)
            bred.append(self._forecaster(space.to_unit(space.from_unit(children)), optimism))
            members = Forecast.joined([members, bred[-1]])
        self._population = members.points[survivors(members.objectives, members.violation, _POPULATION)]
        return Forecast.joined(bred)

    def _most_promising(self, bred: Forecast, count: int) -> Array:
        """One by one, each for what it adds to the front and to those before it."""
        archive = self._archive
        known = archive.points(np.arange(archive.ledger.count)[-_REMEMBERED:])
        distance = cdist(bred.points, known).min(axis=1)
        front, lead = archive.scaled(archive.front), np.minimum(archive.lead(bred.objectives), 10)
        least_lead = _LEAST_LEAD if archive.objective_count > 1 else 0
        chosen: list[int] = []
        while len(chosen) < count and distance.max() > _SAME:
            gainers = np.flatnonzero((bred.violation == 0) & (lead > least_lead) & (distance > _SAME))
            if len(gainers):
                gainers = gainers[np.argsort(-(lead * bred.chance)[gainers], kind="stable")]
                best = gainers[self._greatest_gain(bred[gainers], front)]
            else:
                # Nothing more is expected of the surrogates, so the run goes to making them better.
                radius = min(np.exp(self._rng.uniform(*np.log(_RADII))), 0.5 * distance.max())
                merit = (lead if len(front) else 0) - 10 * bred.violation
                best = np.where(distance > radius, merit, -np.inf).argmax()
            chosen.append(int(best))
            if bred.violation[best] == 0:
                front = np.vstack([front, bred.objectives[best]])
                lead = np.minimum(lead, (bred.objectives[best] - bred.objectives).max(axis=1))
            distance = np.minimum(distance, np.linalg.norm(bred.points - bred.points[best], axis=1))
        return bred.points[chosen]

    def _greatest_gain(self, gainers: Forecast, front: Array) -> int:
        """By hypervolume where that is quick to find. The gainers come in the order of their lead."""
        if len(front) == 0 or front.shape[1] not in (2, 3):
            return 0
        # Leaders crowd into the widest hole, so the shortlist reaches further down too.
        shortlist = np.unique(np.geomspace(1, len(gainers.points), _SHORTLIST).astype(int)) - 1
        objectives = gainers.objectives[shortlist]
        reference = np.maximum(front.max(axis=0), objectives.max(axis=0)) + _REFERENCE - 1
        volumes = [moocore.hypervolume(np.vstack([front, one]), ref=reference) for one in objectives]
        gains = np.array(volumes) - moocore.hypervolume(front, ref=reference)
        return int(shortlist[(gains * gainers.chance[shortlist]).argmax()])
