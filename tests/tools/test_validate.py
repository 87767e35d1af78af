import re
import tracemalloc
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from models import Model, cell_centres, cells, table_of
from scipy import ndimage
from scipy.stats import spearmanr

from orecast import Cancelled, Feedback, Grid, InputError
from orecast.ensemble import Layout, MemoryEnsemble, layout_of, read_window
from orecast.io.rasters.ensembles import write_stack
from orecast.tools import (
    block_maf,
    composite,
    cosim,
    crossvalidate,
    extract,
    hosim,
    reblock,
    sgs,
    sis,
    summarize,
    validate,
)
from support import (
    JURA,
    MEUSE,
    WALKER_IMAGE,
    WALKER_SAMPLES,
    WALKER_TRUTH,
    outside_data,
    read_bands,
    run_cli,
    run_json,
    said,
    sample_table,
    smooth_field,
    write_raster,
)

WALKER = {"samples": WALKER_SAMPLES, "value": "V", "extent": (0.5, 0.5, 260.5, 300.5), "seed": 1}


def check(result, words):
    (found,) = (entry for entry in result["checks"] if re.search(words, entry["name"]))
    return found


def verdict(result, words):
    return check(result, words)["verdict"]


def failed(result):
    return {entry["topic"] for entry in result["checks"] if entry["verdict"] == "fail"}


def reason(result, words):
    assert not any(re.search(words, entry["name"]) for entry in result["checks"])
    return next(entry["reason"] for entry in result["not_made"] if re.search(words, entry["name"]))


def changed(ensemble, change, keep_samples=True):
    """`change` takes (variable, realization, level, row, column). The record stays."""
    layout = layout_of(ensemble)
    members, variables = range(layout.members), range(len(layout.variables))
    values = np.array([read_window(ensemble, variable, members) for variable in variables])
    held = keep_samples & (np.ptp(values, axis=1, keepdims=True) == 0)
    values = np.where(held, values, change(values.copy())).astype(np.float32)
    return MemoryEnsemble(layout, ensemble.record, values)


def shuffled(values):
    flat = values.reshape(*values.shape[:2], -1)
    return np.random.default_rng(0).permuted(flat, axis=2).reshape(values.shape)


def smoothed(values):
    return ndimage.gaussian_filter(values, (0, 0, 0, 1.5, 1.5))


@pytest.fixture(scope="module")
def walker(tmp_path_factory):
    path = tmp_path_factory.mktemp("walker") / "v.tif"
    return sgs(**WALKER, cell_size=4, realizations=8, output=path)


@pytest.fixture(scope="module")
def held_out():
    return sample_table(read_bands(WALKER_TRUTH)[0], 500, corner=(0.5, 0.5))[0]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_command_writes_one_file_with_every_verdict_and_limit(walker, held_out, tmp_path):
    held_out.to_csv(tmp_path / "held.csv")
    given = {
        "input": walker["output"],
        "samples": WALKER_SAMPLES,
        "held_out": tmp_path / "held.csv",
    }
    result = run_json("validate", **given, output=tmp_path / "report.html")
    page = Page(tmp_path / "report.html")
    assert result["failed"] == 0 and result["passed"] >= 15
    for entry in result["checks"]:
        beyond = int(entry["value"] > entry["pass_limit"]) + int(
            entry["value"] > entry["fail_limit"]
        )
        assert entry["verdict"] == ("pass", "marginal", "fail")[beyond]
        assert entry["name"] in page.text
    assert f"{100 * check(result, '^Mean of V$')['fail_limit']:.1f} %" in page.text
    assert reason(result, "Contact") in page.text
    assert len(page.links) > 15 and all(link.startswith(("#", "data:")) for link in page.links)
    assert verdict(result, "CRPS") == "pass"


@pytest.mark.parametrize(
    ("change", "topics"),
    [
        (shuffled, {"Variograms"}),
        (smoothed, {"Variograms", "Histograms", "Samples honoured"}),
        (lambda values: 1.2 * values, {"Means", "Histograms"}),
        (lambda values: values - 80, {"Means", "Constraints"}),
        (lambda values: values[..., ::-1], {"Swaths"}),
        (lambda values: values[:, [0, 1, 2, 3, 4, 5, 6, 0]], {"Constraints"}),
    ],
    ids=["shuffled", "smoothed", "biased", "shifted", "mirrored", "repeated"],
)
def test_a_spoiled_ensemble_fails_though_its_samples_are_in_place(walker, change, topics):
    spoiled = changed(walker.data, change)
    result = validate(input=spoiled, samples=WALKER_SAMPLES)
    assert result["verdict"] == "fail" and topics <= failed(result)
    assert verdict(result, "V honoured") == "pass" or "Constraints" in topics


def test_one_wrong_sample_or_hole_in_one_realization_fails(walker):
    def spoil(values):
        values[0, 5, 0, 73, 2] += 1  # The cell of the sample at (11, 8).
        values[0, 6, 0, 0, 0] = np.nan
        return values

    result = validate(input=changed(walker.data, spoil, False), samples=WALKER_SAMPLES)
    names = [entry["name"] for entry in result["checks"] if entry["verdict"] == "fail"]
    assert names == ["Samples of V honoured", "The same cells filled throughout"]


def test_forecasts_that_are_too_sure_or_in_the_wrong_place_fail(walker, held_out):
    def narrowed(values):
        return 0.3 * values + 0.7 * values.mean(axis=1, keepdims=True)

    given = {"samples": WALKER_SAMPLES, "held_out": held_out}
    assert verdict(validate(input=changed(walker.data, narrowed), **given), "Accuracy") == "fail"
    mirrored = validate(input=changed(walker.data, lambda values: values[..., ::-1]), **given)
    assert verdict(mirrored, "CRPS") == "fail"
    assert "held-out samples left out" in said(mirrored)


@pytest.fixture(scope="module")
def exact():
    """Samples of a Gaussian field, and exact draws given them, made without Orecast."""
    grid, generator = Grid((0, 0), (1, 1), (40, 36)), np.random.default_rng(3)
    points = cell_centres(grid)
    covariance = Model((12, 8), (30, 0, 0)).covariance(points, points)
    truth, *draws = (np.linalg.cholesky(covariance) @ generator.normal(size=(grid.cells, 13))).T
    used, others = np.split(generator.permutation(grid.cells)[:500], [200])
    weights = np.linalg.solve(covariance[np.ix_(used, used)], covariance[used])
    draws = np.array(draws) + (truth[used] - np.array(draws)[:, used]) @ weights
    tables = [table_of(points[rows], np.exp(truth[rows] / 2)) for rows in (used, others)]
    return np.exp(draws / 2).reshape(-1, 36, 40), *tables


def test_exact_realizations_from_another_program_pass(exact, tmp_path):
    draws, samples, others = exact
    given = {"input": write_raster(tmp_path / "exact.tif", draws), "samples": samples}
    result = validate(**given, value="V", held_out=others)
    assert result["verdict"] == "pass" and result["passed"] >= 15
    assert "records no variogram" in reason(result, "against the model")
    with pytest.raises(InputError, match="Name the field with --value"):
        validate(**given)


def test_the_figures_are_those_of_plain_numpy():
    first = smooth_field((24, 30), 1.5)
    second = np.exp(first + smooth_field((24, 30), 1.0, seed=1))
    values = np.array([[1.1 * first + 0.2] * 3, [second + 3 * np.roll(second, 5, 0)] * 3])
    grid = Grid((0, 0), (1, 1), (30, 24))
    table = table_of(cell_centres(grid), first.ravel(), W=second.ravel())  # All cells weigh alike.
    ensemble = MemoryEnsemble(Layout(grid, ("V", "W"), 3), {}, values[:, :, None].astype("f4"))
    result = validate(input=ensemble, samples=table, value="V,W")
    given, drawn = table[["V", "W"]].to_numpy().T, values[:, 0].reshape(2, -1)
    expected = {
        "^Mean of V$": 0.2,
        "^Mean of W$": 3,
        "deviation of V": 0.1,
        "Pearson": np.corrcoef(given)[0, 1] - np.corrcoef(drawn)[0, 1],
        "Rank": spearmanr(*given)[0] - spearmanr(*drawn)[0],
    }
    for words, gap in expected.items():
        assert check(result, words)["value"] == pytest.approx(abs(gap), abs=0.005, rel=0.01), words


def test_an_unconditional_run_is_held_to_its_model_in_each_direction():
    run = {"variogram": Model((30, 8), (45, 0, 0)).file, "mean": 5, "realizations": 8, "seed": 1}
    ensemble = sgs(**run, **cells(70, 70)).data
    result = validate(input=ensemble)
    assert result["verdict"] == "pass" and check(result, "against the model")["value"] < 0.06
    assert "unconditional" in reason(result, "honoured") + reason(result, "Swath")
    mirrored = validate(input=changed(ensemble, lambda values: values[..., ::-1] + 1))
    assert failed(mirrored) == {"Variograms", "Means", "Histograms"}


def test_blocks_are_held_to_the_variance_and_variogram_of_blocks():
    blocks = sgs(**WALKER, cell_size=10, discretization=(3, 3), realizations=8).data
    result = validate(input=blocks, samples=WALKER_SAMPLES)
    assert not failed(result) and verdict(result, "followed by their blocks") == "pass"
    assert verdict(result, "deviation") == "pass"
    assert "--training-image" in reason(result, "Cumulants")
    larger = reblock(input=blocks, block_size=20).data
    assert larger.record["model"]["discretization"] == [6, 6, 1]
    assert not failed(validate(input=larger, samples=WALKER_SAMPLES))
    points = sgs(
        **WALKER, cell_size=10, sampled_cells="simulate", realizations=8, fixed_histogram=True
    ).data
    passed_off = changed(blocks, lambda _: points.read()[None, :, None])
    assert "Histograms" in failed(validate(input=passed_off, samples=WALKER_SAMPLES))
    mirrored = changed(blocks, lambda values: values[..., ::-1])
    assert "Samples honoured" in failed(validate(input=mirrored, samples=WALKER_SAMPLES))


def test_points_averaged_afterwards_are_held_to_the_regularized_model():
    run = {"variogram": Model((25, 25), nugget=0.4, sill=0.6).file, "realizations": 32, "seed": 1}
    points = sgs(**run, **cells(120, 120), neighbours=64).data
    blocks = reblock(input=points, block_size=4).data
    result = validate(input=blocks)
    assert result["verdict"] == "pass"
    assert max(check(result, words)["value"] for words in ("the model", "deviation")) < 0.06
    unaware = validate(
        input=MemoryEnsemble(layout_of(blocks), points.record, blocks.read()[None, :, None])
    )
    assert "Variograms" in failed(unaware) and verdict(unaware, "deviation") != "pass"


def test_patterns_that_a_variogram_cannot_tell_apart():
    def validated(shape, seeds=(1, 2, 3)):
        image, *fields = (smooth_field((160, 160), 4.0, seed) for seed in (0, *seeds))
        layout = Layout(Grid((0, 0), (1, 1), (160, 160)), ("V",), len(fields))
        record = {"tool": "hosim", "parameters": {"training_image": "in memory"}}
        ensemble = MemoryEnsemble(layout, record, shape(np.array(fields, "f4"))[None, :, None])
        return validate(input=ensemble, training_image=-np.abs(image))

    assert not failed(validated(lambda field: -np.abs(field)))
    poor_veins = validated(np.abs)  # The image has rich ones.
    assert verdict(poor_veins, "^Variogram") == "pass"
    for words in ("Third-order", "Connected bodies of high", "Connected bodies of low"):
        assert verdict(poor_veins, words) == "fail"
    assert verdict(validated(np.sign), "Fourth-order") == "fail"


def test_a_high_order_run_finds_its_image_beside_the_samples():
    run = hosim(**WALKER, training_image=WALKER_IMAGE, cell_size=5, realizations=3, effort="fast")
    result = validate(input=run, samples=WALKER_SAMPLES)
    assert not failed(result) and check(result, "^Variogram of V against the training image")
    away = validate(input=run, samples=pd.read_csv(WALKER_SAMPLES))
    assert "Give --training-image" in reason(away, "against the training image")


def test_several_grades_keep_their_relation_and_their_constraint():
    run = cosim(samples=MEUSE, value="zinc,lead", cell_size=60, realizations=5, seed=1)
    result = validate(input=run, samples=MEUSE)
    assert not failed(result) and check(result, r"^lead <= .* zinc")["value"] == 0

    def unrelated(values):
        values[1] = values[1, :, :, ::-1]
        return values

    spoiled = changed(run.data, unrelated)
    result, (line,) = validate(input=spoiled, samples=MEUSE), run["constraints"]
    zinc, lead = (spoiled.read(variable=name).astype(float) for name in ("zinc", "lead"))
    beyond = np.mean(lead > line["slope"] * zinc + line["intercept"] + 0.01)
    assert check(result, r"^lead <= .* zinc")["value"] == pytest.approx(beyond, abs=1e-3)
    for words in ("Pearson", "Rank", "Cross variogram .* samples"):
        assert verdict(result, words) == "fail"
    alone = validate(input=extract(input=run, variable="lead", realization="2,3,5"), samples=MEUSE)
    assert not failed(alone) and not alone["warnings"]


def test_blocks_of_factors_are_held_to_the_model_that_follows_for_the_grades():
    run = block_maf(samples=JURA, value="Co,Ni", cell_size=0.15, realizations=6, seed=1)
    result = validate(input=run, samples=JURA)
    assert not failed(result)
    assert check(result, "Cross variogram .* model")["value"] < 0.15


@pytest.fixture(scope="module")
def two_rocks(tmp_path_factory):
    """Drillholes through a poor rock in the west and a rich one in the east."""
    folder, rocks = tmp_path_factory.mktemp("rocks"), 1.0 + (np.indices((24, 24))[1] >= 12)
    grades = 10 * rocks + 2 * smooth_field((10, 24, 24), 1.2)
    grid = Grid((0, 0, 0), (1, 1, 1), (24, 24, 10))
    table = table_of(cell_centres(grid), grades.ravel(), hole=np.tile(np.arange(24 * 24), 10))
    table = table[table.hole.isin(np.random.default_rng(0).choice(24 * 24, 90, replace=False))]
    given = {"samples": table, "value": "V", "realizations": 5, "seed": 1, **cells(24, 24, 10)}
    given |= {"trend": "none", "fixed_histogram": True}
    domains = write_raster(folder / "rocks.tif", rocks)
    return given, domains, sgs(**given, domains=domains, output=folder / "grades.tif")


def test_domains_beside_the_ensemble_are_checked_apart_and_at_their_contact(two_rocks):
    given, domains, run = two_rocks
    result = validate(input=run["output"], samples=given["samples"])
    assert not failed(result) and not result["warnings"]
    for words in ("^Mean of V in 2$", "Contact", "Vertical profile"):
        assert verdict(result, words) == "pass"
    assert verdict(result, "in 1 against the model") != "fail"
    blurred = changed(run.data, lambda values: ndimage.uniform_filter1d(values, 7, axis=-1))
    assert "Contacts" in failed(validate(input=blurred, samples=given["samples"], domains=domains))


def test_without_its_domains_a_run_is_checked_as_a_whole_and_says_so(two_rocks):
    given, _, run = two_rocks
    result = validate(input=run.data, samples=given["samples"])
    assert not failed(result) and verdict(result, "^Mean of V$") == "pass"
    for words in ("each domain", "against the model", "Contact"):
        assert "--domains" in reason(result, words)


def test_a_default_run_from_real_drillholes_does_not_fail():
    folder = outside_data("wolfpass")
    tables = {"collars": "collar", "surveys": "survey", "intervals": "WP_assay"}
    holes = composite(
        **{k: folder / f"Wolfpass_{v}.csv" for k, v in tables.items()}, length=10
    ).data
    run = sgs(samples=holes, value="CU_pct", cell_size=30, realizations=5, seed=1)
    result = validate(input=run, samples=holes)
    assert not failed(result) and result["passed"] >= 14


@pytest.mark.parametrize("cells", [{"cell_size": 12}, {"cell_size": 12, "reach": 40}])
def test_hidden_holes_are_forecast_as_crossvalidate_forecasts_them(monkeypatch, cells):
    monkeypatch.setattr("orecast.validation.forecasts._FOLDS_RUN", 4)
    random = np.random.default_rng(1)
    x, y = np.repeat(random.normal(0, 45, (2, 16)), 12, axis=1)
    z = np.tile(np.arange(12) * -5.0, 16)
    grade = np.exp(random.normal(size=len(x)) / 2 - np.hypot(x, y) / 50)
    holes = pd.DataFrame({"hole": np.arange(len(x)) // 12, "X": x, "Y": y, "Z": z, "V": grade})
    given = {"samples": holes, "value": "V", "seed": 1, **cells}
    found = validate(input=sgs(**given, realizations=5), samples=holes)["hidden_holes"]["V"]
    apart = crossvalidate(method="sgs", **given, folds=4, realizations=20)
    for score in ("samples", "crps", "hole_coverage"):
        assert found[score] == pytest.approx(apart[score])


def test_rock_types_and_the_grades_that_fill_them():
    given = {"samples": JURA, "realizations": 5, "seed": 1}
    rocks = sis(**given, value="Rock", cell_size=0.1).data
    table = pd.read_csv(JURA)
    result = validate(input=rocks, samples=table, held_out=table.assign(Xloc=table.Xloc + 0.1))
    assert verdict(result, "honoured") == verdict(result, "Proportion of Argovian") == "pass"
    assert verdict(result, "CRPS of Argovian") == "pass"
    assert "10 samples" in reason(result, "Variograms of Portlandian")
    merged = validate(input=changed(rocks, lambda codes: np.maximum(codes, 2)), samples=table)
    assert verdict(merged, "Proportion of Argovian") == "fail"

    grades = extract(input=sgs(**given, value="Co", domains=rocks), realization="2,4,5")
    result = validate(input=grades, samples=table, domains=rocks)
    assert not failed(result) and check(result, "Co honoured")["value"] == 0
    assert verdict(result, "^Mean of Co in Argovian$") == "pass"


def test_the_samples_are_read_and_weighted_as_in_the_run():
    table = pd.read_csv(WALKER_SAMPLES).rename(columns={"X": "a", "Y": "b"})
    table["w"] = np.where(table.V > 300, 3.0, 0.2)  # These weights are far from the truth.
    given = {"value": "V", "x": "a", "y": "b", "weight": "w", "cell_size": 8, "realizations": 3}
    run = sgs(samples=table, **given, seed=1).data
    result = validate(input=run, samples=table)
    assert verdict(result, "honoured") == "pass" and not any("--s" in w for w in result["warnings"])
    wanted = np.average(table.V, weights=table.w)
    assert check(result, "^Mean")["value"] == pytest.approx(
        1 - run.read().mean() / wanted, abs=0.02
    )
    other = validate(input=run, samples=table.drop(columns="w").iloc[5:])
    assert "without them: w" in said(other) and "not those of the run" in said(other)


def test_a_window_is_compared_with_the_samples_in_it_and_a_tiny_one_is_not_passed():
    given = WALKER | {"cell_size": 2, "realizations": 4}
    rich = validate(input=sgs(**given | {"extent": (20, 100, 100, 240)}), samples=WALKER_SAMPLES)
    assert not failed(rich) and "declustered anew" in said(rich)
    tiny = validate(input=sgs(**given | {"extent": (5, 5, 15, 15)}), samples=WALKER_SAMPLES)
    assert "20 samples" in reason(tiny, "All statistical checks") and tiny["verdict"] != "pass"


@pytest.mark.parametrize("extent", [WALKER["extent"], (0, 100, 260, 104)], ids=["all", "one row"])
def test_a_grade_that_is_mostly_below_detection_does_not_fail_for_its_ties(extent):
    table = pd.read_csv(WALKER_SAMPLES).eval("V = V * (V > 350)")
    run = sgs(**WALKER | {"samples": table, "extent": extent}, cell_size=4, realizations=6)
    result = validate(input=run, samples=table)
    assert not failed(result) and check(result, "^Variogram of V against the model")


def test_names_are_escaped(tmp_path):
    name = '<script>$\\x$ & "金"</script>'
    table = pd.read_csv(WALKER_SAMPLES).rename(columns={"V": name})
    run = sgs(samples=table, value=name, cell_size=12, realizations=1, seed=1)
    result = validate(input=run, samples=table, output=tmp_path / "report.html")
    page = Page(tmp_path / "report.html")
    assert "script" not in page.tags and f"Mean of {name}" in page.text
    assert "fluctuate" in reason(result, "against the model")


def test_memory_does_not_grow_with_the_realizations(tmp_path):
    def peak(count):
        path = tmp_path / f"{count}.tif"
        values = np.random.default_rng(0).random((1, count, 1, 500, 500), np.float32).round(1)
        write_stack(path, Layout(Grid((0, 0), (1, 1), (500, 500)), ("V",), count), record, values)
        tracemalloc.start()
        validate(input=path)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    record = {"tool": "sgs", "parameters": {}}
    assert peak(20) - peak(3) < 3e6  # The ensemble grows by 17 MB.


def test_a_cancelled_run_leaves_the_old_report(walker, tmp_path):
    class Stop(Feedback):
        def progress(self, stage, fraction):
            if stage == "Writing the report":
                self.cancel()

    (report := tmp_path / "report.html").write_text("old")
    with pytest.raises(Cancelled):
        validate(input=walker, samples=WALKER_SAMPLES, output=report, feedback=Stop())
    assert report.read_text() == "old" and list(tmp_path.iterdir()) == [report]


def test_bad_input_is_named_with_its_remedy(walker, two_rocks):
    table, solid = pd.read_csv(WALKER_SAMPLES), two_rocks[2]
    record = dict(walker.data.record) | {"model": {"constraints": 3}}
    values = walker.data.read()[None, :, None]
    cases = {
        "Give the samples that the run was made from, 'walker_samples.csv'": {"samples": None},
        "no field 'V'. Set --value": {"samples": table.drop(columns="V")},
        "Give one for each variable": {"value": "V,U"},
        "No sample lies in a filled cell": {"samples": table.assign(X=table.X + 1000)},
        "only samples that the run did not see": {"held_out": table},
        "Check the path given for --held-out": {"held_out": "absent.csv"},
        "holds a summary": {"input": summarize(input=walker).data["etype"]},
        "record in --input is damaged": {
            "input": MemoryEnsemble(layout_of(walker.data), record, values)
        },
        "no elevations": {"input": solid},
        "Give the whole ensemble": {"input": extract(input=solid, level=2)},
        "one image, not 2": {"training_image": [WALKER_IMAGE, WALKER_IMAGE]},
        "does not vary": {"training_image": np.ones((50, 50))},
        "needs polygons": {"domain_field": "name"},
    }
    for message, given in cases.items():
        with pytest.raises(InputError, match=message):
            validate(**{"input": walker, "samples": table} | given)


def test_a_report_must_be_html(walker, tmp_path):
    done = run_cli("validate", input=walker["output"], output=tmp_path / "report.pdf")
    assert done.returncode == 2 and ".html" in done.stderr and "Traceback" not in done.stderr
