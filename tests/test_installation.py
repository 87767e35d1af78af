"""What users install: a wheel, a git URL, and the plugin's zip."""

import configparser
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from matplotlib.image import imread

import orecast
from support import ROOT, build_plugin, read_bands


def call(*arguments, folder):
    done = subprocess.run(list(map(str, arguments)), cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_installed_copy_runs_the_demo_outside_the_checkout(tmp_path, way):
    source = tmp_path / "source"
    shutil.copytree(
        ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "dist", "demo", "*.egg-info")
    )
    if way == "wheel":
        call(sys.executable, "-m", "build", "--outdir", tmp_path, folder=source)
        (package,) = tmp_path.glob("*.whl")
    else:
        git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
        for step in ("init", "add .", "commit --no-gpg-sign -m Source"):
            call(*git, *step.split(), folder=source)
        package = f"git+{source.as_uri()}"

    # The new environment borrows our dependencies, but not the link to our checkout.
    venv.create(place := tmp_path / "environment", symlinks=sys.platform != "win32")
    paths = sysconfig.get_paths(
        "venv" if sys.version_info >= (3, 11) else sysconfig.get_default_scheme(), {"base": place}
    )
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python, program = (Path(paths["scripts"], name) for name in ("python", "orecast"))
    call(
        python, "-m", "pip", "install", "--ignore-installed", "--no-deps", package, folder=tmp_path
    )
    shutil.rmtree(source, ignore_errors=True)

    assert str(place) in call(
        python, "-c", "import orecast; print(orecast.__file__)", folder=tmp_path
    )
    call(program, "demo", "first run", "--realizations", 2, "--example", "walker", folder=tmp_path)
    assert read_bands(tmp_path / "first run" / "realizations.tif").shape == (2, 300, 260)
    assert imread(tmp_path / "first run" / "demo.png").std() > 0.1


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
    assert metadata["general"]["homepage"].endswith("a%20b")
    call(sys.executable, "-m", "bandit", "--quiet", "--recursive", "orecast", folder=tmp_path)
