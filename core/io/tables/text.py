"""Bytes to text, whatever Windows or a spreadsheet saved them as."""

from __future__ import annotations

import codecs
import re
from typing import Any

import charset_normalizer

from ...errors import InputError
from ...progress import Log

_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252"]
# charset_normalizer rates samples of the text as prose. Tables rate badly, and some in UTF-8 would
# be refused or taken for cp1252. With these options it only asks which encoding decodes the whole.
_NOT_PROSE: dict[str, Any] = {
    "steps": 1,
    "chunk_size": 1,
    "threshold": 100,
    "preemptive_behaviour": False,
}
_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]")


def is_text(head: bytes) -> bool:
    """UTF-16 and fixed-width exports hold zero bytes; binary files have other control bytes too."""
    if head.startswith(_BYTE_ORDER_MARKS) or b"\0" not in head:
        return True
    return (b"\n" in head or b"\r" in head) and not _CONTROL.search(head)


def decode(raw: bytes, name: str, encoding: str | None, log: Log) -> str:
    """The text, with plain line ends and without byte-order or end-of-file marks.

    `encoding` is the user's choice, for a file that does not state one by a byte-order mark.
    """
    if encoding and not raw.startswith(_BYTE_ORDER_MARKS):
        text = _decode_as(raw, name, encoding)
    else:
        match = charset_normalizer.from_bytes(raw, cp_isolation=_ENCODINGS, **_NOT_PROSE).best()
        if match is None:
            raise InputError(
                f"'{name}' is neither Unicode nor Western (cp1252) text. Save it again as UTF-8, "
                "or set --encoding."
            )
        if match.encoding == "cp1252":
            log.warning(
                f"'{name}' is not UTF-8 and was read as Western (cp1252). If names look wrong, "
                "set --encoding."
            )
        text = str(match)
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        log.warning(
            f"'{name}' holds zero bytes, first on line {line}. They were read as spaces. If it is "
            "UTF-16, set --encoding."
        )
    return text.replace("\0", " ")


def _decode_as(raw: bytes, name: str, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except LookupError:
        raise InputError(
            f"--encoding '{encoding}' is unknown. Use a name such as cp1251."
        ) from None
    except UnicodeError as error:
        raise InputError(
            f"'{name}' is not valid {encoding} text. Save it again as UTF-8, or set --encoding."
        ) from error
