"""The manual as the Help button shows it: from the zip, without a network."""

import re
import zipfile

from support import build_plugin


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
