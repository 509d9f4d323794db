"""Sizing given layouts: every element by its own rules, then bottom and deck for the hull girder."""

from collections.abc import Iterable
from functools import reduce
from operator import add

import numpy as np

from loftsman.arrays import Array
from loftsman.studies.ceilings import upper_limits
from loftsman.studies.midship_section.checks import (
    NEIGHBOURS,
    PROPORTIONS,
    Check,
    Panel,
    least_by_neighbours,
    stiffeners_name,
    web_checks,
)
from loftsman.studies.midship_section.ladders import Ladders
from loftsman.studies.midship_section.structure import (
    Girder,
    Layout,
    Scantling,
    Structure,
    girder_outputs,
    share_of_girder,
)

_FLANGES = ("bottom", "deck")
# These may pay for being larger than their own rules ask, by what they save elsewhere.
OVERSIZED = ("bottom_thickness", "deck_thickness", "deck_profile")


def _first_fit(shortfall: Array, least: Array) -> Array:
    """In each row the lowest rung from `least` on that falls short of nothing, or else by least."""
    allowed = np.arange(shortfall.shape[1]) >= least[:, None]
    return np.where(allowed, np.maximum(shortfall, 0), np.inf).argmin(axis=1)


class Sizing:
    """Changes the thicknesses and profiles in `rungs`. `extra` has further steps for each of OVERSIZED.

    `spare` is the share of the deck's last step that the hull girder does not need.
    """

    def __init__(self, ladders: Ladders, rungs: Array, extra: Array) -> None:
        self._ladders, self._hull, self.rungs, self._extra = ladders, ladders.hull, rungs.copy(), extra
        self._layout, self.spare = Layout(ladders.hull, ladders.designs(rungs)), np.zeros(len(rungs))
        study = ladders.study
        self._given, self._rules = study.parameter_values, study.rules
        self._limits = {name: max(limit, 1e-9) for name, limit in upper_limits(study).items()}
        self._catalogues = {
            name: ladders.profiles.named(values)
            for name, values in ladders.values.items()
            if "_profile" in name
        }

    def settle(self, *, only_up: bool) -> None:
        """One pass under the stresses of the present scantlings. Passes that only go up cannot cycle."""
        hull, column, rungs = self._hull, self._ladders.column, self.rungs
        structure = Structure(self._layout, {name: self._scantling(name) for name in hull.members})
        panels = {name: Panel(structure, member) for name, member in hull.members.items()}
        least, extra = rungs * only_up, dict(zip(OVERSIZED, self._extra.T * (not only_up), strict=True))

        def choose(variable: str, element: str, checks: Iterable[Check]) -> None:
            at = column[variable]
            shortfall = self._shortfall(element, checks) + np.zeros((len(rungs), self._ladders.heights[at]))
            rungs[:, at] = _first_fit(shortfall, least[:, at])
            if variable.endswith("_profile") and variable in extra:
                larger = np.minimum(rungs[:, at] + extra[variable], shortfall.shape[1] - 1)
                rungs[:, at] = _first_fit(shortfall, larger)

        for name, panel in panels.items():
            trial = Scantling(self._plates(name), structure.scantlings[name].profile)
            choose(f"{name}_thickness", f"{name}_plate", panel.plate(trial))
        shares = dict(structure.shares)
        for name in (name for name in hull.members if name not in _FLANGES):
            shares[name] = share_of_girder(self._layout, hull.members[name], self._scantling(name))
        for name in _FLANGES:
            self._size_flange(name, shares, extra[f"{name}_thickness"])
        for name, member in hull.members.items():
            if member.fields:
                trial = Scantling(self._scantling(name).thickness, self._catalogues[f"{name}_profile"])
                choose(f"{name}_profile", stiffeners_name(member), panels[name].stiffener(trial))
        for name, web in hull.webs.items():
            choose(f"{name}_thickness", name, web_checks(self._layout, web, self._plates(name)))

    def _plates(self, name: str) -> Array:
        return self._ladders.values[f"{name}_thickness"]

    def _rung(self, variable: str) -> Array:
        return self.rungs[:, self._ladders.column[variable], None]

    def _scantling(self, name: str) -> Scantling:
        catalogue = self._catalogues.get(f"{name}_profile")
        profile = None if catalogue is None else catalogue[self._rung(f"{name}_profile")]
        return Scantling(self._plates(name)[self._rung(f"{name}_thickness")], profile)

    def _shortfall(self, element: str, checks: Iterable[Check]) -> Array:
        worst, own = np.zeros(1), self._limits.get(f"{element}_utilisation", np.inf)
        for check in checks:
            if (limit := self._limits.get(f"{check.rule}_utilisation")) is not None:
                limit = limit if check.rule in PROPORTIONS else min(limit, own)
                worst = np.maximum(worst, check.demand / limit / check.capacity)
        return worst - 1

    def _size_flange(self, name: str, shares: dict[str, Girder], extra: Array) -> None:
        """The thinnest plate with which the girder holds there. The strakes beside it follow."""
        members, layout, rows = self._hull.members, self._layout, np.arange(len(self.rungs))
        plates = self._plates(name)
        trials = {other: self._scantling(other) for other in members}
        trials[name] = Scantling(plates, trials[name].profile)
        tried = {name: np.arange(len(plates))}
        if "adjacent_plates_utilisation" in self._limits:
            for other in (n for n, sums in NEIGHBOURS.items() if n in members and name in sums[-1]):
                stock = self._plates(other)
                needed = np.searchsorted(stock, least_by_neighbours(other, trials) - 1e-9)
                tried[other] = np.clip(needed, self._rung(f"{other}_thickness"), len(stock) - 1)
                trials[other] = Scantling(stock[tried[other]])
        rest = reduce(add, (share for other, share in shares.items() if other not in tried))
        girder = reduce(
            add, (share_of_girder(layout, members[other], trials[other]) for other in tried), rest
        )
        known = {**self._given, **girder_outputs(layout, girder)}
        shortfall = np.full((len(rows), len(plates)), -1.0)
        for rule in self._rules:
            if rule.names <= known.keys() and ("bottom" in rule.limit) == (name == "bottom"):
                shortfall = np.maximum(shortfall, -rule.check(known).relative)
        local = self._rung(f"{name}_thickness")[:, 0].copy()
        fit = _first_fit(shortfall, local)
        if name == "deck":
            here, below = shortfall[rows, fit], shortfall[rows, fit - 1]
            is_free = (fit > local) & (here <= 0) & (extra == 0)
            self.spare = np.where(is_free, here / np.where(is_free, here - below, 1), 0)
        fit = np.minimum(fit + extra, len(plates) - 1)
        for other, rungs in tried.items():
            chosen = np.broadcast_to(rungs, shortfall.shape)[rows, fit]
            self.rungs[:, self._ladders.column[f"{other}_thickness"]] = chosen
            shares[other] = share_of_girder(layout, members[other], self._scantling(other))
