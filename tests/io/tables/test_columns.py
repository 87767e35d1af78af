import pytest

from orecast.io.tables.columns import candidates, fits
from orecast.units import unit_in_name

NAMES = {
    "x": ["East", "Easting (m)", "XCOLLAR", "Este", "Coord_X", "_Mid_x"],
    "y": ["Northing", "YCOLLAR", "Norte", "Nord"],
    "z": ["RL", "Elev", "Cota", "Élévation", "_Mid_z"],
    "hole": ["BHID", "hole_ID", "Hole Name", "DH_ID", "Sondaje", "ID_Furo", "N° sondage", "Trou"],
    "from": ["FROM", "depth_from", "mFrom", "From (ft)", "Desde", "De", "Prof_de", "Début"],
    "to": ["TO", "to_depth", "SampTo", "Hasta", "Até", "À", "Fin"],
    "depth": ["AT", "Depth_m", "Survey Depth", "Profundidad", "Profundidade", "Profondeur"],
    "total depth": ["maxdepth", "EOH", "Total_Depth", "Profundidad total", "Length"],
    "dip": ["DIP", "Collar_Dip", "Inclinación", "Mergulho", "Pendage"],
    "azimuth": ["BRG", "AZ", "Azimuth (deg)", "Azimut", "Azimute"],
    "rock": ["ROCK", "Lith_Code", "Litología", "Tipo de rocha", "Lithologie"],
    "bookkeeping": ["SampleID", "Sample No", "Muestra", "Length", "Core recovery", "fid"],
}
GRADES = (  # noqa: SIM905
    "Ag Al As Au Ba Be Bi C Ca Cd Ce Co Cr Cu Fe Ga Hg In K La Li Mg Mn Mo Na Nb Nd Ni P Pb Pd Pt "
    "S Sb Se Sm Sn Ta Te Ti Tm U V W Zn Zr LOI SiO2 Y_ppm Au_gpt DENSITY SG Ley_Cu Teor Teneur"
).split()


@pytest.mark.parametrize("role", NAMES)
def test_usual_names_fit_their_role(role):
    assert [name for name in NAMES[role] if not fits(name, role)] == []


def test_no_grade_fits_a_role():
    assert [grade for grade in GRADES if fits(grade, *NAMES, "longitude", "latitude")] == []


def test_a_sample_number_or_a_hole_type_is_no_hole():
    assert candidates(["ID", "SampleID", "Name", "Hole Type", "hole_depth"], "hole") == []


def test_the_surer_name_wins_and_equals_are_all_given():
    assert candidates(["rock unit", "rock code", "rock class"], "rock") == ["rock code"]
    assert candidates(["from_m", "Top", "from_ft"], "from") == ["from_m", "from_ft"]


@pytest.mark.parametrize(
    ("name", "unit"),
    [("FROM", None), ("Bottom", None), ("mTo", 1), ("To [m]", 1), ("DepthFt", 0.3048)],
)
def test_units_in_names(name, unit):
    assert getattr(unit_in_name(name), "size", None) == unit
