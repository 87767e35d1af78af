import numpy as np
import pandas as pd
import pytest
from shapes import FAR, block_model, block_volumes, turned

from orecast import InputError
from orecast.io.domains.block_tables import read_block_table
from orecast.progress import Log
from support import outside_data

SIZES = ["XINC", "YINC", "ZINC"]


def read(table, log=None):
    return read_block_table(table, "--grid", log or Log())


def volume(found):
    grid = found.blocks.grid
    return found.shares(grid).sum(dtype=float) * np.prod(grid.cell_size)


@pytest.mark.parametrize("azimuth", [0, 0.4, 17.25, 45, 63, -36.87, 90, 128, 305])
@pytest.mark.parametrize("split", [(1, 1, 1), (2, 2, 2), (4, 2, 1), (3, 3, 5)])
@pytest.mark.parametrize("digits", [2, 6])
def test_the_grid_of_a_rotated_sub_blocked_model_is_found(azimuth, split, digits):
    table = block_model(azimuth, split=split, digits=digits)
    found = read(table)
    grid = found.blocks.grid
    assert grid.cell_size == (10, 6, 4)
    assert (grid.azimuth - azimuth + 90) % 180 - 90 == pytest.approx(0, abs=0.01)
    corner = turned(np.array(grid.origin) - FAR, -azimuth) / grid.cell_size
    np.testing.assert_allclose(corner, corner.round(), atol=0.005)
    assert volume(found) == pytest.approx(block_volumes(table).sum(), rel=1e-5)


@pytest.mark.parametrize("azimuth", [0, 17.25, 45, 63])
@pytest.mark.parametrize("size", [(10, 6, 4), (5, 5, 5), (25, 2.5, 10)])
@pytest.mark.parametrize("split", [(1, 1, 1), (2, 2, 2), (4, 2, 1)])
def test_sizes_are_inferred_from_centres(azimuth, size, split):
    table = block_model(azimuth, size, split)
    found = read(table.drop(columns=SIZES))
    np.testing.assert_allclose(found.blocks.sizes.prod(axis=1), block_volumes(table), rtol=1e-4)


@pytest.mark.parametrize("kept", [0.5, 0.15])
@pytest.mark.parametrize("dropped", [[], SIZES])
def test_a_sparse_model(kept, dropped):
    table = block_model(33, (5, 5, 5), (1, 1, 1), host=True).sample(frac=kept, random_state=1)
    found = read(table.drop(columns=dropped))
    assert (found.blocks.grid.azimuth, found.blocks.grid.cell_size) == (33, (5, 5, 5))
    assert volume(found) == pytest.approx(125 * len(table))


@pytest.mark.parametrize("azimuth", [0, 35])
@pytest.mark.parametrize("free", [False, True])
def test_a_thin_oblique_vein_does_not_turn_the_grid(azimuth, free):
    row, level = np.indices((30, 6)).reshape(2, -1)
    widths = np.random.default_rng(0).integers(1, 5, len(row)) * 1.25 if free else 0 * row + 5.0
    west = (4.1 * row + level) // 1.25 * 1.25 if free else 5.0 * row
    centres = turned(np.column_stack([west + widths / 2, 10 * row, 5 * level]), azimuth) + FAR
    table = pd.DataFrame(centres.round(3), columns=[*"XYZ"]).assign(XINC=widths, YINC=10, ZINC=5)
    assert read(table).blocks.grid.azimuth == azimuth


def test_sub_blocks_of_any_height_keep_their_volume():
    table = block_model(20, split=(1, 1, 1))
    cut = table.index % 3 == 0
    heights = np.random.default_rng(0).uniform(0.1, 3.9, cut.sum()).round(2)
    table.loc[cut, "ZC"] -= (4 - heights) / 2
    table.loc[cut, "ZINC"] = heights
    found = read(table)
    assert found.blocks.grid.cell_size == (10, 6, 4)
    assert volume(found) == pytest.approx(block_volumes(table).sum(), rel=1e-5)


@pytest.mark.parametrize(
    ("header", "above", "below"),
    [
        (
            "X,Y,Z,dX,dY,dZ",
            "# Model.csv\n#   azimuth: 30 degrees\n#   parent block size: 10, 6, 4\n",
            "",
        ),
        (
            "centroid_x,centroid_y,centroid_z,dim_x,dim_y,dim_z",
            "",
            "Variable descriptions:,,,,,,\nVariable types:,,,,,,name\n"
            "Variable defaults:,,,,,,none\n",
        ),
        ("EAST,NORTH,RL,_EAST,_NORTH,_RL", "Block model export\n\n", ""),
        (
            "xworld,yworld,zworld,xlength,ylength,zlength",
            "",
            "double,double,double,float,float,float,text\n",
        ),
        ("X,Y,Z,size(X),size(Y),size(Z)", "", ""),
    ],
)
def test_the_headers_of_mining_packages(tmp_path, header, above, below):
    table, path = block_model(30), tmp_path / "model.csv"
    path.write_text(f"{above}{header},ZONE\n{below}" + table.to_csv(index=False, header=False))
    found = read(path, log := Log())
    assert (found.others, len(found.table), log.warnings) == (["ZONE"], len(table), [])
    assert volume(found) == pytest.approx(block_volumes(table).sum())


def test_what_is_no_block_model_is_refused():
    scattered = pd.DataFrame(np.random.default_rng(0).uniform(0, 900, (300, 3)), columns=[*"XYZ"])
    repeated = pd.concat([block_model(), block_model()[:200]])
    for table in (scattered, scattered.round(), repeated):
        with pytest.raises(InputError, match="not the centres of a regular grid"):
            read(table)
    with pytest.raises(InputError, match=r"seem to be sub-blocked.*XINC"):
        read(block_model(split=(3, 3, 3)).drop(columns=SIZES))


def test_a_real_model_without_sizes():
    grid = read(outside_data("block_models/regular-bm-named-columns.csv")).blocks.grid
    assert (grid.cells, grid.cell_size[0], grid.azimuth) == (8000, 10, 0)
