"""Every simulator on the oldest dependencies, on a numba that has changed, and compiled for ARM."""

import json
import os
import re
import sys

import numpy as np
import pytest
from runs import NAMES, run, values

from support import ROOT, call, small_study

RUNS = """
import json, pathlib, sys, numpy, numba, runs
results = {name: runs.run(name, pathlib.Path()) for name in sys.argv[1:]}
numpy.savez("values.npz", **{name: runs.values(result) for name, result in results.items()})
print(json.dumps([numba.__version__, [result["warnings"] for result in results.values()]]))
"""
# The import of `vectors` still works, so the fault shows only when it compiles.
CHANGED = """
import llvmlite.ir
del llvmlite.ir.IRBuilder.shuffle_vector
"""
FOR_ARM = """
import json, pathlib, sys, numba, runs
from llvmlite import binding
binding.initialize_all_targets(), binding.initialize_all_asmprinters()
triple, found = "arm64-apple-macosx13.0", {}
machine = binding.Target.from_triple(triple).create_target_machine(cpu="apple-m1")
library = numba.core.codegen.JITCodeLibrary
assemble = library._finalize_final_module
def also_for_arm(self):  # Assembling for x86 changes the code, so this comes first.
    module = binding.parse_assembly(str(self._final_module))
    module.triple, module.data_layout = triple, str(machine.target_data)
    found[self.name] = found.get(self.name, "") + machine.emit_assembly(module)
    self._finalized = True
    self._get_module_for_linking()
    assemble(self)
library._finalize_final_module = also_for_arm
for name in sys.argv[1:]:
    runs.run(name, pathlib.Path())
print(json.dumps(found))
"""


def elsewhere(folder, script, names=NAMES, python=sys.executable, **variables):
    variables |= {"PYTHONPATH": str(ROOT / "tests"), "ORECAST_CACHE_DIR": str(folder / "kernels")}
    return json.loads(call(python, "-c", script, *names, folder=folder, env=os.environ | variables))


def compare(folder, names=NAMES):
    """A high-order draw is a choice, which rounding can change, so only its statistics agree."""
    for name in names:
        ours = values(run(name, folder))
        theirs = np.load(folder / "values.npz")[name]
        if "hosim" in name:
            assert np.corrcoef(ours.mean(1).ravel(), theirs.mean(1).ravel())[0, 1] > 0.85, name
            assert theirs.std() == pytest.approx(ours.std(), rel=0.1), name
        else:
            assert np.mean(np.abs(ours - theirs) < 0.02 * ours.std()) > 0.98, name


def test_the_oldest_allowed_versions_give_the_same_realizations(tmp_path):
    uv = [sys.executable, "-m", "uv"]
    python = tmp_path / "oldest" / "bin" / "python"
    call(*uv, "venv", "--python", sys.executable, tmp_path / "oldest")
    oldest = ["--resolution=lowest-direct", "--only-binary=:all:", "-r", ROOT / "requirements.txt"]
    call(*uv, "pip", "install", "--python", python, *oldest, "pytest>=8")
    (site,) = tmp_path.glob("oldest/lib/*/site-packages")
    (site / "orecast").symlink_to(ROOT / "core")
    version, warnings = elsewhere(tmp_path, RUNS, python=python)
    assert f"numba>={version.removesuffix('.0')}\n" in (ROOT / "requirements.txt").read_text()
    assert "plain ones" not in str(warnings)
    compare(tmp_path)
    flags = [f"--{name}={value}" for name, value in small_study(tmp_path).items()]
    kernels = os.environ | {"ORECAST_CACHE_DIR": str(tmp_path / "kernels")}
    call(python, "-m", "orecast", "study", *flags, folder=tmp_path, env=kernels)
    assert (tmp_path / "study" / "report.html").exists()


def test_a_numba_that_has_changed_gets_plain_kernels_and_a_message(tmp_path):
    names = ("sgs", "sis", "cosim", "block_maf", "hosim")  # The others share these kernels.
    for warnings in elsewhere(tmp_path, CHANGED + RUNS, names)[1]:
        assert (
            len([warning for warning in warnings if "plain ones take their place" in warning]) == 1
        )
    compare(tmp_path, names)


def test_the_kernels_compile_for_arm_and_use_its_vectors(tmp_path):
    """They are not run. A generic CPU keeps x86's self instructions out of their code."""
    found = elsewhere(tmp_path, FOR_ARM, NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")
    for name in ("_solve_all", "simulate_nodes", "_simulate"):
        assert re.search(r"fmul\.(4s|2d)", found[name])
    assert "prfm" in found["_draw"]
