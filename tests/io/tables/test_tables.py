import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orecast.errors import InputError
from orecast.io.tables.reader import read_table
from orecast.progress import Log

PIECES = [*',;\t \n\n\n"#<-.0123', "X", "Y", "WKT", "POINT (1 2)", "1,234", "Total", "sep=", "\0"]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("Año 2 #1") / "données é.csv"

    def read(content, **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path, "--samples", Log(), **options)

    return read


@pytest.mark.parametrize(
    ("text", "values", "warning"),
    [
        ("X;V\n1;1,234\n2;0,5\n", [1.234, 0.5], None),
        ("X;V\n1,5;1,234\n2;2,345\n", [1.234, 2.345], None),
        ("X,V\n1,1.234\n2,2.345\n", [1.234, 2.345], None),
        ('X,V,Note\n1,1.234,"1,5"\n2,2.345,ok\n3,2.345,ok\n', [1.234, 2.345, 2.345], None),
        ('X,V\n1,"1,234"\n2,0.5\n', [1234, 0.5], "thousands"),
        ("X;V\n1,5;1.234\n2;12\n", [1234, 12], "thousands"),
        ("X;V\n1;0.5\n2;2,5\n", [0.5, 2.5], "mixes"),
    ],
)
def test_the_decimal_mark_follows_the_evidence(read, text, values, warning):
    table = read(text)
    assert table.numbers("V").tolist() == values
    assert warning in table.log.warnings[0] if warning else not table.log.warnings


def test_an_unclear_decimal_mark_is_asked_for(read):
    text = "X;V\n1;1,234\n2;2,345\n"
    with pytest.raises(InputError, match=r"line 2 \('1,234'\).*--decimal"):
        read(text).numbers("V")
    assert read(text, decimal="comma").numbers("V").tolist() == [1.234, 2.345]
    assert read(text, decimal="point").numbers("V").tolist() == [1234, 2345]


def test_a_field_is_found_by_any_spelling_but_not_with_another_unit(read):
    table = read(" Cu  pct ,Au (ppb),Élev\n1,2,3\n")
    found = [table.find(name, "--value") for name in ("CU_PCT", "au", "elev")]
    assert found == ["Cu pct", "Au (ppb)", "Élev"]
    with pytest.raises(InputError, match=r"--value to one of: Cu pct, Au \(ppb\)"):
        table.find("Au (ppm)", "--value")


def test_rival_columns_are_listed_unless_they_agree(read):
    assert read("X,East,V\n1,1,3\n").recognise("x", "--x") == "X"
    with pytest.raises(InputError, match=r"X, East.*--x"):
        read("X,East,V\n1,2,3\n").recognise("x", "--x")


def test_repeated_and_blank_names(read):
    table = read(",V,v,\n0,1,2,\n1,3,4,\n")
    assert table.columns == ["column 1", "V", "v_2"]
    assert "v_2" in table.log.warnings[0]


def test_columns_that_are_copied_keep_their_meaning(read):
    text = "A;B;C;D;E;F\n007;12E3;1;1,5;<1;12345678901234567891\n8;5;;2;2;1\n"
    typed = read(text).typed()
    assert typed.iloc[0].tolist() == ["007", "12E3", 1, 1.5, "<1", "12345678901234567891"]
    assert typed["C"].dtype == "Int64"
    assert typed["C"].isna().tolist() == [False, True]


def test_a_column_of_wkt_is_the_geometry(read):
    table = read("WKT,V\nPOINT Z (1 2 3),4\n,5\n")
    assert table.columns == ["V"]
    assert table.geometry[0].coords[0] == (1, 2, 3)
    assert table.geometry[1] is None


@pytest.mark.parametrize(
    "given",
    [
        {"V": [1.234, 2]},
        pd.DataFrame({"V": [1.234, "2,0"]}, index=[7, 7]),
        np.array([(1.234,), (2,)], [("V", float)]),
    ],
)
def test_tables_in_memory(given):
    assert read_table(given, "--samples", Log()).numbers("V").tolist() == [1.234, 2]


@pytest.mark.parametrize(
    ("given", "cause"), [({"X": [1], "Y": [1, 2]}, "one length"), ({"X": []}, "empty"), (3, "path")]
)
def test_what_is_no_table(given, cause):
    with pytest.raises(InputError, match=cause):
        read_table(given, "--samples", Log())


@settings(max_examples=300)
@given(st.binary(max_size=200) | st.lists(st.sampled_from(PIECES), max_size=60).map("".join))
def test_any_bytes_give_a_table_or_a_message(read, content):
    try:
        table = read(content)
        assert len(table.typed()) == len(table.lines) > 0
        for column in table.columns:
            assert len(table.text(column)) == len(table.numbers(column)) == len(table)
    except InputError as error:
        assert "données é.csv" in str(error)


@given(
    st.lists(st.tuples(*[st.integers(-(10**10), 10**10)] * 3), min_size=1, max_size=6),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), (" ", ","), (" ", ".")]),
    st.sampled_from(["utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["", "Campaña norte\r\n\r\n"]),
)
def test_every_dialect_gives_the_same_numbers(read, rows, marks, encoding, title):
    values = np.array(rows) / 100
    lines = [["X", "Y", "Ley"], *([f"{v:.2f}".replace(".", marks[1]) for v in r] for r in values)]
    table = read((title + "\r\n".join(map(marks[0].join, lines))).encode(encoding))
    np.testing.assert_array_equal(np.transpose([table.numbers(c) for c in lines[0]]), values)
