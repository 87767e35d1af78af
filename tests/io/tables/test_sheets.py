import pytest

from orecast.errors import InputError
from orecast.io.tables.rows import read_text_sheet
from orecast.progress import Log

HEADER, BODY = "Id,X,Y,V\n", "a,1,2,3\nb,4,5,6\n"
ROWS = [("a", "1", "2", "3"), ("b", "4", "5", "6")]


def read(text):
    log = Log()
    sheet = read_text_sheet(text, "a.csv", log)
    return sheet.header, list(sheet.rows.values()), log


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("Soil survey\n\n" + HEADER + BODY, "line 3"),
        ("Soil survey,,,\n" + HEADER + BODY, "line 2"),
        ("Project:,Alto,Year:,2021\n" + HEADER + BODY, "line 2"),
        ("Job,1234,2021\n" + HEADER + BODY, "line 2"),
        (HEADER + ",m,m,g/t\n" + BODY, "units"),
        (HEADER + "# checked, 2021\n" + BODY, "line 2"),
        (HEADER + BODY.replace("b,", HEADER + "b,"), "line 3"),
        (HEADER + BODY + "Total,5,7,9\n", "totals"),
        (HEADER + BODY + "Sum:,5,7,9\n,,Promedio,4.5\n", "line 4, 5"),
    ],
)
def test_rows_that_are_no_data_are_skipped_and_told(text, told):
    header, rows, log = read(text)
    assert (header, rows) == (["Id", "X", "Y", "V"], ROWS)
    assert told in " ".join(log.notes + log.warnings)


def test_a_category_named_total_is_data():
    assert len(read("Kind,X,Y\nTotal,1,2\nSoluble,1,2\nTotal,3,4\n")[1]) == 3


def test_a_hole_named_with_a_hash_is_data():
    _, rows, log = read(HEADER + "#1,7,8,9\n" + BODY)
    assert rows == [("#1", "7", "8", "9"), *ROWS]
    assert "line 2" in log.warnings[0]


def test_columns_may_be_named_by_years():
    assert read("X,Y,2019,2020\n1,2,3,4\n")[0] == ["X", "Y", "2019", "2020"]


def test_flags_named_like_coordinates_do_not_make_a_row_the_header():
    assert read("Hole,From,To,A,B\nh,0,1,E,N\nh,1,2,E,N\n")[0][0] == "Hole"


@pytest.mark.parametrize("start", ["# ", "#"])
def test_a_commented_header(start):
    assert read(f"{start}X Y V\n1 2 3\n4 5 6\n")[0] == ["X", "Y", "V"]


def test_a_short_row_is_padded_aloud():
    _, rows, log = read(HEADER + BODY + "c,7,8")
    assert rows[-1] == ("c", "7", "8", "")
    assert "line 4" in log.warnings[0]


def test_an_unquoted_decimal_comma_never_passes_in_silence():
    with pytest.raises(InputError, match=r"Line 4 .* 5 cells"):
        read(HEADER + BODY + "c,7,8,9,5\n")
    assert "line 2" in read("X,Y,V,Note\n1,2,3,5,\n4,5,6,\n")[2].warnings[0]
    assert not read("X,Y,V\n1,2,3,\n4,5,6,\n")[2].warnings


def test_a_gap_in_a_table_with_spaces_is_refused_since_its_column_is_unknown():
    with pytest.raises(InputError, match="Line 3"):
        read("X Y V\n1.5 2 3\n4.5 6\n7.5 8 9\n")


@pytest.mark.parametrize(("text", "cause"), [(" \n", "empty"), ("1,2,3\n4,5,6\n", "no header")])
def test_nothing_to_name_the_columns(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
