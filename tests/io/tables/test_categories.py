import numpy as np
import pytest
from numpy.testing import assert_array_equal

from orecast.errors import InputError
from orecast.io.tables.categories import read_categories, read_holes, require_few
from orecast.io.tables.grades import GradeRules
from orecast.io.tables.reader import read_table
from orecast.progress import Log
from orecast.samples import NO_HOLE


def read(cells):
    table = read_table({"Rock": cells}, "--samples", Log())
    return *read_categories(table, "Rock", GradeRules()), table.log


def test_names_count_from_one_in_order_and_keep_their_commonest_spelling():
    codes, names, log = read(["Tuff", "TUFF ", "Tuff", "=1+1", "NS", "None", "", "NULL", "-99"])
    assert names == ((1, "=1+1"), (2, "None"), (3, "NS"), (4, "Tuff"))
    assert_array_equal(codes, [4, 4, 4, 1, 3, 2, *[np.nan] * 3])
    assert "'TUFF' as 'Tuff'" in log.warnings[0]
    assert "3 values" in log.notes[0]


@pytest.mark.parametrize("cells", [[20, 0, 20.0, -99, np.nan], ["20", "0", "20.0", "-99", "NS"]])
def test_whole_numbers_are_their_own_codes(cells):
    codes, names, _ = read(cells)
    assert names == ((0, "0"), (20, "20"))
    assert_array_equal(codes, [20, 0, 20, np.nan, np.nan])


def test_a_name_among_codes_is_pointed_out():
    _, names, log = read(["10", "20", "20", "2O"])
    assert [name for _, name in names] == ["10", "20", "2O"]
    assert "row 4 ('2O')" in log.warnings[0]


def test_unit_names_are_no_powers_of_ten():
    assert read(["1D1", "1E1", "10"])[1] == ((1, "10"), (2, "1D1"), (3, "1E1"))


def test_near_twins_stay_apart_with_a_warning():
    _, names, log = read(["Tuff", "Tuff.", "Dyke"])
    assert len(names) == 3
    assert "'Tuff', 'Tuff.'" in log.warnings[0]


@pytest.mark.parametrize(("cells", "cause"), [([1, 2.5], "no codes"), (range(251), "251")])
def test_grades_are_no_categories(cells, cause):
    table = read_table({"Rock": list(cells)}, "--samples", Log())
    with pytest.raises(InputError, match=cause):
        require_few(table, "Rock", read_categories(table, "Rock", GradeRules())[1])


def test_numbers_that_a_raster_cannot_hold_as_codes_are_names():
    assert read([1.1, 2**25, 1.1])[1] == ((1, "1.1"), (2, "33554432"))


def test_holes_match_in_any_case():
    table = read_table({"Hole": ["b 1", "B  1", "", "007", "7"]}, "--samples", Log())
    holes = read_holes(table, "Hole")
    assert holes[0] == holes[1]
    assert holes[2] == NO_HOLE
    assert len(set(holes)) == 4
