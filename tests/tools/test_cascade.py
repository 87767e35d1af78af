"""Grades simulated inside simulated rock types."""

import numpy as np
import pytest
from models import Model, cells
from numpy.testing import assert_array_equal

from orecast import InputError
from orecast.tools import composite, extract, hosim, krige, recovery, sgs, sis, summarize, validate
from support import outside_data, said, sample_table, smooth_field

NAMES, MODEL = np.array(["breccia", "dyke", "host"]), Model((12, 12)).file
TABLE, (ROWS, COLUMNS) = sample_table(np.digitize(smooth_field((30, 40), 3), [-0.5, 0.5]), 120)
# A grade's hundreds are the code of its rock.
TABLE["Rock"], TABLE["V"] = NAMES[TABLE.V], 100 * (TABLE.V + 1) + np.linspace(10, 90, 120)
ROCKS = {"samples": TABLE, "value": "Rock", "variogram": MODEL, "seed": 1, **cells(40, 30)}
ROCKS["decluster"] = "none"
GRADES = {"samples": TABLE, "value": "V", "seed": 1, "realizations": 4, "decluster": "none"}
METHODS = {sgs: {"variogram": MODEL}, hosim: {"training_image": smooth_field((40, 40))}}


@pytest.fixture(scope="module")
def rocks():
    return sis(**ROCKS, realizations=4).data


@pytest.mark.parametrize("ending", ["tif", "nc"])
@pytest.mark.parametrize("tool", METHODS)
def test_realization_k_fills_rock_k_from_that_rocks_samples(tmp_path, tool, ending):
    made = sis(**ROCKS, realizations=4, output=tmp_path / f"rocks.{ending}")
    result = tool(**GRADES | {"decluster": "auto"}, **METHODS[tool], domains=made["output"])
    assert_array_equal(result.data.read() // 100, made.data.read())
    assert np.all(result.data.read()[:, ROWS, COLUMNS] == np.float32(TABLE.V))
    assert "domain is read from 'Rock'" in said(result)


@pytest.mark.parametrize("tool", METHODS)
def test_on_another_grid_a_cell_takes_the_rock_at_its_centre(rocks, tool):
    given = GRADES | METHODS[tool] | {"cell_size": 0.5, "extent": (30, 10, 45, 30)}
    values = tool(**given, domains=rocks).data.read()
    assert_array_equal(values[..., :20] // 100, rocks.read()[:, :20, 30:].repeat(2, 1).repeat(2, 2))
    assert np.isnan(values[..., 20:]).all()


def test_rock_types_in_plan_reach_through_all_levels(rocks):
    table = TABLE.assign(Z=np.arange(120) % 3 + 0.5)
    given = GRADES | {"samples": table, "variogram": MODEL, "z_range": (0, 3), "cell_height": 1}
    values = sgs(**given, domains=rocks).data.read()
    assert_array_equal(values // 100, rocks.read()[:, None].repeat(3, 1))


def test_more_grades_than_rocks_start_over_and_leave_the_first_as_they_were(rocks):
    few = sgs(**GRADES, variogram=MODEL, domains=rocks)
    many = sgs(**GRADES | {"realizations": 18}, variogram=MODEL, domains=rocks)
    assert_array_equal(many.data.read() // 100, rocks.read()[np.arange(18) % 4])
    assert_array_equal(many.data.read()[:4], few.data.read())
    assert "realization 5 starts over" in said(many)


def test_a_samples_rock_comes_from_a_field_or_else_from_its_place(rocks):
    given = GRADES | {"variogram": MODEL, "domains": rocks}
    renamed = TABLE.rename(columns={"Rock": "Log"})
    placed = sgs(**given | {"samples": renamed})
    assert "takes the likeliest rock at its place" in said(placed)
    assert_array_equal(placed.data.read(), sgs(**given).data.read())

    renamed.loc[:2, "Log"] = ["DYKE ", "", "gneiss"]
    named = sgs(**given | {"samples": renamed}, sample_domain="log")
    counts = np.unique(["dyke", TABLE.Rock[1], *TABLE.Rock[3:]], return_counts=True)[1]
    assert [domain["samples"] for domain in named["domains"]] == counts.tolist()
    assert "'gneiss'" in "".join(named["warnings"])
    with pytest.raises(InputError, match="names none of the domains"):
        sgs(**given | {"samples": TABLE.assign(Log="x")}, sample_domain="Log")
    with pytest.raises(InputError, match="--sample-domain needs"):
        sgs(**given | {"domains": None}, sample_domain="Rock")


@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_one_realization_or_the_likeliest_rock_gives_fixed_boundaries(tmp_path, rocks, ending):
    one, likeliest = (tmp_path / f"{name}.{ending}" for name in ("one", "likeliest"))
    extract(input=rocks, realization=3, output=one)
    layouts = {one: rocks.read()[2:3], likeliest: summarize(input=rocks, etype=likeliest).data}
    layouts[likeliest] = layouts[likeliest]["etype"].read()
    for path, layout in layouts.items():
        result = sgs(**GRADES, variogram=MODEL, domains=path)
        assert_array_equal(result.data.read() // 100, layout.repeat(4, 0))
        assert [domain["name"] for domain in result["domains"]] == NAMES.tolist()


def test_kriging_takes_the_likeliest_rock_that_summarize_maps(rocks):
    result = krige(samples=TABLE, value="V", variogram=MODEL, domains=rocks, neighbours=1)
    likeliest = summarize(input=rocks).data["etype"].read()
    assert_array_equal(result.data["output"].read() // 100, likeliest)


def test_grades_or_probabilities_are_no_domains(rocks):
    grades = sgs(**GRADES, variogram=MODEL).data
    for wrong in (grades, summarize(input=rocks).data["probability"]):
        with pytest.raises(InputError, match="--domains"):
            sgs(**GRADES, variogram=MODEL, domains=wrong)


def test_wolfpass_copper_stays_within_the_range_of_its_rock(tmp_path):
    folder, path = outside_data("wolfpass"), tmp_path / "composites.gpkg"
    names = {"collars": "collar", "surveys": "survey", "intervals": "WP_assay"}
    files = {k: folder / f"Wolfpass_{n}.csv" for k, n in (names | {"lithology": "WP_lith"}).items()}
    table = composite(**files, length=20, output=path).data
    given = {"samples": path, "variogram": Model((200, 200, 200)).file, "realizations": 2}
    made = sis(**given, value="rock", cell_size=50, seed=1, free_proportions=True)
    grades = sgs(**given, value="CU_pct", domains=made, decluster="none", seed=1)
    assert_array_equal(np.isnan(grades.data.read()), np.isnan(made.data.read()))
    for name, own in table.dropna(subset="CU_pct").groupby("rock").CU_pct:
        values = grades.data.read()[made.data.read() == made["categories"][name]]
        assert len(own) < 10 or np.float32(own.min()) <= values.min() < values.max()
        assert len(own) < 10 or values.max() <= np.float32(own.max())


def test_extracts_of_grades_and_rocks_pair_by_number(rocks):
    grades = sgs(**GRADES, variogram=MODEL, domains=rocks)
    some, theirs = (extract(input=own, realization=(2, 3)) for own in (grades, rocks))

    def checks(domains):
        found = validate(input=some, samples=TABLE, domains=domains)["checks"]
        return {check["name"]: check["verdict"] for check in found}

    assert list(checks(theirs).values()).count("fail") <= list(checks(rocks).values()).count("fail")
    tables = [
        recovery(input=some, domains=own, cutoff=0, density=1).data for own in (theirs, rocks)
    ]
    assert tables[0].equals(tables[1])
    again = sgs(**GRADES, variogram=MODEL, domains=theirs)
    assert_array_equal(again.data.read()[1:3] // 100, rocks.read()[1:3])
    assert "no number 1" in said(again)
