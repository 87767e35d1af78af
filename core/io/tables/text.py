"""Bytes to text, whatever Windows or a spreadsheet saved them as."""

from __future__ import annotations

import codecs
import re

from ...errors import InputError
from ...progress import Log

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_STRAY = re.compile("[\udc80-\udcff]")


def marked_encoding(raw: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by UTF-16's every other byte being zero."""
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    even = raw[:400:2]
    odd = raw[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros) and not others.count(0):
            return encoding
    return None


def is_text(head: bytes) -> bool:
    """Fixed-width exports pad text with zero bytes; binary files have other control bytes too."""
    if marked_encoding(head) or b"\0" not in head:
        return True
    return (b"\n" in head or b"\r" in head) and not _CONTROL.search(head)


def decode(raw: bytes, name: str, encoding: str | None, log: Log) -> str:
    """The text, with plain line ends and without byte-order or end-of-file marks."""
    known = marked_encoding(raw) or encoding
    try:
        text = raw.decode(known or "utf-8")
    except LookupError:
        raise InputError(f"--encoding '{known}' is unknown. Use a name such as cp1251.") from None
    except UnicodeError as error:
        if known:
            raise InputError(
                f"'{name}' is not valid {known} text. Save it again as UTF-8, or set --encoding."
            ) from error
        text = _decode_western(raw, name, log)
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        log.warning(f"'{name}' holds zero bytes, first on line {line}. They were read as spaces.")
    return text.replace("\0", " ")


def _decode_western(raw: bytes, name: str, log: Log) -> str:
    """All as cp1252, or only the stray bytes if most of the rest is UTF-8."""
    text = raw.decode("utf-8", "surrogateescape")
    stray = len(_STRAY.findall(text))
    mostly_unicode = len(text) - len(text.encode("ascii", "ignore")) >= 2 * stray
    fault = "has bytes that are not UTF-8, which were" if mostly_unicode else "is not UTF-8 and was"
    log.warning(f"'{name}' {fault} read as Western (cp1252). If names look wrong, set --encoding.")
    if not mostly_unicode:
        return raw.decode("cp1252", "replace")
    return _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 255]).decode("cp1252", "replace"), text)
