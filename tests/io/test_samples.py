import geopandas
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orecast.errors import InputError
from orecast.io.crs import as_wkt
from orecast.progress import Log
from orecast.spec.common import WeightOptions
from orecast.tools._inputs import read_sample_file
from support import JURA, MEUSE, WALKER_SAMPLES, outside_data

CELLS = [
    "",
    "0",
    "1",
    "-99",
    "2.5",
    "-0.01",
    "<1",
    ">9",
    "NS",
    "BDL",
    "1e21",
    "1e400",
    "1,234",
    "a",
]


def read(samples, value, categorical=False, **options):
    options = WeightOptions(samples=samples, value=value, **options)
    return read_sample_file(options, Log(), categorical=categorical)


def test_walker_lake_keeps_samples_that_lack_one_variable():
    samples, _ = read(WALKER_SAMPLES, ["v", "u"]).samples(None, 2)
    assert len(samples) == 470
    assert samples.values[:, 0].mean() == pytest.approx(435.3, abs=0.05)
    assert np.isnan(samples.values[:, 1]).sum() == 195


def test_gslibs_cluster_file():
    file = read(outside_data("gslib/cluster.dat"), "Primary")
    assert file.values.mean() == pytest.approx(4.3504, abs=5e-5)
    assert file.coordinates.points[0, :2].tolist() == [39.5, 18.5]


def test_juras_rock_types():
    file = read(JURA, "Rock", categorical=True)
    counts = {name: np.sum(file.values == code) for code, name in file.categories}
    assert counts == pd.read_csv(JURA)["Rock"].value_counts().to_dict()
    assert file.coordinates.crs is None


def test_meuse_in_degrees_lands_where_it_was():
    layer = geopandas.read_file(MEUSE, layer="samples")
    samples, _ = read(layer.to_crs(4326), "zinc").samples(as_wkt(28992), 2)
    np.testing.assert_allclose(samples.points[:, :2], layer.get_coordinates(), rtol=0, atol=0.01)


def test_rows_without_a_place_or_a_weight_are_counted():
    given = {"X": [1, None, 30, 4], "Y": [1, 2, 3, 4], "V": [1, 2, 3, 4], "W": [1, 1, 1, -99]}
    file = read(given, "V", weight="W")
    assert file.samples(None, 2)[1].tolist() == [0, 2]
    assert [text.split("; ")[1] for text in file.table.log.warnings] == ["row 2.", "row 4."]


def test_a_large_file_is_read_exactly(tmp_path):
    values = np.random.default_rng(0).uniform(0, 2000, (30_000, 3)).round(3)
    pd.DataFrame(values, columns=[*"XYV"]).to_csv(tmp_path / "a.csv", sep=";", decimal=",")
    file = read(tmp_path / "a.csv", "V")
    np.testing.assert_array_equal(np.hstack([file.coordinates.points[:, :2], file.values]), values)


@settings(max_examples=150)
@given(st.lists(st.tuples(*[st.sampled_from(CELLS)] * 4), min_size=1, max_size=12), st.booleans())
def test_any_cells_give_finite_samples_or_a_message(rows, categorical):
    try:
        file = read(pd.DataFrame(rows, columns=[*"XYZV"]), "V", categorical)
        samples, _ = file.samples(None, 3 if file.is_stacked(None) else 2)
    except InputError as error:
        assert "'samples'" in str(error)
    else:
        assert np.all(np.abs(np.hstack([samples.points, samples.values])) < 1e20)


@pytest.mark.parametrize(
    "names", ["XC YC ZC", "XPT YPT ZPT", "Easting_NAD83 Northing_NAD83 Elev_masl"]
)
def test_names_from_mining_software_and_names_with_a_datum(names):
    columns = dict(zip(names.split(), ([1000, 1010], [5000, 5020], [30, 40]), strict=True))
    given = WeightOptions(samples=columns | {"Ce": [1, 2], "CN": [3, 4]}, value="Ce")
    assert read_sample_file(given, Log()).coordinates.points[1].tolist() == [1010, 5020, 40]


def test_drillhole_samples_whose_elevations_are_not_recognised_do_not_go_flat_in_silence():
    columns = {"hole": "A", "from": [0, 2], "to": [2, 4], "X": [1000, 1001], "Y": 5000, "V": [1, 2]}
    read_sample_file(WeightOptions(samples=columns | {"H": [99, 97]}, value="V"), log := Log())
    assert "Name their field with --z" in log.warnings[0]
