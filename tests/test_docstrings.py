import doctest
import importlib
import pkgutil

import orecast


def test_every_example_in_a_docstring_holds():
    modules = pkgutil.walk_packages(orecast.__path__, "orecast.")
    results = [doctest.testmod(importlib.import_module(module.name)) for module in modules]
    assert sum(result.attempted for result in results) > 5
    assert sum(result.failed for result in results) == 0
