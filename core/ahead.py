"""A second process that compiles what a first run will need later, while that compiles the rest.

numba compiles one kernel at a time in a process. The two share only its cache, in which `jit`
lets each kernel be compiled once. So nothing depends on the helper, and it may fail in silence.
"""

from __future__ import annotations

import contextlib
import subprocess  # nosec B404
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from .jit import is_compiled
from .spec import TOOLS
from .spec.common import GradeOptions
from .spec.hosim import HighOrderOptions

# In the plugin, the package's folder has another name and is on no path.
_LOADER = """
import importlib.util as util, sys
file, module, function, *arguments = sys.argv[1:]
spec = util.spec_from_file_location("orecast", file)
sys.modules["orecast"] = util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["orecast"])
getattr(__import__(module, fromlist=[function]), function)(*arguments)
"""


@contextlib.contextmanager
def helped_by(module: str, function: str, *arguments: str) -> Iterator[None]:
    """The function runs in another process, at most until the `with` block is left."""
    package = Path(__file__).with_name("__init__.py")
    nothing = subprocess.DEVNULL
    words = [sys.executable, "-c", _LOADER, str(package), module, function, *arguments]
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):
            helper = subprocess.Popen(  # nosec B603
                words, stdin=nothing, stdout=nothing, stderr=nothing, cwd=package.anchor
            )
            stack.enter_context(helper)
            stack.callback(helper.kill)
        yield


def compiling_ahead(tool: str, threads: int) -> contextlib.AbstractContextManager[None]:
    """A helper, if this tool's slowest kernel has yet to be compiled."""
    if threads > 1 and issubclass(TOOLS[tool], HighOrderOptions):
        if not is_compiled("simulate_nodes"):
            return helped_by(__name__, _high_order.__name__)
    elif threads > 1 and issubclass(TOOLS[tool], GradeOptions) and not is_compiled("_solve_all"):
        return helped_by(__name__, _kriging.__name__)
    return contextlib.nullcontext()


def _high_order() -> None:
    from . import tools
    from .simulate.sequential import path

    vars(path)["find_neighbours"] = lambda *given: given[-1].counts.fill(0)  # Left to the run.
    tools.hosim(training_image=np.random.default_rng(0).random((20, 20)), realizations=1, seed=1)


def _kriging() -> None:
    from .simulate.lattice import Lattice, interpolate
    from .stats.kriging import Covariance, rough_weights
    from .stats.nearest import Search
    from .stats.variogram.model import VariogramModel

    points = np.zeros((1, 3))
    mask = np.ones((1, 1, 1), bool)
    model = Covariance.of(VariogramModel(("",), np.ones((1, 1)), ()))
    rough_weights(points[None], np.ones(1, np.int32), model)
    Search(points, np.arange(1)).nearest(points, 1, 1)
    interpolate(Lattice.over(mask, 1, 1), points.astype(np.float32), mask, mask[None].view("u1"))
