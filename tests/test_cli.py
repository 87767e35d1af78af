import contextlib
import json
import os
import signal
import subprocess
import sys

import pytest

from orecast import cli
from orecast.spec import TOOLS, parameters
from support import WALKER_IMAGE, WALKER_SAMPLES, command, read_bands, run_cli, run_json

WALKER = {"samples": WALKER_SAMPLES, "value": "V", "training_image": WALKER_IMAGE}
posix_only = pytest.mark.skipif(os.name == "nt", reason="needs signals or a pseudo-terminal")


def test_flags_take_a_space_or_an_equals_sign_and_json_stands_alone(tmp_path):
    output = tmp_path / "año nuevo" / "out put.tif"
    words = ["--extent", "-10,-10,30,20", "--realizations", "2", "--cell-size=2"]
    result = run_json("hosim", *words, **WALKER, seed=1, output=output)
    assert result["grid"]["origin"] == [-10, -10]
    assert read_bands(result["output"]).shape == (2, 15, 20)
    assert os.listdir(output.parent) == [output.name]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"value": "Au"}, "has no field 'Au'"),
        ({"samples": "empty.csv"}, "'empty.csv' is empty"),
        ({"training_image": "broken.tif"}, "'broken.tif' cannot be read as a raster"),
        ({"training_image": "absent.tif"}, "There is no file"),
        ({"realizations": "many"}, "--realizations must be a whole number"),
        ({"realisations": 3}, "the nearest is '--realizations'"),
        ({"output": ""}, "--output is missing"),
    ],
)
def test_bad_input_gives_one_line_and_status_2(tmp_path, monkeypatch, changes, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty.csv").write_text("X,Y,V\n")
    (tmp_path / "broken.tif").write_bytes(WALKER_IMAGE.read_bytes()[:100])
    (tmp_path / "out.tif").write_text("old")
    done = run_cli("hosim", "--quiet", **WALKER | {"output": "out.tif"} | changes)
    assert (done.returncode, done.stdout) == (2, "")
    (line,) = done.stderr.splitlines()
    assert message in line
    assert sorted(os.listdir()) == ["broken.tif", "empty.csv", "out.tif"]
    assert (tmp_path / "out.tif").read_text() == "old"


def test_our_own_fault_gives_status_1(monkeypatch, capsys):
    monkeypatch.setattr("orecast.tools._decluster.nearest_weights", lambda points: 1 / 0)
    assert cli.main(["decluster", "--samples", str(WALKER_SAMPLES), "--value", "V", "--json"]) == 1
    assert "a fault in Orecast" in json.loads(capsys.readouterr().out)["error"]


@pytest.mark.parametrize("name", TOOLS)
def test_help_lists_every_flag(name, capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main([name, "--help"])
    shown = capsys.readouterr().out
    assert all(f"  {parameter.flag} " in shown for parameter in parameters(TOOLS[name]))


def test_help_imports_no_numerical_library():
    script = "import sys, orecast.cli; print({'numpy', 'numba', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def heed_ctrl_c():
    """The tests may run as a background job, which ignores it."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@posix_only
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_terminal_shows_a_bar_and_a_cancel_keeps_the_old_file(tmp_path, stop):
    import termios

    (output := tmp_path / "out.tif").write_text("old")
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80)) if hasattr(termios, "tcsetwinsize") else None
    arguments = command("hosim", **WALKER, realizations=500, seed=1, output=output)
    with subprocess.Popen(arguments, stderr=terminal, preexec_fn=heed_ctrl_c) as process:
        os.close(terminal)
        shown = b""
        while b"Simulating" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(stop)
        with contextlib.suppress(OSError):  # How Linux says that the terminal was closed.
            while more := os.read(screen, 4096):
                shown += more
        assert process.wait() == 130, shown.decode()[-3000:]
    os.close(screen)
    assert b"%|" in shown
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


IMPATIENT = """
import signal, sys, threading, time
from orecast import Feedback, process
from orecast.io.staging import Staging

staged = threading.Event()

def work():
    with Staging() as staging:
        staging.stage(sys.argv[1], "--output").write_text("new")
        staged.set()
        time.sleep(60)

def press_ctrl_c(frame, event, _):
    if event == "line" and staged.is_set() and frame.f_code.co_name in ("supervise", "abandon"):
        signal.raise_signal(signal.SIGINT)
    return press_ctrl_c

sys.settrace(press_ctrl_c)
process.supervise(work, Feedback(), lambda outcome: print(outcome.status, flush=True))
"""


@posix_only
def test_ctrl_c_on_every_line_still_cleans_up(tmp_path):
    (output := tmp_path / "out.tif").write_text("old")
    words = [sys.executable, "-c", IMPATIENT, output]
    done = subprocess.run(words, capture_output=True, text=True, preexec_fn=heed_ctrl_c)
    assert (done.returncode, done.stdout, done.stderr) == (130, "130\n", "")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
