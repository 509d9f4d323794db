"""The rule formulas against values worked by hand for one ship: L 225, B 32.26, D 20, T 14.4 m, Cb 0.87.

Those marked as outside values come from open implementations of the rules.
"""

import numpy as np
import pytest
from pytest import approx

from loftsman import InputError
from loftsman.models.structure.section import Section, rectangle, stack, strip
from loftsman.rules.structure import buckling, hull_girder, polar
from loftsman.rules.structure import design_pressures as pressures
from loftsman.rules.structure import local_scantlings as local
from loftsman.rules.structure.corrosion import corrosion_addition

FORM = (225, 32.26, 0.87)
HP300_ON_PLATE = rectangle(800, 16) + Section(4675, 189.1, 4175e4, 0, 300).raised(16)


def test_material_factors():
    assert hull_girder.material_factor(np.array([235, 315, 355, 390])).tolist() == [1, 0.78, 0.72, 0.68]


def test_hull_girder_of_a_kamsarmax():
    assert hull_girder.wave_coefficient(225) == approx(10.10048)
    assert hull_girder.wave_moments(*FORM) == approx((2_726_744, -2_848_812))
    assert hull_girder.still_water_moments(*FORM) == approx((1_701_864, -1_342_826))
    assert hull_girder.permissible_stress(0.72) == approx(243.06, abs=0.005)
    assert hull_girder.permissible_shear_stress(0.72) == approx(152.78, abs=0.005)
    assert hull_girder.least_modulus(*FORM, np.array([1, 0.72])) == approx([25.898, 18.647], abs=5e-4)
    assert hull_girder.least_inertia(*FORM) == approx(174.81, abs=0.005)
    assert hull_girder.NET_SHARE * hull_girder.least_inertia(*FORM) == approx(157.33, abs=0.005)


def test_least_modulus_against_an_outside_value():
    assert hull_girder.least_modulus(320, 58, 0.8095) == approx(96.376, abs=5e-4)


def test_the_wave_coefficient_has_three_branches():
    assert hull_girder.wave_coefficient(np.array([200, 300, 350, 500])) == approx([9.75, 10.75, 10.75, 9.75])


def test_an_unstiffened_box_fails_at_the_deck_alone():
    bottom, inner, deck = (strip(20, t / 1000, z, z) for t, z in ((14, 0), (10, 1.2), (12, 10)))
    box, form = bottom + inner + deck + strip(10, 0.012, 0, 10).times(2), (120, 20, 0.75)
    assert (box.area, box.centroid, box.inertia) == approx((0.96, 4, 16.928))
    assert (box.modulus_at(10), box.modulus_at(0)) == approx((2.8213, 4.232), abs=5e-5)
    assert hull_girder.wave_coefficient(120) == approx(8.3350, abs=5e-5)
    assert hull_girder.wave_moments(*form) == approx((342_070, -382_879), abs=0.5)
    assert box.modulus_at(10) < hull_girder.least_modulus(*form) == approx(3.4807, abs=5e-5)
    assert box.inertia > hull_girder.least_inertia(*form) == approx(12.531, abs=5e-4)
    assert local.plate_thickness(700, 2800, 100, 0.8 * 235) == approx(8.07, abs=0.005)
    assert local.stiffener_modulus(700, 2.8, 100, 0.75 * 235) == approx(259.5, abs=0.05)


@pytest.mark.parametrize(
    ("ship", "fault"),
    [
        ((89, 15, 8, 0.8), "90 m or more"),
        ((500, 70, 35, 0.8), "less than 500"),
        ((150, 30, 15, 0.8), "length over beam is 5,"),
        ((200, 30, 12, 0.8), "beam over depth is 2.5,"),
        ((200, 30, 18, 0.55), "block coefficient is 0.55"),
    ],
)
def test_a_ship_outside_the_scope_is_refused(ship, fault):
    with pytest.raises(InputError, match=fault):
        hull_girder.check_scope(*ship)


def test_plate_buckling():
    along, shear = buckling.plate_along(16, 800), buckling.plate_in_shear(16, 800, 2400)
    assert (along, buckling.critical(along, 355)) == approx((296.64, 248.79), abs=0.005)
    assert buckling.critical(buckling.plate_across(16, 800, 2400, 1.10), 355) == approx(100.71, abs=0.005)
    assert (shear, buckling.critical_shear(shear, 355)) == approx((428.97, 180.48), abs=0.005)


def test_plate_buckling_against_an_outside_value():
    elastic = buckling.plate_along(10, 600)
    assert (elastic, buckling.critical(elastic, 235)) == approx((206.0, 168.0), abs=0.05)


def test_stiffener_buckling():
    column, web = buckling.column(HP300_ON_PLATE, 2400), buckling.stiffener_web(11, 300)
    assert (column, buckling.critical(column, 355)) == approx((3582.6, 346.21), rel=5e-5)
    assert (web, buckling.critical(web, 355)) == approx((1052.4, 325.06), rel=5e-5)


@pytest.mark.parametrize(
    ("wet_sides", "is_horizontal", "expected"),
    [
        (0, True, [0.5, 0.8, 1]),
        (1, False, [0.5, 0.8, 1]),
        (1, True, [2, 2, 3]),
        (2, False, [2, 2, 3]),
        (2, True, [2, 2.4, 4]),
    ],
)
def test_deductions_for_buckling(wet_sides, is_horizontal, expected):
    assert buckling.deduction(np.array([8, 16, 40]), wet_sides, is_horizontal) == approx(expected)


def test_a_bottom_panel_and_its_longitudinal():
    plate, stiffener = local.DYNAMIC.plate(180 / 315), local.DYNAMIC.stiffener(180 / 315)
    assert (plate, stiffener) == approx((0.7643, 0.4286), abs=5e-5)
    assert local.plate_thickness(800, 2400, 164.99, plate * 315) == approx(10.464, abs=5e-4)
    assert local.stiffener_modulus(800, 2.4, 164.99, stiffener * 315) == approx(469.3, abs=0.05)
    assert local.stiffener_web_thickness(800, 2.4, 164.99, 316, 0.9 * 315) == approx(2.55, abs=0.005)
    assert HP300_ON_PLATE.least_modulus / 1000 == approx(685.8, abs=0.05)


def test_the_shares_of_yield_are_capped_and_fall_faster_across_frames():
    assert (local.STATIC.plate(0), local.STATIC.stiffener(0), local.DYNAMIC.plate(0)) == (0.8, 0.75, 0.95)
    assert local.DYNAMIC.plate(-0.5, is_transverse=True) == approx(0.55)


def test_least_thicknesses():
    members = ("keel", "shell", "deck", "slope", "other", "tight_stiffener", "stiffener")
    found = [local.least_thickness(member, 225) for member in members]
    assert found == approx([14.25, 12.25, 9, 10.5, 6.75, 6.875, 6.375])
    assert local.least_thickness("keel", 340) == local.least_thickness("keel", 300)


def test_corrosion_additions():
    assert corrosion_addition("sea", "ballast_face_plate") == corrosion_addition("sea", "ballast") == 3
    assert corrosion_addition("hold_bottom", "ballast_face_plate") == 6
    assert corrosion_addition("hold_bottom", "ballast") == 5.5


def test_design_pressures():
    assert (pressures.liquid(14.4), pressures.liquid(20.76)) == approx((144.80, 208.75), abs=0.005)
    assert (pressures.head_sea(225, 0, 0), pressures.head_sea(225, 1, 1)) == approx((20.20, 60.59), abs=0.005)
    assert pressures.dry_bulk(18, 1, 0, 30) == approx(176.58)
    assert pressures.dry_bulk(18, 1, 45, 30) == approx(0.75 * 176.58)
    assert pressures.heave(225, 0.87) == approx(0.35046, abs=5e-6)
    assert pressures.least_on_deck(225) == 34.3


def test_ice_loads_and_plating_of_pc6():
    bow = polar.Patch(9.0545, 3.4936, 0.7286, area_factor=1)
    midbody = polar.midbody_patch(polar.CLASSES["PC6"], 30)
    assert (midbody.force, midbody.height, midbody.pressure) == approx((7.6185, 0.8202, 3.1455), abs=5e-5)
    thicknesses = [
        polar.plate_thickness(patch, 0.4, 2.4, 355, is_transverse=True) for patch in (bow, midbody)
    ]
    assert thicknesses == approx([18.59, 12.01], abs=0.005)


def test_an_ice_frame_with_web_to_spare_collapses_as_a_clamped_beam():
    """Three hinges under a load W spread over the middle b of a span: M = W (span - b / 2) / 8."""
    patch = polar.Patch(force=4, width=4, height=1, area_factor=1)
    _, modulus = polar.frame_needs(patch, 0.6, 3, 355, web=1e6, flange=0, is_transverse=True)
    load = 1.2 * 1 * 0.6  # peak factor, pressure and loaded area
    assert modulus == approx(1e6 * load * (3 - 0.5) / 8 / 355)


def test_the_plastic_modulus_of_a_profile_larger_than_its_plating():
    """Against a sum over thin layers."""
    tee, heights = stack((15, 500), (150, 22)), np.arange(-10, 522, 0.01) + 0.005
    areas = 0.01 * np.select([heights < 0, heights < 500], [400, 15], 150)
    axis = heights[np.searchsorted(areas.cumsum(), areas.sum() / 2)]
    assert polar.plastic_modulus(tee.area, tee.centroid, 15, 400, 10) == approx(areas @ abs(heights - axis))
