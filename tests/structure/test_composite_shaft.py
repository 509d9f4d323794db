"""The published figures are those of Korshunov, Mudrik, Ponomarev and Rodionov (2021)."""

import numpy as np
import pytest

import loftsman
from loftsman import InputError
from loftsman.models.structure.laminate import Laminate, Ply, Tube
from loftsman.optim.assessment import evaluate
from loftsman.rules.structure.shafting import steel_shaft_diameter

PLY = Ply(94_000, 8_600, 4_700, 0.279)
PUBLISHED = [{"radius": 335, "ply_pairs": 15, "winding_angle": 45}]


def front(**settings):
    result = loftsman.run("composite-shaft", settings, explain=False)
    assert result.exact
    return result.front.sort_values("mass")


def checked(**settings):
    return loftsman.check("composite-shaft", PUBLISHED, settings).table.iloc[0]


@pytest.mark.parametrize(
    ("plies", "angle", "published"),
    [
        (12, 30, [205.3, -347.4, -11.8, 25.6, 30.8, 1.7]),
        (12, 45, [196.9, -312.2, -23.8, 10.7, 32.1, 32.1]),
        (12, 60, [250.0, -302.8, -56.5, -19.1, 17.5, 50.0]),
        (24, 30, [105.7, -177.6, -6.1, 13.1, 15.7, 0.96]),
        (24, 45, [101.3, -159.6, -12.2, 5.5, 16.3, 16.3]),
        (24, 60, [128.3, -155.0, -28.7, -9.6, 8.8, 25.4]),
        (48, 30, [55.9, -92.8, -3.2, 6.8, 8.2, 0.6]),
        (48, 45, [53.6, -83.4, -6.3, 2.9, 8.3, 8.3]),
        (48, 60, [67.5, -81.2, -14.8, -4.8, 4.4, 13.1]),
    ],
)
def test_published_ply_stresses(plies, angle, published):
    wall = plies * 0.4545
    fibre, matrix, shear = Tube(Laminate(PLY, angle), 230 - wall / 2, wall).ply_stresses(240.6e6, -500.1e3)
    assert [*fibre, *matrix, *np.abs(shear)] == pytest.approx(published, abs=0.15)


def test_moduli_are_those_of_the_rotated_stiffness_matrix():
    compliance = np.array([[1, -0.279, 0], [-0.279, 94 / 8.6, 0], [0, 0, 94 / 4.7]]) / 94_000
    mean = np.zeros((3, 3))
    for turn in np.radians([30, -30]):
        c, s = np.cos(turn), np.sin(turn)
        strains = np.array(
            [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]]
        )
        mean += strains.T @ np.linalg.inv(compliance) @ strains / 2
    wall = Laminate(PLY, 30)
    found = wall.axial_modulus, wall.hoop_modulus, wall.shear_modulus
    assert found == pytest.approx(1 / np.diag(np.linalg.inv(mean)))
    assert found == pytest.approx([38424.7, 10044.3, 19644.3], abs=0.05)


def test_the_published_design_recomputed():
    row = checked(design_torque=240.6, thrust=0)
    names = [
        "rigidity",
        "twist",
        "fibre_compression_stress",
        "matrix_tension_stress",
        "buckling_torque",
        "mass",
    ]
    assert row[names].tolist() == pytest.approx([79.315, 0.4867, 46.88, 3.173, 758.0, 106.07], rel=2e-4)
    assert row.feasible


def test_the_default_front_is_the_closed_form_of_the_rigidity():
    found = front()
    assert found.plies.tolist() == list(range(30, 59, 2)) and set(found.winding_angle) == {45}
    radius = (77.4e12 / (2 * np.pi * found.plies * 0.4545 * 24625.7)) ** (1 / 3)
    assert found.radius.tolist() == pytest.approx(radius.tolist(), rel=1e-6)
    assert found.mass.iloc[[0, -1]].tolist() == pytest.approx([105.21, 163.28], abs=0.005)


def test_without_rigidity_buckling_decides():
    lightest = front(required_rigidity=0, design_torque=240.6).iloc[0]
    assert [lightest.plies, lightest.radius, lightest.mass] == pytest.approx([40, 191.93, 81.03], abs=0.005)
    assert lightest.buckling_torque == pytest.approx(3 * 240.6)


def test_no_design_on_a_fine_grid_beats_the_front_where_stresses_decide():
    settings = {"required_rigidity": 0, "thrust": -900, "bending_moment": 60, "buckling_safety": 1}
    found, study = front(**settings), loftsman.load_study("composite-shaft", settings)
    grids = np.meshgrid(np.arange(100, 400, 1.0), np.arange(5, 35), np.arange(30, 61))
    batch = evaluate(study, {v.name: grid.ravel() for v, grid in zip(study.variables, grids, strict=True)})
    others, ours = batch.objectives[batch.feasible], found[["mass", "outer_diameter"]].to_numpy()
    assert len(others) > 1_000 and set(found.winding_angle) != {45}
    assert (ours <= others[:, None] + 1e-6).all(axis=2).any(axis=1).all()


def test_bending_acts_as_the_axial_force_of_the_same_stress():
    force = 2 * 40 / 0.335
    bent, pushed, pulled = checked(thrust=0, bending_moment=40), checked(thrust=force), checked(thrust=-force)
    for name in bent.index[bent.index.str.endswith("_stress")]:
        assert bent[name] == pytest.approx(max(pushed[name], pulled[name]))


def test_the_class_diameter_by_hand():
    assert steel_shaft_diameter(9930 / 90, 600, 100, 1.0, 0) == pytest.approx(433.2, abs=0.05)
    assert steel_shaft_diameter(9930 / 90, 600, 100, 1.22, 0.4) == pytest.approx(528.5, abs=0.05)
    solid = checked(power=9930, shaft_speed=90)
    assert [solid.steel_diameter, solid.steel_mass, solid.steel_rigidity] == pytest.approx(
        [433.2, 7850 * 2.8 * np.pi * 0.2166**2, 79_231 * np.pi * 0.2166**4 / 2], rel=5e-4
    )
    other = checked(power=9930, shaft_speed=90, plant="electric", steel_ends="keyway", steel_bore_ratio=0.6)
    assert other.steel_diameter / solid.steel_diameter == pytest.approx(0.95 * 1.1 / (1 - 0.6**4) ** (1 / 3))
    assert checked(steel_strength=1000).steel_diameter == checked(steel_strength=760).steel_diameter


def test_a_given_torque_also_sizes_the_steel_shaft():
    by_power = checked(power=9000, shaft_speed=100)
    assert by_power.torque == pytest.approx(1.5 * 9000 / (100 * 2 * np.pi / 60))
    assert checked(design_torque=by_power.torque).steel_diameter == pytest.approx(by_power.steel_diameter)


@pytest.mark.parametrize(("power", "speed"), [(200, 1800), (30_000, 80)])
def test_other_plants_get_a_tube_as_stiff_as_steel_within_the_bounds(power, speed):
    settings = {"power": power, "shaft_speed": speed, "required_rigidity": "none", "thrust": 0}
    found = front(**settings)
    assert (found.rigidity >= found.steel_rigidity).all()
    wider = front(**settings, radius="1..9000", ply_pairs="1..900")
    assert found.mass.tolist() == pytest.approx(wider.mass.tolist())


@pytest.mark.slow
def test_a_limit_that_the_method_cannot_order_is_not_called_exact():
    settings = {"constraints": "mass + radius >= 450"}
    assert not loftsman.run("composite-shaft", settings, evaluations=200, explain=False).exact


def test_too_little_room_gives_no_design():
    assert (
        loftsman.run("composite-shaft", {"max_diameter": 400}, evaluations=300, explain=False).recommended
        is None
    )


def test_the_examples_figures_are_pointed_out_under_another_torque():
    assert (
        "still gives thrust and required_rigidity"
        in loftsman.load_study("composite-shaft", {"power": 900}).remarks[1]
    )
    with pytest.raises(InputError, match="stiffest along its fibres"):
        loftsman.load_study("composite-shaft", {"modulus_across": 120_000})


def test_the_report_draws_both_and_says_what_is_left_out(tmp_path):
    loftsman.check("composite-shaft", PUBLISHED, report=tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert all(
        text in page for text in ("Ø 683.6", "Ø 231.3", "Not covered: end fittings", "not an approval")
    )


def test_a_slender_tube_buckles_and_whirls_as_eulers_beam():
    modulus, radius, wall, length = 16_016.3e6, 0.335, 30 * 0.4545e-3, 30
    euler = np.pi**3 * modulus * radius**3 * wall / length**2 / 1e3
    speed = 30 * np.pi / length**2 * radius * np.sqrt(modulus / 2 / 1320)
    free, pressed = (checked(length=length, thrust=thrust) for thrust in (0, 0.75 * euler))
    assert (free.buckling_thrust, free.whirling_speed) == pytest.approx((euler, speed), rel=1e-3)
    assert pressed.whirling_speed == pytest.approx(speed / 2, rel=3e-3)
    assert "column_buckling" in pressed.broken_rules


def test_a_long_fast_shaft_is_kept_below_its_critical_speed():
    brief = {"power": 2000, "shaft_speed": 1200, "thrust": 0, "length": 6, "required_rigidity": 0}
    assert front(**brief).whirling_speed.min() == pytest.approx(1.3 * 1200)
    assert front(**brief, **{"rules.whirling": "off"}).whirling_speed.max() < 1200
