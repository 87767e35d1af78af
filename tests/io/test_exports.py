"""Drillhole tables with the headers of government surveys and mining packages."""

import io

import numpy as np
import pandas as pd
import pyproj
import pytest

from orecast import tools

COLLAR, ASSAY = "hole,x,y,z|A,1000,2000,500", "hole,from,to,Au|A,0,100,1"
INCLINED, VERTICAL, IN_FEET = (1025, 2000, 456.699), (1000, 2000, 450), (1000, 2000, 484.76)


def composite(*texts, length=100):
    frames = (pd.read_csv(io.StringIO(text.replace("|", "\n")), dtype=str) for text in texts)
    given = dict(zip(("collars", "intervals", "surveys"), frames, strict=False))
    return tools.composite(**given, length=length, min_coverage=0)


@pytest.mark.parametrize(
    ("tables", "place", "grades"),
    [
        (
            (
                "Id,HoleId,CompanyHoleId,Anumber,X,Y,Elevation|17,A,1,900,1000,2000,500",
                "Id,CollarId,SampleId,FromDepth,ToDepth,MRTFileId,Au_PPM|1,17,5,0,100,88,1",
                "Id,CollarId,Depth,Dip,Azimuth|5,17,0,-60,90",
            ),
            INCLINED,
            ["Au_PPM"],
        ),
        (
            (
                "Hole_ID,Orig_East,Orig_North,Orig_RL,NAT_East,NAT_North,NAT_RL"
                "|A,10,20,1500,1000,2000,500",
                "Hole_ID,mFrom,mTo,Au_Batch_No,Au_ppm_BEST,Au_LDL,Cu_4acid|A,0,100,55,1.5,0.01,200",
                "Hole_ID,Depth,Dip,Orig_Azimuth,NAT_Azimuth|A,0,-60,45,90",
            ),
            INCLINED,
            ["Au_ppm_BEST", "Cu_4acid"],
        ),
        (
            (
                "SITE_ID,MGA_E,MGA_N,RL_AHD,START_DIP,START_AZIMUTH|A,1000,2000,500,-90,0",
                "SITE_ID,DEPTH_FROM (ft),DEPTH_TO (ft),Au,LABJOBNO|A,0,100,1,777",
            ),
            IN_FEET,
            ["Au"],
        ),
        ((COLLAR, "BHID,FROM,TO,LENGTH,A0,B0,AU|A,0,100,100,90,60,1"), INCLINED, ["AU"]),
        ((COLLAR, "hole,from,to,Vein_Dip,Vein_Azimuth,Au|A,0,100,30,90,1"), VERTICAL, ["Au"]),
        ((COLLAR, "hole,from,to,Dip,Azimuth,Au|A,0,50,-60,90,1|A,50,100,,,1"), INCLINED, ["Au"]),
        ((COLLAR, ASSAY, "hole,dip,bearing|A,-60°00',S90E"), INCLINED, ["Au"]),
        ((COLLAR, ASSAY, "hole,depth,dip (gon),azi (gon)|A,0,-66.66667,100"), INCLINED, ["Au"]),
        (
            ("hole,x,y,z,Dip,Azi,Planned_Dip,Planned_Azi|A,1000,2000,500,-,-,-60,90", ASSAY),
            INCLINED,
            ["Au"],
        ),
        (
            (
                "hole,x_m,y_m,z,depth,depth_units|A,1000,2000,500,100,ft|B,1100,2000,500,100,m",
                ASSAY + "|B,0,100,1|B,100,120,1",
            ),
            IN_FEET,
            ["Au"],
        ),
        (
            (
                "hole,x_m,y_m,z|A,1000,2000,500",
                "hole,From_ft,To_ft,From_m,To_m,Au|A,0,100,0,30.48,1",
            ),
            IN_FEET,
            ["Au"],
        ),
        (
            (COLLAR, "hole,from,to,Metal,Grade|A,0,100,Gold,1|A,0,100,Copper,500"),
            VERTICAL,
            ["Gold", "Copper"],
        ),
        (
            (COLLAR, "hole,from,to,Test,Found,LOD|A,0,100,Au_FA50,1,0.1|A,0,100,Cu_ICP,500,1"),
            VERTICAL,
            ["Au_FA50", "Cu_ICP"],
        ),
    ],
)
def test_the_first_composite(tables, place, grades):
    run = composite(*tables)
    first = run.data.iloc[0]
    assert (first["hole"], first.geometry.coords[0]) == ("A", pytest.approx(place, abs=1e-3))
    assert [own["name"] for own in run["grades"]] == grades


def test_surveys_in_metres_beside_assays_in_feet():
    collar, assay = "hole,x_m,y_m,z|A,0,0,0", "hole,from_ft,to_ft,Au|A,0,200,1"
    run = composite(collar, assay, "hole,depth_m,dip,az|A,0,-90,90|A,30.48,0,90", length=200)
    radius = 30.48 / (np.pi / 2)
    assert run.data.geometry[0].coords[0] == pytest.approx((radius, 0, -radius))


def test_angles_that_jump_between_intervals_are_those_of_structures():
    rows = (f"A,{20 * n},{20 * n + 20},{20 + 40 * (n % 2)},{70 * n},1" for n in range(5))
    run = composite(COLLAR, "|".join(["hole,from,to,Dip,Azimuth,Au", *rows]))
    assert run.data.geometry[0].coords[0] == VERTICAL
    assert "change too much" in run["warnings"][0]


def test_each_hole_keeps_the_north_of_its_own_zone():
    run = composite(
        "DRILLHOLE_NO,EASTING_GDA2020,NORTHING_GDA2020,ZONE_GDA2020,ELEVATION_M,INCLINATION,AZIMUTH"
        "|1,783594,6566610,53,100,-60,90|2,216405,6566610,54,100,-60,90",
        "SAMPLE_NO,DRILLHOLE_NUMBER,DH_DEPTH_FROM,DH_DEPTH_TO,CHEM_CODE,VALUE,UNIT"
        "|5,1,0,100,Au,<10,ppb|5,1,0,100,Cu,1.2,%|6,2,0,100,Au,0.5,ppm|6,2,0,100,Cu,800,ppm",
    )
    assert run.data[["Au", "Cu"]].to_numpy().tolist() == [[0.005, 1.2], [0.5, 0.08]]
    assert "GDA2020" in run["crs"]
    for point, code, east in zip(run.data.geometry, (7853, 7854), (783594, 216405), strict=True):
        own = pyproj.Transformer.from_crs(run.data.crs, code).transform(point.x, point.y)
        assert own == pytest.approx((east + 25, 6566610), abs=0.01)
