"""Filling the front's widest holes with designs that lie between their neighbours."""

import numpy as np
from numpy.random import Generator
from scipy.linalg import null_space
from scipy.spatial import KDTree

from loftsman.arrays import Array
from loftsman.optim.solvers.archive import Archive
from loftsman.optim.solvers.auto.slopes import Slopes

_CANDIDATES = 4  # for each design that is evaluated
_MOST_MISSES = 20_000


class Filling:
    def __init__(self, archive: Archive, slopes: Slopes, rng: Generator) -> None:
        self._archive, self._slopes, self._rng = archive, slopes, rng
        # Holes are measured across the front, where a chord and the arc above it coincide.
        self._across = null_space(np.ones((1, archive.objective_count)))
        # Objectives that were expected and not found: a true gap in the front must not be tried for ever.
        self._misses = np.empty((0, archive.objective_count))

    def take_turn(self, evaluations: int) -> None:
        archive = self._archive
        if len(archive.front) < 2:
            return
        count = min(evaluations, 2 * len(archive.front) + 4)
        points, scaled = archive.points(archive.front), archive.scaled(archive.front)
        first, second = self._pairs(points, scaled, _CANDIDATES * count)
        share = self._rng.uniform(0.25, 0.75, (len(first), 1))
        beyond = self._rng.random(len(first)) < 0.1
        share[beyond] -= 1
        expected = scaled[first] + share * (scaled[second] - scaled[first])
        chosen, holes = self._widest_holes(scaled, expected, count)
        first, second, share, expected = first[chosen], second[chosen], share[chosen], expected[chosen]
        between = points[first] + share * (points[second] - points[first])
        between = np.where(archive.space.is_choice, points[first], between).clip(0, 1)
        numbers = archive.evaluate(between)
        numbers = self._settle(numbers, archive.front[first], archive.front[second], holes)
        error = np.abs(archive.scaled(numbers) - expected).max(axis=1)
        missed = ~(error < 0.5 * holes) | (archive.ledger.violation[numbers] > 0)
        misses = expected[missed] * archive.span + archive.ideal
        self._misses = np.vstack([self._misses, misses])[-_MOST_MISSES:]

    def _settle(self, numbers: Array, first: Array, second: Array, holes: Array) -> Array:
        """A limit that binds both parents should bind the child, however it curves."""
        archive = self._archive
        slack = -archive.excess(numbers)
        parents_slack = -np.minimum(archive.excess(first), archive.excess(second))
        binding = (slack > 1e-3) & (parents_slack < 0.2 * slack)
        return self._slopes.settle(numbers, 5 if archive.is_equality.any() else 2, binding)

    def _pairs(self, points: Array, scaled: Array, count: int) -> tuple[Array, Array]:
        """Neighbours in both objectives and variables, at several distances, to span wide holes."""
        space, rng = self._archive.space, self._rng
        weights = np.where(space.is_discrete, 2.0, 0.5 / np.sqrt(space.dimensions))
        places = points * weights
        if space.dimensions > 8:  # a k-d tree is slow in many dimensions, and a projection keeps distances
            places = places @ rng.normal(size=(space.dimensions, 4)) / 2
        places = np.hstack([scaled, places])
        firsts, seconds = [], []
        for thinning, share in [(1, 0.5), (4, 0.35), (20, 0.15)]:
            members = rng.permutation(len(points))[: max(len(points) // thinning, min(len(points), 8))]
            nearest = min(3 * scaled.shape[1] - 1, len(members))
            wanted = int(share * count) + 1
            origins = rng.permutation(len(points))[: wanted // 2 + 1]
            found = KDTree(places[members], balanced_tree=False).query(places[origins], nearest, eps=0.5)[1]
            picks = rng.integers(len(origins), size=wanted)
            firsts.append(origins[picks])
            seconds.append(members[found[picks, rng.integers(1, nearest, size=wanted)]])
        return np.concatenate(firsts), np.concatenate(seconds)

    def _widest_holes(self, scaled: Array, expected: Array, count: int) -> tuple[Array, Array]:
        """Positions of up to `count` candidates, none beside another, and the widths of their holes."""
        archive = self._archive
        known = np.vstack([scaled, (self._misses - archive.ideal) / archive.span])
        across = expected @ self._across
        nearest = min(2 * archive.objective_count, len(known))
        distances, found = KDTree(known @ self._across, balanced_tree=False).query(across, nearest)
        holes = distances[:, 0]
        # Where the front is nearly level in one objective, a hole of the same width hides less.
        depth = (known[found] - expected[:, None]).max(axis=2).min(axis=1)
        worth = holes**0.5 * np.clip(depth, 0.02 * holes, holes) ** 0.5
        order = np.argsort(-worth)[: 2 * count]
        order = order[holes[order] > 0]
        close, others = KDTree(across[order]).query(across[order], 4)
        is_crowded = (close < 0.8 * holes[order, None]) & (others < np.arange(len(order))[:, None])
        chosen = order[~is_crowded.any(axis=1)][:count]
        return chosen, holes[chosen]
