import numpy as np
import pytest
from ensembles import ensemble_of, saved

from orecast import InputError, open_ensemble
from orecast.tools import extract, reblock, recovery, summarize
from support import read_bands, run_json, said, write_raster

RANDOM = np.random.default_rng(0)
VALUES = RANDOM.lognormal(size=(2, 3, 5, 7, 9)).astype(np.float32)
VALUES[:, :, RANDOM.random(VALUES.shape[2:]) < 0.3] = np.nan
DENSITIES = RANDOM.uniform(2, 4, VALUES.shape[1:]).astype(np.float32)
CELL = (2, 4, 2)
MODEL = ensemble_of(VALUES, ("Cu", "Au"), CELL, "EPSG:32719")


def by_unit_cubes(sizes, weights, coverage):
    """The blocks of `MODEL`, from its cells cut into cubes of 1, south first."""
    values, weights = (
        np.flip(array, -2).repeat(CELL[0], -1).repeat(CELL[1], -2).repeat(CELL[2], -3)
        for array in (VALUES.astype(float), weights + 0 * VALUES)
    )
    steps = sizes[::-1]
    counts = [-(-n // step) for n, step in zip(values.shape[2:], steps, strict=True)]
    blocks = np.full((2, 3, *counts), np.nan)
    for index in np.ndindex(blocks.shape):
        box = (slice(n * step, (n + 1) * step) for n, step in zip(index[2:], steps, strict=True))
        own = (*index[:2], *box)
        known = ~np.isnan(values[own])
        if known.any() and known.sum() >= coverage * np.prod(sizes):
            blocks[index] = np.average(values[own][known], weights=weights[own][known])
    return np.flip(blocks, -2)


@pytest.mark.parametrize("sizes", [(4, 12, 4), (5, 9, 3), (40, 4, 2)])
@pytest.mark.parametrize(("coverage", "by_mass"), [(0, True), (0.25, False)])
def test_blocks_equal_a_mean_over_unit_cubes(tmp_path, sizes, coverage, by_mass):
    density = ensemble_of(DENSITIES, cell=CELL) if by_mass else None
    path = tmp_path / ("b.nc" if by_mass else "b.tif")
    result = reblock(
        input=MODEL, block_size=sizes, coverage=coverage, density_raster=density, output=path
    )
    expected = by_unit_cubes(sizes, DENSITIES if by_mass else 1, coverage)
    np.testing.assert_allclose(read_bands(path).reshape(expected.shape), expected, rtol=1e-6)
    assert (result.data.grid.origin, result.data.grid.cell_size) == ((0, 0, 0), sizes)
    assert ("no whole number of cells" in said(result)) == (sizes == (5, 9, 3))


def test_the_variance_of_white_noise_falls_with_the_cells_in_a_block():
    noise = ensemble_of(np.random.default_rng(0).normal(size=(4, 1, 300, 300)), cell=0.1)
    result = reblock(input=noise, block_size=0.3)
    assert result["size"] == [100, 100]
    assert result.data.read().var() == pytest.approx(1 / 9, rel=0.03)  # Four standard errors.
    assert (result["volume_change"], result["warnings"]) == (0, [])


def test_half_a_block_is_kept_and_the_change_of_volume_is_told_twice(tmp_path):
    path = write_raster(tmp_path / "v.tif", [[7, 9, -9999, 5], [1, 2, 3, -9999], [3, 2, 5, 4]])
    result = reblock(input=path)
    np.testing.assert_array_equal(result.data.read(), [[[8, np.nan], [2, 4]]])
    assert (result["partial_blocks"], result["dropped_blocks"]) == (2, 1)
    assert result["volume_change"] == pytest.approx(12 / 10 - 1)
    assert any("+20.0%" in warning for warning in result["warnings"])
    assert "changed the volume of --input by +20.0%" in said(recovery(input=extract(input=result)))


@pytest.mark.parametrize(
    "density", [{"density": 2.6}, {"density_raster": ensemble_of(DENSITIES, cell=CELL)}]
)
def test_the_block_density_keeps_tonnes_and_metal_exact(tmp_path, density):
    path = tmp_path / "density.tif"
    blocks = reblock(input=MODEL, block_size=(5, 12, 4), coverage=0, block_density=path, **density)
    before = recovery(input=MODEL, cutoff=0, **density)
    after = recovery(input=blocks, cutoff=0, density_raster=path)
    np.testing.assert_allclose(after.data.iloc[:, 4:], before.data.iloc[:, 4:], rtol=1e-6)
    assert "changed the volume" not in said(after)


def test_categories_go_by_majority_and_keep_their_legend(tmp_path):
    codes = [[[[0, 5, 9, 9, 0, np.nan], [5, 5, 9, 0, np.nan, np.nan]]]]
    rocks = ensemble_of(codes, categories=((0, "waste"), (5, "ore"), (9, "dyke")))
    result = reblock(input=rocks, output=tmp_path / "b.tif")
    np.testing.assert_array_equal(read_bands(tmp_path / "b.tif"), [[[5, 9, np.nan]]])
    assert result.data.categories == rocks.categories
    assert "waste from 33.3% to 0.0%" in said(result)


def test_ties_favour_no_category_and_repeat():
    stripes = ensemble_of(np.indices((2, 1, 100, 100))[3] % 2, categories=((0, "a"), (1, "b")))
    result = reblock(input=stripes)
    assert result["proportions"]["a"] == pytest.approx(0.5, abs=0.03)  # Four standard errors.
    second = reblock(input=extract(input=stripes, realization=2))
    np.testing.assert_array_equal(second.data.read()[0], result.data.read()[1])


def test_the_record_carries_the_model_and_the_support(tmp_path):
    model = ensemble_of(np.ones((2, 4, 12, 12)))
    model._record = {"tool": "sgs", "seed": 7, "model": {"lag": 1, "discretization": [4, 4, 1]}}
    path, output = saved(model, tmp_path / "m.tif"), tmp_path / "b.tif"
    assert run_json("reblock", input=path, output=output)["block_size"] == [2, 2, 1]
    once = open_ensemble(output).record
    assert (once["tool"], once["seed"], once["source"]["tool"]) == ("reblock", 7, "sgs")
    twice = reblock(input=extract(input=output, realization=2), block_size=(6, 4, 2)).data.record
    assert twice["model"] == {"lag": 1, "discretization": [24, 16, 2]}
    assert reblock(input=MODEL).data.record["model"] == {"discretization": [2, 2, 1]}


def test_the_blocks_of_the_etype_are_the_etype_of_the_blocks():
    first = reblock(input=summarize(input=MODEL).data["etype"]).data
    second = summarize(input=reblock(input=MODEL)).data["etype"]
    np.testing.assert_allclose(first.read(variable="Au"), second.read(variable="Au"), rtol=1e-6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"block_size": 3}, "smaller than the cells of --input, 2 x 4 x 2"),
        ({"block_size": 1e-300}, "smaller than the cells"),
        ({"block_size": 500}, "No block has values in 50 %"),
        ({"block_size": 1e300}, "dwarf the grid"),
        ({"input": ensemble_of(VALUES[0, :, :1]), "block_size": "2,2,2"}, "has no z"),
        ({"input": ensemble_of(np.nan * VALUES[0])}, "nodata everywhere"),
        ({"input": ensemble_of(VALUES[0], labels=("P10", "P50", "P90"))}, "holds a summary"),
        ({}, "Give --density or --density-raster"),
    ],
)
def test_bad_input_is_named_and_the_old_file_survives(tmp_path, options, message):
    (path := tmp_path / "old.tif").write_text("old")
    with pytest.raises(InputError, match=message):
        reblock(
            **{"input": MODEL, "density": 2 if options else None} | options,
            output=path,
            block_density=tmp_path / "density.tif",
        )
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("old.tif", "old")]
