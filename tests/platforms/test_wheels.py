"""Every dependency has a released wheel wherever the manual says that the engine can be set up."""

import os
import re
import sys

import pytest

from support import ROOT, call

SYSTEMS = [
    *[("x86_64-pc-windows-msvc", "", minor) for minor in range(10, 15)],
    *[("x86_64-manylinux_2_28", "", minor) for minor in range(10, 15)],
    *[("x86_64-apple-darwin", "13.0", minor) for minor in range(10, 14)],
    *[("aarch64-apple-darwin", "13.0", minor) for minor in range(10, 13)],
    *[("aarch64-apple-darwin", "14.0", minor) for minor in range(10, 15)],
]


@pytest.mark.parametrize(("system", "macos", "minor"), SYSTEMS)
def test_the_requirements_resolve_to_wheels(system, macos, minor):
    target = ["--python-platform", system, "--python-version", f"3.{minor}", "--only-binary=:all:"]
    words = ["pip", "compile", "--python", sys.executable, *target, ROOT / "requirements.txt"]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": macos}
    listed = call(sys.executable, "-m", "uv", *words, env=environment)
    pins = re.findall(r"(?m)^(\S+)==(\S+)", listed)
    assert "numba" in dict(pins)
    assert [pin for pin in pins if re.search(r"\d(a|b|rc)\d", pin[1])] == []
