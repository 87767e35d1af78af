"""Scripts that were written for a release keep working."""

import functools
import inspect
import json
import re
from pathlib import Path

import pytest

import orecast
from orecast.spec import TOOLS, parameters
from support import RELEASED, run_cli, run_json

INTERFACES = [json.loads(path.read_text()) for path in sorted(RELEASED.rglob("interface.json"))]


def each(part, names):
    """A case for each entry of that part of each release."""
    cases = [case for interface in INTERFACES for case in interface[part].items()]
    return pytest.mark.parametrize(names, cases, ids=[name for name, _ in cases])


EACH_TOOL = each("parameters", ("tool", "released"))
# A parameter that took one thing may come to take several.
WIDER = {
    "field": ["fields"],
    "raster": ["rasters"],
    "number": ["numbers", "number or formula"],
    "polygons or raster": ["domains"],
}


def function_of(tool):
    return getattr(orecast.tools, tool.replace("-", "_"))


@functools.cache
def help_of(tool):
    return run_cli(tool, "--help").stdout


def key_paths(value, path=""):
    """Such as "grid.size", or "domains[].name" for a key of any item of a list."""
    if isinstance(value, list | tuple):
        return {found for item in value for found in key_paths(item, f"{path}[]")}
    if not isinstance(value, dict):
        return set()
    paths = {f"{path}.{key}".removeprefix("."): item for key, item in value.items()}
    return set(paths).union(*(key_paths(item, own) for own, item in paths.items()))


@EACH_TOOL
def test_parameters_keep_their_kinds_and_choices(tool, released):
    declared = {parameter.name: parameter for parameter in parameters(TOOLS[tool])}
    assert released.keys() - declared.keys() == set()
    for name, then in released.items():
        now = declared[name]
        assert now.kind.value in (then["kind"], *WIDER.get(then["kind"], ())), name
        assert set(then.get("choices", ())) <= {*now.choices, *now.also}, name
        assert now.positional or "positional" not in then, name
    required = {name for name, now in declared.items() if now.required}
    assert required <= {name for name, then in released.items() if "required" in then}


@EACH_TOOL
def test_the_command_and_the_function_take_every_parameter(tool, released):
    flags = {"--json", "--quiet", *(then["flag"] for then in released.values())}
    offered = re.findall(r"^  (--[\w-]+)", help_of(tool), re.MULTILINE)
    assert flags - set(offered) == set()
    keywords = inspect.signature(function_of(tool)).parameters
    assert {*released, "feedback"} - keywords.keys() == set()


@each("runs", ("run", "then"))
def test_results_keep_their_keys(files, run, then):
    result = function_of(then["tool"])(**then["given"])
    assert isinstance(result, orecast.Result)
    assert set(then["keys"]) - key_paths(result) == set()
    assert then["data"] in [kind.__name__ for kind in type(result.data).__mro__]
    declared = parameters(TOOLS[then["tool"]])
    outputs = [p.name for p in declared if p.kind.is_output and p.name in then["given"]]
    assert [name for name in outputs if not Path(result[name]).exists()] == []


def test_the_command_prints_the_same_keys(files):
    then = INTERFACES[-1]["runs"]["sgs"]
    assert set(then["keys"]) - key_paths(run_json("sgs", **then["given"])) == set()


@each("python", ("name", "attributes"))
def test_public_names_keep_their_attributes(files, name, attributes):
    examples = {
        "Ensemble": orecast.open_ensemble("sgs.tif"),
        "Feedback": orecast.Feedback(),
        "Grid": orecast.Grid(origin=(0, 0), cell_size=(1, 1), size=(2, 2), crs=None),
        "Result": orecast.tools.extract(input="sgs.tif"),
    }
    assert name in orecast.__all__
    public = getattr(orecast, name)
    assert name not in examples or isinstance(examples[name], public)
    holder = examples.get(name, public)
    assert [own for own in attributes if not hasattr(holder, own)] == []


def test_bad_input_and_a_cancel_raise_what_they_did(files):
    with pytest.raises(orecast.InputError) as bad:
        orecast.tools.decluster(samples="samples.csv", value="gold")
    (feedback := orecast.Feedback()).cancel()
    with pytest.raises(orecast.Cancelled) as cancelled:
        orecast.tools.sgs(samples="samples.csv", value="V", seed=1, feedback=feedback)
    assert isinstance(bad.value, ValueError)
    assert all(isinstance(own.value, orecast.OrecastError) for own in (bad, cancelled))
