import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from orecast.io.tables.cells import Cells, Readings, as_text, parse, tidy

DIGITS = st.from_regex(r"-?[0-9]{1,4}[.,][0-9]{2,4}", fullmatch=True)


@settings(max_examples=100)
@given(st.lists(DIGITS | st.text("019.,-e ", max_size=8), min_size=1))
def test_a_whole_column_reads_as_its_cells_do_one_by_one(texts):
    readings = Readings.of(pd.Series(texts, dtype=object))
    for mark, values in ((".", readings.point), (",", readings.comma)):
        expected = np.array([parse(tidy(text), mark) for text in texts])
        expected[np.isinf(expected)] = np.nan
        np.testing.assert_array_equal(values[readings.index], expected)


def test_limits_blanks_and_text_are_told_apart():
    stored = pd.Series(["<0.01", "\u2264 2", ">10", "N.S.", None, "lost", "<x", 1.234])
    cells = Readings.of(stored).cells(",")
    np.testing.assert_array_equal(cells.values, [0.01, 2, 10, *[np.nan] * 4, 1.234])
    assert np.flatnonzero(cells.below).tolist() == [0, 1]
    assert np.flatnonzero(cells.above).tolist() == [2]
    assert np.flatnonzero(cells.unreadable).tolist() == [5, 6]


def test_a_stored_infinity_is_unreadable():
    cells = Cells.of_numbers(pd.Series([1, np.inf, np.nan]))
    assert cells.unreadable.tolist() == [False, True, False]
    assert np.isnan(cells.values[1:]).all()


def test_names_lose_their_wrappers():
    cells = (12.0, '="007"', "'=1+1", " a ", "e\u0301")
    assert [as_text(cell) for cell in cells] == ["12", "007", "=1+1", "a", "é"]
