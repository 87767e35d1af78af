import numpy as np
import pytest

from orecast import InputError
from orecast.stats.multivariate.limits import Rooms, floors_of, parse_limits

NAMES = ("Fe", "SiO2", "LOI", "CuT", "CuS", "CuCN")
TEXT = "CuT >= CuS + CuCN; 1.43 * Fe + SiO2 + LOI <= 99.5"
LIMITS = parse_limits(TEXT, NAMES)


def assays(count=400, seed=0):
    random = np.random.default_rng(seed)
    oxides = random.dirichlet([30, 3, 4, 0.5], count).T * 102.5
    copper = random.lognormal(size=count) * random.dirichlet([2, 1, 1], count).T
    return np.array([oxides[0] / 1.43, oxides[1], oxides[2] - 3, copper.sum(0), *copper[:2]])


def kept(values):
    fe, silica, loi, total, soluble, cyanide = values
    return (1.43 * fe + silica + loi <= 99.5 + 1e-9) & (soluble + cyanide <= total + 1e-12)


def test_shares_give_the_grades_back_and_any_shares_keep_the_limits():
    values = assays()
    assert values[2].min() < 0  # A gain on ignition.
    rooms = Rooms.of(LIMITS, floors_of(values))
    shares = rooms.shares(values)
    np.testing.assert_allclose(shares[4], values[4] / values[3])
    np.testing.assert_allclose(shares[5], values[5] / (values[3] - values[4]))
    shuffled = np.random.default_rng(1).permuted(shares, axis=1)
    assert not kept(np.random.default_rng(1).permuted(values, axis=1)).all()
    for own in (shares, shuffled):
        rooms.to_grades(own)
    np.testing.assert_allclose(shares, values, atol=1e-12)
    assert kept(shuffled).all()


@pytest.mark.parametrize("lacking", [[1, 2], [0], [1], [3], [4], [3, 4, 0]])
def test_a_missing_grade_costs_no_other_its_value(lacking):
    values = assays()
    values[lacking, ::3] = np.nan
    rooms = Rooms.of(LIMITS, floors_of(values))
    found = rooms.shares(values)
    rooms.to_grades(found)
    known = ~np.isnan(values)
    np.testing.assert_allclose(found[known], values[known], atol=1e-9)
    assert not any(limit.broken(found).any() for limit in LIMITS)


def test_only_the_grades_beyond_a_limit_are_lowered():
    values = np.array([[60, 10, 2, 1, 1.2, 0.1], [60, 30, 2, 1, 0.5, 0.1]]).T
    assert [limit.broken(values).tolist() for limit in LIMITS] == [[True, False], [False, True]]
    settled = Rooms.of(LIMITS, np.zeros(6)).settled(values)
    np.testing.assert_allclose(
        settled.T, [[60, 10, 2, 1, 1, 0], [60, 13.7, 0, 1, 0.5, 0.1]], 0, 1e-9
    )


def test_averaged_shares_keep_the_metal_of_blocks():
    random = np.random.default_rng(2)
    total = random.lognormal(size=(2, 4000))
    values = np.array([total, total * total / (1 + total)])  # Rich points are more soluble.
    blocks = np.arange(4000) // 8
    rooms = Rooms.of(parse_limits("S <= T", ["T", "S"]), np.zeros(2))
    errors = []
    for own in (rooms, rooms.in_blocks(values[:, 0], blocks)):
        means = rooms.shares(values[:, 1]).reshape(2, -1, 8).mean(axis=2)
        own.to_grades(means)
        errors.append(means[1].mean() / values[1, 1].mean() - 1)
    assert errors[0] < -0.15
    assert abs(errors[1]) < 0.03


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("CuS <= Cu", "names 'Cu', which is no variable"),
        ("CuS = CuT", "is no inequality"),
        ("CuS <= CuT and Fe < 70", "no single comparison"),
        ("CuS * CuCN <= CuT", "has no sum of grades"),
        ("3 <= CuT", "has no sum of grades"),
        ("CuS <= CuT; CuS <= Fe", "limits CuS twice"),
        ("CuS <= CuT; CuT <= 2 * CuS", "in a circle"),
    ],
)
def test_a_limit_that_cannot_be_kept_is_named(text, message):
    with pytest.raises(InputError, match=message):
        parse_limits(text, NAMES)
