"""Bytes to text, whatever Windows or a spreadsheet saved them as."""

from __future__ import annotations

import codecs

from ..errors import InputError
from ..progress import Log

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def marked_encoding(raw: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by UTF-16's every other byte being zero."""
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    even, odd = raw[:400:2], raw[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros) and not others.count(0):
            return encoding
    return None


def is_text(head: bytes) -> bool:
    return marked_encoding(head) is not None or b"\0" not in head.rstrip(b"\0")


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
        text = raw.decode("cp1252", "replace")
        log.warning(
            f"'{name}' is not Unicode and was read as Western (cp1252). "
            "If names look wrong, set --encoding."
        )
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
