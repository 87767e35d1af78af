"""The plugin's zip, and the manual as the Help button shows it from there."""

import configparser
import re
import sys
import zipfile

import orecast
from support import build_plugin, call


def test_every_link_and_image_of_the_manual_is_in_the_zip(tmp_path):
    with zipfile.ZipFile(build_plugin(tmp_path)) as archive:
        archive.extractall(tmp_path)
    links = [
        (page, target)
        for page in (tmp_path / "orecast" / "help").glob("*.html")
        for target in re.findall(r'(?:href|src)="(?!https?:)([^"#]+)', page.read_text("utf-8"))
    ]
    assert {"meuse.gpkg", "images/probability.png"} <= {target for _, target in links}
    assert [(p.name, target) for p, target in links if not (p.parent / target).is_file()] == []


def test_the_zip_is_what_the_plugin_repository_wants(tmp_path):
    path = build_plugin(tmp_path, "--homepage", "https://example.invalid/a%20b")
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        archive.extractall(tmp_path)
    assert path.stat().st_size < 25e6
    assert {name.split("/")[0] for name in names} == {"orecast"}
    assert {"orecast/LICENSE", "orecast/help/hosim.html"} <= set(names)
    assert not [name for name in names if re.search(r"tests/|\.(pyc|sh|bat|so|nbi)$|/\.", name)]
    metadata = configparser.ConfigParser()
    metadata.read(tmp_path / "orecast" / "metadata.txt", "utf-8")
    assert dict(metadata["general"])["version"] == orecast.__version__
    assert metadata["general"].getboolean("supportsQt6")
    assert metadata["general"]["homepage"].endswith("a%20b")
    call(sys.executable, "-m", "bandit", "--quiet", "--recursive", "orecast", folder=tmp_path)
