"""Sampling the value functions that fit the answers, by sequential Monte Carlo (Chopin, 2002)."""

from collections.abc import Sequence

import numpy as np

from loftsman.arrays import Array
from loftsman.knowledge.preferences.model import Model
from loftsman.knowledge.preferences.records import Answer

_SAMPLES = 1500
_MOVES = 6
_FIRST_ANSWERS = 64
_KEPT = 0.5  # the share of the sample that should survive a stage


def posterior(model: Model) -> Array:
    """Equally likely codes, given the model's answers. The same answers always give the same codes."""
    half = np.random.default_rng(0).standard_normal((_SAMPLES // 2, model.dimensions))
    codes, taken = np.vstack([half, -half]), 0
    while taken < len(model.answers):
        # Most stages go to the first answers, and need not pay for judging all the later ones.
        more = max(_FIRST_ANSWERS, 2 * taken)
        codes, taken = updated(model, codes, model.answers[:taken], model.answers[taken:more]), more
    return codes


def updated(model: Model, codes: Array, earlier: Sequence[Answer], new: Sequence[Answer]) -> Array:
    """Codes that fit the `earlier` answers, moved to fit the `new` ones too, which are let in by stages."""
    if not new:
        return codes
    random = np.random.default_rng([len(earlier), len(new)])
    evidence = model.evidence([*earlier, *new])
    split = np.repeat(np.eye(2), [len(earlier), len(new)], axis=1)

    def fits(trial: Array) -> Array:
        """The logarithms of the density before the new answers, and of their likelihood."""
        both = split @ model.log_likelihood(trial, evidence).T
        both[0] -= 0.5 * np.einsum("ij,ij->i", trial, trial)
        return both

    fit, remaining = fits(codes), 1.0
    while remaining > 0:
        step = remaining
        while 1 / ((chances := _chances(step * fit[1])) ** 2).sum() < _KEPT * len(codes):
            step *= 0.7
        remaining -= step
        marks = (np.arange(len(codes)) + random.random()) / len(codes)
        kept = random.permutation(np.searchsorted(chances.cumsum()[:-1], marks))
        codes, fit = codes[kept], fit[:, kept]
        for _ in range(_MOVES):
            # Differences within the sample have the shape of the posterior (ter Braak, 2006).
            jumps = np.subtract(*codes.take(random.integers(len(codes), size=(2, len(codes))), axis=0))
            sizes = random.choice([0.4, 1.0, 1.7], (len(codes), 1)) / np.sqrt(model.dimensions)
            trial = codes + sizes * jumps
            trial_fit = fits(trial)
            better = trial_fit - fit
            taken = -random.exponential(size=len(codes)) < better[0] + (1 - remaining) * better[1]
            codes, fit = np.where(taken[:, None], trial, codes), np.where(taken, trial_fit, fit)
    return codes


def _chances(logarithms: Array) -> Array:
    chances = np.exp(logarithms - logarithms.max())
    return chances / chances.sum()
