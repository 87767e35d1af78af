"""Faulty collars, surveys and intervals: what becomes of them, and that it is said."""

import geopandas
import numpy as np
import pandas as pd
import pyproj
import pytest

from orecast.errors import InputError
from orecast.io.drillholes.database import read_deposit
from orecast.progress import Log
from orecast.spec.composite import Composite
from orecast.spec.values import check_options
from orecast.tools._inputs import drill_tables

DOWN_TO_THE_EAST = (50, 0, -86.60254)  # 100 along azimuth 90, dip -60.


def table(header, *rows):
    return pd.DataFrame(list(rows), columns=header.split(","))


def surveys(*rows):
    return table("hole,depth,azimuth,dip", *rows)


def assays(*rows):
    return table("hole,from,to,Cu", *rows)


def collars(*names, **more):
    return pd.DataFrame({"hole": names, "x": 1000.0 + 40 * np.arange(len(names))}).assign(
        y=5000.0, z=300.0, **more
    )


class Read:
    def __init__(self, names="A", **given):
        usual = {"collars": collars(*names), "intervals": assays(*[(n, 0, 100, 1) for n in names])}
        log = Log()
        self.holes = read_deposit(
            drill_tables(check_options(Composite, usual | given | {"length": 2})), log
        )
        self.findings = self.holes.findings.frame()
        self.warned, self.said = "\n".join(log.warnings), "\n".join(log.notes + log.warnings)

    def offset(self, depth=100.0, hole=0):
        paths = self.holes.paths
        return paths.locate(np.array([hole]), np.array([depth]))[0] - paths.collars[hole]

    def found(self, finding, field="line"):
        return self.findings[self.findings["finding"] == finding][field].tolist()


def near(point):
    return pytest.approx(point, abs=1e-4)


@pytest.mark.parametrize(("sign", "convention"), [(1, "negative-down"), (-1, "positive-down")])
def test_most_holes_go_down_and_the_rest_go_up(sign, convention):
    rows = [("A", 0, 90, -60 * sign), ("B", 0, 0, -90 * sign)]
    rows += [("C", depth, 270, 30 * sign) for depth in range(0, 100, 10)]
    read = Read("ABC", surveys=surveys(*rows))
    assert read.holes.dip_convention == convention
    assert convention in read.warned
    assert read.offset() == near(DOWN_TO_THE_EAST)
    assert read.offset(hole=2) == near((-86.60254, 0, 50))
    assert read.found("hole goes upward", "hole") == ["C"]


def test_the_convention_can_be_given():
    rising = Read(surveys=surveys(("A", 0, 90, 60)), dip_convention="negative-down")
    assert rising.offset() == near((50, 0, 86.60254))
    tilted = Read(surveys=surveys(("A", 0, 90, 30)), dip_convention="from-vertical")
    assert tilted.offset() == near(DOWN_TO_THE_EAST)


def test_angles_from_the_vertical_do_not_pass_quietly_for_dips():
    assert "from-vertical" in Read(surveys=surveys(("A", 0, 90, 3))).warned
    with pytest.raises(InputError, match="--dip-convention from-vertical"):
        Read(surveys=surveys(("A", 0, 90, 80), ("A", 50, 90, 95), ("A", 90, 90, 110)))


@pytest.mark.parametrize(
    ("rows", "finding", "lines"),
    [
        ([(0, 90, -60)], "only one station", [1]),
        ([(70, 90, -60), (30, 90, -60)], "no station at depth 0", [2]),
        ([(0, 90, -60), (90000, 0, -90)], "station far past the end", [2]),
        ([(90000, 90, -60)], "station far past the end", [1]),
        ([(0, 90, -60), (50, 90, -60), (50, 10, -20)], "repeated station", [3]),
        ([(0, 90, 60), (50, 90, -60), (80, 90, -60)], "station points back along the hole", [1]),
        (
            [(0, 90, -60), (20, None, -60), (40, 90, -999), (None, 90, -9), (60, 999, -60)],
            "depth or angle missing or impossible",
            [3, 5, 4],
        ),
    ],
)
def test_a_hole_is_straight_where_its_surveys_say_nothing_usable(rows, finding, lines):
    read = Read(surveys=surveys(*[("A", *row) for row in rows]))
    assert read.offset() == near(DOWN_TO_THE_EAST)
    assert read.found(finding) == lines
    assert finding in read.said


def test_a_sharp_bend_is_kept_and_a_vertical_station_needs_no_azimuth():
    read = Read(surveys=surveys(("A", 0, None, -90), ("A", 100, 90, 0)))
    assert read.offset() == near((200 / np.pi, 0, -200 / np.pi))
    assert read.found("bend of over 30 degrees") == [2]


def test_without_surveys_holes_follow_their_collars_or_are_vertical():
    read = Read("AB", collars=collars("A", "B", dip=[60, None], azimuth=[90, None]))
    assert read.offset() == near(DOWN_TO_THE_EAST)
    assert read.offset(hole=1) == near((0, 0, -100))
    assert read.found("no survey", "hole") == ["B"]
    assert "taken as vertical" in Read().warned


@pytest.mark.parametrize(("given", "flag"), [("dip", "azimuth"), ("azimuth", "dip")])
def test_one_angle_alone_is_refused(given, flag):
    with pytest.raises(InputError, match=f"--collar-{flag}"):
        Read(collars=collars("A", **{given: 60}))


def test_collar_angles_fill_in_for_surveys_even_with_the_other_sign():
    started = collars("A", "B", dip=[90, 60], azimuth=[0, 90])
    read = Read("AB", collars=started, surveys=surveys(("A", 100, 90, -30)))
    radius = 100 / np.radians(60)
    assert read.offset() == near((radius / 2, 0, -radius * np.sin(np.radians(60))))
    assert read.offset(hole=1) == near(DOWN_TO_THE_EAST)
    assert "opposite sign" in read.warned


def test_names_match_whatever_their_case_spaces_or_zeros():
    rows = [(name, 0, 1, 1) for name in ("dh1", 7, "12.0", "ZZ", "")]
    read = Read(collars=collars("DH 1", "007", 12), intervals=assays(*rows))
    assert read.holes.names[read.holes.assays.hole].tolist() == ["DH 1", "007", "12"]
    assert read.found("name differing in case, spaces or zeros") == [1, 2, 3]
    assert read.found("hole without a collar", "hole") == ["ZZ"]
    assert read.found("no hole name") == [5]


def test_collars_with_like_names_at_different_places_stay_apart():
    rows = [(name, 0, 1, 1) for name in ("A 11", "A1 1", "A11")]
    read = Read(collars=collars("A1 1", "A 11"), intervals=assays(*rows))
    assert read.holes.assays.hole.tolist() == [1, 0]
    assert read.found("hole without a collar") == [3]


def test_faulty_collars():
    given = collars(*"AAABCDEFG")
    given.loc[1, "x"], given.loc[3, "z"], given.loc[8, "y"] = 1000, None, 500_000
    read = Read(collars=given)
    assert read.holes.names.tolist() == list("ACDEFG")
    assert read.holes.paths.collars[0, 0] == 1000
    assert read.found("repeated collar") == [2]
    assert read.found("repeated collar at another place") == [3]
    assert read.found("collar without coordinates") == [4]
    assert read.found("collar far from the others") == [9]
    assert read.found("hole without assays", "hole") == list("CDEFG")


def test_faulty_intervals():
    spans = [(0, 2), (4, 2), (4, 6), (4, 6), (5, 8), (10, 12), (12, 1.4), (13, 13), (None, 15)]
    given = assays(*[("A", *span, 1) for span in spans])
    read = Read(intervals=given, collars=collars("A", EOH=11))
    assert read.holes.assays.start.tolist() == [0, 2, 4, 4, 5, 10]
    assert read.found("reversed interval") == [2, 7]
    assert read.found("repeated interval", "detail") == ["4 to 6; row 3 is 4 to 6"]
    assert read.found("overlapping interval") == [5]
    assert read.found("gap above") == [6]
    assert read.found("deeper than the collar's total depth") == [6]
    assert read.found("interval without length") == [8]
    assert read.found("depth missing or negative") == [9]


def test_every_changed_grade_is_a_finding():
    cells = ["NS", "<0.02", "-0.04", "-999", ">10", "oops", "", *map(str, range(1, 8))]
    given = assays(*[("A", depth, depth + 1, cell) for depth, cell in enumerate(cells)])
    read = Read(intervals=given)
    expected = [np.nan, 0.01, 0.02, np.nan, 10, np.nan, np.nan, 1]
    np.testing.assert_array_equal(read.holes.grades["Cu"][:8], expected)
    assert read.found("not sampled", "detail") == ["Cu 'NS'"]
    assert read.found("below detection") == [2, 3]
    assert read.found("code or negative grade") == [4]
    assert read.found("above the upper limit") == [5]
    assert read.found("unreadable grade") == [6]
    assert read.found("interval without grades") == [1, 4, 6, 7]


@pytest.mark.parametrize("word", ["BDL", "Tr", "trace", "nil"])
def test_a_grade_below_an_unstated_limit_is_not_listed_as_missing(word):
    read = Read(intervals=assays(("A", 0, 1, word), ("A", 1, 2, "0.4"), ("A", 2, 3, "2")))
    assert read.holes.grades["Cu"].tolist() == [0.2, 0.4, 2]
    assert read.found("below detection", "action") == ["set to half the limit"]
    assert not read.found("unreadable grade")


def test_a_hole_whose_intervals_are_all_blank_is_named():
    read = Read("AB", intervals=assays(("A", 0, 9, 1), ("B", 0, 9, None)))
    assert read.found("hole without assays", "hole") == ["B"]
    assert "hole without assays, 1 hole (B): no composites; row 2." in read.said


def test_a_negative_grade_that_is_kept_is_said():
    read = Read(intervals=assays(("A", 0, 1, -0.37), ("A", 1, 2, 1)))
    assert read.holes.grades["Cu"].tolist() == [-0.37, 1]
    assert read.found("negative Cu") == [1]


def test_numbers_that_are_no_grades_are_named_and_left():
    given = assays(("A", 0, 1, 1)).assign(SampleID=71, Length=1, Lab="ALS", mid_x=1, mid_y=2, Au=3)
    read = Read(intervals=given)
    assert list(read.holes.grades) == ["Cu", "Au"]
    assert "Not taken as grades: SampleID, Length, Lab, mid_x, mid_y" in read.said
    assert list(Read(intervals=given, value="length").holes.grades) == ["Length"]


@pytest.mark.parametrize(
    "headers",
    [
        "Sondaje,Este,Norte,Cota Profundidad,Azimut,Inclinación Desde,Hasta",
        "Furo,Leste,Norte,Elevação Prof,Azimute,Mergulho De,Até",
        "Forage,Est,Nord,Élévation Profondeur,Azimut,Pendage De,À",
    ],
)
def test_other_languages(headers):
    collar, survey, interval = headers.split()
    hole = collar.split(",")[0]
    read = Read(
        collars=table(collar, ("A", 1000, 5000, 300)),
        surveys=table(f"{hole},{survey}", ("A", 0, 90, -60)),
        intervals=table(f"{hole},{interval},Cu", ("A", 20, 100, 1)),
    )
    assert read.holes.paths.collars.tolist() == [[1000, 5000, 300]]
    assert read.offset() == near(DOWN_TO_THE_EAST)
    assert read.holes.assays.start.tolist() == [20]


def test_every_column_can_be_named():
    read = Read(
        collars=table("c1,c2,c3,c4,c5,c6,c7", *[(n, 1000, 5000, 300, 150, -60, 90) for n in "AB"]),
        surveys=table("s1,s2,s3,s4", ("B", 0, -90, 0)),
        intervals=table("i1,i2,i3,Cu", ("A", 20, 100, 1)),
        lithology=table("l1,l2,l3,l4,l5", ("A", 5, 100, "x", "granite")),
        collar_hole="c1",
        x="c2",
        y="c3",
        z="c4",
        collar_depth="c5",
        collar_dip="c6",
        collar_azimuth="c7",
        survey_hole="s1",
        survey_depth="s2",
        survey_dip="s3",
        survey_azimuth="s4",
        interval_hole="i1",
        interval_from="i2",
        interval_to="i3",
        lithology_hole="l1",
        lithology_from="l2",
        lithology_to="l3",
        rock="l5",
    )
    assert read.offset() == near(DOWN_TO_THE_EAST)
    assert read.offset(hole=1) == near((0, 0, -100))
    assert read.holes.ends.tolist() == [150, 150]
    assert read.holes.categories == ((1, "granite"),)


def point_collars(x, y, crs):
    points = geopandas.points_from_xy([x], [y], [300])
    return geopandas.GeoDataFrame({"hole": ["A"]}, geometry=points, crs=crs)


def bearing_of_the_hole(read):
    """From true north, measured on the ellipsoid."""
    collar = read.holes.paths.collars[0]
    degrees = pyproj.Transformer.from_crs(read.holes.crs, 4326, always_xy=True).transform
    ends = [*degrees(*collar[:2]), *degrees(*(collar + read.offset())[:2])]
    return pyproj.Geod(ellps="WGS84").inv(*ends)[0]


@pytest.mark.parametrize(
    "given", [point_collars(17.8, 67, 4326), table("hole,lon,lat,z", ("A", -66.2, -50, 300))]
)
def test_degrees_are_projected_and_their_azimuths_are_from_true_north(given):
    read = Read(collars=given, surveys=surveys(("A", 0, 70, -60)))
    assert "UTM zone" in read.said
    assert bearing_of_the_hole(read) == pytest.approx(70, abs=1e-3)
    assert np.linalg.norm(read.offset()) == pytest.approx(100)


def test_projected_collars_have_grid_azimuths_unless_told():
    given = {"collars": point_collars(620_000, 7_400_000, 32633)}
    east = surveys(("A", 0, 90, -60))
    assert Read(**given, surveys=east).offset() == near(DOWN_TO_THE_EAST)
    named = east.rename(columns={"azimuth": "Azimuth_True"})
    for read in (Read(**given, surveys=east, north="true"), Read(**given, surveys=named)):
        assert bearing_of_the_hole(read) == pytest.approx(90, abs=1e-3)


def test_a_map_that_stretches_distances_is_projected_with_its_north():
    mapped = Read(collars=point_collars(2e6, 8e6, 3857), surveys=surveys(("A", 0, 0, -60)))
    collars = point_collars(2e6, 8e6, 3857).to_crs(4326)
    assert "UTM zone 33N" in mapped.holes.crs
    assert mapped.offset() == near(
        Read(collars=collars, surveys=surveys(("A", 0, 0, -60))).offset()
    )
    assert "Long Island" in Read(collars=point_collars(2e6, 4e5, 2263)).holes.crs


def test_depths_and_elevations_take_the_unit_of_the_map():
    in_feet = table("hole,from_ft,to_ft,Cu", ("A", 0, 100, 1))
    metric, imperial = point_collars(5e5, 4e6, 32612), point_collars(1e6, 2e5, 2263)
    assert Read(collars=metric, intervals=in_feet).offset() == near((0, 0, -30.48))
    assert Read(collars=imperial, intervals=in_feet).offset() == near((0, 0, -100))
    assert "(feet)" in Read(collars=imperial).said
    assert "--depth-scale" in Read(intervals=in_feet).warned
    assert Read(depth_scale=0.3048).offset() == near((0, 0, -30.48))
    high = table("hole,x_m,y_m,Elev (ft)", ("A", 1000, 5000, 1000))
    assert Read(collars=high).holes.paths.collars[0, 2] == pytest.approx(304.8)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"collars": collars("A").drop(columns="z")}, "no elevations.*--z"),
        ({"collars": collars("Q")}, r"\(A\) is a hole of 'collars' \(Q\)"),
        ({"intervals": table("hole,up,to,Cu", ("A", 0, 1, 1))}, "--interval-from to one of"),
        ({"intervals": assays(("A", 0, 1, 1)).assign(desde=7)}, "from, desde.*--interval-from"),
        ({"intervals": assays(("A", 0, 1, "high"))}, "--value"),
        ({"intervals": assays(("A", -1, -2, 1))}, "--interval-from"),
        ({"surveys": surveys(("A", 0, "NE", -60))}, "azimuth 'NE'"),
        ({"rock": "Cu"}, "--rock names a field of --lithology"),
        ({"north": "true"}, "--crs"),
        (
            {
                "collars": collars("A", depth_ft=300),
                "surveys": table("hole,depth_m,dip,az", ("A", 0, -90, 0)),
            },
            "different units",
        ),
    ],
)
def test_refusals_name_cause_and_remedy(given, message):
    with pytest.raises(InputError, match=message):
        Read(**given)
