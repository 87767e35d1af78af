import numpy as np
import pandas as pd
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage, stats

from orecast import Grid, InputError, open_ensemble
from orecast.tools import hosim
from support import (
    WALKER_IMAGE,
    WALKER_SAMPLES,
    WALKER_TRUTH,
    meanders,
    read_bands,
    said,
    sample_table,
    smooth_field,
    write_raster,
)

IMAGE = smooth_field((90, 100), seed=1)
TRUTH = np.exp(smooth_field((40, 50), seed=2))
SAMPLES, CELLS = sample_table(TRUTH, 80)


def run(**changes):
    usual = {"samples": SAMPLES, "value": "V", "training_image": IMAGE, "grid": TRUTH}
    return hosim(**usual | {"realizations": 4, "seed": 1} | changes)


def semivariance(fields, lag, axis):
    fields = np.moveaxis(fields, axis, -1)
    return np.nanmean((fields[..., lag:] - fields[..., :-lag]) ** 2) / 2


@pytest.mark.parametrize(
    "options",
    [{}, {"basis": "legendre"}, {"effort": "fast", "order": 2, "knots": 12}, {"decluster": "cell"}],
)
def test_samples_are_held_and_their_range_is_kept(options):
    fields = run(**options).data.read()
    assert np.all(fields[(..., *CELLS)] == np.float32(TRUTH[CELLS]))
    assert np.float32(SAMPLES.V.min()) <= fields.min() < fields.max() <= np.float32(SAMPLES.V.max())


def test_samples_shape_their_surroundings():
    etype = np.log(run(realizations=10).data.read()).mean(axis=0)
    unsampled = np.ones(TRUTH.shape, bool)
    unsampled[CELLS] = False
    assert np.corrcoef(etype[unsampled], np.log(TRUTH)[unsampled])[0, 1] > 0.45


def test_walker_lakes_clustered_samples_give_the_true_mean_and_honest_intervals():
    inputs = {"samples": WALKER_SAMPLES, "training_image": WALKER_IMAGE, "grid": WALKER_TRUTH}
    fields, (truth,) = run(**inputs, realizations=5).data.read(), read_bands(WALKER_TRUTH)
    assert fields.mean() == pytest.approx(
        truth.mean(), rel=0.05
    )  # The plain mean is 57 % too high.
    inside = (fields.min(axis=0) <= truth) & (truth <= fields.max(axis=0))
    assert inside.mean() == pytest.approx(4 / 6, abs=0.12)


@pytest.mark.parametrize("shape", [(90, 100), (24, 40, 48)])
def test_without_samples_the_images_histogram_and_anisotropy_come_back(shape):
    image = smooth_field(shape, (1.2, 1.5, 4)[-len(shape) :])
    fields = hosim(training_image=image, realizations=2, seed=1).data.read()
    assert fields.shape == (2, *shape)
    assert stats.ks_2samp(fields.ravel(), image.ravel()).statistic < 0.06
    for axis in range(-len(shape), 0):
        # In so small a 3D image, few replicates of a long template are independent.
        assert semivariance(fields, 3, axis) == pytest.approx(
            semivariance(image, 3, axis), rel=0.33
        )
    assert semivariance(fields, 3, -1) < 0.5 * semivariance(fields, 3, -2)


def test_connected_lows_stay_connected_as_no_gaussian_field_would_have_them():
    net = np.abs(smooth_field((130, 130), 3))

    def joined(field):
        sizes = np.bincount(ndimage.label(field < np.quantile(field, 0.3))[0].ravel())[1:]
        return (sizes**2).sum() / sizes.sum() ** 2

    result = hosim(training_image=net, grid=net[:70, :70], realizations=6, seed=1)
    lows, highs = (np.mean([joined(sign * f) for f in result.data.read()]) for sign in (1, -1))
    assert lows > 2 * highs  # A Gaussian field has them alike.


def test_drillholes_are_held_in_three_dimensions():
    truth = smooth_field((8, 12, 14), 1.5, seed=3)
    samples, cells = sample_table(truth, 120, cell=5, corner=(100, 200, -40))
    result = hosim(
        samples=samples,
        value="V",
        training_image=smooth_field((15, 30, 30), 1.5),
        grid=(truth, Grid((100, 200, -40), (5, 5, 5), (14, 12, 8))),
        realizations=2,
        seed=1,
    )
    assert np.all(result.data.read()[(..., *cells)] == np.float32(truth[cells]))


def test_a_realization_depends_on_the_seed_and_its_number_alone():
    few, many = run(realizations=2, threads=1).data.read(), run(threads=2).data.read()
    np.testing.assert_array_equal(few, many[:2])
    assert np.mean(many[0] == many[1]) < 0.2
    assert np.mean(run(seed=2).data.read() == many) < 0.2


def test_a_missing_seed_is_drawn_and_recorded(tmp_path):
    first = run(seed=None, output=tmp_path / "a.tif")
    assert open_ensemble(tmp_path / "a.tif").record["seed"] == first["seed"]
    np.testing.assert_array_equal(run(seed=first["seed"]).data.read(), first.data.read())


@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_one_thread_and_two_write_the_same_bytes(tmp_path, ending):
    paths = [tmp_path / f"{threads}.{ending}" for threads in (1, 2)]
    for threads, path in enumerate(paths, 1):
        run(threads=threads, output=path)
    assert paths[0].read_bytes() == paths[1].read_bytes()


def test_the_order_of_rows_and_the_images_units_change_nothing():
    changed = run(samples=SAMPLES[::-1], training_image=IMAGE * 1024)
    np.testing.assert_array_equal(changed.data.read(), run().data.read())


def test_far_and_scaled_coordinates_change_nothing():
    moved = SAMPLES.assign(X=SAMPLES.X * 0.25 + 500_000, Y=SAMPLES.Y * 0.25 + 7_000_000)
    grid = (TRUTH, Grid((500_000, 7_000_000), (0.25, 0.25), (50, 40)))
    np.testing.assert_allclose(run(samples=moved, grid=grid).data.read(), run().data.read(), 5e-3)


def test_weights_set_the_histogram():
    weighted = SAMPLES.assign(w=np.where(SAMPLES.V.median() > SAMPLES.V, 3, 1))
    result = run(samples=weighted, weight="w")
    assert result["domains"][0]["declustered_mean"] == pytest.approx(
        np.average(weighted.V, weights=weighted.w)
    )
    assert result["means"]["V"] < 0.95 * run(decluster="none")["means"]["V"]


def test_the_images_histogram_can_be_chosen():
    image = np.exp(IMAGE)
    result = run(samples=SAMPLES[:4], training_image=image, histogram="training-image")
    assert np.median(result.data.read()) == pytest.approx(np.median(image), rel=0.1)


def test_zeros_come_back_as_zeros():
    samples = SAMPLES.assign(V=SAMPLES.V.where(SAMPLES.V.quantile(0.3) < SAMPLES.V, 0))
    assert np.mean(run(samples=samples, decluster="none").data.read() == 0) == pytest.approx(
        0.3, abs=0.04
    )


def test_a_sample_beyond_the_grid_conditions_it_without_being_pinned_to_it():
    beyond = pd.DataFrame({"X": -1.5, "Y": np.arange(0.5, 40, 2), "V": np.linspace(20, 21, 20)})
    inside = SAMPLES[SAMPLES.X > 12]
    result = run(samples=pd.concat([inside, beyond]), realizations=8, histogram_control=0)
    edge = result.data.read()[:, :, 0]
    assert "20 samples beyond the grid" in said(result)
    assert np.median(edge) > inside.V.quantile(0.9)
    assert edge.std(axis=0).min() > 0


def test_of_samples_in_one_cell_the_most_central_is_held():
    near = SAMPLES[:1].assign(X=SAMPLES.X[0] + 0.3, V=57.0)
    result = run(samples=pd.concat([near, SAMPLES]))
    assert np.all(result.data.read()[:, CELLS[0][0], CELLS[1][0]] == np.float32(SAMPLES.V[0]))
    assert "1 of 81 samples share a cell" in said(result)


def test_a_search_along_one_direction_correlates_that_direction():
    for azimuth, along, across in ((0, -2, -1), (90, -1, -2)):
        fields = run(samples=None, search_radius=(8, 0.5), search_angles=azimuth).data.read()
        assert semivariance(fields, 1, along) < 0.3 * semivariance(fields, 1, across)


def test_fallbacks_are_counted_and_reported():
    holed = np.where(np.random.default_rng(0).random(IMAGE.shape) < 0.6, np.nan, IMAGE)
    result = run(samples=None, training_image=holed, realizations=1)
    counts = result["fallbacks"]
    assert counts["no_neighbours"] >= 1
    assert result["nodes"] > counts["template_reduced"] > result["nodes"] / 2
    assert f"At {counts['template_reduced']:,} of 2,000 nodes" in "".join(result["warnings"])
    assert not np.isnan(result.data.read()).any()


def test_superimposed_samples_bring_their_values_and_weights_into_the_image(tmp_path):
    image = write_raster(tmp_path / "image.tif", smooth_field(TRUTH.shape, seed=5))
    plain, merged = (run(training_image=image, superimpose=s).data.read() for s in (False, True))
    assert np.all(merged[(..., *CELLS)] == np.float32(TRUTH[CELLS]))
    # Samples that disagree with the image put short jumps into it, and so into the realizations.
    assert semivariance(np.log(merged), 1, -1) > 1.1 * semivariance(np.log(plain), 1, -1)


def test_a_finer_image_is_thinned_so_that_patterns_keep_their_size(tmp_path):
    fine = write_raster(tmp_path / "fine.tif", smooth_field((240, 240), 6), cell=1 / 3)
    thinned, enlarged = (
        run(samples=None, training_image=fine, image_scale=scale) for scale in ("ground", "cells")
    )
    assert "thinned" in said(thinned)
    assert semivariance(thinned.data.read(), 2, -1) == pytest.approx(
        semivariance(IMAGE, 2, -1), rel=0.35
    )
    assert semivariance(enlarged.data.read(), 2, -1) < 0.4 * semivariance(IMAGE, 2, -1)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"value": "Au"}, "no field 'Au'. Set --value to one of: X, Y, V"),
        ({"value": None}, "--value is missing"),
        ({"samples": SAMPLES[:0]}, "is empty"),
        ({"samples": SAMPLES[:5]}, "has 5 samples, and a histogram needs at least 10"),
        ({"samples": SAMPLES.assign(V=2.0)}, "is 2 in every sample"),
        ({"samples": SAMPLES.assign(X=SAMPLES.X + 1e6)}, "No sample is near the grid"),
        ({"training_image": np.ones((30, 30))}, "holds no pattern"),
        ({"training_image": IMAGE[:5, :5]}, "at least 100"),
        ({"training_image": (IMAGE, Grid((0, 0), (4, 4), (100, 90)))}, "larger than the grid's"),
        ({"training_image": np.ones((5, 9, 9))}, "the samples have no elevations"),
        ({"superimpose": True}, "needs an image of the samples' own ground"),
        ({"search_radius": 0.4}, "reaches no other cell"),
        ({"search_angles": 30}, "Give both"),
        ({"cell_size": 2}, "--grid already sets the cells"),
        ({"output": "out.png"}, "End it with one of: .tif"),
    ],
)
def test_bad_input_gets_its_cause_and_remedy(changes, message):
    with pytest.raises(InputError, match=message):
        run(**changes)


def test_dense_samples_outrank_a_rougher_image_and_the_conflict_is_reported():
    truth = smooth_field((80, 80), 3, seed=4) + 0.3 * smooth_field((80, 80), 0, seed=5)
    rough = IMAGE + smooth_field(IMAGE.shape, 0, seed=6)
    inputs = {"samples": sample_table(truth, 900)[0], "grid": truth, "training_image": rough}
    led, plain = (
        run(**inputs, lead=lead, realizations=2) for lead in ("samples", "training-image")
    )
    ratios = [semivariance(r.data.read(), 1, -1) / semivariance(truth, 1, -1) for r in (led, plain)]
    assert ratios[0] == pytest.approx(1, abs=0.25)
    assert ratios[1] > 2.5
    assert "conflicts with the samples" in "".join(led["warnings"])
    assert min(led["model"]["contributions"][0]["sample_shares"][:4]) > 0.8
    assert plain["model"]["contributions"] == []


def test_replicates_among_dense_samples_bring_what_no_variogram_tells():
    """Rich ground is rough in the samples, and poor ground in the image."""
    trend, noise = smooth_field((90, 90), 4, seed=4), smooth_field((90, 90), 0, seed=5)
    truth = trend + np.where(trend > 0, 0.6, 0.05) * noise
    samples, cells = sample_table(truth, 5000)
    inputs = {"samples": samples, "grid": truth, "training_image": -truth.T, "realizations": 3}
    free, contrasts = np.ones(truth.shape, bool), []
    free[cells] = False
    for lead in ("samples", "training-image"):
        result = run(**inputs, lead=lead)
        misses = result.data.read() - trend
        contrasts.append(
            misses[:, free & (trend > 0.5)].std() / misses[:, free & (trend < -0.5)].std()
        )
        assert (result["fallbacks"]["sample_replicates"] > result["nodes"] / 5) == (
            lead == "samples"
        )
    assert contrasts[0] > 1.3 * contrasts[1]


def test_without_an_image_one_is_simulated_and_that_is_said():
    truth = np.exp(smooth_field((60, 60), 3, seed=4))
    samples, cells = sample_table(truth, 400)
    result = run(samples=samples, grid=truth, training_image=None)
    fields = result.data.read()
    assert "poor in high-order structure" in "".join(result["warnings"])
    assert result.data.record["model"]["variogram"]["models"]
    assert np.all(fields[(..., *cells)] == np.float32(truth[cells]))
    assert semivariance(np.log(fields), 4, -1) == pytest.approx(
        semivariance(np.log(truth), 4, -1), rel=0.25
    )


def test_an_image_with_smooth_and_rough_parts_keeps_its_variogram():
    """The closest replicates favour the smooth parts, which alone gives two thirds of it."""
    (image,) = read_bands(WALKER_TRUTH)
    fields = hosim(training_image=image, realizations=2, seed=1).data.read()
    for lag in (1, 2, 4):
        ours, theirs = (np.var(own[..., lag:] - own[..., :-lag]) for own in (fields, image))
        assert 0.82 < ours / theirs < 1.15


@pytest.mark.parametrize("seed", range(4))
def test_a_small_smooth_image_keeps_its_mean_without_one_histogram_for_all(seed):
    image = np.exp(smooth_field((36, 36), 4, seed=seed) / 2)
    inputs = {"training_image": image, "grid": np.zeros((60, 60)), "realizations": 8, "seed": 1}
    result = hosim(**inputs)
    fields = result.data.read()
    assert fields.mean() == pytest.approx(image.mean(), rel=0.03)
    assert np.ptp(np.sort(fields.reshape(8, -1)), axis=0).mean() > 0.02 * image.std()
    assert "independent patterns" in said(result)


def test_an_image_with_many_patterns_brings_no_warning():
    assert "independent patterns" not in said(run())


def test_copies_of_the_image_are_counted_as_a_search_of_all_its_windows_finds_them():
    stripes = np.sin(np.arange(96) / 3) + 0.01 * smooth_field((96, 96))
    shares = []
    for image in (stripes, smooth_field((96, 96), 1)):
        result = hosim(training_image=image, grid=image[:72, :72], realizations=2, seed=1)
        windows = stats.zscore(sliding_window_view(image, (24, 24)).reshape(-1, 576), axis=1)
        tiles = result.data.read().reshape(2, 3, 24, 3, 24).swapaxes(2, 3).reshape(-1, 576)
        shares.append(np.mean((stats.zscore(tiles, axis=1) @ windows.T).max(axis=1) > 0.97 * 576))
        assert result["fallbacks"]["copied"] / result["nodes"] == pytest.approx(shares[-1], abs=0.2)
    assert shares[0] > 0.4 > shares[1]


def test_samples_condition_from_their_true_places():
    """Rich samples near the east sides of their cells tell more of the next cells east."""
    rich, leans = pd.DataFrame({"X": 20.5, "Y": np.arange(2.5, 40, 8), "V": 2.5}), []
    for move in (-0.45, 0.45):
        given = {"samples": rich.assign(X=rich.X + move), "histogram": "training-image"}
        fields = run(**given, realizations=30).data.read()[:, 5::8]
        leans.append(np.mean(fields[..., 21] - fields[..., 19]))
    assert leans[0] < 0 < leans[1] and leans[1] - leans[0] > 0.3


def test_the_mean_varies_between_realizations_as_much_as_the_samples_leave_it_open():
    """In a field without continuity, that is the standard error of the samples' mean."""
    noise = np.random.default_rng(0).normal(size=(2, 60, 60))
    samples = sample_table(noise[0], 50)[0]
    inputs = {"samples": samples, "value": "V", "grid": noise[0], "training_image": noise[1]}
    fields = hosim(**inputs, decluster="none", effort="fast", realizations=60, seed=1).data.read()
    means = fields.mean(axis=(1, 2))
    assert means.std() == pytest.approx(samples.V.sem(), rel=0.15)
    assert means.mean() == pytest.approx(samples.V.mean(), abs=0.03)


def test_the_surroundings_of_equal_values_keep_thin_channels_in_fewer_pieces(monkeypatch):
    def pieces(fields):
        return sum(ndimage.label(field > 0.5)[1] for field in fields)

    image = meanders(11, half_width=2)
    fields = hosim(training_image=image, realizations=8, seed=1).data.read()
    monkeypatch.setattr("orecast.simulate.hosim.replicates._TIE_WEIGHT", 0)
    by_value = hosim(training_image=image, realizations=8, seed=1).data.read()
    assert pieces(fields) < 0.6 * pieces(by_value)
    assert semivariance(fields, 1, 1) == pytest.approx(semivariance(image, 1, 0), rel=0.2)


@pytest.mark.parametrize("seed", [1, 2])
def test_a_chance_pair_across_a_channels_edge_does_not_turn_the_image_to_noise(seed):
    image = meanders(1)
    truth = image[::-1, ::-1]
    samples = sample_table(truth, 100, seed)[0]
    fields = run(samples=samples, grid=truth, training_image=image, realizations=1).data.read()
    assert semivariance(fields, 1, 1) < 1.3 * semivariance(image, 1, 0)
