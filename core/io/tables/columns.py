"""Recognise columns by their names in English, Spanish, Portuguese and French."""

from __future__ import annotations

import functools
import re
import unicodedata
from collections.abc import Sequence

from ...units import DENSITY, GRADE, unit_called, unit_in_name

PLAN_ROLES = (("x", "y"), ("longitude", "latitude"))
PRECIOUS = ("au", "ag")
LONGEST_NAME = 200  # Searching a name can take the square of its length.
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")
_ELEMENTS = (
    "ag|al|as|au|b|ba|be|bi|br|c|ca|cd|ce|cl|co|cr|cs|cu|dy|er|eu|f|fe|ga|gd|ge|h|hf|hg|ho|i|in|"
    "ir|k|la|li|lu|mg|mn|mo|n|na|nb|nd|ni|os|p|pb|pd|pr|pt|rb|re|rh|ru|s|sb|sc|se|si|sm|sn|sr|ta|"
    "tb|te|th|ti|tl|tm|u|v|w|y|yb|zn|zr"
)
_METALS = {
    "au": "gold oro ouro",
    "ag": "silver plata prata argent",
    "cu": "copper cobre cuivre tcu cut ascu",
    "fe": "iron hierro ferro fer tfe fet",
    "pb": "lead plomo chumbo plomb",
    "zn": "zinc zinco",
    "ni": "nickel niquel",
    "co": "cobalt",
}
_SYMBOLS = {name: symbol for symbol, names in _METALS.items() for name in names.split()}
_CHEMICAL = re.compile(
    rf"({'|'.join(_SYMBOLS)}|(?:{_ELEMENTS})(?:\d?c?o\d{{0,2}})?|feot|fe2o3t|loi|t?reo|t?ree)"
    r"(?:tot|eq)?(?:pp[mb]|pct|gpt)?(?![a-z0-9])"
)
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
    "name": ("name nombre nome nom", "id", "siteid sitename"),
    "from": ("from desde de debut", "start top inicio inicial"),
    "to": ("to hasta ate fin", "a para end bottom base fim final"),
    "depth": (f"at md {_ALONG_HOLE}", "distance distancia dist"),
    "total depth": (f"eoh td {_ALONG_HOLE}", "length largo comprimento longueur"),
    "dip": (
        "dip buzamiento manteo mergulho pendage plongee plunge",
        "inclination inclinacion inclinacao inclinaison incl inc",
        "b0",
    ),
    "azimuth": (
        "azimuth azimut azimute acimut azim azi azm az brg bearing",
        "rumbo rumo direction direccion direcao",
        "a0 dipdir dipdirection",
    ),
    "rock": (
        "rock rocktype lith litho lithology lito litologia lithologie roca rocha roche",
        "rockcode lithcode lithocode codlito codigoroca lith1",
        "rockunit rockname geology geologia geologie unit unidad unidade unite formation",
    ),
    "domain": ("domain dominio domaine zone zona", "dom"),
    "density": ("density densidad densidade densite dens sg specificgravity rho bd",),
    "analyte": (
        "element elemento analyte analito analyt chem chemical determinand parameter parametro "
        "parametre variable attribute component constituent species substance commodity metal",
    ),
    "result": (
        "value result valor resultado valeur resultat conc concentration concentracion grade ley "
        "teor teneur assay abundance amount content",
    ),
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
    "analyte": f"{_OF_A_LABEL} column symbol assay",
    "result": "assay attribute analysis analytical lab num numeric final best ppm ppb pct",
    "bookkeeping": f"{_OF_A_LABEL} core sample assay pct kg",
}
_UNITS = re.compile(
    r"\s*[(\[].*?[)\]]|[\s_.-](?:m|metres|meters|metros|ft|feet|pies|pieds|km|deg|degrees)$"
)

# Any other name fits a role by its parts: one of these, and none that gives it another meaning.
_CORES = {
    "x": "x e east easting eastings este leste est",
    "y": "y n north northing northings norte nord",
    "z": "z rl elev elevation elevacion elevacao cota altitude",
    "longitude": "lon long longitude longitud",
    "latitude": "lat latitude latitud",
    "hole": "hole bhid dhid drillhole borehole sondaje furo sondage forage",
    "from": "from desde",
    "to": "to hasta",
    "depth": _ALONG_HOLE,
    "total depth": f"eoh length {_ALONG_HOLE}",
    "dip": "dip inclination incl inclinacion buzamiento manteo mergulho pendage",
    "azimuth": "azimuth azimut azimute azim azi azm az brg bearing",
}
# Cores that count even at the end of a longer word, as in "companyhole".
_AT_ANY_END = "easting northing elevation longitude latitude hole depth dip azimuth azim azi"
_SECOND_BEST = "planned plan design proposed nominal orig original raw old mag magnetic"
_JOINED = f"{_SECOND_BEST} nat best calc corr final actual surv dh amg d"
# A name fits these roles by its parts only if it also has one of these words.
_NEEDED = {
    "hole": "bhid dhid id name number num no nr code nombre numero nome nom codigo",
    "total depth": "eoh max maximum total final end drilled",
}
_OTHER_MEANING = (
    "accuracy acc error err precision sd std diff delta offset dev deviation change rate method "
    "type source status flag date time by comment desc unit units uom datum zone size dim inc "
    "index min score ratio count water casing precollar vein bedding foliation fault structure "
    "strike core dir direction section"
)
_NOT_OF = {
    "z": "top base bottom roof floor from to end max",
    "depth": "from to top base bottom max total",
    "hole": "sample depth",
}
_PAIRS = (
    "x y, e n, east north, easting northing, eastings northings, este norte, leste norte, "
    "est nord, lon lat, long lat, longitude latitude, longitud latitud"
)
_PARTNER = {"x": "y", "y": "x", "longitude": "latitude", "latitude": "longitude"}
_LABEL = re.compile(r"(?:id|no|nr|num|number|numero|code|key|ref|seq|date|year)\d*$")
_OF_RECORDS = (
    "report batch job despatch dispatch certificate lab sample date year tray box file campaign "
    "phase program project"
)
_WET = "wet moist saturated humeda umida humide"
_OF_LIMITS = "dl ldl udl lod lor limit"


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


def substance(name: str) -> str | None:
    """The element or oxide that a name begins with.

    >>> [substance(name) for name in ("Gold", "Fe2O3_pct", "Cuppm", "TCu", "Auger")]
    ['au', 'fe2o3', 'cu', 'cu', None]
    """
    match = _CHEMICAL.match(name.strip().casefold())
    return _SYMBOLS.get(match[1], match[1]) if match else None


def is_chemical(name: str) -> bool:
    return substance(name) is not None


def without_unit(name: str) -> str:
    """
    >>> without_unit("Easting (m)"), without_unit("Depth_ft")
    ('easting', 'depth')
    """
    return plain(name if len(name) > LONGEST_NAME else _UNITS.sub("", name.strip().casefold()))


def candidates(names: Sequence[str], role: str, by_parts: bool = True) -> list[str]:
    """The columns that fit a role best.

    >>> candidates(["BHID", "XCOLLAR", "E"], "x"), candidates(["Planned_Dip", "calcdip"], "dip")
    (['XCOLLAR'], ['calcdip'])
    """
    return next(iter(ranked(names, role, by_parts)), [])


def ranked(names: Sequence[str], role: str, by_parts: bool = True) -> list[list[str]]:
    """All the columns that fit a role, in groups from the surest."""
    ranks = {name: _rank(name, role) for name in names}
    groups = [[n for n in names if ranks[n] == rank] for rank in range(len(_NAMES[role]))]
    if by_parts and role in _CORES:
        loose = [name for name in names if ranks[name] is None and _parts(name, role)]
        if role in _PARTNER:
            loose = [name for name, _ in pairs(loose, role, names)]
        elif role == "z":
            plan = {context(name, "x") for name, _ in pairs(names, "x", names)}
            loose = [name for name in loose if context(name, "z") in plan]
        second = {name for name in loose if _has(context(name, role), _SECOND_BEST)}
        loose = list(dict.fromkeys(loose))
        groups.append([name for name in loose if name not in second])
        groups.append([name for name in loose if name in second])
    return [group for group in groups if group]


def plan_candidates(
    names: Sequence[str], roles: Sequence[str], by_parts: bool
) -> tuple[list[str], list[str]]:
    """For x and y. Names of one family come first, so that beside XC and YC, Y is yttrium.

    >>> plan_candidates(["XC", "YC", "Y"], "xy", False), plan_candidates(["XC", "Y"], "xy", False)
    ((['XC'], ['YC']), (['XC'], ['Y']))
    """
    for rank in range(len(_NAMES[roles[0]])):
        east, north = ([name for name in names if _rank(name, role) == rank] for role in roles)
        if east and north:
            return east, north
    east = candidates(names, roles[0], by_parts)
    partners = [north for _, north in pairs(east, roles[0], names)]
    return east, partners or candidates(names, roles[1], by_parts)


def fitting(names: Sequence[str], *roles: str) -> list[str]:
    """The columns that could be taken for any of these roles."""
    found = (name for role in roles for group in ranked(names, role) for name in group)
    return list(dict.fromkeys(found))


def fits(name: str, *roles: str) -> bool:
    return bool(fitting([name], *roles))


def pairs(names: Sequence[str], role: str, others: Sequence[str]) -> list[tuple[str, str]]:
    """Coordinates of one role, each with those of `others` that are named to match.

    >>> pairs(["NAT_East", "Sample.East"], "x", ["Y", "NAT_North"])
    [('NAT_East', 'NAT_North')]
    """
    matching: dict[tuple[str, frozenset[str]], list[str]] = {}
    for other in others:
        if parts := _parts(other, _PARTNER[role]):
            matching.setdefault(parts, []).append(other)
    cores = [pair.split() for pair in _PAIRS.split(",")]
    if role in ("y", "latitude"):
        cores = [pair[::-1] for pair in cores]
    return [
        (name, other)
        for name in names
        if (parts := _parts(name, role))
        for core, partner in cores
        if core == parts[0]
        for other in matching.get((partner, parts[1]), ())[:2]
    ]


def context(name: str, role: str) -> frozenset[str] | None:
    """The other words of a name that fits a role by its parts, such as "nat" in NAT_RL."""
    return parts[1] if (parts := _parts(name, role)) else None


def elevations(names: Sequence[str]) -> list[str]:
    """The columns with a word for an elevation, whatever the coordinates are called."""
    return [name for name in names if (parts := _parts(name, "z")) and parts[0] != "z"]


def names_a_record(name: str) -> bool:
    """Whether whole numbers under this name would be ids, report numbers or dates."""
    if is_chemical(name):  # Au_Batch_No is a label, and Cu_4acid is not.
        return any(map(_LABEL.fullmatch, words(name)[1:][-1:]))
    of_records = _has(frozenset(words(name)), _OF_RECORDS)
    return not unit_in_name(name, GRADE) and bool(of_records or _LABEL.search(plain(name)))


def names_a_limit(name: str) -> bool:
    """Such as Au_LDL, but not Au (LDL 0.01)."""
    return _has(frozenset(words(name.partition("(")[0])), _OF_LIMITS)


def names_an_angle(name: str) -> bool:
    return _has(frozenset(words(name)), "dip azimuth azi strike plunge trend")


def size_column(names: Sequence[str], axis: str) -> str | None:
    """The column of a block model with its blocks' size along "x", "y" or "z".

    >>> [size_column(["EAST", name], "x") for name in ("XINC", "dim_x", "size(X)", "_EAST", "XC")]
    ['XINC', 'dim_x', 'size(X)', '_EAST', None]
    """
    word = "(?:sub)?(?:block|cell)?(?:d|s|l|delta|inc|size|siz|dim|dimension|len|length|width|tam)"
    place = f"(?:{_NAMES[axis][0].replace(' ', '|')})"
    height = "|(?:block|bench)?(?:height|thick(?:ness)?)" if axis == "z" else ""
    pattern = re.compile(f"{word}{place}|{place}{word}{height}")
    for name in names:
        if pattern.fullmatch(plain(name)) or pattern.fullmatch(without_unit(name)):
            return name
    # Micromine marks a size by an underscore before the coordinate's name.
    return next((n for n in names if n[:1] == "_" and n[1:] in names and fits(n, axis)), None)


def _has(parts: frozenset[str] | None, some: str) -> bool:
    return bool(parts and not parts.isdisjoint(some.split()))


def _any_of(some: str) -> str:
    return f"(?:{'|'.join(sorted(set(some.split()), key=lambda word: (-len(word), word)))})"


@functools.cache
def _whole_names(role: str) -> list[re.Pattern[str]]:
    around = _any_of(_QUALIFIERS.get(role, _OF_A_PLACE)) + "{0,6}"
    return [re.compile(around + _any_of(group) + around) for group in _NAMES[role]]


@functools.lru_cache(2**16)
def _rank(name: str, role: str) -> int | None:
    if role == "density" and unit_in_name(name, DENSITY):
        return None if is_chemical(name) or _has(frozenset(words(name)), _WET) else 0
    bare = without_unit(name)
    return next(
        (n for n, pattern in enumerate(_whole_names(role)) if pattern.fullmatch(bare)), None
    )


@functools.cache
def _joined_words(role: str) -> list[re.Pattern[str]]:
    """A core with words joined to it, as in "calcdip"."""
    around = _any_of(f"{_QUALIFIERS.get(role, _OF_A_PLACE)} {_JOINED}") + "{0,3}"
    cores = _CORES[role].split()
    forms = (
        ("", cores, ""),
        (around, [core for core in cores if core not in ("e", "n")], around),
        (".*?", [core for core in cores if core in _AT_ANY_END.split()], around),
    )
    return [
        re.compile(f"({a})({_any_of(' '.join(middle))})({b})") for a, middle, b in forms if middle
    ]


@functools.lru_cache(2**16)
def _parts(name: str, role: str) -> tuple[str, frozenset[str]] | None:
    """The word that gives a name this role, and its other words but for a unit."""
    if unit_in_name(name, GRADE):
        return None
    parts = words(name)
    for pattern in _joined_words(role):
        for place, match in enumerate(map(pattern.fullmatch, parts)):
            if not match or (place and is_chemical(name) and role not in _PARTNER):
                continue
            others = (*parts[:place], match[1], match[3], *parts[place + 1 :])
            rest = frozenset(word for word in others if word and not unit_called(word))
            rest -= {role}  # ESTE_X says the same twice.
            needed = role not in _NEEDED or _has(rest | {match[2]}, _NEEDED[role])
            if needed and not _has(rest, f"{_OTHER_MEANING} {_NOT_OF.get(role, '')}"):
                return match[2], rest
    return None
