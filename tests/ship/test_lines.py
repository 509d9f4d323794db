"""The family of hulls. Expected values are the coefficients asked for, and trimesh's of the exported mesh."""

import io
from dataclasses import replace

import numpy as np
import pytest
import trimesh
from pytest import approx
from scipy.optimize import fsolve

from loftsman.models.ship.hull import DEEP_V, FULL, Form, Loading, hydrostatics, loft, righting_curve
from loftsman.models.ship.hull.mesh import stl
from loftsman.models.ship.propeller import usual_diameter
from loftsman.rules.ship import stability
from loftsman.studies import ship_exhibits

KAMSARMAX = Form(
    225,
    32.26,
    20.2,
    14.45,
    block_coefficient=0.89,
    waterplane_coefficient=0.945,
    midship_coefficient=0.997,
    lcb=0.022,
)
FERRY = Form(
    100, 16, 9, 2.7, block_coefficient=0.38, waterplane_coefficient=0.79, midship_coefficient=0.6, lcb=-0.07
)
BOTH = pytest.mark.parametrize(("style", "form", "kg"), [(FULL, KAMSARMAX, 11.5), (DEEP_V, FERRY, 7)])


def fleet(style, count):
    between = np.random.default_rng(0).uniform
    length = between(100, 330, count) if style is FULL else between(40, 170, count)
    beam = length / between(5.2, 7.1, count)
    if style is FULL:
        block, draught = between(0.65, 0.9, count), beam / between(2.2, 3.6, count)
        waterplane, midship = block / (0.471 + 0.551 * block) + 0.02, 1.006 - 0.0056 * block**-3.56
        lcb, overhang = between(0, 0.03, count), between(0, 0.03, count)
        return Form(length, beam, 1.4 * draught, draught, block, waterplane, midship, lcb, overhang)
    block, draught = between(0.3, 0.5, count), beam / between(4.8, 7.1, count)
    midship = block / between(0.6, 0.68, count)
    return Form(length, beam, 3 * draught, draught, block, between(0.75, 0.82, count), midship)


def one_of(form, row):
    return Form(**{name: None if values is None else values[row] for name, values in vars(form).items()})


def exported(style, form):
    sections = loft(style, form, ship_exhibits.DRAWING_REFINE).sections
    return trimesh.load(io.BytesIO(stl(sections)), file_type="stl")


def under(mesh, normal, level):
    """Volume and centre. Cones from a point of the plane need no cap on the cut."""
    origin = level * np.array(normal)
    cut = trimesh.intersections.slice_faces_plane(mesh.vertices, mesh.faces, -np.array(normal), origin)
    corners = cut[0][cut[1]] - origin
    cones = np.linalg.det(corners) / 6
    return cones.sum(), origin + cones @ corners.sum(axis=1) / (4 * cones.sum())


@pytest.mark.parametrize("style", [FULL, DEEP_V])
def test_every_usual_ship_gets_her_coefficients(style):
    form = fleet(style, 500)
    lines = loft(style, form)
    assert not any(lines.faults())
    found, area = hydrostatics(lines.sections, form.draught), form.length * form.beam
    assert found.volume == approx(form.block_coefficient * area * form.draught, rel=1e-4)
    assert found.waterplane_area == approx(form.waterplane_coefficient * area, rel=1e-4)
    assert lines.sections.areas(form.draught).max(axis=1) == approx(
        form.midship_coefficient * form.beam * form.draught
    )
    assert style is DEEP_V or found.lcb / form.length - 0.5 == approx(form.lcb, abs=1e-5)
    # No section turns back on itself.
    assert np.diff(lines.sections.y[..., :-1]).min() > -1e-9 and np.diff(lines.sections.z).min() > -1e-9


@pytest.mark.parametrize("style", [FULL, DEEP_V])
def test_the_exported_mesh_is_watertight_and_has_the_coefficients(style):
    for row in range(8):
        form = one_of(fleet(style, 8), row)
        mesh, area = exported(style, form), form.length * form.beam
        assert mesh.is_watertight and mesh.is_volume and mesh.euler_number == 2
        (volume, centre), (less, _) = (under(mesh, (0, 0, 1), form.draught - gap) for gap in (0, 1e-4))
        assert volume == approx(form.block_coefficient * area * form.draught, rel=0.002)
        assert (volume - less) / 1e-4 == approx(form.waterplane_coefficient * area, rel=0.002)
        assert style is DEEP_V or centre[0] / form.length - 0.5 == approx(form.lcb, abs=5e-4)


@BOTH
@pytest.mark.parametrize("share", [1, 0.45])
def test_gz_agrees_with_slices_of_the_mesh_at_free_trim(style, form, kg, share):
    mesh, sections = exported(style, form), loft(style, form).sections
    upright = hydrostatics(sections, form.draught)
    volume, gravity = share * upright.volume[0], np.array([upright.lcb[0] - 1, 0, kg])
    curve = righting_curve(sections, Loading(1.025 * volume, kg, gravity[0]))

    def float_at(state, heel):
        normal = np.array([np.sin(state[1]), *np.cos(state[1]) * np.array([-np.sin(heel), np.cos(heel)])])
        found, centre = under(mesh, normal, state[0] + normal[0] * form.length / 2)
        across = np.array([0, np.cos(heel), np.sin(heel)])
        return found / volume - 1, (centre - gravity) @ np.cross(across, normal), (centre - gravity) @ across

    for index in (2, 6, 11):
        heel = np.radians(curve.heels[index])
        start = [share * form.draught * np.cos(heel), 0.001]
        state = fsolve(lambda state, heel: float_at(state, heel)[:2], start, (heel,), xtol=1e-6, epsfcn=1e-8)
        assert curve.gz[0, index] == approx(float_at(state, heel)[2], abs=0.012, rel=0.003)


@BOTH
def test_finer_sections_and_heels_change_little(style, form, kg):
    def levers(refine):
        sections = loft(style, form, refine).sections
        upright = hydrostatics(sections, form.draught)
        loading = Loading(upright.displacement, kg, upright.lcb)
        return righting_curve(sections, loading, np.linspace(0, 60, 12 * refine + 1)).gz[0, ::refine]

    coarse, fine, finest = map(levers, (1, 3, 9))
    assert np.abs(fine - finest).max() < np.abs(coarse - finest).max() / 3 < 0.003


def test_a_design_does_not_depend_on_its_batch():
    def levers(form):
        mass = form.length * form.beam * form.draught * form.block_coefficient * np.array([[1], [0.4]])
        return righting_curve(loft(FULL, form).sections, Loading(mass, form.depth / 2, 0.51 * form.length)).gz

    form = fleet(FULL, 200)
    assert levers(form)[:, 150] == approx(levers(one_of(form, 150))[:, 0], abs=1e-9)


def test_the_stern_leaves_room_for_the_propeller():
    form = fleet(FULL, 500)
    aperture = loft(FULL, form).sections_at(0.02 * form.length[:, None]).z[:, 0, 0]
    assert (aperture / usual_diameter(form.draught))[form.draught > 6].min() > 1.05


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"block_coefficient": 0.97}, "has Cb 0.970, Cw 0.945, LCB +2.2 % with Cm 0.997; the nearest has"),
        ({"waterplane_coefficient": 0.8}, "Cw 0.800"),
        ({"lcb": 0.1}, "LCB +10.0 %"),
        ({"midship_coefficient": 0.7}, "midship coefficient from 0.9"),
        ({"depth": 14}, "deck is not above the waterline"),
        ({"block_coefficient": np.nan}, "not a number"),
    ],
)
def test_impossible_coefficients_get_a_reason_and_no_distorted_hull(change, reason):
    lines = loft(FULL, replace(KAMSARMAX, **change))
    fit = ship_exhibits.fit_of(lines)
    assert reason in fit["hull_fault"][0] and not ship_exhibits.HULL_FORM.check(fit).met
    assert np.diff(lines.sections.y[..., :-1]).min() > -1e-9 and np.diff(lines.sections.z).min() > -1e-9


@BOTH
def test_the_offsets_lie_on_the_mesh(style, form, kg):
    mesh, lines = exported(style, form), loft(style, form, ship_exhibits.DRAWING_REFINE)
    offsets = ship_exhibits.hull_files(lines)[0].table.set_index("Station")
    for station in (2, 10, 18):
        cut = trimesh.intersections.mesh_plane(mesh, (1, 0, 0), (offsets["x [m]"][station], 0, 0))
        breadth = cut[cut[..., 2] <= form.draught + 1e-3][:, 1].max()
        assert offsets[f"WL {form.draught:g} [m]"][station] == approx(breadth, abs=0.04)


def test_a_ferry_has_the_same_exhibits_with_her_criteria_marked():
    lines = loft(DEEP_V, FERRY, ship_exhibits.DRAWING_REFINE)
    upright = hydrostatics(lines.sections, FERRY.draught)
    curve = righting_curve(lines.sections, Loading(upright.displacement, 8, upright.lcb))
    found = stability.criteria(curve, opening=(20, 7.5, 7))
    drawings = ship_exhibits.body_plan(lines), ship_exhibits.waterlines(lines)
    assert all(np.isfinite(shape.points).all() for drawing in drawings for shape in drawing.shapes)
    marks = {series.name.split(",")[0]: series for series in ship_exhibits.gz_chart(found, 0, "laden").series}
    assert marks["Downflooding"].x == approx(found.worst()["downflooding_angle"])
    assert marks["Greatest GZ"].y[0] == approx(max(marks["GZ"].y), abs=0.01)
    rules = stability.rules(early_peak=True)
    assert len(ship_exhibits.criteria_table(found, ["Laden"], rules).table) == len(rules)
