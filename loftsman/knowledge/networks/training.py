"""Fitting the weights of a monotone network. The bounds of the optimiser keep it monotone."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.knowledge.networks.additive import fit_additive, make_basis
from loftsman.knowledge.networks.loss import SOFTNESS, Loss
from loftsman.knowledge.networks.network import Curve, Direction, Group, Network, Neuron
from loftsman.knowledge.networks.trends import CLEAR, trend
from loftsman.threads import one_thread

# A minimum lets one bad feature spoil a design, and a maximum lets one good feature redeem it.
_INTERACTING = ((-1, -1, 1), 4)
_ADDITIVE = ((1,), 1)
# The share of the target's variance that is worth giving up a monotone network for.
_GAIN = 0.01
_ITERATIONS = 120


class Training:
    """One set of examples, from which either kind of network can be fitted."""

    def __init__(
        self,
        coded: Mapping[str, Array],
        targets: Array,
        choices: Mapping[str, tuple[str, ...]],
        stated: Mapping[str, Direction],
        seed: int,
    ) -> None:
        self.choices, self.stated = dict(choices), stated
        self.mean, self.scale = targets.mean(), targets.std() or 1.0
        self.targets = (targets - self.mean) / self.scale
        self.basis = make_basis(coded, choices)
        self.additive = fit_additive(self.basis, self.targets)
        self.seed = seed
        self.trends = {name: trend(self.basis, self.additive, name) for name in self.basis.knots}
        self.directions = {name: stated.get(name, found.likeliest) for name, found in self.trends.items()}
        self.contradicted = self._contradicted()
        self.directions |= {name: "neither" for name in self.contradicted if name not in stated}

    def fit(self, interacting: bool) -> Network:
        return self._network(*self._optimum(self.directions, interacting))

    def _contradicted(self) -> list[str]:
        """Where designs repeat, an interaction can pass for a dip, so the network has the last word."""
        suspects = [name for name, way in self.directions.items() if way in self.trends[name].contradicted]
        if not suspects or len(np.unique(self.basis.columns, axis=0)) == len(self.targets):
            return suspects
        freed: dict[str, Direction] = {**self.directions, **dict.fromkeys(suspects, "neither")}
        held, free = (loss.misfit(point) for loss, point in map(self._optimum, (self.directions, freed)))
        return suspects if held - free > max(CLEAR * self.additive.noise, _GAIN * len(self.targets)) else []

    def _optimum(self, directions: Mapping[str, Direction], interacting: bool = True) -> tuple[Loss, Array]:
        from scipy.optimize import Bounds, minimize

        shape = _INTERACTING if interacting else _ADDITIVE
        loss = Loss(self.basis, self.additive, self.targets, directions, *shape)
        point, bounds = loss.start(np.random.default_rng(self.seed)), Bounds(*loss.bounds())
        for _ in range(2 if interacting else 1):
            options = {"maxiter": _ITERATIONS, "ftol": 1e-7}
            with one_thread():
                point = minimize(loss, point, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x
            loss.update_noise(point)
        return loss, point

    def _network(self, loss: Loss, point: Array) -> Network:
        """Back in the target's own unit, with each curve starting from 0."""
        steps, weights, offsets, biases = loss.unpack(point)
        basis, ramps = self.basis, loss.ramps.shape[1]
        offsets = offsets + steps[ramps:] / len(loss.signs)
        means = (basis.means[:ramps] * steps[:ramps]) @ loss.owners
        biases = self.scale * (biases - weights @ means - offsets @ basis.means[ramps:])
        # Decimals, not significant digits: a large mean must not cost the biases their precision.
        digits = 4 - int(np.floor(np.log10(self.scale)))

        def tidy(values: Array | float, decimals: int = digits) -> Any:
            return (np.round(values, decimals) + 0.0).tolist()

        def neuron(index: tuple[int, int]) -> Neuron:
            named = dict(zip(basis.knots, tidy(weights[index], 5), strict=True))
            for name, values in self.choices.items():
                own = offsets[index][basis.spans[name].start - ramps : basis.spans[name].stop - ramps]
                named[name] = dict(zip(values, tidy(self.scale * own), strict=True))
            return Neuron(bias=tidy(biases[index] + self.mean / len(loss.signs)), weights=named)

        curves = {
            name: Curve(
                direction=self.directions[name],
                stated=name in self.stated,
                at=at.tolist(),
                worth=tidy(self.scale * np.cumsum(np.r_[0, steps[basis.spans[name]]])),
            )
            for name, at in basis.knots.items()
        }
        groups = tuple(
            Group(takes="max" if sign > 0 else "min", neurons=tuple(neuron((g, k)) for k in range(loss.size)))
            for g, sign in enumerate(loss.signs)
        )
        softness = tidy(self.scale * SOFTNESS)
        return Network(numbers=curves, choices=self.choices, softness=softness, groups=groups)
