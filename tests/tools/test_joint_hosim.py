import numpy as np
import pytest
from scipy import stats

from orecast import Cancelled, Feedback, InputError
from orecast.tools import joint_hosim, sis
from support import read_bands, run_json, said, sample_table, smooth_field, write_raster

SHAPE = (72, 80)
both = pytest.mark.parametrize("method", ["replicates", "factors"])


def pair(seed, shape=SHAPE):
    """A skewed grade, and a rougher one whose spread grows with it."""
    first, second = smooth_field(shape, 2.5, seed), smooth_field(shape, 1.2, seed + 100)
    return np.array([np.exp(0.5 * first), np.exp(0.5 * first) * 2 * stats.norm.cdf(second)])


IMAGES, TRUTH = pair(1), pair(2)
TABLE, CELLS = sample_table(TRUTH[0], 200)
TABLE["W"] = TRUTH[1][CELLS]


def run(**options):
    usual = {"samples": TABLE, "value": "V,W", "training_image": list(IMAGES), "effort": "fast"}
    cells = {"cell_size": 1, "extent": (0, 0, *SHAPE[::-1]), "realizations": 3, "seed": 1}
    return joint_hosim(**usual | cells | options)


def grades(result):
    return np.array([result.data.read(variable=name) for name in result["variables"]], float)


def coskewness(v, w):
    v, w = v - v.mean(), w - w.mean()
    return np.array([np.mean(v ** (3 - k) * w**k) for k in range(4)])


def gamma(fields, lag):
    return np.mean((fields[..., lag:] - fields[..., :-lag]) ** 2) / 2


def test_shared_replicates_keep_the_images_cumulants_and_variograms():
    result = run(samples=None, effort="normal")
    found = grades(result)
    np.testing.assert_allclose(coskewness(*found), coskewness(*IMAGES), rtol=0.1)
    for own, image in zip(found, IMAGES, strict=True):
        for lag in (2, 4, 8):
            assert 0.75 < gamma(own, lag) / gamma(image, lag) < 1.4
    assert np.mean(found[1] > 2.1 * found[0]) < 0.01  # The images' cloud has an edge at 2.
    (errors,) = result["errors"]
    third = [row for row in errors["cumulants"] if len(row["variables"]) == 3]
    expected = np.abs(coskewness(*found) / coskewness(*IMAGES) - 1)
    np.testing.assert_allclose([row["relative_error"] for row in third], expected, atol=0.003)


@both
def test_realizations_hold_the_samples_follow_them_and_stay_in_range(method, tmp_path):
    result = run(method=method, plot=tmp_path / "tensors.png", decluster="none", realizations=8)
    found, data = grades(result), TABLE[["V", "W"]].to_numpy().T
    np.testing.assert_allclose(found[:, 2, CELLS[0], CELLS[1]], data, rtol=1e-6)
    for own, sampled, truth in zip(found, data, TRUTH, strict=True):
        assert sampled.min() - 1e-5 <= own.min() and own.max() <= sampled.max() + 1e-5
        assert own.mean() == pytest.approx(sampled.mean(), rel=0.06)
        assert np.corrcoef(own.mean(axis=0).ravel(), truth.ravel())[0, 1] > 0.35
    correlation = np.corrcoef(found.reshape(2, -1))[0, 1]
    assert correlation == pytest.approx(np.corrcoef(data)[0, 1], abs=0.08)
    assert (tmp_path / "tensors.png").read_bytes().startswith(b"\x89PNG")
    assert len(result["model"]["factors"]) == (method == "factors")


def test_the_samples_relations_outrank_the_images():
    opposed = {"training_image": [IMAGES[0], -IMAGES[1]], "realizations": 1}
    led, unled = (grades(run(**opposed, lead=lead)) for lead in ("samples", "training-image"))
    assert np.corrcoef(unled.reshape(2, -1))[0, 1] < 0
    assert np.corrcoef(led.reshape(2, -1))[0, 1] > TABLE.V.corr(TABLE.W) - 0.2


@both
def test_blocks_vary_like_the_averages_of_points(method):
    options = {"cell_size": 4, "discretization": "4,4", "histogram": "training-image"}
    found = grades(run(method=method, realizations=8, samples=None, **options))
    blocks = IMAGES.reshape(2, 18, 4, 20, 4).mean(axis=(2, 4))
    np.testing.assert_allclose(found.mean(axis=(1, 2, 3)), blocks.mean(axis=(1, 2)), rtol=0.08)
    np.testing.assert_allclose(found.std(axis=(1, 2, 3)), blocks.std(axis=(1, 2)), rtol=0.2)
    truth = TRUTH.reshape(2, 18, 4, 20, 4).mean(axis=(2, 4))
    etype = grades(run(method=method, **options)).mean(axis=1)
    assert np.corrcoef(etype[0].ravel(), truth[0].ravel())[0, 1] > 0.6


@both
def test_a_realization_depends_on_the_seed_and_its_number_alone(method):
    options = {"method": method, "extent": (0, 0, 30, 30)}
    many = grades(run(threads=2, **options))
    np.testing.assert_array_equal(grades(run(realizations=2, threads=1, **options)), many[:, :2])
    assert not np.array_equal(many[:, 0], many[:, 1])


def test_gaps_are_imputed_and_the_total_is_held():
    gappy = TABLE.assign(W=TABLE.W.mask(TABLE.index < 50))
    gappy = gappy[gappy.V + gappy.W.fillna(0.5) < 4]
    result = run(samples=gappy, total_limit=4, histogram="training-image")
    found, kept = grades(result), gappy.index
    np.testing.assert_allclose(found[0, 0, CELLS[0][kept], CELLS[1][kept]], gappy.V, rtol=1e-6)
    assert found.sum(axis=0).max() <= 4 and result["fallbacks"]["over_limit"] > 0
    assert result["model"]["imputed"] == {"V": 0, "W": gappy.W.isna().sum()}
    assert "lack some variables" in said(result)


def test_each_simulated_rock_gets_its_own_grades(tmp_path):
    table = TABLE.assign(rock=1 + (TABLE.X + 15 * np.sin(TABLE.Y / 5) > 40))
    table["V"] += 100 * (table.rock == 2)
    cells = {"cell_size": 2, "extent": (0, 0, 80, 72), "realizations": 2, "seed": 1}
    rocks = sis(samples=table, value="rock", output=tmp_path / "rocks.tif", **cells)
    result = run(samples=table, domains=rocks["output"], sample_domain="rock", **cells)
    np.testing.assert_array_equal(grades(result)[0] > 50, rocks.data.read() == 2)
    assert [own["domain"] for own in result["errors"]] == ["1", "2"]


def test_three_dimensions_with_nodata_in_one_image():
    images = pair(3, (14, 24, 24))
    images[0, :, :5, :5] = np.nan
    cells = {"extent": (0, 0, 16, 16), "z_range": (0, 8)}
    result = run(samples=None, value=None, training_image=list(images), **cells)
    found = grades(result)
    assert found.shape == (2, 3, 8, 16, 16) and "350 cells that some" in said(result)
    assert np.corrcoef(found[0, :, 1:].ravel(), found[0, :, :-1].ravel())[0, 1] > 0.7


def test_the_command_takes_a_file_for_each_variable_or_one_with_all(tmp_path):
    paths = [
        write_raster(tmp_path / f"{n}.tif", a[:30, :30]) for n, a in zip("vw", IMAGES, strict=True)
    ]
    first, images = tmp_path / "a.tif", f"{paths[0]},{paths[1]}"
    once = {"realizations": 1, "seed": 1}
    made = run_json("joint-hosim", training_image=images, output=first, **once)
    assert made["variables"] == ["v", "w"]
    v, w = read_bands(first)
    from_files = joint_hosim(training_image=list(np.float32(IMAGES[:, :30, :30])), **once)
    np.testing.assert_array_equal(grades(from_files)[:, 0], [v, w])
    by_name = joint_hosim(training_image=first, value="w,v", **once)
    in_order = joint_hosim(training_image=[w, v], value="w,v", **once)
    np.testing.assert_array_equal(grades(by_name), grades(in_order))
    with pytest.raises(InputError, match=r"w\.tif"):
        joint_hosim(training_image=paths, output=paths[1])


@both
def test_one_image_that_is_small_for_its_features_brings_a_warning(method):
    options = {"method": method, "samples": None, "extent": (0, 0, 20, 20), "realizations": 1}
    assert "independent patterns" not in said(run(**options))
    images = [IMAGES[1], np.exp(0.5 * smooth_field(SHAPE, 9, 7))]
    assert "independent patterns" in said(run(training_image=images, **options))


def test_a_cancelled_run_leaves_nothing(tmp_path):
    class Impatient(Feedback):
        def progress(self, stage, fraction):
            if stage == "Simulating":
                self.cancel()

    with pytest.raises(Cancelled):
        run(feedback=Impatient(), output=tmp_path / "a.tif")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"value": "V"}, "use `hosim`"),
        ({"training_image": [*IMAGES, IMAGES[0]]}, "names 3 for 2 variables"),
        ({"training_image": [IMAGES[0], IMAGES[1, 1:]]}, "must show the same ground"),
        ({"training_image": [IMAGES[0], 2 * IMAGES[0]]}, "'V' and 'W' are collinear in the images"),
        ({"training_image": [IMAGES[0], 0 * IMAGES[0]]}, "For 'W': The training image is 0"),
        ({"samples": TABLE.assign(W=3 - TABLE.V / 9)}, "'V' and 'W' are collinear"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(InputError, match=message):
        run(**options)


def test_factors_give_barren_ground_exact_zeros():
    barren = IMAGES[0] < np.quantile(IMAGES[0], 0.2)
    found = grades(run(method="factors", samples=None, training_image=list(IMAGES * ~barren)))
    assert np.mean(found == 0, axis=(1, 2, 3)) == pytest.approx([0.2, 0.2], abs=0.05)
