import pytest

from orecast.errors import InputError
from orecast.io.tables.text import decode, is_text
from orecast.progress import Log

TEXT = "X,Y,Roche\n1,2,Brèche\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_unicode_needs_no_option_and_no_warning(encoding, end):
    log, raw = Log(), (TEXT.replace("\n", end) + "\x1a").encode(encoding)
    assert is_text(raw)
    assert decode(raw, "a.csv", None, log) == TEXT
    assert not log.warnings


@pytest.mark.parametrize("text", [TEXT, "a;b\n" + "-60°;±5µm²\n" * 30, "%;CampañaEste;NºÉÉÉ\n"])
def test_western_text_is_told_from_utf_8_however_unlike_prose_it_is(text):
    log = Log()
    assert decode(text.encode(), "a.csv", None, log) == text
    assert not log.warnings
    assert decode(text.encode("cp1252"), "a.csv", None, log) == text
    assert "--encoding" in log.warnings[0]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_without_a_byte_order_mark_needs_the_option(encoding):
    log = Log()
    raw = TEXT.encode(encoding)
    assert is_text(raw)
    decode(raw, "a.csv", None, log)
    assert "If it is UTF-16, set --encoding" in log.warnings[-1]
    assert decode(raw, "a.csv", encoding, Log()) == TEXT


def test_a_given_encoding_serves_the_files_that_state_none():
    for encoding in ("cp1251", "utf-8-sig", "utf-16"):
        assert decode("Руда".encode(encoding), "a.csv", "cp1251", Log()) == "Руда"


def test_text_in_no_known_encoding_asks_for_one():
    with pytest.raises(InputError, match="--encoding"):
        decode("x,y,r\n1,2,花崗岩、\n".encode("cp932"), "a.csv", None, Log())


@pytest.mark.parametrize(("encoding", "cause"), [("klingon", "unknown"), ("ascii", "not valid")])
def test_a_wrong_encoding_is_refused(encoding, cause):
    with pytest.raises(InputError, match=cause):
        decode(TEXT.encode(), "a.csv", encoding, Log())


def test_zero_bytes_pad_text_but_other_control_bytes_mark_a_binary_file():
    log, raw = Log(), b"X,V\n1,2\0\0\n"
    assert is_text(raw)
    assert decode(raw, "a.csv", None, log) == "X,V\n1,2  \n"
    assert "line 2" in log.warnings[0]
    assert not is_text(b"SQLite format 3\0\x10\0\x01\x01\n")
