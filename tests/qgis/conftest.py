"""A real QGIS, with the built zip installed in a throw-away profile."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from support import MEUSE, WALKER_IMAGE, WALKER_SAMPLES, build_plugin

# Debian's wrapper passes a flag that the program rejects.
PROGRAM = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
QGIS_PYTHON = os.environ.get("QGIS_PYTHON", "/usr/bin/python3")


class Profile:
    def __init__(self, folder, plugins, engine):
        self.folder, self.data = folder, folder / "data"
        # QGIS writes to the GeoPackages that it opens, and leaves statistics beside rasters.
        self.data.mkdir(parents=True)
        for path in (MEUSE, WALKER_IMAGE, WALKER_SAMPLES):
            shutil.copyfile(path, self.data / path.name)
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "VIRTUAL"))}
        self.environment = inherited | {
            "QT_QPA_PLATFORM": "offscreen",
            "QGIS_PLUGINPATH": str(plugins),
            "QGIS_CUSTOM_CONFIG_PATH": str(folder),
            "ORECAST_PYTHON": engine,
        }
        assert self.call(PROGRAM, "plugins", "enable", "orecast").returncode == 0

    def call(self, *arguments):
        arguments = list(map(str, arguments))
        return subprocess.run(arguments, env=self.environment, capture_output=True, text=True)

    def attempt(self, algorithm, **parameters):
        values = [f"{name}={value}" for name, value in parameters.items()]
        return self.call(PROGRAM, "--json", "run", algorithm, "--", *values)

    def run(self, algorithm, **parameters):
        """The results of a `qgis_process` job that must succeed."""
        done = self.attempt(algorithm, **parameters)
        assert done.returncode == 0, done.stdout + done.stderr
        return json.loads(done.stdout)["results"]

    def play(self, scene, folder):
        """What a function of scenes.py returns, run inside QGIS's own Python."""
        done = self.call(QGIS_PYTHON, Path(__file__).with_name("scenes.py"), scene, folder)
        assert (folder / "scene.json").exists(), done.stdout + done.stderr
        return json.loads((folder / "scene.json").read_text())


@pytest.fixture(scope="session")
def plugins(tmp_path_factory):
    if PROGRAM is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("QGIS IS NOT INSTALLED, SO THE PLUGIN WAS NOT TESTED. See .ci/run.")
    folder = tmp_path_factory.mktemp("plugins") / "ruta con espacios y eñe"
    with zipfile.ZipFile(build_plugin(folder.parent)) as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture(scope="session")
def qgis(plugins, tmp_path_factory):
    """The engine is the Python that runs the tests."""
    return Profile(tmp_path_factory.mktemp("profile"), plugins, sys.executable)


@pytest.fixture
def new_qgis(plugins, tmp_path):
    """Without an engine."""
    return Profile(tmp_path / "profile", plugins, "")
