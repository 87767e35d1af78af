import numpy as np
import pytest
from scipy import stats

from orecast.grid import Image
from orecast.simulate.hosim.correction import correct
from orecast.simulate.hosim.sample_pairs import NO_PAIR, LagSectors, SamplePairs, class_of_lag
from orecast.simulate.hosim.training import Training, rescored
from orecast.stats.histogram import Histogram
from support import smooth_field

SHAPE = (1, 150, 150)


def partners_of(places, longest, angle=22.5):
    return SamplePairs.find(places, LagSectors.of(longest, 0.25, angle), angle, lambda: None)


def corrected(image, truth, count, weights=None):
    cells = np.random.default_rng(0).choice(truth.size, count, replace=False)
    places = np.column_stack(np.unravel_index(cells, truth.shape)).astype(float)
    values = truth.ravel()[cells]
    training = Training.of(Image(None, image))
    weights = np.ones(count) if weights is None else weights(places)
    histogram = Histogram.of(values, weights)
    ranks = histogram.ranks(values, weights, values)
    sample_pairs = partners_of(places, training.longest_lag)
    return correct(training, sample_pairs, histogram, ranks, weights, lambda: None)


def variograms(field, lags=(1, 3, 8)):
    scores = rescored(field)
    moved = [np.moveaxis(scores, axis, 0) for axis in np.flatnonzero(np.array(field.shape) > 1)]
    return np.array(
        [np.nanmean((image[h:] - image[:-h]) ** 2) / 2 for image in moved for h in lags]
    )


@pytest.mark.parametrize("ndim", [2, 3])
@pytest.mark.parametrize("angle", [22.5, 12])
def test_partners_lie_within_the_tolerances_and_few_are_missed(ndim, angle):
    places = np.random.default_rng(0).random((150, 3)) * [12 * (ndim == 3), 25, 25]
    sample_pairs = partners_of(places, np.array([8 * (ndim == 3), 8, 8]), angle)
    lags = places - places[sample_pairs.centres, None]
    found = 0
    possible = 0
    sizes = np.linalg.norm(lags, axis=2)
    for index, (middle, partners) in enumerate(
        zip(sample_pairs.classes.middles, sample_pairs.table, strict=True)
    ):
        length = np.linalg.norm(middle)
        fits = (lags @ middle >= np.cos(np.radians(angle)) * sizes * length) & (sizes > 0)
        fits &= (sizes >= length * 0.6**0.5) & (sizes < length / 0.6**0.5)
        assert fits[partners != NO_PAIR, partners[partners != NO_PAIR]].all()
        assert class_of_lag(sample_pairs.classes, *middle) == index
        found = found + np.sum(partners != NO_PAIR)
        possible = possible + fits.any(axis=1).sum()
    assert found > 0.95 * possible > 500


def field(widths, nugget, seed, shape=SHAPE):
    return smooth_field(shape, widths, seed) + nugget * smooth_field(shape, 0, seed + 50)


@pytest.mark.parametrize(
    ("image", "truth"),
    [
        (field((0, 1.5, 1.5), 0.8, 1), field((0, 4, 4), 0.3, 2)),
        (field((0, 4, 4), 0, 1), field((0, 2, 2), 0.7, 2)),
        (field((0, 5, 1.5), 0.3, 1), field((0, 1.5, 5), 0.3, 2)),
        (field((3, 2, 2), 0.2, 1, (24, 40, 40)), field((1, 4, 4), 0.5, 2, (24, 40, 40))),
    ],
    ids=["rougher", "smoother", "turned", "3d"],
)
def test_many_samples_give_the_image_their_variogram(image, truth):
    scores, evidence = corrected(image, truth, 4000)
    assert np.abs(np.log(variograms(image) / variograms(truth))).max() > 1
    # A few hundred pairs give the shortest lag to about 10 %.
    np.testing.assert_allclose(variograms(scores), variograms(truth), rtol=0.25)
    assert evidence.shares[:4].min() > 0.85


def test_few_samples_change_only_the_lags_at_which_they_have_pairs():
    image = field((0, 2, 2), 0.5, 1)
    truth = field((0, 12, 12), 0.5, 2)
    _, evidence = corrected(image, truth, 120)
    assert evidence.corrected
    assert evidence.pairs[0] < 5
    assert evidence.shares[0] + 0.1 < evidence.shares[4]


def test_an_image_that_agrees_with_the_samples_is_left_alone():
    image = field((0, 3, 3), 0.4, 1)
    scores, evidence = corrected(image, field((0, 3, 3), 0.4, 2), 400)
    assert not evidence.corrected
    np.testing.assert_array_equal(scores, Training.of(Image(None, image)).scores)


def test_the_images_shapes_and_nodata_outlast_the_correction():
    net = np.abs(smooth_field(SHAPE, (0, 4, 4), 1))
    image = net + 0.5 * smooth_field(SHAPE, 0, 3)
    image[0, :20, :30] = np.nan
    scores, _ = corrected(image, np.abs(smooth_field(SHAPE, (0, 4, 4), 2)), 4000)
    np.testing.assert_array_equal(np.isnan(scores), np.isnan(image))
    known = ~np.isnan(image)
    before, after = (stats.spearmanr(field[known], net[known])[0] for field in (image, scores))
    assert after > 0.9 > 0.8 > before


def test_declustering_weights_say_which_pairs_count():
    west = np.arange(150) < 75
    truth = np.where(west, field((0, 4, 4), 0.2, 2), field((0, 1, 1), 0.2, 3))
    image = field((0, 2, 2), 0.2, 1)
    smooth, rough = (
        variograms(
            corrected(image, truth, 4000, lambda p, w=w: np.where(p[:, 2] < 75, w, 1 / w))[0]
        )
        for w in (30, 1 / 30)
    )
    assert rough[0] > 1.5 * variograms(image)[0] > 1.5 * smooth[0]
