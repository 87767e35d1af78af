import ast
import subprocess
import sys

from support import ROOT, WALKER_SAMPLES

CORE = ROOT / "core"
LAYERS = [
    {"__init__", "__main__", "cli", "process", "terminal", "warm_up", "worker"},
    {"tools"},
    {"study"},
    {"io", "report"},
    {"validation", "resource"},
    {"run"},
    {"methods"},
    {"deposit"},
    {"simulate"},
    {"stats", "geometry"},
]
ONLY_IN = {
    "io": {"ezdxf", "geopandas", "netCDF4", "pyogrio", "rasterio", "trimesh"},
    "report": {"jinja2", "matplotlib", "mpl_toolkits", "plotly"},
    "nowhere": {"qgis"},
}
# `Ensemble.plot` imports its drawing only when called, and names matplotlib only as a type.
DEFERRED = {("ensemble", "orecast", "report", "plan"), ("ensemble", "matplotlib", "axes", "Axes")}


def depth(name):
    return next((n for n, layer in enumerate(LAYERS) if name in layer), len(LAYERS))


def imports():
    """Each module's path, its top name in the package, and the parts of a name it imports."""
    for path in sorted(CORE.rglob("*.py")):
        parts = path.relative_to(CORE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, parts[0], own.name.split(".")) for own in node.names)
            elif isinstance(node, ast.ImportFrom):
                start = ["orecast", *parts[: -node.level]] if node.level else []
                start += node.module.split(".") if node.module else []
                for name in ([*start, own.name] for own in node.names):
                    if (parts[0], *name[:3]) not in DEFERRED:
                        yield path, parts[0], name


def test_imports_point_down():
    inner = [(path, top, name[1]) for path, top, name in imports() if name[0] == "orecast"]
    assert any(top == "tools" and target == "io" for _, top, target in inner)
    assert [(path, target) for path, top, target in inner if depth(target) < depth(top)] == []


def test_nothing_below_the_tools_knows_their_parameters():
    users = {top for _, top, name in imports() if name[:2] == ["orecast", "spec"]}
    assert "tools" in users
    assert users <= {"spec", "tools", *LAYERS[0]}


def test_no_tool_calls_a_tool():
    homes = {path.stem for path in CORE.glob("tools/*.py") if "@tool(" in path.read_text("utf-8")}
    homes -= {"_job"}
    assert {"_study", "_recovery"} <= homes
    inner = [(path, name) for path, top, name in imports() if top == "tools"]
    assert [
        path for path, name in inner if name[:2] == ["orecast", "tools"] and name[2] in homes
    ] == []


def test_no_warning_is_caught_in_a_way_that_threads_would_share():
    assert [
        path for path in CORE.rglob("*.py") if "catch_warnings" in path.read_text("utf-8")
    ] == []


def test_files_and_plots_stay_in_their_layers():
    homes = {library: home for home, libraries in ONLY_IN.items() for library in libraries}
    found = [(path, top, name[0]) for path, top, name in imports() if name[0] in homes]
    assert found
    assert [(path, library) for path, top, library in found if homes[library] != top] == []


def test_an_ensemble_loads_no_plotting_until_it_is_asked_to():
    script = "import sys, orecast.ensemble; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "orecast.ensemble" in loaded
    assert not loaded & {"matplotlib", "orecast.report", "xarray"}


def test_a_run_from_csv_to_geotiff_loads_no_library_of_layers_or_netcdf(tmp_path):
    script = f"""
import sys
from orecast.tools import sgs
sgs(samples={str(WALKER_SAMPLES)!r}, value="V", cell_size=20, output={str(tmp_path / "a.tif")!r})
print(*sys.modules)
"""
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "rasterio" in loaded
    assert not loaded & {"geopandas", "netCDF4", "pyogrio", "pyproj", "shapely"}
