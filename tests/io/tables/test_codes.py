"""Codes among grades, told from detection limits and from true values."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from orecast.errors import InputError
from orecast.io.tables.grades import GradeRules, read_grades
from orecast.io.tables.reader import read_table
from orecast.progress import Log

NEGATIVE = [-9, -9.9, -9.99, -7, -88, -97, -555, -1000, -1234, -5555, -9998, -9999.99, -99999999]
POSITIVE = [999, 999.9, 999.99, 8888, 9999, 9998, 32767, 99999.99, 999999, 1e10]


def read(cells, name="Au", **rules):
    return read_grades(
        read_table({name: cells}, "--samples", Log()), name, GradeRules(**rules)
    ).values


def gold(seed, count=300):
    return np.random.default_rng(seed).lognormal(-0.5, 1, count).round(2) + 0.02


@given(
    st.integers(0, 999),
    st.lists(st.sampled_from(NEGATIVE + POSITIVE), min_size=1, max_size=3),
    st.sampled_from([3, 20, 150]),
    st.booleans(),
    st.sampled_from([np.float32, float]),
)
def test_codes_change_no_other_value(seed, codes, repeats, with_limits, stored):
    clean = np.append(gold(seed), [-0.01, -0.005] * 8 * with_limits).astype(stored)
    found = read(np.append(clean, np.repeat(codes, repeats)).astype(stored))
    assert_array_equal(found[: len(clean)], np.where(clean < 0, -clean / 2, clean))
    assert np.isnan(found[len(clean) :]).all()


@given(st.integers(0, 999), st.sampled_from([1, 5, 30]), st.integers(0, 2), st.integers(-1, 1))
def test_a_signed_variable_keeps_its_negatives_and_loses_its_code(seed, scale, digits, shift):
    digits += scale == 1
    clean = (scale * np.random.default_rng(seed).normal(shift, 1, 400)).round(digits)
    assert_array_equal(read(clean, "anomaly"), clean)
    assert_array_equal(read([*clean, -5555, *[99999] * 3], "anomaly"), [*clean, *[np.nan] * 4])


@given(st.integers(0, 999), st.sampled_from([30, 200, 3000]))
def test_nines_among_like_values_are_values(seed, median):
    clean = np.random.default_rng(seed).lognormal(np.log(median), 1, 3000).round()
    clean = np.append(clean, [nines for nines in (99, 999, 9999) if nines < clean.max()])
    assert_array_equal(read(clean, "Cu_ppm"), clean)


@pytest.mark.parametrize(
    ("name", "scale", "cells", "expected"),
    [
        ("Au", 1, [-1] * 9, np.nan),
        ("Cu", 100, [-1] * 9, 0.5),
        ("Cu", 100, [-5, -10, -2], [2.5, 5, 1]),
        ("Cu", 100, [-9, -5], [np.nan, 2.5]),
        ("Au", 1, [-1, -0.01], [np.nan, 0.005]),
        ("Au", 1, [-0.034] * 5, 0.017),
        ("Au", 1, [-1234.5], np.nan),
        ("Au", 1, [99] * 5, 99),
        ("Au_gpt", 1, [-0.013, -0.027], [0.0065, 0.0135]),
        ("LOI_pct", 1, [-0.13, -0.27], [-0.13, -0.27]),
        ("Cu_pct", 1, [104, 2350], np.nan),
        ("Cu (ppm)", 1e4, [2e6], np.nan),
        ("Cu_ppm", 700, [999] * 40, np.nan),
    ],
)
def test_what_a_number_is_depends_on_its_company(name, scale, cells, expected):
    clean = (scale * gold(1)).round(2)
    found = read([*clean, *cells], name)
    assert_array_equal(found[:300], clean)
    assert_array_equal(found[300:], expected)


def test_nines_that_cap_the_values_are_high_grades():
    capped = np.minimum((2000 * gold(2)).round(), 9999)
    assert np.sum(capped == 9999) > 4
    assert_array_equal(read(capped, "Cu_ppm"), capped)


def test_a_heap_of_ninety_nine_percent_is_true():
    recoveries = [*range(60, 101), *[99] * 50]
    assert_array_equal(read(recoveries, "Recovery"), recoveries)


def test_totals_may_pass_a_hundred_but_a_wrong_unit_is_refused():
    totals = np.random.default_rng(0).normal(100, 0.6, 50).round(2)
    assert_array_equal(read(totals, "Total_pct"), totals)
    with pytest.raises(InputError, match=r"said to be in %.*--as-written"):
        read(1000 * gold(0), "Cu_pct")


def test_a_code_in_a_table_of_three_rows():
    assert_array_equal(read([0.5, -9, 1.2]), [0.5, np.nan, 1.2])


@pytest.mark.parametrize("name", ["Au", "Au_gpt"])
@pytest.mark.parametrize("high", [[99.9], [111.1], [333.3], [9999], [99.9] * 3, [1111.1] * 3])
def test_a_possible_grade_that_resembles_a_code_is_kept_and_named(name, high):
    assays = [*gold(0), *high]
    table = read_table({name: assays}, "--samples", log := Log())
    assert_array_equal(read_grades(table, name, GradeRules()).values, assays)
    (warning,) = log.warnings
    assert f"--missing {high[0]} " in warning
    assert "row 301" in warning
    assert not log.readings
    assert np.isnan(read(assays, name, missing=high[:1])[300:]).all()


def test_an_impossible_grade_is_not_said_to_be_kept():
    table = read_table({"Cu_pct": [*gold(0), 111.1]}, "--samples", log := Log())
    assert np.isnan(read_grades(table, "Cu_pct", GradeRules()).values[-1])
    assert ["impossible" in warning for warning in log.warnings] == [True]
