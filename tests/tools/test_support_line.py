import numpy as np
import pandas as pd
import pytest

from orecast import InputError, tools
from support import JURA, WALKER_SAMPLES, run_json, said


def copper():
    random = np.random.default_rng(0)
    table = pd.DataFrame(random.uniform(200, 900, (60, 2)), columns=["X", "Y"])
    total = random.uniform(0.2, 2, 60).round(2)
    return table.assign(Total=total, Soluble=(total * random.uniform(0.3, 1, 60)).round(2))


@pytest.mark.parametrize(("side", "sign"), [("below", 1), ("above", -1)])
def test_the_line_touches_the_samples_and_is_that_of_cosim(side, sign):
    given = {"samples": JURA, "value": "Co,Ni", "constraint": side}
    result, table = tools.support_line(**given), pd.read_csv(JURA)
    gaps = sign * (result["slope"] * table.Co + result["intercept"] - table.Ni)
    assert 0 <= gaps.min() < 1e-5
    assert sign * result["shift"] > 0
    np.testing.assert_allclose(result.data.margin, gaps, atol=1e-12)
    (line,) = tools.cosim(**given, cell_size=1, realizations=1, seed=1)["constraints"]
    assert line.items() <= result.items()


def test_an_outlier_that_sets_the_shift_is_named(tmp_path):
    plot = tmp_path / "line.png"
    result = run_json("support-line", samples=WALKER_SAMPLES, value="V,U", plot=plot)
    assert "One sample sets the line of 'U': V 470.7 with U 5190.1, on line 443" in said(result)
    assert "195 samples with only one of the two" in said(result)
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_the_samples_that_break_a_given_line_are_marked(tmp_path):
    table = copper()
    table.loc[[3, 9], "Soluble"] = table.Total[[3, 9]] + 0.01
    table.loc[5, "Soluble"] = table.Total[5]
    files = {"output": tmp_path / "margins.csv", "plot": tmp_path / "line.svg"}
    result = tools.support_line(samples=table, value="Total,Soluble", slope=1, intercept=0, **files)
    assert (result["slope"], result["intercept"], result["breaches"]) == (1, 0, 2)
    assert np.flatnonzero(pd.read_csv(files["output"]).breach).tolist() == [3, 9]
    assert "Soluble <= 1 * Total + 0 is broken by 2 samples" in said(result)


def test_a_slope_alone_is_shifted_to_the_samples():
    table = copper()
    result = tools.support_line(samples=table, value="Total,Soluble", slope=0.5)
    assert result["intercept"] == pytest.approx((table.Soluble - 0.5 * table.Total).max())
    assert not result["warnings"]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"value": "Total"}, "names 1 field. Give two"),
        ({"intercept": 0}, "--intercept alone is no line"),
        ({"samples": copper()[:6]}, "together in 6 samples, and a line needs at least 10"),
        ({"samples": copper().assign(Total=1.0)}, "gives no slope"),
    ],
)
def test_bad_input_is_named(given, message):
    with pytest.raises(InputError, match=message):
        tools.support_line(**{"samples": copper(), "value": "Total,Soluble"} | given)
