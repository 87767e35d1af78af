import doctest
import importlib
import pkgutil
import subprocess
import sys

import pytest

import orecast
from orecast import tools
from support import ROOT


def test_every_example_in_a_docstring_holds():
    modules = pkgutil.walk_packages(orecast.__path__, "orecast.")
    names = [module.name for module in modules if module.name != "orecast.tools"]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results) > 5
    assert sum(result.failed for result in results) == 0


@pytest.mark.parametrize("name", tools.__all__)
def test_each_tool_has_an_example_that_holds(name):
    example = doctest.DocTestParser().get_doctest(getattr(tools, name).__doc__, {}, name, None, 0)
    assert any(f"tools.{name}(" in step.source for step in example.examples)
    assert any(step.want for step in example.examples)
    assert doctest.DocTestRunner().run(example).failed == 0


def test_a_type_checker_sees_the_keywords(tmp_path):
    stub = (ROOT / "core" / "tools" / "__init__.pyi").read_text("utf-8")
    own = "class Feedback: ...\nclass Result: ...\n"
    lines = [line for line in stub.splitlines() if not line.startswith("from ..")]
    (tmp_path / "tools.pyi").write_text(own + "\n".join(lines), "utf-8")
    calls = ['value="Au", cell_size=(2, 2)', "realisations=2", 'path="both"', 'seed="1"']
    script = "import tools\n" + "".join(f"tools.sgs({call})\n" for call in calls)
    check = [sys.executable, "-m", "mypy", "-c", script]
    found = subprocess.run(check, cwd=tmp_path, capture_output=True, text=True).stdout
    assert [line[:11] for line in found.splitlines() if "error:" in line] == [
        f"<string>:{line}:" for line in (3, 4, 5)
    ]
