import operator
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orecast import InputError
from orecast.formulas import DEEPEST, LONGEST, parse_condition
from orecast.resource.conditions import Sieve

NAMES = ("Fe", "SiO2", "Au (g/t)", "Fe-ox", "or", "2020", "Ñ")
VALUES = np.random.default_rng(0).integers(0, 8, (len(NAMES), 300)).astype(np.float32)
FE, SILICA, GOLD, OXIDE, OR, YEAR, ENYE = VALUES


def meets(text, values=VALUES, names=NAMES):
    return Sieve(parse_condition(text, names)).passes(dict(enumerate(values)))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Fe >= 5 and SiO2 < 3", (FE >= 5) & (SILICA < 3)),
        ("fe≥5 AND\nsio2≤3", (FE >= 5) & (SILICA <= 3)),
        ("Fe > 5 or Fe < 2 and SiO2 = 3", (FE > 5) | ((FE < 2) & (SILICA == 3))),
        ("not Fe > 5 and SiO2 <> 3", (FE <= 5) & (SILICA != 3)),
        ("2 < Fe <= SiO2 < 7", (FE > 2) & (FE <= SILICA) & (SILICA < 7)),
        ("Fe - SiO2 - 1 > -.5e1 / 2 / 2", FE - SILICA - 1 > -1.25),
        ("(Fe + 1) * 2 > SiO2 + 3 * 2", 2 * FE + 2 > SILICA + 6),
        ("Fe / SiO2 > 100", (SILICA == 0) & (FE > 0)),
        ("au (g/t) > Fe-ox", GOLD > OXIDE),
        ("'or' > 3 or \"2020\" > ñ", (OR > 3) | (YEAR > ENYE)),
    ],
)
def test_a_condition_means_what_it_says(text, expected):
    np.testing.assert_array_equal(meets(text), expected)


def test_a_stored_grade_equals_the_number_that_was_typed():
    stored = np.float32([[0.3, 0.7]])  # One is rounded up, and one down.
    assert meets("V = 0.3 or V = 0.7", stored, ["V"]).all()
    assert not meets("0.3 < V < 0.7", stored, ["V"]).any()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Cu > 1", "names 'Cu', which is no variable. Use: Fe, SiO2"),
        ("Fe2 > 1", "names 'Fe2'"),
        ("Fe > 0,5", "decimals with a point"),
        ("Fe > 58%", "Leave units out"),
        ("Fe > 1 && SiO2 < 2", "'and' or 'or'"),
        ("Fe >", "lacks a variable or a number at its end"),
        ("Fe > 1 and < 2", "before '<', at character 12"),
        ("Fe > 1 SiO2 < 2", "lacks a comparison, 'and' or 'or' before 'SiO2'"),
        ("Fe and SiO2 > 1", "compares 'Fe' with nothing"),
        ("(Fe > 1) + 1 > 1", r"uses '\(Fe > 1\)' as a number"),
        ("(Fe > 1", "closing bracket"),
        ("Fe > 1)", "has not opened"),
        ("'Fe > 1", "Close the quote"),
        ("1 < 2", "no variable in '1 < 2'"),
        ("Fe < 1e999", "too large"),
        ("__import__('os')", "no variable"),
        ("(" * 400 + "Fe > 1" + ")" * 400, "nests more than"),
        ("-" * 900 + "Fe > 1", "nests more than"),
        ("Fe > 1" + " or Fe > 1" * 100, "Keep it to 1,000"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_is_named(text, message):
    with pytest.raises(InputError, match=message):
        parse_condition(text, NAMES)


@pytest.mark.parametrize(
    ("text", "doubts"),
    [
        ("Fe > 3 and SiO2 < 5", []),
        ("Fe > 3 and SiO2 < 50", ["'SiO2 < 50' holds in every cell, as SiO2 runs from 0 to 7."]),
        ("Fe >= 58", ["'Fe >= 58' holds in no cell"]),
        ("Fe > 3 and Fe < 2", ["No cell meets"]),
    ],
)
def test_a_comparison_that_decides_nothing_is_doubted(text, doubts):
    sieve = Sieve(parse_condition(text, NAMES))
    for cell in VALUES.T[:60]:
        sieve.passes(dict(enumerate(cell[:, None])))
    for found, start in zip(sieve.warnings(NAMES), doubts, strict=True):
        assert found.startswith(start)


@pytest.mark.parametrize(
    "text", ["V*2+V*2*(" * DEEPEST + "V" + ")" * DEEPEST + ">0", "V+" * (LONGEST // 2 - 2) + "V>0"]
)
def test_the_deepest_and_the_longest_condition_need_little_memory(text):
    values = np.ones((1, 1_000_000), np.float32)
    tracemalloc.start()
    try:
        assert meets(text, values, ["V"]).all()
        assert tracemalloc.get_traced_memory()[1] < 3 * values.nbytes
    finally:
        tracemalloc.stop()


def joined(parts, operators):
    """Pairs of a bracketed text and its value."""

    def join(left, sign, right):
        return f"({left[0]} {sign} {right[0]})", operators[sign](left[1], right[1])

    return st.builds(join, parts, st.sampled_from(list(operators)), parts)


VARIABLES = st.sampled_from(list(zip(NAMES[:4], VALUES.astype(int), strict=False)))
SUMS = st.recursive(
    VARIABLES,
    lambda parts: joined(
        parts | st.integers(-3, 9).map(lambda n: (str(n), n)),
        {"+": operator.add, "-": operator.sub, "*": operator.mul},
    ),
    max_leaves=3,
).filter(lambda part: np.ndim(part[1]) and np.abs(part[1]).max() < 2**24)
TESTS = st.recursive(
    joined(SUMS, {"<": operator.lt, ">=": operator.ge, "=": operator.eq, "!=": operator.ne}),
    lambda parts: (
        joined(parts, {"and": operator.and_, "or": operator.or_})
        | parts.map(lambda part: (f"not {part[0]}", ~part[1]))
    ),
    max_leaves=4,
)


@given(TESTS)
def test_any_well_formed_condition_agrees_with_whole_number_arithmetic(case):
    np.testing.assert_array_equal(meets(case[0]), case[1])


PIECES = [*NAMES, *"()<>=!+-*/'\" ,.e0159≥²٣İß\0", " and ", " or ", "not ", "1e38", "Fe>1", "<SiO2"]


@settings(max_examples=10 * settings.default.max_examples)
@given(
    st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join),
    st.lists(st.text(max_size=3), max_size=2),
)
def test_any_text_gives_a_mask_or_a_message(text, more_names):
    names = [*NAMES[:5], *more_names]
    try:
        met = meets(text, names=names)
    except InputError as error:
        assert str(error).startswith("--condition")
    else:
        assert (met.dtype, met.shape) == (bool, FE.shape)
