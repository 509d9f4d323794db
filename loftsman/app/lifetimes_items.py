"""The fit of each item, and the failure rate that it hands to `spares`."""

from dataclasses import dataclass, replace

import numpy as np

from loftsman.app.wording import figure
from loftsman.models.reliability.weibull import (
    Estimate,
    NoEstimate,
    Records,
    WeibullFit,
    constant_rate,
    fit_weibull,
)
from loftsman.studies.lifetimes.evidence import ItemEvidence

HOURS_A_YEAR = 8760
_IN_A_YEAR = {"day": 365, "week": 365 / 7, "month": 12, "year": 1}
_IN_AN_HOUR = {"h": 1, "min": 60}
_FEW_FAILURES = 10
# One or two failures that happen to come late give a steep shape and a narrow interval.
_FEWEST_FOR_A_PATTERN = 3
_FAR_APART = 1.25


@dataclass(frozen=True)
class Clock:
    """Hours and minutes are running time. Days and longer units are calendar time."""

    unit: str
    hours_per_year: float

    @property
    def plural(self) -> str:
        return f"{self.unit}s" if self.unit in _IN_A_YEAR else self.unit

    @property
    def is_running_time(self) -> bool:
        return self.unit in _IN_AN_HOUR

    @property
    def in_a_year(self) -> float | None:
        if self.is_running_time:
            return _IN_AN_HOUR[self.unit] * self.hours_per_year
        return _IN_A_YEAR.get(self.unit)


@dataclass(frozen=True)
class ItemFit:
    """`rate` is a year's failures of one unit. `problem` says why there is no Weibull fit."""

    evidence: ItemEvidence
    weibull: WeibullFit | None
    problem: str = ""
    rate: Estimate | None = None
    rate_basis: str = ""
    cautions: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.evidence.name

    @property
    def exponential_life(self) -> Estimate | None:
        if not self.evidence.failures:
            return None
        return _inverse(constant_rate(self.evidence.failures, self.evidence.exposure), 1)

    @property
    def pattern(self) -> str:
        if self.weibull is None:
            return "no fit"
        shape = self.weibull.shape
        if self.evidence.records.failures < _FEWEST_FOR_A_PATTERN and shape.low < shape.high:
            return "no ageing shown"
        return "wear-out" if shape.low > 1 else "early failures" if shape.high < 1 else "no ageing shown"


def fit_item(item: ItemEvidence, clock: Clock, shape: float | None) -> ItemFit:
    fit = _weibull(item, shape)
    if not item.failures or clock.in_a_year is None:
        return fit
    seen = constant_rate(item.failures, item.exposure / clock.in_a_year)
    fit = replace(fit, rate=seen, rate_basis="observed")
    if not item.from_new:
        return fit
    # Units watched from new have not reached the steady flow of failures that a stock must meet.
    if fit.weibull is None:
        caution = "The rate is that of the ages seen so far, and changes if older units wear out."
        return replace(fit, cautions=(*fit.cautions, caution))
    steady = _inverse(fit.weibull.mean_life, clock.in_a_year)
    is_ageing = fit.pattern != "no ageing shown"
    if is_ageing:
        fit = replace(fit, rate=steady, rate_basis="mean life")
    if 1 / _FAR_APART < steady.value / seen.value < _FAR_APART:
        return fit
    caution = (
        f"A unit has failed {figure(seen.value, digits=3)} times a year so far, and by the Weibull fit will "
        f"fail {figure(steady.value, digits=3)} times a year in the long run, without overhauls. The rate "
        "given is " + ("the second." if is_ageing else "the first, because the shape may be 1.")
    )
    return replace(fit, cautions=(*fit.cautions, caution))


def _weibull(item: ItemEvidence, shape: float | None) -> ItemFit:
    records = item.records
    if shape == 1 and item.failures:
        # Age is then of no account, so spells of unknown age count too.
        counts = np.array([item.failures])
        records = Records(item.exposure / counts, np.array([True]), counts, np.zeros(1))
    elif item.failures and not records.failures:
        return ItemFit(item, None, item.why_no_lives or "no failure came at a known age")
    try:
        weibull = fit_weibull(records, shape)
    except NoEstimate as reason:
        return ItemFit(item, None, str(reason))
    cautions = []
    if records.failures < _FEW_FAILURES and shape is None:
        which = " at a known age" if records.failures < item.failures else ""
        cautions.append(
            f"The fit rests on {records.failures} failure(s){which}. "
            "With so few, the shape tends to come out too high and the intervals too narrow."
        )
    if shape != 1 and weibull.mean_life.value > (oldest := records.time.max()):
        cautions.append(
            f"The mean life lies beyond the oldest age seen, {figure(oldest)}, so it is extrapolated."
        )
    return ItemFit(item, weibull, cautions=tuple(cautions))


def _inverse(estimate: Estimate, above: float) -> Estimate:
    return Estimate(above / estimate.value, above / estimate.high, above / estimate.low)
