import inspect
import re
import runpy

import pytest

import orecast
from orecast import InputError
from orecast.spec import TOOLS, Kind, parameters
from orecast.spec.values import check_options, require_outputs
from support import ROOT


def test_the_python_api_has_the_declared_tools_and_parameters():
    assert sorted(orecast.tools.__all__) == sorted(name.replace("-", "_") for name in TOOLS)
    for name, tool in TOOLS.items():
        signature = inspect.signature(getattr(orecast.tools, name.replace("-", "_")))
        assert list(signature.parameters) == [p.name for p in parameters(tool)] + ["feedback"]


@pytest.mark.parametrize("tool", TOOLS.values())
def test_a_declaration_refers_only_to_what_exists(tool):
    declared = parameters(tool)
    names = {parameter.name for parameter in declared}
    assert set(tool.first) <= names
    assert (ROOT / "help" / f"{tool.page}.md").is_file()
    for parameter in declared:
        assert {
            flag.replace("-", "_") for flag in re.findall(r"--([a-z-]+)", parameter.help)
        } <= names
        assert parameter.kind not in (Kind.FIELD, Kind.FIELDS) or parameter.parent in names
        assert parameter.kind is not Kind.CHOICE or parameter.default in parameter.choices


def test_the_reference_page_is_current():
    script = runpy.run_path(str(ROOT / "scripts" / "write_reference.py"))
    assert script["PAGE"].read_text("utf-8") == script["reference"](), "run `make reference`"
    assert script["STUB"].read_text("utf-8") == script["stub"](), "run `make reference`"


def test_text_becomes_values():
    given = {"training_image": "a.tif", "cutoff": "0.5, 1e3", "flat": "TRUE", "seed": "7", "x": ""}
    options = check_options(TOOLS["hosim"], given | {"basis": "Legendre"})
    assert (options.cutoff, options.flat, options.seed) == ((0.5, 1000), True, 7)
    assert (options.x, options.basis) == (None, "legendre")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"realisations": 2}, "Did you mean 'realizations'"),
        ({"realizations": 2.5}, "whole number"),
        ({"realizations": 0}, "at least 1"),
        ({"cell_size": "nan"}, "must be a number"),
        ({"cell_size": -1}, "above 0"),
        ({"cutoff": "0,05"}, "decimal comma"),
        ({"extent": "1,2,3"}, "takes 4 numbers"),
        ({"effort": "max"}, "Use: fast, normal, high"),
    ],
)
def test_a_wrong_value_is_named(given, message):
    with pytest.raises(InputError, match=message):
        check_options(TOOLS["hosim"], {"training_image": "a.tif"} | given)


def test_a_run_that_would_leave_nothing_is_refused():
    with pytest.raises(InputError, match="nothing to write"):
        require_outputs(TOOLS["summarize"], {"input": "a.tif"})
