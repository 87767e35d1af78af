"""Windows Python under Wine: it sets the engine up from a made-up OSGeo4W, and then runs tests."""

import os
import re
import shutil
import subprocess

import pytest

from support import call, copy_checkout

SET_UP = """
import pathlib, sys
sys.path.insert(0, sys.argv[1])
from provider.installer import Installer
Installer(print, print, bool).install(pathlib.Path(sys.argv[2]), "", "", {})
"""
TESTS = ["tests/test_worker.py", "tests/io/test_staging.py", "tests/io/test_ensembles.py"]
# Wine's own Visual C++ runtime is switched off, as on a Windows that has none.
OVERRIDES = "ucrtbase=n,b;vcruntime140=n;mscoree=;mshtml=;winedbg.exe=d"


def windows(path):
    return "Z:" + str(path).replace("/", "\\")


def made_up_qgis(folder):
    """Wine 8 cannot run Python 3.12."""
    home = folder / "QGIS 3.44" / "apps" / "Python311"
    source = ["--platform", "win-64", "--channel", "conda-forge", "python=3.11"]
    call("micromamba", "create", "--yes", "--prefix", folder / "python", *source)
    shutil.rmtree(folder / "python" / "lib", ignore_errors=True)  # Windows would take it for Lib.
    home.parent.mkdir(parents=True)
    (folder / "python").rename(home)
    (runtime := home.parents[1] / "bin").mkdir()
    for library in [*home.glob("vc*.dll"), *home.glob("msvc*.dll")]:
        library.rename(runtime / library.name)
    shutil.rmtree(home / "bin", ignore_errors=True)
    for library in home.glob("Library/bin/*.dll"):
        library.replace(runtime / library.name)
    return home, runtime


@pytest.fixture
def wine(tmp_path):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTEST", "ORECAST"))}
    environment = inherited | {"WINEPREFIX": str(tmp_path / "prefix"), "WINEDEBUG": "-all"}
    environment |= {"WINEDLLOVERRIDES": OVERRIDES, "LC_ALL": "C.UTF-8"}

    def run(*words, folder=tmp_path, **variables):
        return call("wine", *words, folder=folder, env=environment | variables)

    (tmp_path / "prefix").mkdir()
    for words in (["wineserver", "--persistent"], ["wine", "winecfg", "-v", "win10"]):
        # These start Wine's services, which would hold a pipe open.
        quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        subprocess.run(words, env=environment, check=True, **quiet)
    for library in tmp_path.glob("prefix/drive_c/windows/system32/vcruntime140*.dll"):
        library.unlink()
    yield run
    subprocess.run(["wineserver", "--kill"], env=environment, check=False)


def test_the_engine_is_set_up_and_passes_its_tests(wine, tmp_path):
    home, runtime = made_up_qgis(tmp_path)
    plugin, engine = (tmp_path / "José Peña" / name for name in ("orecast", "engine"))
    copy_checkout(plugin)
    with pytest.raises(AssertionError):
        wine(home / "python.exe", "-c", "pass")

    def files():
        return {path for path in runtime.parent.rglob("*") if "__pycache__" not in path.parts}

    before, path = files(), {"WINEPATH": windows(runtime)}
    osgeo4w = {"OSGEO4W_ROOT": windows(runtime.parent), "PYTHONHOME": windows(home)}
    osgeo4w |= {"PYTHONEXECUTABLE": windows(runtime / "python3.exe"), "PYTHONUTF8": "1"}
    places = windows(plugin / "tests"), windows(engine)
    (tmp_path / "set_up.py").write_text(SET_UP)
    wine(home / "python.exe", "set_up.py", *places, **path, **osgeo4w)
    assert files() == before

    python = engine / "Scripts" / "python.exe"
    wine(python, "-m", "pip", "install", "pytest", "hypothesis", "-e", windows(plugin), **path)
    said = wine(python, "-m", "pytest", "-v", *TESTS, folder=plugin, **path)
    assert not re.search(r"test_worker.py\S+ SKIPPED", said)
    assert "another_program_holds_is_refused_before_the_run PASSED" in said
