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
_SIXTIETHS = re.compile(
    r"(?i)([NSEWO+-]?) ?(\d{1,3}(?:[.,]\d+)?) ?\u00b0 ?(?:([0-5]?\d(?:[.,]\d+)?) ?['\u2032] ?)?"
    r"(?:([0-5]?\d(?:[.,]\d+)?) ?(?:\"|''|\u2032\u2032|\u201d) ?)?([NSEWO]?)"
)
_QUADRANT = re.compile(r"(?i)([NS]) ?(\d{1,2}(?:[.,]\d+)?|\d{1,2}\u00b0.{0,12}?) ?\u00b0? ?([EWO])")
_BRACKETED = re.compile(r"\(([\d.,' ]+)\)|([\d.,' ]*\d)-")


class Percent(str):
    """The stored number of a cell that a spreadsheet shows a hundred times as large."""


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
    if character in "\u00ba\u02da":  # Keyboards offer these for a degree sign.
        return "\u00b0"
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


def degrees(text: str) -> float:
    """An angle with minutes, a hemisphere or a quadrant; or NaN.

    >>> degrees("-60°30'"), degrees("23°15'S"), degrees("S30W")
    (-60.5, -23.25, 210.0)
    """
    if match := _QUADRANT.fullmatch(text):
        angle = degrees(match[2] if "\u00b0" in match[2] else match[2] + "\u00b0")
        angle = angle if match[1] in "Nn" else 180 - angle
        return angle if match[3] in "Ee" else 360 - angle
    if not (match := _SIXTIETHS.fullmatch(text)):
        return math.nan
    parts = (float((part or "0").replace(",", ".")) for part in match.group(2, 3, 4))
    size = sum(part / 60**place for place, part in enumerate(parts))
    return -size if set((match[1] + match[5]).upper()) & set("SWO-") else size


def marks_of(text: str) -> set[str]:
    """The decimal marks with which tidy text is a number."""
    return {mark for mark, form in _FORMS.items() if form.fullmatch(text)}


def is_number(cell: str) -> bool:
    return bool(marks_of(tidy(cell)))
