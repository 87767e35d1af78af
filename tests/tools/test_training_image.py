import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

from orecast import Grid, InputError, open_ensemble
from orecast.tools import hosim, training_image
from support import said, sample_table, smooth_field

SOURCE = smooth_field((30, 50), (1, 4))
PLACED = (SOURCE, Grid((100, 200), (2, 2), (50, 30)))
SAMPLES = sample_table(np.exp(smooth_field((40, 40), 3)), 300)[0]


def image_of(result):
    return result.data.read(realization=1)


@pytest.mark.parametrize(("degrees", "turns"), [(None, 0), (90, -1), (180, 2), (-90, 1)])
def test_a_source_turns_clockwise(degrees, turns):
    result = training_image(source=PLACED, rotation=degrees)
    np.testing.assert_array_equal(image_of(result), np.rot90(np.float32(SOURCE), turns))


def test_an_oblique_turn_lays_the_patterns_along_it_and_keeps_the_area():
    image = image_of(training_image(source=PLACED, rotation=45))
    south_east, south_west = image[2:, 2:] - image[:-2, :-2], image[2:, :-2] - image[:-2, 2:]
    assert np.nanvar(south_east) < 0.3 * np.nanvar(south_west)
    assert np.count_nonzero(~np.isnan(image)) == pytest.approx(SOURCE.size, rel=0.03)


def test_scaling_stretches_the_patterns_on_the_ground():
    assert training_image(source=PLACED, scale=3)["grid"]["cell_size"] == [6, 6]
    image = image_of(training_image(source=PLACED, scale=(2, 1)))
    np.testing.assert_array_equal(image, np.float32(SOURCE).repeat(2, axis=1))
    assert "blocky" in said(training_image(source=PLACED, cell_size=0.5))


def test_a_source_takes_the_declustered_histogram_and_keeps_its_order():
    samples = SAMPLES.assign(w=np.where(SAMPLES.V < 1, 3.0, 1.0))
    image = image_of(training_image(source=SOURCE, samples=samples, value="V", weight="w"))
    assert image.mean() == pytest.approx(np.average(samples.V, weights=samples.w), rel=0.01)
    assert np.all(np.diff(image.ravel()[np.argsort(SOURCE.ravel())]) >= 0)


def test_a_simulated_image_follows_a_bent_domain_and_feeds_hosim(tmp_path):
    rows, columns = np.indices((100, 100)) + 0.5
    radius, angle = np.hypot(100 - rows, columns), np.arctan2(100 - rows, columns)
    bands = smooth_field((150, 160), (1.5, 15))[radius.astype(int), (angle * 100).astype(int)]
    samples, cells = sample_table(np.exp(bands), 700)
    ring = shapely.Point(0, 0).buffer(95) - shapely.Point(0, 0).buffer(55)
    domains = geopandas.GeoDataFrame(geometry=[ring & shapely.box(0, 0, 100, 100)])
    inputs = {"samples": samples, "value": "V", "domains": domains, "grid": bands, "seed": 1}
    result = training_image(**inputs, output=tmp_path / "image.tif")
    fixed = training_image(**inputs, fixed_anisotropy=True)
    errors = [np.nanmean((np.log(image_of(own)) - bands) ** 2) for own in (result, fixed)]
    assert errors[0] < 0.7 * errors[1]
    assert "poor in high-order structure" in said(result)
    held = image_of(result)[cells]
    inside = shapely.contains_xy(ring, samples.X, samples.Y)
    np.testing.assert_array_equal(held[inside], np.float32(samples.V)[inside])
    assert open_ensemble(tmp_path / "image.tif").record["method"] == "sgs"
    grown = hosim(**inputs, training_image=tmp_path / "image.tif", realizations=1)
    np.testing.assert_array_equal(np.isnan(image_of(grown)), np.isnan(image_of(result)))


@pytest.mark.parametrize("benches", [1, 4])
def test_blast_holes_get_a_cell_each_and_undrilled_ground_is_nodata(benches):
    field = smooth_field((benches, 30, 30), 2)
    table = sample_table(field, field.size, cell=5)[0]
    table = table[(table.X < 75) | (table.Y < 75)]
    moves = np.random.default_rng(0).uniform(-0.5, 0.5, (2, len(table)))
    samples = table.assign(X=table.X + moves[0], Y=table.Y + moves[1], Z=2 * table.Z)
    result = training_image(samples=samples, value="V", dense=True, seed=1)
    assert result["grid"]["cell_size"][0] == pytest.approx(5, rel=0.12)
    assert result["grid"]["cell_size"][2:] == [10][: benches - 1]
    assert result["sampled_share"] > 0.75
    assert np.isnan(image_of(result)).mean() == pytest.approx(0.25, abs=0.04)
    assert "poor in high-order" not in said(result)


def test_sparse_samples_are_not_taken_for_dense_ones_unnoticed():
    result = training_image(samples=SAMPLES, value="V", dense=True, cell_size=0.5, seed=1)
    assert "Use larger cells" in "".join(result["warnings"])


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({}, "nothing to build from"),
        ({"samples": SAMPLES, "value": "V", "rotation": 30}, "--rotation needs --source"),
        ({"source": SOURCE, "dense": True}, "--dense has no effect with --source"),
        ({"source": np.ones((20, 20))}, "holds no pattern"),
        ({"source": PLACED, "cell_size": 1e-4}, "The grid has"),
        (
            {
                "samples": pd.DataFrame({"X": [1, 2], "Y": 1, "V": [1, 2]}),
                "value": "V",
                "dense": True,
            },
            "at least 10",
        ),
    ],
)
def test_bad_input_gets_its_cause_and_remedy(inputs, message):
    with pytest.raises(InputError, match=message):
        training_image(**inputs)
