"""The units that tables state reach every result. The lodes are boxes, so tonnes are exact."""

import pandas as pd
import pytest

from orecast import tools
from support import DATA

FEET = DATA / "faults" / "study-ignores-feet-headers"
PPB = DATA / "faults" / "study-ignores-grade-unit"
IN_FEET = 80 * 80 * 30 * 0.3048**3 * 2.7
IN_METRES = 80 * 80 * 24 * 2.7
QUICK = {"realizations": 2, "seed": 1}


def study(case, folder, **changes):
    given = {"collars": case / "collar.csv", "intervals": case / "assay.csv"}
    given |= {"domains": case / "lode.obj", "density": 2.7, "method": "sgs", "output": folder}
    return tools.study(**given | QUICK | changes)


def test_a_study_in_feet_and_its_realizations_give_metric_tonnes(tmp_path):
    found = study(FEET, tmp_path, value="Au_gpt", cutoff=0.1)
    later = tools.recovery(input=found["ensemble"], cutoff=0.1, density=2.7)
    for result in (found, later):
        assert result["curve"][0]["tonnes"] == pytest.approx([IN_FEET] * 3, rel=1e-3)


def test_stated_metres_overrule_long_holes_with_assays_of_five(tmp_path):
    collars = pd.read_csv(FEET / "collar.csv").assign(Depth_ft=600)
    assays = pd.read_csv(FEET / "assay.csv")
    assays[["From_ft", "To_ft"]] = 2 * assays[["From_ft", "To_ft"]] - 270
    tables = {"collars": collars, "intervals": assays}
    tables = {n: t.rename(columns=lambda c: c.replace("_ft", "_m")) for n, t in tables.items()}
    found = study(FEET, tmp_path, **tables, value="Au_gpt", cutoff=0.1)
    assert found["curve"][0]["tonnes"] == pytest.approx([80 * 80 * 30 * 2.7] * 3, rel=1e-3)


def test_a_study_takes_its_grade_unit_from_a_column(tmp_path):
    found = study(PPB, tmp_path, value="Au", cutoff=50)
    mean = pd.read_csv(PPB / "assay.csv").Au.mean()
    later = tools.recovery(input=found["ensemble"], cutoff=50, density=2.7)
    for result in (found, later):
        assert result["metal_unit"] == "kg"
        assert result["curve"][0]["metal"][1] == pytest.approx(IN_METRES * mean / 1e6, rel=0.2)


@pytest.mark.parametrize("ending", ["gpkg", "csv"])
def test_units_pass_through_composites_simulation_and_blocks(tmp_path, ending):
    assays = pd.read_csv(FEET / "assay.csv").rename(columns={"Au_gpt": "Au"}).assign(unit="oz/t")
    samples = tmp_path / f"composites.{ending}"
    tools.composite(collars=FEET / "collar.csv", intervals=assays, length=2.5, output=samples)
    run = tools.sgs(samples=samples, value="Au", domains=FEET / "lode.obj", cell_size=5, **QUICK)
    found = tools.recovery(input=tools.reblock(input=run), cutoff=0, density=2.7)
    (row,) = found["curve"]
    assert row["tonnes"][1] == pytest.approx(IN_FEET, rel=1e-3)
    assert found["metal_unit"] == "oz"
    assert row["metal"][1] == pytest.approx(IN_FEET / 0.90718474 * row["grade"][1], rel=1e-3)
