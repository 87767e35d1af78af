import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from orecast.simulate.cosim.hierarchy import Link, contradictory, enforce
from orecast.stats.support_line import Line


@given(st.floats(-50, 50), st.floats(-1e4, 1e4), st.booleans())
def test_enforcing_moves_only_what_is_beyond_and_by_the_least(slope, intercept, below):
    random = np.random.default_rng(0)
    side = 1 if below else -1
    x = random.lognormal(0, 3, 500).astype(np.float32)
    limit = slope * x.astype(float) + intercept
    before = (limit + random.choice([-1, 0, 0, 1], 500)).astype(np.float32)
    y = before.copy()
    enforce([x, y], Link(1, 0, Line(slope, intercept, below)))
    assert np.all(side * (limit - y) >= 0)
    assert np.array_equal(y != before, side * (limit - before) < 0)
    outward = np.nextafter(y, np.float32(side * np.inf))
    assert np.all((side * (limit - outward) < 0)[y != before])


def test_contradictions_are_those_of_a_linear_program():
    random = np.random.default_rng(0)
    verdicts = []
    for _ in range(150):
        links = []
        rows = np.zeros((3, 4))
        for v in (1, 2, 3):
            line = Line(random.choice([-2, -0.5, 0, 1]), random.normal(), random.random() < 0.5)
            links.append(Link(v, int(random.integers(v)), line))
            rows[v - 1, [v, links[-1].parent]] = line.sign, -line.sign * line.slope
        values = np.where(random.random(4) < 0.5, np.nan, random.normal(size=4))
        bounds = [(None, None) if np.isnan(value) else (value, value) for value in values]
        limits = [link.line.sign * link.line.intercept for link in links]
        verdicts.append(linprog(np.zeros(4), rows, limits, bounds=bounds).status == 2)
        assert contradictory(values[None], links)[0] == verdicts[-1]
    assert 30 < sum(verdicts) < 120
