from pathlib import Path

import pytest

from orecast.errors import InputError
from orecast.io.source import Source


@pytest.mark.parametrize(
    ("text", "path", "part"),
    [
        (r"C:\Año 1\a.b\c.gpkg", r"C:\Año 1\a.b\c.gpkg", None),
        (r"C:\data\c.xlsx:Soil 2", r"C:\data\c.xlsx", "Soil 2"),
        ("c.gpkg|layername=area", "c.gpkg", "area"),
        (r'NETCDF:"C:\a b\c.nc":grade', r"C:\a b\c.nc", "grade"),
    ],
)
def test_a_path_may_name_a_part(text, path, part):
    assert Source.split(text) == Source(Path(path), part)


def test_a_missing_file_names_its_flag(tmp_path):
    with pytest.raises(InputError, match=r"no file .*a\.csv.*--samples"):
        Source.existing(tmp_path / "a.csv", "--samples")


def test_choosing_a_part():
    path = Path("a.gpkg")
    assert Source(path).choose(["one"], "layer") == "one"
    assert Source(path, "AREA").choose(["river", "Area"], "layer") == "Area"
    assert Source(path, "area").choose(["Area", "area"], "layer") == "area"
    for part, cause in ((None, "more than one layer"), ("lake", "no layer 'lake'")):
        with pytest.raises(InputError, match=f"{cause}.*river, area"):
            Source(path, part).choose(["river", "area"], "layer")
