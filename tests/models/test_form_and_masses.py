"""Expected values: worked examples computed independently from the published formulas."""

from pytest import approx

from loftsman.models.finance import capital_recovery_factor
from loftsman.models.ship import form, weights
from loftsman.models.ship.powering import quick_power


def test_watsons_lightship():
    numeral = weights.hull_numeral(225, 32.26, 20, 14.4)
    assert numeral == approx(11_819.5)
    assert weights.steel_mass(numeral, 20, 14.4, 0.87, 0.031) == approx(11_654.4, abs=0.1)
    assert weights.outfit_mass(225, 32.26) == approx(1_397.4, abs=0.1)
    assert weights.machinery_mass(9_930, 90) == approx(623.8 + 433.2, abs=0.1)


def test_pankovas_ship():
    assert form.midship_coefficient(0.88) == approx(0.9972, abs=1e-4)
    assert form.waterplane_coefficient(0.88) == approx(0.921, abs=1e-3)
    metacentre = form.metacentre_above_keel(32.26, 14.45, 0.88)
    assert [metacentre, metacentre - form.centre_of_gravity(20.05)] == approx([13.18, 1.76], abs=0.01)
    assert quick_power(222, form.displacement(222, 32.26, 14.45, 0.88), 0.88, 14.3) == approx(
        11_258, rel=1e-3
    )


def test_roll_period_of_the_stability_code():
    assert form.roll_period(225, 32.26, 14.4, 2.5) == approx(13.375, abs=1e-3)


def test_fresh_water_allowance_of_a_built_kamsarmax():
    # Her questionnaire states 334.7 mm at 14.5 m.
    assert form.fresh_water_draught(14.5, 0.883, 1.0) - 14.5 == approx(0.3347, rel=0.05)


def test_capital_recovery_repays_the_price():
    assert sum(capital_recovery_factor(0.07, 15) / 1.07**year for year in range(1, 16)) == approx(1)
    assert capital_recovery_factor(0, 20) == capital_recovery_factor(1e-17, 20) == 0.05
