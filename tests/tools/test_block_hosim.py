import numpy as np
import pytest

from orecast import Grid, InputError
from orecast.tools import block_hosim, sis
from support import WALKER_IMAGE, WALKER_TRUTH, read_bands, said, sample_table, smooth_field


def ore(shape, widths, seed):
    return np.exp(0.6 * smooth_field(shape, widths, seed) + 0.4 * smooth_field(shape, 0, seed + 50))


def averaged(points, *discretization):
    sides = [
        n
        for size, split in zip(points.shape, discretization, strict=True)
        for n in (size // split, split)
    ]
    return points.reshape(sides).mean(axis=tuple(range(1, len(sides), 2)))


def placed(values, *sizes):
    return values, Grid((0,) * len(sizes), sizes, values.shape[::-1])


POINTS, IMAGE = ore((96, 120), 5, 1), placed(ore((160, 160), 5, 2), 1, 1)
BLOCKS, SAMPLES = averaged(POINTS, 3, 4), sample_table(POINTS, 500)[0]


def run(**changes):
    usual = {
        "samples": SAMPLES,
        "value": "V",
        "training_image": IMAGE,
        "grid": placed(BLOCKS, 4, 3),
    }
    return block_hosim(**usual | {"realizations": 10, "seed": 1} | changes)


def check_blocks(fields, truth, correlation, sampled_spread=1):
    """The tolerances are those of a histogram from a few hundred samples."""
    assert fields.shape[1:] == truth.shape
    assert fields.mean() == pytest.approx(truth.mean(), rel=0.07)
    assert fields.std() == pytest.approx(sampled_spread * truth.std(), rel=0.15)
    assert np.corrcoef(fields.mean(axis=0).ravel(), truth.ravel())[0, 1] > correlation
    inside = (fields.min(axis=0) <= truth) & (truth <= fields.max(axis=0))
    assert inside.mean() == pytest.approx(1 - 2 / (len(fields) + 1), abs=0.12)


@pytest.mark.parametrize("changes", [{}, {"basis": "legendre"}, {"training_image": None}])
def test_blocks_have_the_histogram_and_the_place_of_the_true_blocks(changes):
    assert POINTS.std() > 1.2 * BLOCKS.std()
    check_blocks(run(**changes).data.read(), BLOCKS, 0.8)


def test_blocks_in_three_dimensions():
    points = ore((16, 48, 48), (2, 4, 4), 3)
    truth, image = averaged(points, 2, 3, 2), placed(ore((30, 64, 64), (2, 4, 4), 4), 1, 1, 1)
    samples = sample_table(points, 1200)[0]
    result = run(samples=samples, grid=placed(truth, 2, 3, 2), training_image=image, realizations=6)
    assert "mean of 2 x 3 x 2 points" in said(result)
    check_blocks(result.data.read(), truth, 0.75, samples.V.std() / points.std())


@pytest.mark.parametrize("half", [np.s_[:, :15], np.s_[:, 15:]])
def test_blocks_over_part_of_the_samples_hold_that_parts_metal(half):
    points = np.exp(-1.5 * np.abs(smooth_field((96, 120), 5, 7))) * np.linspace(1, 2, 120)
    image = placed(np.exp(-1.5 * np.abs(smooth_field((160, 160), 5, 8))), 1, 1)
    truth, mask = averaged(points, 3, 4), np.full(BLOCKS.shape, np.nan)
    mask[half] = 1
    samples = sample_table(points, 5000)[0]
    fields = run(samples=samples, training_image=image, grid=placed(mask, 4, 3)).data.read()
    assert truth[half].mean() != pytest.approx(truth.mean(), rel=0.1)
    assert np.nanmean(fields) == pytest.approx(truth[half].mean(), rel=0.02)


def test_a_block_whose_points_are_all_sampled_is_nearly_their_mean():
    points = POINTS[:24, :40]
    grid = placed(truth := averaged(points, 2, 2), 2, 2)
    fields = run(samples=sample_table(points, points.size)[0], grid=grid).data.read()
    assert np.sqrt(np.mean((fields - truth) ** 2)) < 0.3 * truth.std()


def test_without_samples_blocks_vary_like_the_images():
    fields = run(samples=None, value=None, realizations=12).data.read()
    truth = averaged(IMAGE[0][:159], 3, 4)
    for axis in (-1, -2):
        assert np.diff(fields, axis=axis).var() == pytest.approx(
            np.diff(truth, axis=axis).var(), rel=0.3
        )
    found, wanted = (np.percentile(own, [10, 50, 90]) for own in (fields, truth))
    assert found[1:] == pytest.approx(wanted[1:], rel=0.1)
    assert found[0] == pytest.approx(wanted[0], rel=0.15)  # Over seeds it is 3 to 11 % low.


def test_walker_lake_as_in_the_paper():
    (points,) = read_bands(WALKER_TRUTH)
    samples, truth = sample_table(points, 234, corner=(0.5, 0.5))[0], averaged(points, 5, 5)
    grid = (truth, Grid((0.5, 0.5), (5, 5), (52, 60)))
    check_blocks(
        run(samples=samples, grid=grid, training_image=WALKER_IMAGE).data.read(), truth, 0.7
    )


def test_a_realization_depends_on_the_seed_and_its_number_alone():
    few, many = run(realizations=2, threads=1).data.read(), run(realizations=3).data.read()
    np.testing.assert_array_equal(few, many[:2])


def test_blocks_fill_simulated_rock_types():
    samples = SAMPLES.assign(rock=np.where(SAMPLES.X < 60, "poor", "rich"))
    samples["V"] += 100 * (samples.rock == "rich")
    rocks = sis(samples=samples, value="rock", grid=placed(BLOCKS, 4, 3), realizations=3, seed=1)
    fields = run(samples=samples, domains=rocks, realizations=3, training_image=None).data.read()
    np.testing.assert_array_equal(fields > 50, rocks.data.read() == 2)


def test_without_a_grid_a_block_has_four_cells_of_the_image_a_side():
    assert run(grid=None, realizations=1)["grid"]["cell_size"] == [4, 4]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"grid": placed(POINTS, 1, 1)}, "just one point"),
        ({"discretization": (8, 6)}, "larger than the grid's"),
        ({"discretization": (2, 2, 2)}, "The run is 2D"),
        ({"training_image": placed(IMAGE[0][:12, :12], 0.5, 0.5)}, "too small for blocks"),
        ({"training_image": None, "samples": None}, "nothing to simulate from"),
        ({"training_image": None, "superimpose": True}, "needs --training-image"),
    ],
)
def test_bad_input_gets_its_cause_and_remedy(changes, message):
    with pytest.raises(InputError, match=message):
        run(**changes)
