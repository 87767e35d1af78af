import openpyxl
import pytest

from orecast.errors import InputError
from orecast.io.source import Source
from orecast.io.tables.rows import read_excel_sheet, read_text_sheet
from orecast.progress import Log


def read(text):
    return read_text_sheet(text, "a.csv", Log())


@pytest.mark.parametrize("delimiter", [";", "\t", "|", " ", "   "])
def test_each_delimiter_beside_decimal_commas(delimiter):
    sheet = read("X_Y_V\n1,5_2,5_3,5\n\n4_5_6\n".replace("_", delimiter))
    assert sheet.header == ["X", "Y", "V"]
    assert sheet.rows == {2: ("1,5", "2,5", "3,5"), 4: ("4", "5", "6")}


def test_excels_own_hint_names_the_delimiter():
    assert read("sep=:\nX:Y\n1:2\n").rows == {3: ("1", "2")}


def test_quotes_hold_delimiters_and_line_breaks_and_inches_are_no_quotes():
    sheet = read('N,X,Y\n"a, b\nc",1,2\n2" core,3,4')
    assert sheet.rows == {2: ("a, b\nc", "1", "2"), 4: ('2" core', "3", "4")}


@pytest.mark.parametrize("rest", ['"b,3,4\nc,5,6\nd",7,8\n', 'b,3,"4\nc,5\n', '"b,3,4'])
def test_an_open_quote_swallows_no_rows(rest):
    with pytest.raises(InputError, match=r"Line 3 .* quote"):
        read("N,X,Y\na,1,2\n" + rest)


@pytest.mark.parametrize("count", ["2", " 2 50 50 1", "2 columns"])
@pytest.mark.parametrize("row", [" .5   3", ".5, 3", ".5,3", ".5\t3"])
def test_gslib(count, row):
    sheet = read(f"A title\n{count}\nX location\nAu, g/t\n{row}\n")
    assert (sheet.title, sheet.header) == ("A title", ["X location", "Au, g/t"])
    assert sheet.rows == {5: (".5", "3")}


def test_a_short_gslib_row_is_refused():
    with pytest.raises(InputError, match=r"Line 6 .* 1 value, .* names 2"):
        read("t\n2\nX\nY\n1 2\n3\n")


def test_a_table_whose_first_row_starts_with_a_count_is_not_gslib():
    assert read("Id\tX\tV\n1\t2\t3\n2\t5\tNS\n3\t6\t7\n").header == ["Id", "X", "V"]


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    for title, state in (("Soil", "visible"), ("Old", "hidden")):
        sheet = book.create_sheet(title)
        sheet.sheet_state = state
        for row in ([title], [], ["X", "Y", "V"], [1, 2.5, "<0.01"], [3, 1.234]):
            sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    return tmp_path / "a.xlsx"


def test_the_only_visible_table_of_a_workbook(workbook):
    sheet = read_excel_sheet(Source(workbook), Log())
    assert sheet.rows == {4: ("1", "2.5", "<0.01"), 5: ("3", "1.2340", "")}


def test_one_of_two_sheets_must_be_named(workbook):
    book = openpyxl.load_workbook(workbook)
    book["Old"].sheet_state, book["Old"]["A4"] = "visible", 9
    book.save(workbook)
    with pytest.raises(InputError, match=r"a\.xlsx:Soil"):
        read_excel_sheet(Source(workbook), Log())
    assert read_excel_sheet(Source(workbook, "old"), Log()).rows[4][0] == "9"


def test_a_damaged_workbook_is_refused(workbook):
    raw = workbook.read_bytes()
    start = raw.index(b"xl/worksheets/sheet2.xml") + 40
    for damaged in (raw[:-200], raw[:start] + b"\xff" * 60 + raw[start + 60 :]):
        workbook.write_bytes(damaged)
        with pytest.raises(InputError, match="not a readable"):
            read_excel_sheet(Source(workbook), Log())
