import numpy as np
import pytest

from loftsman.errors import InputError
from loftsman.models.structure.profiles import equivalent_angle
from loftsman.models.structure.section import Section, rectangle, stack, strip
from loftsman.studies.profiles import read_profiles
from loftsman.studies.unit_tables import EXAMPLES

BULBS = read_profiles(EXAMPLES / "bulb_flats.csv")[0]


def test_an_i_beam_is_a_rectangle_less_two_others():
    beam = stack((200, 20), (10, 360), (200, 20))
    assert beam.inertia == pytest.approx((200 * 400**3 - 190 * 360**3) / 12)
    assert (beam.centroid, beam.least_modulus) == pytest.approx((200, beam.inertia / 200))


def test_a_box_girder_agrees_with_a_hand_calculation():
    lengths, thicknesses = np.array([20, 20, 10, 10, 20]), np.array([14, 12, 12, 12, 10]) / 1000
    box = strip(lengths, thicknesses, np.array([0, 10, 0, 10, 1.2]), np.array([0, 10, 10, 0, 1.2])).summed()
    assert (box.area, box.centroid, box.inertia) == pytest.approx((0.96, 4, 16.928))
    assert (box.modulus_at(10), box.modulus_at(0)) == pytest.approx((2.8213, 4.232), abs=1e-4)


def test_a_lump_shifts_the_axis_as_steiner_says():
    whole = rectangle(1, 2) + Section(2, 3, 0, 3, 3)
    assert (whole.centroid, whole.inertia) == pytest.approx((2, 8 / 12 + 2 + 2))


def test_the_equivalent_angle_has_the_tabled_area_of_en_10067():
    web, width, flange = equivalent_angle(BULBS.height, BULBS.web_thickness)
    assert web * BULBS.web_thickness + width * flange == pytest.approx(BULBS.area, rel=0.025)


def test_a_bulb_flat_on_plating_agrees_with_a_hand_calculation():
    section = BULBS.named(np.array("HP300x11")).on_plate(800, 16)
    assert (section.area / 1e2, section.inertia / 1e4) == pytest.approx((174.75, 17_505), rel=1e-4)
    assert section.least_modulus / 1e3 == pytest.approx(685.8, abs=0.05)


def test_a_worn_tee_is_the_thinner_tee(write):
    tees = read_profiles(write("t.csv", "Name;hw (cm);tw;bf;tf\nT;25;6,5;120;10,5\n"))[0]
    assert tees.on_plate(500, 8, loss=0.5).inertia == pytest.approx(
        stack((500, 8), (6, 250), (120, 10)).inertia
    )


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("B,,200,,9,,,", "row 3: 'B' has no flange. Say"),
        ("B,tee,200,,9,100,,", "half a flange"),
        ("B,tee,200,200,9,100,10,", "not its web_height plus"),
        ("B,bulb,0.2,,9,,,", "row 3, column 'height': is 0.2. Give 20 to 5000 mm"),
        ("B,bulb,200,,9,,,2366", "column 'area': is 2366 cm2, but the dimensions give 23.5"),
        ("A,flat,200,,9,,,", "'A' stands twice"),
        ("B,flat,,,9,,,", "needs a height"),
    ],
)
def test_a_faulty_profile_is_named(write, row, message):
    text = f"profile,shape,height,web_height,tw,bf,tf,area\nA,flat,100,,10,,,\n{row}\n"
    with pytest.raises(InputError, match=message):
        read_profiles(write("p.csv", text))
