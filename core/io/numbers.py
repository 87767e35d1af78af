"""Numbers as people and spreadsheets write them, in any locale."""

from __future__ import annotations

import math
import re
import unicodedata

_SIGNS = str.maketrans({"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\u2019": "'", "\u200b": ""})
_EXPONENT = r"(?:[eEdD][+-]?\d+)?"
# Groups of three, or India's groups of two, after the first digits.
_GROUPED = r"[1-9]\d{{0,2}}(?:(?:[{0}]\d{{2}})*(?:[{0}]\d{{3}})+)"
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|{_GROUPED.format(groups)})(?:[{mark}]\d*)?|[{mark}]\d+){_EXPONENT}"
    )
    for mark, groups in ((".", ", '"), (",", ". '"))
}
_WRAPPED = re.compile(r"""="(.*)"|'(.*)""")
_BRACKETED = re.compile(r"\(([\d.,' ]+)\)|([\d.,' ]*\d)-")


def tidy(cell: str) -> str:
    """A cell without the wrappers, odd spaces and odd signs that spreadsheets add.

    >>> tidy(' ="12" '), tidy("(0.5)"), tidy("- 3")
    ('12', '-0.5', '-3')
    """
    text = (cell if cell.isascii() else "".join(map(_usual_form, cell))).strip()
    if match := _WRAPPED.fullmatch(text):
        text = (match[1] or match[2] or "").strip()
    if match := _BRACKETED.fullmatch(text):
        text = "-" + (match[1] or match[2])
    return text.replace("- ", "-", 1) if text.startswith("- ") else text


def _usual_form(character: str) -> str:
    if unicodedata.category(character) == "No":  # A raised 2 is a power or a footnote, no digit.
        return character
    return unicodedata.normalize("NFKC", character).translate(_SIGNS)


def as_cell(value: object) -> str:
    """A stored value as text. A fourth decimal keeps a true 1.234 from reading as a thousand.

    >>> as_cell(1.234), as_cell(0.5), as_cell(None)
    ('1.2340', '0.5', '')
    """
    text = "" if value is None else str(value)
    unsure = not isinstance(value, str) and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text)
    return f"{text}0" if unsure else text


def parse(text: str, mark: str) -> float:
    """The number in tidy text with this decimal mark, or NaN.

    >>> parse("1.234,5", ","), parse("1.234,5", ".")
    (1234.5, nan)
    """
    if not _FORMS[mark].fullmatch(text):
        return math.nan
    digits = re.sub(r"[ ']", "", text.replace("," if mark == "." else ".", ""))
    return float(digits.replace(",", ".").lower().replace("d", "e"))


def marks_of(text: str) -> set[str]:
    """The decimal marks with which tidy text is a number."""
    return {mark for mark, form in _FORMS.items() if form.fullmatch(text)}


def is_number(cell: str) -> bool:
    return bool(marks_of(tidy(cell)))
