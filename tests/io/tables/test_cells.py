import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orecast.io.tables.cells import DistinctCells, ParsedColumn, as_text, is_number, to_number

DIGITS = st.from_regex(r"-?[0-9]{1,4}[.,][0-9]{2,4}", fullmatch=True)


def column(*cells):
    return DistinctCells.of(pd.Series(cells, dtype=object))


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        (".06", 0.06),
        ("+5.", 5),
        ("1.81e+002", 181),
        ("1,234E-05", 1.234e-5),
        ("\u0663", 3),
        ("1.5D-2", 0.015),
        ("7,012,345.25", 7012345.25),
        ("70,12,345.25", 7012345.25),
        ("7.012.345,25", 7012345.25),
        ("7\u202f012\xa0345,25", 7012345.25),
        ("7\u2019012.5", 7012.5),
        ("\u22120,5", -0.5),
        ("12.5-", -12.5),
        ("'12", 12),
        ("\uff11\uff12", 12),
    ],
)
def test_numbers_of_any_locale(cell, value):
    assert to_number(cell) == value
    assert column(cell).parsed(".").values[0] == value


@pytest.mark.parametrize(
    "cell", ["", "-", "1_000", "inf", "1.2.3", "1 2", "2021-03-04", "10\u00b2", "3%", "0x10", "1/2"]
)
def test_what_only_resembles_a_number(cell):
    assert not is_number(cell)
    assert np.isnan(column(cell).parsed(".").values[0])


def test_only_a_possible_group_of_thousands_is_unsure():
    assert [column("1,234").parsed(mark).values[0] for mark in ".,"] == [1234, 1.234]
    assert column("1,234", "1.234", "1 234").evident_marks() == set()
    for cell in ("0,234", "1234,567", "1,23", "1.234.567"):
        assert column(cell).evident_marks() == {","}


@given(st.floats(allow_nan=False, allow_infinity=False) | st.just(1.234))
def test_a_stored_number_has_one_reading(value):
    assert {column(value).parsed(mark).values[0] for mark in ".,"} == {value}


@settings(max_examples=100)
@given(st.lists(DIGITS | st.text("019.,-e ", max_size=8), min_size=1))
def test_a_whole_column_reads_as_its_cells_do_one_by_one(texts):
    distinct = column(*texts)
    expected = np.array([to_number(text) for text in texts])
    expected[np.isinf(expected)] = np.nan
    np.testing.assert_array_equal(distinct.values[distinct.index], expected)


def test_limits_blanks_and_text_are_told_apart():
    stored = pd.Series(["<0.01", "\u2264 2", ">10", "N.S.", None, "lost", "<x", 1.234])
    cells = DistinctCells.of(stored).parsed(",")
    np.testing.assert_array_equal(cells.values, [0.01, 2, 10, *[np.nan] * 4, 1.234])
    assert np.flatnonzero(cells.below).tolist() == [0, 1]
    assert np.flatnonzero(cells.above).tolist() == [2]
    assert np.flatnonzero(cells.unreadable).tolist() == [5, 6]


def test_a_stored_infinity_is_unreadable():
    cells = ParsedColumn.of_numbers(pd.Series([1, np.inf, np.nan]))
    assert cells.unreadable.tolist() == [False, True, False]
    assert np.isnan(cells.values[1:]).all()


def test_names_lose_their_wrappers():
    cells = (12.0, '="007"', "'=1+1", " a ", "e\u0301")
    assert [as_text(cell) for cell in cells] == ["12", "007", "=1+1", "a", "é"]
