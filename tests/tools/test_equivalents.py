"""Equivalent grades, conditions and densities, in the tools that read realizations."""

import numpy as np
import pandas as pd
import pytest
from ensembles import ensemble_of
from matplotlib.image import imread

from orecast import InputError
from orecast.tools import classify, composite, reblock, recovery, section, summarize

RANDOM = np.random.default_rng(0)
CU, AU, ARSENIC = VALUES = RANDOM.lognormal(-0.5, 0.6, (3, 12, 4, 6, 8)).astype(np.float32)
MODEL = ensemble_of(VALUES, ("Cu_pct", "Au (g/t)", "As_ppm"), (10, 10, 5))
CODES = RANDOM.choice([1, 2], CU.shape)
ROCKS = ensemble_of(CODES, ("rock",), (10, 10, 5), categories=((1, "oxide"), (2, "fresh")))
ORE = {"equivalent": "Cu_pct + 0.9 * Au (g/t)", "condition": "As_ppm < 1", "cutoff": 1.2}
IS_ORE = (CU + np.float32(0.9) * AU >= 1.2) & (ARSENIC < 1)
HOLES = pd.DataFrame(np.mgrid[5:80:20, 5:60:20, 2:20:5].reshape(3, -1).T, columns=[*"XYZ"])
HOLES = HOLES.assign(hole=HOLES.X * 100 + HOLES.Y, Cu_pct=1.0, **{"Au (g/t)": 0.5})


def spread(amounts):
    return np.percentile(amounts, [10, 50, 90], method="weibull")


def summed(cells):
    return cells.sum(axis=(1, 2, 3), dtype=float)


@pytest.mark.parametrize(
    ("density", "expected"),
    [
        (2.5, 2.5),
        ("2.5 + Cu_pct / 10", 2.5 + CU / 10),
        ("Oxide=2.2; *=1 / (0.4 - Cu_pct / 100)", np.where(CODES == 1, 2.2, 1 / (0.4 - CU / 100))),
    ],
)
def test_curves_and_classes_equal_a_count_block_by_block(density, expected):
    given = {"input": MODEL, "density": density, "domains": ROCKS, **ORE}
    found = recovery(**given)
    (row,) = found["curve"]
    tonnes = 500 * expected * IS_ORE
    assert (found["variable"], found["metal_units"]["Au (g/t)"]) == ("Cu_pct_eq", "oz")
    assert row["tonnes"] == pytest.approx(spread(summed(tonnes)))
    assert row["metal"] == pytest.approx(spread(summed(tonnes * (CU + 0.9 * AU)) / 100))
    gold = row["grades"]["Au (g/t)"]
    assert gold["metal"] == pytest.approx(spread(summed(tonnes * AU) / 31.1034768))
    assert gold["grade"] == pytest.approx(spread(summed(tonnes * AU) / summed(tonnes)))
    classes = classify(**given, samples=HOLES)["classes"]
    by_class = sum(own["curve"][0]["mean"]["tonnes"] for own in classes)
    assert by_class == pytest.approx(summed(tonnes).mean())


def test_prices_give_the_smelter_return_of_a_hand_calculation():
    one = ensemble_of(np.reshape([0.5, 0.3, 200], (3, 1, 1, 1, 1)), ("Cu_pct", "Au_gpt", "Mo_ppm"))
    prices = "Cu_pct: $4/lb at 90%, 95%; Au_gpt: 2400 $ per oz 70 %, Mo_ppm: 40000/t 50%"
    found = recovery(input=one, equivalent=prices, cutoff=0, density=2)
    worth = 11.0231 * 4 * 0.855 + 0.3 / 31.1035 * 2400 * 0.7 + 0.0002 * 40000 * 0.5
    assert (found["variable"], found["metal_unit"]) == ("NSR", "$")
    assert found["curve"][0]["metal"][1] == pytest.approx(2 * worth, rel=1e-5)


def test_maps_are_of_each_realizations_own_equivalent():
    maps = summarize(input=MODEL, **ORE).data
    np.testing.assert_allclose(maps["probability"].read()[0], IS_ORE.mean(axis=0), atol=1e-6)
    curved = summarize(input=MODEL, equivalent="Net = 2 * Cu_pct * (1 - As_ppm / 9)").data["etype"]
    assert curved.variables == ("Net",)
    np.testing.assert_allclose(curved.read()[0], np.mean(2 * CU * (1 - ARSENIC / 9), 0), 1e-5)


def test_a_section_shows_the_equivalent_and_hatches_what_fails(tmp_path):
    given = {"input": MODEL, "samples": HOLES, "view": "plan", "through": 7, "realization": 2}
    given["equivalent"] = ORE["equivalent"]
    plain = section(**given, output=tmp_path / "plain.png")
    shown = np.unique(plain.data[~np.isnan(plain.data)])
    np.testing.assert_allclose(shown, np.unique((CU + 0.9 * AU)[1, 1]), 1e-6)
    section(**given, condition=ORE["condition"], output=tmp_path / "hatched.png")
    vivid = [
        np.sum(np.ptp(imread(tmp_path / f"{name}.png")[..., :3], axis=2) > 0.35)
        for name in ("plain", "hatched")
    ]
    assert vivid[1] / vivid[0] == pytest.approx(np.mean(ARSENIC[1, 1] < 1), abs=0.12)


@pytest.mark.parametrize("sub_blocks", [True, False])
def test_blocks_keep_the_tonnes_and_metal_of_cells_with_their_own_density(sub_blocks):
    cells = ensemble_of([CU, 2 + CU], ("Cu_pct", "SG"), (10, 10, 5))
    cells.record["units"] = {"length": "m", "grades": {"SG": "t/m3"}}
    blocks = reblock(input=cells, block_size=(20, 20, 10), sub_blocks=sub_blocks)
    (row,) = recovery(input=blocks, cutoff=0)["curve"]
    assert row["tonnes"] == pytest.approx(spread(summed(500 * (2 + CU))))
    assert row["metal"] == pytest.approx(spread(summed(5 * (2 + CU) * CU)))
    assert list(row["grades"]) == ["Cu_pct"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"equivalent": "Cu_pct + 0.9 * Ag"}, "names 'Ag', which is no variable. Use: Cu_pct"),
        ({"equivalent": "Cu_pct + 0,9 * As_ppm"}, "Write decimals with a point"),
        ({"equivalent": "Cu_pct + As_ppm"}, r"adds As_ppm \(ppm\) to Cu_pct \(%\) with no factor"),
        ({"equivalent": "Cu_pct * Au (g/t)"}, "gives no grade"),
        ({"equivalent": "Cu_pct + 9000 * Au (g/t)"}, "seems meant for another unit"),
        ({"equivalent": "Cu_pct > 2"}, "uses 'Cu_pct > 2' as a number"),
        ({"equivalent": "0 - Cu_pct"}, "rises with no grade"),
        ({"equivalent": "Cu_pct: 4/lb"}, "no grade with its price and recovery"),
        ({"equivalent": "Cu_pct: 4/lb 0.88%"}, "no possible recovery"),
        ({"equivalent": "Cu_pct: 4/stone 88%"}, "a price for each 'stone'"),
        ({"equivalent": "Cu_pct: $4/lb 88%; Au (g/t): 70 EUR/g 60%"}, "one currency"),
        ({"equivalent": "Cu_pct: 4/lb 88%", "grade_unit": "none"}, "Give --grade-unit"),
        ({"density": "2,7"}, "with a point for decimals"),
        ({"density": "2600 + Cu_pct"}, "which is no density"),
        ({"density": "2.6 + Fe / 30"}, "names 'Fe', which is no variable"),
        ({"density": "oxide=2.2"}, "names domains, but there are none"),
        ({"density": "oxide=2.2", "domains": ROCKS}, "has none for fresh"),
        ({"density": "oxid=2.2;fresh=3", "domains": ROCKS}, "cannot name 'oxid'.*oxide, fresh"),
    ],
)
def test_a_senseless_formula_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        recovery(**{"input": MODEL, "density": 2.7} | changes)


def test_composites_are_weighted_by_mass_and_a_grade_that_core_lacks_is_not_zero():
    collars = {"hole": ["A", "B"], "X": [0, 9], "Y": [0, 0], "Z": [0, 0], "depth": [4, 4]}
    assays = pd.DataFrame({"hole": [*"AAAB"], "from": [0, 1, 2, 0], "to": [1, 2, 4, 1]})
    assays = assays.assign(Zn=[20, 2, 5, 8], Ag=[90, 9, 9, None], SG=[4.5, 2.7, None, None])
    given = {"collars": collars, "intervals": assays, "value": "Zn,Ag", "length": 4}
    found = composite(**given, density="SG", unassayed="barren").data
    assert found.Zn.tolist() == pytest.approx([(20 * 4.5 + 2 * 2.7 + 5 * 7.2) / 14.4, 2])
    assert found.SG[0] == pytest.approx(3.6)
    assert np.isnan(found.Ag[1])
