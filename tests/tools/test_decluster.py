import geopandas
import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

from orecast import InputError
from orecast.tools import decluster
from support import MEUSE, WALKER_SAMPLES, outside_data


def test_gslibs_published_figure_is_reproduced():
    samples = outside_data("gslib/cluster.dat")
    result = decluster(samples=samples, value="Primary", cell_size=(1, 25), objective="minimum")
    assert result["naive_mean"] == pytest.approx(4.3504, abs=5e-5)
    assert result["mean"] == pytest.approx(2.524, abs=5e-4)
    assert result["cell_size"] == 5


@pytest.mark.parametrize("method", ["auto", "cell", "nearest"])
def test_walker_lakes_true_mean_is_approached(method):
    result = decluster(samples=WALKER_SAMPLES, value="V", method=method)
    assert result["naive_mean"] == pytest.approx(435.3, abs=0.05)
    assert result["mean"] == pytest.approx(278, rel=0.05)


def test_crowded_poor_ground_makes_the_scan_look_for_the_maximum():
    table = pd.read_csv(WALKER_SAMPLES)
    flipped = decluster(samples=table.assign(V=2000 - table.V), value="V", method="cell")
    assert 2000 - flipped["mean"] == pytest.approx(
        decluster(samples=table, value="V", method="cell")["mean"]
    )


def test_every_row_comes_out_with_its_fields_and_a_weight_where_it_has_a_value(tmp_path):
    paths = {"output": tmp_path / "w.gpkg", "plot": tmp_path / "w.png"}
    result = decluster(samples=MEUSE, value="om", method="cell", **paths)
    written, given = (
        geopandas.read_file(paths["output"]),
        geopandas.read_file(MEUSE, layer="samples"),
    )
    assert written.crs == given.crs
    assert written.geometry.force_2d().geom_equals(given.geometry).all()
    assert written.zinc.tolist() == given.zinc.tolist()
    assert written.weight.isna().tolist() == given.om.isna().tolist()
    assert written.weight.mean() == pytest.approx(1)
    assert (written.weight * written.om).mean() == pytest.approx(result["mean"])
    assert np.std(imread(paths["plot"])) > 0.05


@pytest.mark.parametrize(
    ("options", "message"),
    [({"method": "nearest", "cell_size": 5}, "has no cells"), ({"cell_size": (9, 2)}, "smallest")],
)
def test_settings_at_odds_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        decluster(samples=WALKER_SAMPLES, value="V", **options)
