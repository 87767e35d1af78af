"""The parts of a column's name."""

from __future__ import annotations

import functools
import re
import unicodedata

LONGEST_NAME = 200  # Searching a name can take the square of its length.
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")
_ELEMENTS = (
    "ag|al|as|au|b|ba|be|bi|br|c|ca|cd|ce|cl|co|cr|cs|cu|dy|er|eu|f|fe|ga|gd|ge|h|hf|hg|ho|i|in|"
    "ir|k|la|li|lu|mg|mn|mo|n|na|nb|nd|ni|os|p|pb|pd|pr|pt|rb|re|rh|ru|s|sb|sc|se|si|sm|sn|sr|ta|"
    "tb|te|th|ti|tl|tm|u|v|w|y|yb|zn|zr"
)
_CHEMICAL = re.compile(
    rf"(?:(?:{_ELEMENTS})(?:\d?c?o\d{{0,2}})?(?:tot|eq)?|(?:cu|fe|feo|fe2o3)t|loi|t?reo|t?ree|"
    r"gold|silver|copper|lead|zinc|nickel|cobalt|iron|oro|ouro|plata|prata|cobre|cuivre)"
    r"(?:pp[mb]|pct|gpt)?(?![a-z0-9])"
)


def plain(name: str) -> str:
    """A name without letter case, accents, spaces or punctuation.

    >>> plain(" Élévation_1 ")
    'elevation1'
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


@functools.lru_cache(4096)
def words(name: str) -> tuple[str, ...]:
    """
    >>> words("CompanyHoleID"), words("MGA94_Élévation (m)")
    (('company', 'hole', 'id'), ('mga', '94', 'elevation', 'm'))
    """
    letters = unicodedata.normalize("NFKD", name[:LONGEST_NAME]).encode("ascii", "ignore").decode()
    return tuple(word.lower() for word in _WORD.findall(letters))


def is_chemical(name: str) -> bool:
    """Whether it begins with an element or an oxide.

    >>> [is_chemical(name) for name in ("AU", "Fe2O3_pct", "Cuppm", "Auger", "Sample")]
    [True, True, True, False, False]
    """
    return bool(_CHEMICAL.match(name.strip().casefold()))
