import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from orecast.io.tables.cells import as_cell, is_number, marks_of, parse, tidy


@pytest.mark.parametrize(
    ("cell", "mark", "value"),
    [
        (".06", ".", 0.06),
        ("+5.", ".", 5),
        ("1.81e+002", ".", 181),
        ("1.5D-2", ".", 0.015),
        ("7,012,345.25", ".", 7012345.25),
        ("70,12,345.25", ".", 7012345.25),
        ("7.012.345,25", ",", 7012345.25),
        ("7\u202f012\xa0345,25", ",", 7012345.25),
        ("7\u2019012.5", ".", 7012.5),
        ("\u22120,5", ",", -0.5),
        ("12.5-", ".", -12.5),
        ("'12", ".", 12),
        ("\uff11\uff12", ".", 12),
    ],
)
def test_numbers_of_any_locale(cell, mark, value):
    assert parse(tidy(cell), mark) == value


@pytest.mark.parametrize(
    "cell", ["", "-", "1_000", "inf", "1.2.3", "1 2", "2021-03-04", "10\u00b2", "3%", "0x10", "1/2"]
)
def test_what_only_resembles_a_number(cell):
    assert not is_number(cell)
    assert math.isnan(parse(tidy(cell), "."))


def test_only_a_possible_group_of_thousands_is_unsure():
    assert marks_of("1,234") == {".", ","}
    assert marks_of("0,234") == marks_of("1234,567") == marks_of("1,23") == {","}


@given(st.floats(allow_nan=False, allow_infinity=False) | st.just(1.234))
def test_a_stored_number_has_one_reading(value):
    assert {parse(as_cell(value), mark) for mark in marks_of(as_cell(value))} == {value}
