import numpy as np
import pytest
from numpy.testing import assert_array_equal

from orecast.errors import InputError
from orecast.io.tables.grades import GradeRules, read_grades, require_values
from orecast.io.tables.reader import read_table
from orecast.progress import Log
from support import outside_data

NAN, GRADES = np.nan, [0.3, 0.8, 1.5, 2.2, 0.04, 7.0, 0.11, 0.6, 3.1]


def read(cells, **rules):
    log = Log()
    return read_grades(
        read_table({"Au": cells}, "--samples", log), "Au", GradeRules(**rules)
    ).values, log


def test_every_way_to_say_not_measured_is_counted():
    values, log = read(
        ["", None, "NULL", "NS", "-99", "-999", "-9999.0", "1e21", "-1E30", "0", "2"]
    )
    assert_array_equal(values, [NAN] * 9 + [0, 2])
    assert "4 values blank" in log.notes[0]
    assert "5 values coded as missing; row 5 ('-99')" in log.notes[1]
    assert not log.warnings


def test_codes_stored_as_float32_and_codes_of_ones_own():
    values, _ = read(np.float32([-999.99, 1e21, 9999.9, 2]), missing=[9999.9])
    assert_array_equal(values, [NAN, NAN, NAN, 2])


@pytest.mark.parametrize(
    ("rule", "becomes"), [("half", 0.005), ("zero", 0), ("limit", 0.01), ("missing", NAN)]
)
@pytest.mark.parametrize("written", ["<0.01", "< 0.01", "-0.01"])
def test_below_detection(written, rule, becomes):
    values, log = read([written, *GRADES], below_detection=rule)
    assert_array_equal(values, [becomes, *GRADES])
    assert "below detection" in " ".join(log.notes + log.warnings)


def test_an_unstated_limit_is_the_lowest_number():
    values, log = read(["BDL", "<LOD", "ND", *GRADES])
    assert_array_equal(values, [0.02, 0.02, NAN, *GRADES])
    assert "0.04" in log.warnings[0]
    assert "unreadable" in log.warnings[1]


def test_above_the_upper_limit():
    values, log = read([">10", *GRADES])
    assert values[0] == 10
    assert "upper limit" in log.warnings[0]


@pytest.mark.parametrize(
    "values",
    [
        np.random.default_rng(0).normal(size=200).round(2),
        np.random.default_rng(0).integers(-3, 20, 200),
        np.arange(-120, 50),
    ],
)
def test_a_truly_negative_variable_is_kept(values):
    found, log = read(values)
    assert_array_equal(found, values)
    assert "kept as true values" in " ".join(log.notes + log.warnings)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [("auto", [0.005, NAN]), ("detection", [0.005, 25]), ("keep", [-0.01, -50]), ("missing", NAN)],
)
def test_the_rule_for_negatives(rule, expected):
    assert_array_equal(read([-0.01, -50, *GRADES], negatives=rule)[0][:2], expected)


def test_a_field_of_text_or_of_nothing_is_refused():
    with pytest.raises(InputError, match=r"holds text.*row 1 \('Tuff'\)"):
        read(["Tuff", "Dyke", "3"])
    table = read_table({"Au": ["NS"], "Cu": [1]}, "--samples", Log())
    with pytest.raises(InputError, match=r"no values.*Cu"):
        require_values(table, "Au", read_grades(table, "Au", GradeRules()).values)


@pytest.mark.parametrize("name", ["wolfpass/Wolfpass_WP_assay.csv", "copper_creek/assay.csv"])
def test_real_assays_keep_every_positive_grade_and_no_negative_one(name):
    table = read_table(outside_data(name), "--samples", Log())
    column = next(column for column in table.columns if column.lower().startswith("cu"))
    values, stored = read_grades(table, column, GradeRules()).values, table.numbers(column)
    assert np.nanmin(values) >= 0
    assert_array_equal(values[stored > 0], stored[stored > 0])
