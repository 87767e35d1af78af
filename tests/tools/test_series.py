import numpy as np
import pandas as pd
import pytest

from orecast import Grid, InputError
from orecast.simulate.hosim.series_simulator import SeriesSimulator
from orecast.tools import block_hosim, hosim, joint_hosim
from support import said, sample_table, smooth_field

IMAGE = smooth_field((70, 80), (2, 4), seed=1)
TRUTH = np.exp(smooth_field((40, 48), (2, 4), seed=2) / 2)
SAMPLES, CELLS = sample_table(TRUTH, 120)
PLAIN = {"trend": "none", "fixed_histogram": True}


def run(tool=hosim, **changes):
    usual = {"samples": SAMPLES, "value": "V", "training_image": IMAGE, "grid": TRUTH}
    return tool(**usual | {"estimator": "series", "realizations": 4, "seed": 1} | changes)


def gamma(fields, lag, axis):
    fields = np.moveaxis(fields, axis, -1)
    return np.mean((fields[..., lag:] - fields[..., :-lag]) ** 2) / 2


def likeness(fields, truth):
    return np.corrcoef(fields.mean(axis=0).ravel(), truth.ravel())[0, 1]


@pytest.mark.parametrize(
    "options", [{}, {"basis": "legendre"}, {"undamped": True}, {"scale": "linear"}]
)
def test_realizations_hold_the_samples_and_forecast_the_truth(options):
    fields = run(**options).data.read()
    assert np.all(fields[(..., *CELLS)] == np.float32(TRUTH[CELLS]))
    assert SAMPLES.V.min() - 1e-5 <= fields.min() and fields.max() <= SAMPLES.V.max() + 1e-5
    assert fields.mean() == pytest.approx(TRUTH.mean(), rel=0.08)
    assert likeness(fields, TRUTH) > 0.75


def test_the_images_anisotropy_comes_back_in_3d():
    image = smooth_field((18, 24, 30), (1, 1, 3))
    grid = np.zeros((12, 16, 24)), Grid((0, 0, 0), (1, 1, 1), (24, 16, 12))
    fields = run(samples=None, value=None, training_image=image, grid=grid).data.read()
    assert gamma(fields, 2, -1) < 0.5 * min(gamma(fields, 2, -2), gamma(fields, 2, -3))
    assert fields.std() == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize("size", [1, 4])
def test_a_template_has_each_sample_in_its_cell_and_no_cell_twice(size, monkeypatch):
    """Half of the samples lie on corners of cells, and share those cells with the others."""
    seen, make = [], SeriesSimulator.templates

    def spy(self, segment):
        seen.append((self._strides, segment.nodes, make(self, segment)))
        return seen[-1][-1]

    monkeypatch.setattr(SeriesSimulator, "templates", spy)
    corners = SAMPLES.assign(X=SAMPLES.X - 0.5, Y=SAMPLES.Y + 0.5)
    samples = pd.concat([corners, SAMPLES.assign(X=SAMPLES.X + 0.3)])
    grid = {"grid": None, "extent": (0, 0, 48, 40), "cell_size": size, "samples": samples}
    tool, more = (hosim, {}) if size == 1 else (block_hosim, {"discretization": "4,4"})
    run(tool, realizations=1, **grid, **more, **PLAIN)
    matched = 0
    for strides, nodes, templates in seen:
        for node, offsets, slots, count in zip(nodes, *templates[:3], strict=True):
            assert len(set(offsets[:count])) == count
            lags = np.transpose(CELLS) - size * np.array(divmod(node, 48 // size))
            sampled = offsets[:count][slots[:count] < len(samples)]
            assert set(sampled + (size > 1) * strides[0]) <= set(lags @ strides[2:])
            matched += len(sampled)
    assert matched > 300


def test_blocks_vary_like_the_averages_of_points_and_follow_the_samples():
    truth = TRUTH.reshape(10, 4, 12, 4).mean(axis=(1, 3))
    blocks = {"grid": None, "extent": (0, 0, 48, 40), "cell_size": 4, "discretization": "4,4"}
    fields = run(block_hosim, realizations=12, **blocks).data.read()
    assert fields.mean() == pytest.approx(truth.mean(), rel=0.06)
    assert fields.std() == pytest.approx(truth.std(), rel=0.15)
    assert likeness(fields, truth) > 0.85


@pytest.mark.parametrize("method", ["replicates", "factors"])
def test_several_grades_keep_their_correlation(method):
    second = TRUTH + np.exp(smooth_field(TRUTH.shape, (2, 4), seed=3) / 2)
    images = [IMAGE, IMAGE + smooth_field(IMAGE.shape, (2, 4), seed=4)]
    inputs = {"samples": SAMPLES.assign(W=second[CELLS]), "value": "V,W", "training_image": images}
    result = run(joint_hosim, method=method, **inputs)
    v, w = (result.data.read(variable=name) for name in "VW")
    true = np.corrcoef(TRUTH.ravel(), second.ravel())[0, 1]
    assert np.corrcoef(v.ravel(), w.ravel())[0, 1] == pytest.approx(true, abs=0.1)
    assert [v.mean(), w.mean()] == pytest.approx([TRUTH.mean(), second.mean()], rel=0.08)
    assert likeness(w, second) > 0.7


def test_each_domain_takes_its_own_samples():
    east = np.broadcast_to(np.arange(48) >= 24, TRUTH.shape)
    samples = SAMPLES.assign(V=SAMPLES.V + 100 * east[CELLS])
    fields = run(samples=samples, domains=east + 1).data.read()
    assert fields[:, ~east].max() < 100 < fields[:, east].min()


def test_a_large_image_gets_a_stated_sample_and_threads_change_nothing():
    one, two = (run(replicates=2000, threads=threads) for threads in (1, 2))
    assert "5,600 replicates. Each realization takes 2,000" in said(one)
    np.testing.assert_array_equal(one.data.read(), two.data.read())
    assert not np.array_equal(one.data.read(), run().data.read())


def test_the_papers_settings_need_the_series():
    with pytest.raises(InputError, match="Give --estimator series"):
        run(estimator="replicates", undamped=True)
