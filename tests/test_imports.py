import ast

from support import ROOT

CORE = ROOT / "core"
LAYERS = [
    {"__init__", "__main__", "cli", "process", "terminal", "warm_up", "worker"},
    {"tools"},
    {"io", "report"},
    {"simulate", "post"},
    {"stats", "drillholes"},
]
ONLY_IN = {
    "io": {"geopandas", "netCDF4", "pyogrio", "rasterio"},
    "report": {"matplotlib"},
    "nowhere": {"qgis"},
}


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
                yield from ((path, parts[0], [*start, own.name]) for own in node.names)


def test_imports_point_down():
    inner = [(path, top, name[1]) for path, top, name in imports() if name[0] == "orecast"]
    assert any(top == "tools" and target == "io" for _, top, target in inner)
    assert [(path, target) for path, top, target in inner if depth(target) < depth(top)] == []


def test_files_and_plots_stay_in_their_layers():
    homes = {library: home for home, libraries in ONLY_IN.items() for library in libraries}
    found = [(path, top, name[0]) for path, top, name in imports() if name[0] in homes]
    assert found
    assert [(path, library) for path, top, library in found if homes[library] != top] == []
