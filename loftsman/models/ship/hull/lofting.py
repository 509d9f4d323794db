"""Finding the hull of a style that has given dimensions and coefficients."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.ship.hull.family import Curves, Member, Style
from loftsman.models.ship.hull.sections import Sections

TOLERANCE = 0.001  # of `Lines.misfit`
_FULLER_AFT = 0.15  # by which the afterbody's control exceeds the forebody's, where no LCB is asked
_CAMBER = 0.02  # of the beam
_LEAST_FREEBOARD = 0.01  # of the draught
_MOST_STEPS, _SOLVED, _LONGEST_STEP, _NUDGE = 25, 1e-7, 0.35, 1e-7


@dataclass(frozen=True)
class Form:
    """Numbers or arrays with an element per design. The coefficients are on `length`, at the draught."""

    length: Numeric  # between perpendiculars
    beam: Numeric
    depth: Numeric  # to the highest deck whose buoyancy counts
    draught: Numeric
    block_coefficient: Numeric
    waterplane_coefficient: Numeric
    midship_coefficient: Numeric
    lcb: Numeric = None  # share of the length forward of amidships; None lets the style place it
    stern_overhang: Numeric = None  # share of the length abaft the aft perpendicular; None is the style's


@dataclass(frozen=True, eq=False)
class Lines:
    """Where `misfit` exceeds `TOLERANCE`, these are the nearest fair lines and not the hull asked for."""

    asked: Form
    form: Form  # as reached
    member: Member

    @cached_property
    def sections(self) -> Sections:
        return self._sections(*self.member.stations())

    def sections_at(self, x: Array) -> Sections:
        """At other stations [m], in rising order, with the weights of the trapezoidal rule."""
        places = np.asarray(x) / self.form.length[:, None]
        gaps = np.pad(np.diff(places), ((0, 0), (1, 1)))
        return self._sections(places, (gaps[:, 1:] + gaps[:, :-1]) / 2)

    def _sections(self, x: Array, weights: Array) -> Sections:
        form = self.form
        length, beam, draught = form.length[:, None], form.beam[:, None], form.draught[:, None]
        y, z = Curves(self.member, x).outline(form.depth[:, None] / draught - 1)
        crown = z[..., -1] * draught + _CAMBER * beam * y[..., -1] ** 2
        y = np.concatenate([y * beam[..., None] / 2, np.zeros_like(y[..., :1])], axis=-1)
        z = np.concatenate([z * draught[..., None], crown[..., None]], axis=-1)
        return Sections(form.length, x * length, weights * length, y, z)

    @cached_property
    def _misses(self) -> dict[str, Array]:
        asked, form = self.asked, self.form
        misses = {
            name: np.abs(getattr(form, name) / getattr(asked, name) - 1)
            for name in ("depth", "midship_coefficient", "block_coefficient", "waterplane_coefficient")
        }
        return misses if asked.lcb is None else misses | {"lcb": np.abs(form.lcb - asked.lcb)}

    @cached_property
    def misfit(self) -> Array:
        """The greatest relative miss of a coefficient, or that of the LCB as a share of the length."""
        return np.max(list(self._misses.values()), axis=0)

    def faults(self) -> list[str]:
        """For each design, why no hull meets it, or nothing."""
        faults = [""] * len(self.misfit)
        for row in np.flatnonzero(~(self.misfit <= TOLERANCE)).tolist():
            faults[row] = self._fault(row)
        return faults

    def _fault(self, row: int) -> str:
        style, missed = self.member.style, [n for n, miss in self._misses.items() if miss[row] > TOLERANCE]
        if not missed:
            return "a dimension or coefficient is not a number"
        if "depth" in missed:
            return "the deck is not above the waterline"
        midship = self.asked.midship_coefficient[row]
        if "midship_coefficient" in missed:
            return (
                f"a {style.name} hull has a midship coefficient from {style.midship_range[0]:g} to "
                f"{style.midship_range[1]:g}, not {midship:.4f}"
            )

        def listed(form: Form) -> str:
            lcb = "" if self.asked.lcb is None else f", LCB {100 * form.lcb[row]:+.1f} %"
            return f"Cb {form.block_coefficient[row]:.3f}, Cw {form.waterplane_coefficient[row]:.3f}{lcb}"

        return (
            f"no {style.name} hull has {listed(self.asked)} with Cm {midship:.3f}; "
            f"the nearest has {listed(self.form)}"
        )


def loft(style: Style, form: Form, refine: int = 1) -> Lines:
    """`refine` multiplies the stations and the points on each: 1 for calculation, 6 for drawing."""
    given = {field.name: getattr(form, field.name) for field in fields(form)}
    given["stern_overhang"] = style.stern_overhang if form.stern_overhang is None else form.stern_overhang
    given = {name: np.atleast_1d(value).astype(float) for name, value in given.items() if value is not None}
    asked = Form(**dict(zip(given, np.broadcast_arrays(*given.values()), strict=True)))
    midship = np.clip(asked.midship_coefficient, *style.midship_range)
    fixed = np.stack([midship, asked.beam / (2 * asked.draught), asked.stern_overhang])[..., None]

    def member(controls: Array, rows: Array | slice) -> Member:
        fore, aft, water = np.moveaxis(controls, -1, 0)[..., None]
        return Member(style, fore, aft, water, fixed[0, rows], fixed[1, rows], fixed[2, rows], refine)

    def misses(controls: Array, rows: Array) -> Array:
        block, waterplane, lcb = _coefficients(member(controls, rows))
        if asked.lcb is None:  # a weak wish, which gives way to the coefficients
            balance = 1e-3 * (controls[..., 1] - controls[..., 0] - _FULLER_AFT)
        else:
            balance = lcb - asked.lcb[rows]
        return np.stack(
            [block - asked.block_coefficient[rows], waterplane - asked.waterplane_coefficient[rows], balance],
            axis=-1,
        )

    # Newton's method. Each design stops by itself, so that its hull does not depend on the rest of the batch.
    controls, rows = np.full((len(midship), 3), 0.5), np.arange(len(midship))
    nudges = np.vstack([np.zeros(3), _NUDGE * np.eye(3)])[:, None]
    for _ in range(_MOST_STEPS):
        now = controls[rows]
        found = np.nan_to_num(misses(now + nudges, rows))
        controls[rows] = _stepped(now, found[0], np.moveaxis(found[1:] - found[0], 0, -1) / _NUDGE)
        rows = rows[np.square(controls[rows] - now).sum(axis=1) > _SOLVED]
        if not len(rows):
            break

    solved = member(controls, slice(None))
    block, waterplane, lcb = _coefficients(solved)
    depth = np.maximum(asked.depth, (1 + _LEAST_FREEBOARD) * asked.draught)
    reached = replace(
        asked,
        depth=depth,
        midship_coefficient=midship,
        block_coefficient=block,
        waterplane_coefficient=waterplane,
        lcb=lcb,
    )
    return Lines(asked, reached, solved)


def _coefficients(member: Member) -> tuple[Array, Array, Array]:
    x, weights = member.stations()
    curves = Curves(member, x)
    volumes = weights * curves.area
    block = volumes.sum(axis=-1)
    return block, (weights * curves.breadth).sum(axis=-1), (volumes * x).sum(axis=-1) / block - 0.5


def _stepped(controls: Array, misses: Array, slopes: Array) -> Array:
    """A least-squares step, in which a control that presses on its limit stays there."""
    normal = np.einsum("nij,nik->njk", slopes, slopes) + 1e-12 * np.eye(3)
    downhill = -np.einsum("nij,ni->nj", slopes, misses)[..., None]
    step, held = np.linalg.solve(normal, downhill)[..., 0], np.zeros(controls.shape, bool)
    for _ in range(2):
        pressing = ((controls <= 0) & (step < 0)) | ((controls >= 1) & (step > 0))
        if not pressing.any():
            break
        held |= pressing
        step = np.linalg.solve(normal + 1e9 * held[..., None] * np.eye(3), downhill)[..., 0]
    step *= _LONGEST_STEP / np.maximum(np.abs(step).max(axis=1, keepdims=True), _LONGEST_STEP)
    return np.clip(controls + step, 0, 1)
