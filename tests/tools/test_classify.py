"""Classes of ensembles whose errors are known by construction."""

import numpy as np
import pandas as pd
import pytest
from ensembles import ensemble_of
from scipy import ndimage, signal

from orecast import Grid, InputError, open_ensemble, tools
from orecast.resource import classes

SHAPE, CELL = (4, 20, 90), 10.0  # Three parts of 30 columns.
FINE = {"density": 2.5, "length_unit": "m", "production": 200_000}


def holes(columns, rows=range(10, 200, 20)):
    places = [(x, y, z) for x in columns for y in rows for z in (5, 15, 25, 35)]
    table = pd.DataFrame(places, columns=[*"XYZ"])
    return table.assign(hole=table.X.astype(str) + "_" + table.Y.astype(str), V=1.0)


def erring(errors):
    """Each column's grades are all high or all low, by a share with a known deviation."""
    draws = np.random.default_rng(0).normal(size=(30, 1, 1, 1))
    draws = (draws - draws.mean()) / draws.std(ddof=1)
    return ensemble_of(np.broadcast_to(1 + draws * errors, (30, *SHAPE)), cell=CELL)


def test_the_error_is_the_normal_interval_of_the_metal():
    """Grades that err by 8 % are known within 13.2 % at 90 %."""
    given = {"input": erring(0.08), "samples": holes(range(10, 900, 20)), **FINE}
    found = tools.classify(**(given := given | {"spacing": "99,99,99"}))
    assert found["median_errors"] == pytest.approx([1.645 * 0.08] * 2, rel=1e-3)
    assert [own["class"] for own in found["classes"]] == ["measured"]
    for stricter in ({"tolerance": 13}, {"confidence": 95}):
        assert [own["class"] for own in tools.classify(**given, **stricter)["classes"]] == [
            "inferred"
        ]


def test_errors_that_average_out_over_a_year_but_not_a_quarter_are_indicated():
    """Cells of 2,500 t err apart by 60 %: 20 of them by 22 % at 90 %, and 80 by 11 %."""
    values = np.random.default_rng(1).gamma(1 / 0.36, 0.36, (60, *SHAPE))
    found = tools.classify(
        input=ensemble_of(values, cell=CELL), samples=holes(range(10, 900, 20)), **FINE
    )
    # Cells at the faces of the cube count in part, which lowers the error a little.
    assert found["median_errors"] == pytest.approx([0.22, 0.11], rel=0.2)
    assert np.mean(found.data.read() == 2) > 0.9


def test_classes_follow_the_spacing_and_add_up_to_the_whole(tmp_path):
    samples = pd.concat([holes(range(10, 300, 20)), holes(range(330, 600, 50), range(0, 201, 50))])
    files = {"output": tmp_path / "classes.tif", "table": tmp_path / "classes.csv"}
    found = tools.classify(
        input=erring(0.01), samples=samples, spacing="30,60,150", **FINE, **files
    )
    codes = open_ensemble(files["output"]).read()[0]
    assert [set(codes[:, 2:-2, part].ravel()) for part in np.s_[:27, 36:55, 75:]] == [{1}, {2}, {4}]
    for own, code in zip(found["classes"], (1, 2, 3, 4), strict=True):
        assert own["curve"][0]["tonnes"] == pytest.approx([2500 * np.sum(codes == code)] * 3)
    metal = sum(own["curve"][0]["mean"]["metal"] for own in found["classes"])
    assert metal == pytest.approx(2500 * codes.size)
    assert "measured" in set(pd.read_csv(files["table"])["class"])
    assert sum("competent person" in note for note in found["notes"]) == 1


def test_a_low_error_round_single_holes_makes_no_islands():
    errors = np.full(SHAPE, 0.2)
    errors[..., :30] = 0.01
    errors[:, 7:13, 57:63] = 0.01
    samples = holes(range(0, 900, 100), range(0, 201, 100))
    found = tools.classify(input=erring(errors), samples=samples, **FINE | {"production": 20_000})
    measured = found.data.read()[0] == 1
    assert measured[..., :25].all()
    assert ndimage.label(measured)[1] == 1


def test_a_large_grid_is_classed_as_a_small_one_is(monkeypatch):
    errors = np.where(np.arange(90) < 45, 0.01, 0.2) * np.where(np.arange(20) < 10, 1, 30)[:, None]
    given = {"input": erring(errors.clip(max=0.2)), "samples": holes(range(10, 900, 20)), **FINE}
    fine = tools.classify(**given).data.read()
    monkeypatch.setattr(classes, "_MOST_CELLS", 1000)
    assert 0.1 < np.mean(fine == 1) < 0.3
    assert np.mean(tools.classify(**given).data.read() == fine) > 0.95


def test_moving_sums_are_a_convolution():
    values, grid = np.random.default_rng(2).random((6, 7, 8)), Grid((0, 0, 0), (1, 2, 4), (8, 7, 6))
    window = np.einsum("k,j,i->kji", [1], [0.5, 1, 0.5], [0.5, 1, 1, 1, 0.5])
    np.testing.assert_allclose(
        classes.moving_sums(grid, values, 4), signal.convolve(values, window, "same")
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cutoff": 9}, "no ore. Lower --cutoff"),
        ({"spacing": "50,30,80"}, "must not fall"),
        ({"samples": holes([10], [10, 30])}, "2 holes, and a spacing needs 3"),
        ({"samples": holes([5000, 5100])}, "No sample lies on the grid"),
        ({"input": ensemble_of(np.ones((1, *SHAPE)), cell=CELL)}, "one realization"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        tools.classify(**{"input": erring(0.1), "samples": holes([10, 50]), **FINE} | changes)
