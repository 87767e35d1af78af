"""The parts of the plugin that need no QGIS."""

import ast
import os
import sys

import pytest
from provider import engine

from support import ROOT


def test_another_python_inherits_nothing_of_qgis(tmp_path):
    qgis, system = tmp_path / "QGIS 3.40", tmp_path / "Windows"
    inherited = {
        "OSGEO4W_ROOT": str(qgis),
        "PATH": os.pathsep.join(map(str, [qgis / "bin", system, qgis / "apps" / "Python312"])),
        "HTTPS_PROXY": "kept",
    }
    harmful = ("PYTHONHOME", "PYTHONPATH", "PROJ_LIB", "GDAL_DATA", "LD_LIBRARY_PATH")
    cleaned = engine.foreign_environment(inherited | dict.fromkeys(harmful, "x"))
    assert not set(harmful) & set(cleaned)
    assert (cleaned["PATH"], cleaned["HTTPS_PROXY"]) == (str(system), "kept")


def test_a_chosen_python_comes_before_the_managed_one_and_that_before_qgis_own(tmp_path):
    managed = engine.python_in(tmp_path / "engine")
    assert engine.find_engine("", tmp_path / "engine").python == engine.own_python()
    managed.parent.mkdir(parents=True)
    with pytest.raises(engine.EngineError, match="orecast:setup"):
        engine.find_engine("", tmp_path / "engine")
    managed.touch()
    assert engine.find_engine("", tmp_path / "engine").python == managed
    assert str(engine.find_engine(sys.executable, tmp_path / "engine").python) == sys.executable


def test_what_qgis_imports_is_python_39_and_the_standard_library():
    paths = [*ROOT.glob("processing_provider/*.py"), *ROOT.glob("core/spec/*.py")]
    paths += [ROOT / "core" / f"{name}.py" for name in ("__init__", "errors", "formats")]
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text("utf-8"), feature_version=(3, 9))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            names += [node.module] if isinstance(node, ast.ImportFrom) and not node.level else []
            assert {name.split(".")[0] for name in names} <= sys.stdlib_module_names | {
                "qgis",
                "osgeo",  # Processing itself needs it.
                "processing",
            }, path
