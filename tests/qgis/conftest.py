"""A real QGIS, with the built zip installed in a throw-away profile."""

import contextlib
import json
import os
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from support import JURA, MEUSE, ROOT, WALKER_IMAGE, WALKER_SAMPLES, build_plugin

# Debian's wrapper passes a flag that the program rejects.
PROGRAM = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
PROGRAM = os.environ.get("QGIS_PROCESS", PROGRAM)
QGIS_PYTHON = os.environ.get("QGIS_PYTHON", "/usr/bin/python3")
# A command that runs its arguments where another QGIS is installed: see `make test-qgis-3.40`.
THROUGH = shlex.split(os.environ.get("QGIS_THROUGH", ""))


class Profile:
    python = QGIS_PYTHON

    def __init__(self, folder, plugins, engine):
        self.folder, self.data = folder, folder / "data"
        # QGIS writes to the GeoPackages that it opens, and leaves statistics beside rasters.
        self.data.mkdir(parents=True)
        for path in (JURA, MEUSE, WALKER_IMAGE, WALKER_SAMPLES):
            shutil.copyfile(path, self.data / path.name)
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "VIRTUAL"))}
        self.environment = inherited | {
            "QT_QPA_PLATFORM": "offscreen",
            "QGIS_PLUGINPATH": str(plugins),
            "QGIS_CUSTOM_CONFIG_PATH": str(folder),
            "ORECAST_PYTHON": engine,
            "TMPDIR": str(folder),
        }
        assert self.call(PROGRAM, "plugins", "enable", "orecast").returncode == 0

    def call(self, *arguments, before=(), **variables):
        words, environment = [*before, *THROUGH, *map(str, arguments)], self.environment | variables
        return subprocess.run(words, env=environment, capture_output=True, text=True)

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
        done = self.call(self.python, Path(__file__).with_name("scenes.py"), scene, folder)
        return _facts(done, folder)

    def show(self, script, folder):
        """The same of a script that drives the QGIS desktop, on a virtual screen."""
        if not shutil.which("xvfb-run"):
            _lacking("XVFB IS NOT INSTALLED, SO THE DIALOG WAS NOT TESTED.")
        screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x900x24"]
        desktop = ["qgis", "--nologo", "--noversioncheck", "--code", script]
        variables = {"QT_QPA_PLATFORM": "xcb", "SCENE_FOLDER": str(folder)}
        # A dialog that waits for an answer would otherwise hang the suite.
        done = self.call("timeout", 900, *desktop, before=screen, **variables)
        return _facts(done, folder) | {"console": done.stderr}


def _facts(done, folder):
    assert (folder / "scene.json").exists(), done.stdout + done.stderr
    return json.loads((folder / "scene.json").read_text())


def _lacking(message):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{message} See .ci/run.")


@pytest.fixture(scope="session")
def plugins(tmp_path_factory):
    if PROGRAM is None:
        _lacking("QGIS IS NOT INSTALLED, SO THE PLUGIN WAS NOT TESTED.")
    folder = tmp_path_factory.mktemp("plugins") / "ruta con espacios y eñe"
    with zipfile.ZipFile(build_plugin(folder.parent)) as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture(scope="session")
def qgis(plugins, tmp_path_factory):
    """The engine is the Python that runs the tests, with the kernels that they have compiled."""
    linked = tmp_path_factory.mktemp("linked") / plugins.name
    shutil.copytree(plugins, linked)
    with contextlib.suppress(OSError):  # Windows may allow no link; the copy then stays.
        (link := linked / "link").symlink_to(ROOT / "core", target_is_directory=True)
        shutil.rmtree(linked / "orecast" / "core")
        link.rename(linked / "orecast" / "core")
    return Profile(tmp_path_factory.mktemp("profile"), linked, sys.executable)


@pytest.fixture
def new_qgis(plugins, tmp_path):
    """Without an engine."""
    return Profile(tmp_path / "profile", plugins, "")
