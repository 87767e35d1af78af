"""Recognise columns by their names in English, Spanish, Portuguese and French."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

# For each role, groups of names from the surest to the least sure.
_NAMES = {
    "x": ("x east easting eastings este leste est abscisse abscisa", "e"),
    "y": ("y north northing northings norte nord ordonnee ordenada", "n"),
    "z": ("z rl elev elevation elevacion elevacao cota cote altitude altitud", "alt altura level"),
    "longitude": ("lon long lng longitude longitud",),
    "latitude": ("lat latitude latitud",),
    "hole": ("hole holeid bhid dhid sondaje sondage furo",),
}
# Words that may stand before or after a coordinate's name without changing its meaning.
_QUALIFIERS = (
    "collar|collet|boca|coordinate|coordenada|coordonnee|coords|coord|location|loc|"
    "position|pos|middle|mid|centroid|centre|center|point|sample|utm|local|mine|grid|wgs84|dd|deg"
)
_UNITS = re.compile(r"\s*[(\[].*?[)\]]|[\s_.-](?:m|ft|km|metres|meters|feet|deg|degrees)$")


def plain(name: str) -> str:
    """A name without letter case, accents, spaces or punctuation.

    >>> plain(" Élévation_1 ")
    'elevation1'
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def without_unit(name: str) -> str:
    """
    >>> without_unit("Easting (m)"), without_unit("Depth_ft")
    ('easting', 'depth')
    """
    return plain(_UNITS.sub("", name.strip().casefold()))


def candidates(names: Sequence[str], role: str) -> list[str]:
    """The columns that fit a role best.

    >>> candidates(["BHID", "XCOLLAR", "E"], "x")
    ['XCOLLAR']
    """
    for group in _NAMES[role]:
        around = f"(?:{_QUALIFIERS})*"
        pattern = re.compile(f"{around}(?:{group.replace(' ', '|')}){around}")
        if found := [name for name in names if pattern.fullmatch(without_unit(name))]:
            return found
    return []
