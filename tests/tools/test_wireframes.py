"""Solids, topography, partial cells, unfolding and soft boundaries, through the tools."""

import json

import geopandas
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from deposits import at_points, holes, places, plain_crps, with_grades
from shapes import (
    ball,
    box,
    fold,
    folded_seam,
    seam_grades,
    seam_holes,
    surface,
    volume_of,
    write_obj,
)

from orecast import InputError, open_ensemble, tools
from support import said, write_raster

SAMPLES = with_grades(holes())
BODY = ball(19, (50, 50, -20), 4)
QUICK = {"samples": SAMPLES, "value": "V", "realizations": 2, "seed": 1, "trend": "none"}


def tonnes(given, **more):
    return tools.recovery(input=given, density=1, cutoff=0, **more)["curve"][0]["tonnes"][1]


@pytest.fixture(scope="module")
def solid(tmp_path_factory):
    return write_obj(tmp_path_factory.mktemp("solid") / "body.obj", BODY)


@pytest.mark.parametrize("ending", ["tif", "nc"])
@pytest.mark.parametrize("azimuth", [None, 30])
def test_coarse_cells_give_the_tonnes_of_the_solid_under_the_ground(
    tmp_path, solid, ending, azimuth
):
    ground = write_obj(tmp_path / "ground.obj", surface(lambda x, y: -20 + 0.3 * (x - 50)))
    path, etype, half = tmp_path / f"a.{ending}", tmp_path / "etype.tif", volume_of(BODY) / 2
    given = {"domains": solid, "topography": ground, "cell_size": 15, "grid_azimuth": azimuth}
    run = tools.sgs(**QUICK, **given, output=path, etype=etype)
    assert run["solids"][0]["volume"] == pytest.approx(2 * half, rel=1e-3)
    cells = open_ensemble(path)
    assert np.isfinite(cells.read()[0]).sum() * 15**3 > 2 * half
    np.testing.assert_array_equal(np.isfinite(cells.read()[0]), cells.shares > 0)
    blocks = tools.reblock(input=path, block_size=(30, 30, 30))
    for each in (path, etype, blocks, tools.extract(input=path, realization=2)):
        assert tonnes(each) == pytest.approx(half, rel=2e-3)
    mean = np.nansum(cells.read().mean(axis=0) * cells.shares) / cells.shares.sum()
    for means in (run["means"], *(tools.summarize(input=own)["means"] for own in (path, blocks))):
        assert means["V"] == pytest.approx(mean, rel=1e-4)
    assert tonnes(path, domains=solid) == pytest.approx(half, rel=2e-3)
    tools.extract(input=path, output=tmp_path / "a.csv")
    assert pd.read_csv(tmp_path / "a.csv").SHARE.sum() * 15**3 == pytest.approx(half, rel=2e-3)


def test_a_block_density_does_not_count_the_shares_twice(tmp_path, solid):
    run, density = tools.sgs(**QUICK, domains=solid, cell_size=8), tmp_path / "density.tif"
    blocks = tools.reblock(input=run, block_size=16, density=1, coverage=0, block_density=density)
    assert tonnes(blocks, density_raster=density) == pytest.approx(volume_of(BODY), rel=2e-3)


def test_recovery_cuts_whole_cells_by_a_solid(solid):
    run = tools.sgs(**QUICK, extent=(0, 0, 100, 100), z_range=(-40, 0), cell_size=20)
    assert tonnes(run, domains=solid) == pytest.approx(volume_of(BODY), rel=2e-3)


def test_a_pit_cuts_what_is_left_of_partial_cells(tmp_path):
    seam = write_obj(tmp_path / "seam.obj", box((0, 0, -25), (100, 100, -15)))
    pit = write_obj(tmp_path / "pit.obj", box((0, 0, -99), (30, 100, 9)))
    run = tools.sgs(**QUICK, domains=seam, cell_size=20)
    assert tonnes(run, domains=pit) == pytest.approx(30 * 100 * 10, rel=1e-3)


def test_only_files_that_need_it_are_of_format_2_and_clipping_keeps_the_shares(tmp_path, solid):
    tools.sgs(**QUICK, cell_size=10, output=tmp_path / "whole.tif")
    tools.sgs(**QUICK, domains=solid, cell_size=10, output=tmp_path / "a.tif")
    for name, version in (("whole.tif", 1), ("a.tif", 2)):
        with rasterio.open(tmp_path / name) as file:
            assert json.loads(file.tags()["ORECAST"])["format"] == version
            profile, tags, bands = file.profile, file.tags(), file.read()
    with rasterio.open(tmp_path / "west.tif", "w", **profile | {"width": 2}) as file:
        file.write(bands[..., :2])
        file.update_tags(**tags)
    assert tonnes(tmp_path / "west.tif") == pytest.approx(volume_of(BODY) / 2, rel=2e-3)
    stretched = profile | {"transform": profile["transform"] * rasterio.Affine.scale(2)}
    with rasterio.open(tmp_path / "warped.tif", "w", **stretched) as file:
        file.update_tags(**tags)
    with pytest.raises(InputError, match="partial cells no longer fits"):
        open_ensemble(tmp_path / "warped.tif")


@pytest.mark.parametrize(
    ("tool", "value"),
    [
        ("hosim", "V"),
        ("block_hosim", "V"),
        ("sis", "rock"),
        ("ppmt", "V,W"),
        ("cosim", "V,W"),
        ("block_maf", "V,W"),
    ],
)
def test_every_simulator_fills_solids_on_a_rotated_grid(tmp_path, solid, tool, value):
    rest = write_obj(tmp_path / "host.obj", box((0, 0, -40), (100, 100, 0)))
    given = {
        "domains": [solid, rest],
        "cell_size": (8, 8, 4),
        "grid_azimuth": 20,
        "soft_boundary": 9,
    }
    given |= {"samples": SAMPLES, "value": value, "realizations": 1, "seed": 1}
    run = getattr(tools, tool)(**given, **({} if tool == "sis" else {"trend": "none"}))
    filled = np.isfinite(run.data.read(variable=value.split(",")[0])[0])
    assert run.data.shares[filled].sum() * 256 == pytest.approx(400_000, rel=1e-3)
    assert run["domains"][0]["cells"] * 256 == pytest.approx(volume_of(BODY), rel=0.02)


def test_validate_finds_several_solids_beside_the_run(tmp_path):
    west, east = (
        write_obj(tmp_path / f"{x}.obj", box((x, -9, -40), (x + 59, 109, 0))) for x in (-9, 50)
    )
    SAMPLES.to_csv(samples := tmp_path / "samples.csv", index=False)
    given = {"samples": samples, "realizations": 10, "cell_size": (5, 5, 2), "grid_azimuth": 15}
    tools.sgs(**QUICK | given, domains=[west, east], soft_boundary=12, output=tmp_path / "a.tif")
    report = tools.validate(input=tmp_path / "a.tif", samples=samples, output=tmp_path / "a.html")
    names = [check["name"] for check in report["checks"]]
    assert {"Mean of V in 50", "Hidden-hole skill of V"} <= set(names)
    assert (report["failed"], report["warnings"]) == (0, [])


class TestUnfolding:
    x, y, z = np.random.default_rng(0).uniform((0, 0, -3), (200, 120, 3), (1500, 3)).T
    points = np.column_stack([x, y, z + fold(x)])

    @pytest.fixture
    def given(self, tmp_path):
        seam = folded_seam(tmp_path / "seam.obj")
        return {"value": "V", "domains": seam, "cell_size": (3, 6, 1), "realizations": 8, "seed": 1}

    def score(self, run):
        return plain_crps(at_points(run.data, self.points), seam_grades(self.points))

    @pytest.mark.parametrize("tool", [tools.sgs, tools.hosim])
    def test_it_is_the_default_in_a_folded_seam_and_forecasts_better(self, given, tool):
        followed = tool(samples=seam_holes(), **given)
        fixed = tool(samples=seam_holes(), **given, fixed_anisotropy=True)
        assert followed["model"]["unfolding"][0]["followed"]
        assert "unfolding" not in fixed["model"]
        assert self.score(followed) < 0.88 * self.score(fixed)
        found = at_points(followed.data, places(seam_holes()))
        assert np.mean(np.isclose(found, seam_holes().V.to_numpy(), rtol=1e-5)) > 0.99

    def test_flat_layers_in_a_folded_solid_are_left_flat(self, given):
        run = tools.sgs(samples=seam_holes(folded=False), **given)
        assert not run["model"]["unfolding"][0]["followed"]
        assert "and is not used" in said(run)

    @pytest.mark.parametrize("kind", ["mesh", "raster"])
    def test_a_given_model_follows_a_surface(self, tmp_path, kind):
        footwall = write_obj(tmp_path / "a.obj", surface(lambda x, y: fold(x) - 9, count=100))
        if kind == "raster":
            heights = np.tile(fold(np.arange(-50, 250) + 0.5), (300, 1))
            footwall = write_raster(tmp_path / "a.tif", heights, corner=(-50, -50))
        structure = {"shape": "spherical", "sill": 1, "ranges": [300, 300, 15]}
        model = {"format": 1, "models": [{"structures": [structure]}]}
        cells = {"extent": (0, 0, 207, 60), "z_range": (-70, -10), "cell_size": (3, 10, 1)}
        run = tools.sgs(variogram=model, **cells, follow_surface=footwall, realizations=30, seed=1)
        x = np.arange(1.5, 180, 3)
        along, level = (
            np.corrcoef(
                *(
                    at_points(run.data, np.c_[x + lag, 0 * x + 25, fold(x + lag * follows)]).ravel()
                    for lag in (0, 21)
                )
            )[0, 1]
            for follows in (1, 0)
        )
        assert along > 0.7  # The model has 0.9, of which the search loses some in so tight a fold.
        assert level < 0.45

    def test_clashing_flags_are_refused(self, given):
        with pytest.raises(InputError, match="both set the directions"):
            tools.sgs(samples=seam_holes(), **given, follow_domains=True, fixed_anisotropy=True)
        with pytest.raises(InputError, match="needs 3D --domains"):
            tools.hosim(samples=seam_holes(), value="V", follow_domains=True)


def test_a_soft_boundary_lets_near_samples_condition_but_not_count():
    halves = geopandas.GeoDataFrame(
        {"name": ["west", "east"]}, geometry=shapely.box([-20, 0], 0, [0, 20], 1)
    )
    rows = [(x, 0.5, v) for x, v in zip(np.arange(-19.5, -9), np.linspace(-1, 1, 11), strict=True)]
    samples = pd.DataFrame([*rows, (0.5, 0.5, 3.0), (6.5, 0.5, -3.0)], columns=[*"XYV"])
    model = {
        "format": 1,
        "models": [{"structures": [{"shape": "spherical", "sill": 1, "ranges": 8}]}],
    }
    given = {"samples": samples, "value": "V", "domains": halves, "domain_field": "name", "mean": 0}
    given |= {
        "variogram": model,
        "transform": "raw",
        "cell_size": 1,
        "realizations": 2000,
        "seed": 1,
    }
    hard, soft = (tools.sgs(**given, soft_boundary=own) for own in (None, 2))
    assert hard.data.read()[:, 0, 19].mean() == pytest.approx(0, abs=0.06)
    assert soft.data.read()[:, 0, 19].mean() == pytest.approx(
        3 * (1 - 1.5 / 8 + 0.5 / 8**3), abs=0.06
    )
    assert soft["domains"] == hard["domains"]
    assert "1 sample from across its contacts" in said(soft)
    with pytest.raises(InputError, match="needs --domains"):
        tools.sgs(**QUICK, soft_boundary=5)


def test_contacts_suggests_the_distance_at_a_solid(tmp_path):
    upper = write_obj(tmp_path / "upper.obj", box((-9, -9, -20), (110, 110, 5)))
    (soft,) = tools.contacts(samples=SAMPLES, value="V", domains=upper)["contacts"]
    assert 6 <= soft["soft_boundary"] <= 21  # The correlation is 0.2 at 13.
    stepped = SAMPLES.assign(V=SAMPLES.V * np.where(SAMPLES.Z > -20, 20, 1))
    hard = tools.contacts(samples=stepped, value="V", domains=upper)
    assert (hard["between"], hard["contacts"][0]["soft_boundary"]) == (["upper", "outside"], 0)
