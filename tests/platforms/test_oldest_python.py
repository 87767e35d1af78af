"""The engine, set up from a real Python 3.10. That gets older packages than a later Python."""

from provider.installer import Installer

from support import call


def test_the_engine_is_set_up_from_python_3_10(tmp_path):
    source = ["--channel", "conda-forge", "python=3.10"]
    call("micromamba", "create", "--yes", "--prefix", tmp_path / "python", *source)
    installer = Installer(print, print, bool)
    python = installer.install(tmp_path / "engine", str(tmp_path / "python/bin/python"), "", {})
    script = "import sys, numpy.testing, scipy.stats; print(sys.version)"
    assert call(python, "-c", script).startswith("3.10.")
