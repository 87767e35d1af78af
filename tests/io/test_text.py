import pytest

from orecast.errors import InputError
from orecast.io.tables.text import decode, is_text
from orecast.progress import Log

TEXT = "X,Y,Roche\n1,2,Brèche\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_unicode_needs_no_option_and_no_warning(encoding, end):
    log, raw = Log(), (TEXT.replace("\n", end) + "\x1a").encode(encoding)
    assert is_text(raw)
    assert decode(raw, "a.csv", None, log) == TEXT
    assert not log.warnings


def test_a_code_page_is_guessed_aloud_or_given():
    log = Log()
    assert decode(TEXT.encode("cp1252"), "a.csv", None, log) == TEXT
    assert "--encoding" in log.warnings[0]
    assert decode("Руда".encode("cp1251"), "a.csv", "cp1251", log) == "Руда"


def test_one_stray_byte_does_not_spoil_the_other_accents():
    log = Log()
    assert decode("Brèche Andésite ".encode() + b"\xb5m", "a", None, log) == "Brèche Andésite µm"
    assert log.warnings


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
