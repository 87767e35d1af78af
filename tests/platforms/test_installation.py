"""What users install: a wheel and a git URL. The plugin's zip is in qgis/test_setup.py."""

import json
import shutil
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from matplotlib.image import imread

from support import call, copy_checkout, read_bands, small_study


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_installed_copy_runs_the_demo_and_a_study_outside_the_checkout(tmp_path, way):
    source = tmp_path / "source"
    copy_checkout(source)
    if way == "wheel":
        call(sys.executable, "-m", "build", "--outdir", tmp_path, folder=source)
        (package,) = tmp_path.glob("*.whl")
    else:
        git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
        for step in ("init", "add .", "commit --no-gpg-sign -m Source"):
            call(*git, *step.split(), folder=source)
        package = f"git+{source.as_uri()}"

    # The new environment borrows our dependencies, but not the link to our checkout.
    venv.create(place := tmp_path / "environment", symlinks=sys.platform != "win32")
    paths = sysconfig.get_paths(
        "venv" if sys.version_info >= (3, 11) else sysconfig.get_default_scheme(), {"base": place}
    )
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python, program = (Path(paths["scripts"], name) for name in ("python", "orecast"))
    call(
        python, "-m", "pip", "install", "--ignore-installed", "--no-deps", package, folder=tmp_path
    )
    shutil.rmtree(source, ignore_errors=True)

    assert str(place) in call(
        python, "-c", "import orecast; print(orecast.__file__)", folder=tmp_path
    )
    if way == "wheel":
        call(program, "demo", "first run", "--realizations=2", "--example=walker", folder=tmp_path)
        assert read_bands(tmp_path / "first run" / "realizations.tif").shape == (2, 300, 260)
        assert imread(tmp_path / "first run" / "demo.png").std() > 0.1
    flags = [f"--{name}={value}" for name, value in small_study(tmp_path).items()]
    result = json.loads(call(program, "study", *flags, "--json", folder=tmp_path))
    assert result["curve"][0]["tonnes"][1] > 0
    assert "Plotly.newPlot" in Path(result["report"]).read_text("utf-8")
