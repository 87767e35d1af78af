import os
import subprocess
import sys

SCRIPT = """
import numpy as np
from orecast.simulate.hosim.nodes import simulate_nodes
from orecast.tools import hosim
hosim(training_image=np.random.default_rng(0).random((20, 20)), realizations=1)
stats = simulate_nodes.stats
print(sum(stats.cache_misses.values()), sum(stats.cache_hits.values()))
"""


def test_a_second_run_compiles_nothing(tmp_path):
    environment = os.environ | {"ORECAST_CACHE_DIR": str(tmp_path)}
    runs = [subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment) for _ in "ab"]
    assert [run.split() for run in runs] == [[b"1", b"0"], [b"0", b"1"]]
