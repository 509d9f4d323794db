"""Fits to invented data, judged by fresh rows of the same known function."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from loftsman import InputError
from loftsman.surrogates import fit_surrogate, read_surrogate, write_surrogate
from loftsman.surrogates.effects import effects

SAMPLE = Path(__file__).with_name("format_1.json")
QUICK = {"families": ["polynomial", "radial basis functions"], "trials": 2, "seconds": np.inf}


def points(rows, seed):
    return dict(zip("ab", np.random.default_rng(seed).random((2, rows)), strict=True))


def test_the_error_and_the_intervals_hold_for_fresh_rows_whose_noise_grows():
    random = np.random.default_rng(0)
    known, fresh = points(500, 1), points(4000, 2)
    y, actual = (np.exp(3 * x["a"] + x["b"] + random.normal(0, 0.05, len(x["a"]))) for x in (known, fresh))
    surrogate = fit_surrogate(known, y, **QUICK).surrogate
    found = surrogate.predict(fresh)
    assert np.sqrt(np.mean((found.value - actual) ** 2)) == pytest.approx(surrogate.accuracy.rmse, rel=0.2)
    held = (found.low <= actual) & (actual <= found.high)
    for part in (fresh["a"] < 0.5, fresh["a"] > 0.5):
        assert 0.84 < held[part].mean() < 0.96
    assert found.outside.mean() < 0.03


def test_pure_noise_is_not_taken_for_a_law():
    y = np.random.default_rng(3).normal(size=60)
    assert fit_surrogate(points(60, 1), y, **QUICK).surrogate.accuracy.r_squared < 0.1


def test_groups_and_repeats_cannot_vouch_for_themselves():
    hull = np.repeat(np.arange(30), 6)
    columns = {name: values[hull] for name, values in points(30, 1).items()}
    y = np.random.default_rng(4).normal(size=30)[hull]
    assert fit_surrogate(columns, y, **QUICK).surrogate.accuracy.r_squared < 0.3
    columns["a"] = columns["a"] + np.tile(np.arange(6), 30) * 1e-4
    assert fit_surrogate(columns, y, **QUICK).surrogate.accuracy.r_squared > 0.8
    assert fit_surrogate(columns, y, groups=hull, **QUICK).surrogate.accuracy.r_squared < 0.3


def test_trees_are_chosen_for_a_step():
    x = points(60, 1)
    fit = fit_surrogate(
        x, 1.0 * (x["a"] > 0.4), families=["polynomial", "boosted trees"], trials=0, seconds=np.inf
    )
    assert fit.surrogate.members[0].family == "boosted trees"
    assert fit.surrogate.values({"a": [0.25, 0.55], "b": 0.5}) == pytest.approx([0, 1], abs=0.1)


def test_a_seed_repeats_and_the_file_predicts_the_same(tmp_path):
    x = points(20, 1)
    families = ["Gaussian process", "radial basis functions"]
    for name in "12":
        fit = fit_surrogate(x, np.sin(3 * x["a"]) - x["b"], families=families, trials=2, seconds=np.inf)
        write_surrogate(fit.surrogate, tmp_path / name)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    before, after = (each.predict(points(300, 2)) for each in (fit.surrogate, read_surrogate(tmp_path / "2")))
    assert all(np.array_equal(vars(before)[name], values) for name, values in vars(after).items())


def test_a_spent_budget_still_gives_a_surrogate():
    x = points(20, 1)
    fit = fit_surrogate(x, x["a"] - x["b"], seconds=1e-9)
    assert (fit.finished, fit.candidates) == (False, 1)
    assert fit.surrogate.values({"a": 0.7, "b": 0.2}) == pytest.approx([0.5], abs=1e-4)


def test_points_beyond_a_range_in_a_hole_or_off_a_band_are_outside():
    x = points(600, 1)
    ring = {name: values[np.hypot(x["a"] - 0.5, x["b"] - 0.5) > 0.3] for name, values in x.items()}
    surrogate = fit_surrogate(ring, ring["a"] + ring["b"], **QUICK).surrogate
    assert not surrogate.predict(ring).outside.any()
    found = surrogate.predict({"a": [0.1, 0.5, 1.01, 1.5, 3], "b": 0.5})
    assert found.outside.tolist() == [False, True, True, True, True]
    assert found.excess[2:] == pytest.approx([0.01, 0.5, 2], abs=0.02)
    band = {"a": x["a"], "b": x["a"] + 0.02 * x["b"]}
    surrogate = fit_surrogate(band, x["a"], **QUICK).surrogate
    assert surrogate.predict({"a": 0.5, "b": [0.51, 0.6]}).outside.tolist() == [False, True]


def test_points_between_the_levels_of_a_grid_are_inside():
    a, b = (each.ravel() for each in np.meshgrid([0, 0.5, 1], np.linspace(0, 1, 30)))
    assert not fit_surrogate({"a": a, "b": b}, a + b, **QUICK).surrogate.predict(points(200, 1)).outside.any()


def test_shares_of_a_sum_are_those_of_its_variance():
    x = points(1000, 1)
    found = effects(fit_surrogate(x, x["a"] - 2 * x["b"], families=["polynomial"], trials=0).surrogate, x)
    assert {one.input.name: one.share for one in found} == pytest.approx({"a": 0.2, "b": 0.8}, abs=0.06)


def test_a_file_of_format_1_predicts_as_when_it_was_written():
    found = read_surrogate(SAMPLE).predict({"speed": [12.5, 21], "bow": ["bulb", "plain"]})
    written = [[141.635943, 419.434957], [137.907847, 414.970447], [145.364038, 423.899467], [-0.03, 2 / 9]]
    assert np.array([found.value, found.low, found.high, found.excess]) == pytest.approx(
        np.array(written), abs=1e-5
    )


def test_predicting_needs_no_learning_library():
    code = (
        "import sys, loftsman.surrogates as s; s.read_surrogate(sys.argv[1]);"
        "assert not {'sklearn', 'optuna'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, SAMPLE], check=True)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text.replace('"format": 1', '"format": 2'), "has format 2.*Upgrade"),
        (lambda text: text[:900], "cut short"),
        (lambda text: text.replace('"weight": 0.4', '"weight": 0.5'), "has changed"),
        (lambda text: "speed,drag\n1,2", "not a surrogate"),
        (lambda text: "[]", "not a surrogate"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused(tmp_path, change, message):
    (tmp_path / "s.json").write_text(change(SAMPLE.read_text()))
    with pytest.raises(InputError, match=message):
        read_surrogate(tmp_path / "s.json")


def test_a_file_may_be_laid_out_anew(tmp_path):
    (tmp_path / "s.json").write_text(json.dumps(json.loads(SAMPLE.read_text()), indent=2), "utf-16")
    assert read_surrogate(tmp_path / "s.json").target == "drag"
