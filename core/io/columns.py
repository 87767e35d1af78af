"""Recognise columns by their names in English, Spanish, Portuguese and French."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

_ALONG_HOLE = "depth profundidad profundidade profondeur prof"
# For each role, groups of names from the surest to the least sure.
_NAMES = {
    "x": ("x east easting eastings este leste est abscisse abscisa", "xc xp xpt xworld", "e"),
    "y": ("y north northing northings norte nord ordonnee ordenada", "yc yp ypt yworld", "n"),
    "z": (
        "z rl elev elevation elevacion elevacao cota cote altitude altitud",
        "zc zp zpt zworld",
        "alt altura level",
    ),
    "longitude": ("lon long lng longitude longitud",),
    "latitude": ("lat latitude latitud",),
    "hole": (
        "hole holeid bhid dhid drillhole borehole sondaje sondeo taladro barreno pozo "
        "furo sondagem sondage forage trou",
        "dh bh ddh well collar",
    ),
    "name": ("name nombre nome nom", "id"),
    "from": ("from desde de debut", "start top inicio inicial"),
    "to": ("to hasta ate fin", "a para end bottom base fim final"),
    "depth": (f"at md {_ALONG_HOLE}", "distance distancia dist"),
    "total depth": (f"eoh td {_ALONG_HOLE}", "length largo comprimento longueur"),
    "dip": (
        "dip buzamiento manteo mergulho pendage plongee plunge",
        "inclination inclinacion inclinacao inclinaison incl inc",
    ),
    "azimuth": (
        "azimuth azimut azimute acimut azim azi azm az brg bearing",
        "rumbo rumo direction direccion direcao",
    ),
    "rock": (
        "rock rocktype lith litho lithology lito litologia lithologie roca rocha roche",
        "rockcode lithcode lithocode codlito codigoroca lith1",
        "rockunit rockname geology geologia geologie unit unidad unidade unite formation",
    ),
    "domain": ("domain dominio domaine zone zona", "dom"),
    "density": ("density densidad densidade densite dens sg specificgravity rho bd",),
    # Numbers in an assay table that are no grades.
    "bookkeeping": (
        "id fid oid objectid index row sample samp muestra amostra echantillon lab batch lote lot "
        "job certificate date fecha data year ano annee code codigo zone zona domain dominio "
        "domaine length len interval intervalo intervalle width thickness largo longitud "
        "comprimento longueur espesor espessura epaisseur recovery recuperacion recuperacao "
        "recuperation weight peso poids priority",
    ),
}
# Words that may stand before or after a name without changing its meaning.
_OF_A_PLACE = (
    "collar collet boca coordinate coordenada coordonnee coords coord location loc "
    "position pos middle mid centroid centre center cen cent point sample utm local mine grid "
    "wgs84 dd deg nad27 nad83 gda94 gda2020 mga etrs89 sirgas sirgas2000 psad56 sad69 masl asl msnm"
)
_OF_A_LABEL = "id name number num no nr code nombre numero nro nome nom codigo cod de del do du n"
_OF_A_DEPTH = f"{_ALONG_HOLE} m ft sample samp interval geol assay"
_OF_AN_ANGLE = "collar hole survey true grid utm local deg degrees angle"
_QUALIFIERS = {
    "hole": _OF_A_LABEL,
    "name": "",
    "from": _OF_A_DEPTH,
    "to": _OF_A_DEPTH,
    "depth": "survey measured station downhole m ft",
    "total depth": "max maximum maxima total totale final finale end hole m ft",
    "dip": _OF_AN_ANGLE,
    "azimuth": _OF_AN_ANGLE,
    "rock": "type tipo de",
    "domain": f"{_OF_A_LABEL} est estimation min geo",
    "density": "bulk dry insitu rock tm3 gcm3 kgm3",
    "bookkeeping": f"{_OF_A_LABEL} core sample assay pct kg",
}
_METRES = "m|metres|meters|metros"
_FEET = "ft|feet|pies|pieds"
_UNITS = re.compile(rf"\s*[(\[].*?[)\]]|[\s_.-](?:{_METRES}|{_FEET}|km|deg|degrees)$")
_LONGEST_NAME = 200  # Searching for a unit takes the square of the length.
_UNIT_SIZES = (
    (re.compile(rf"[\s_.(\[-](?:{_METRES})[)\]]?$|^m_?(?:from|to)$"), 1.0),
    (re.compile(rf"(?:{_FEET})[)\]]?$|^ft"), 0.3048),
    (re.compile(r"[\s_.(\[-]km[)\]]?$"), 1000.0),
)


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
    return plain(name if len(name) > _LONGEST_NAME else _UNITS.sub("", name.strip().casefold()))


def named_unit(name: str) -> float | None:
    """The size in metres of the unit that a length's name gives.

    >>> named_unit("From (ft)"), named_unit("depth_m"), named_unit("from")
    (0.3048, 1.0, None)
    """
    folded = name.strip().casefold()
    return next((size for pattern, size in _UNIT_SIZES if pattern.search(folded)), None)


def candidates(names: Sequence[str], role: str) -> list[str]:
    """The columns that fit a role best.

    >>> candidates(["BHID", "XCOLLAR", "E"], "x")
    ['XCOLLAR']
    """
    around = f"(?:{_QUALIFIERS.get(role, _OF_A_PLACE).replace(' ', '|')})*"
    for group in _NAMES[role]:
        pattern = re.compile(f"{around}(?:{group.replace(' ', '|')}){around}")
        if found := [name for name in names if pattern.fullmatch(without_unit(name))]:
            return found
    return []


def fits(name: str, *roles: str) -> bool:
    """Whether a column could be taken for any of these roles."""
    return any(candidates([name], role) for role in roles)


def size_column(names: Sequence[str], axis: str) -> str | None:
    """The column of a block model with its blocks' size along "x", "y" or "z".

    >>> [size_column(["EAST", name], "x") for name in ("XINC", "dim_x", "size(X)", "_EAST", "XC")]
    ['XINC', 'dim_x', 'size(X)', '_EAST', None]
    """
    word = "(?:sub)?(?:block|cell)?(?:d|s|l|delta|inc|size|siz|dim|dimension|len|length|width|tam)"
    place = f"(?:{_NAMES[axis][0].replace(' ', '|')})"
    pattern = re.compile(
        f"{word}{place}|{place}{word}"
        + "|(?:block|bench)?(?:height|thick(?:ness)?)" * (axis == "z")
    )
    for name in names:
        if pattern.fullmatch(plain(name)) or pattern.fullmatch(without_unit(name)):
            return name
    # Micromine marks a size by an underscore before the coordinate's name.
    return next((n for n in names if n[:1] == "_" and n[1:] in names and fits(n, axis)), None)
