"""Setting up the engine, from made-up installs of QGIS and with one made-up package."""

import http.server
import os
import shutil
import socket
import subprocess
import sys
import threading
import types
import venv
import zipfile

import pytest
from provider import child, client, engine, installer, packages, pythons

pytestmark = pytest.mark.skipif(os.name == "nt", reason="The made-up installs use shell scripts")


class Setup:
    def __init__(self, folder, monkeypatch):
        self.folder, self.wheels = folder / "profile" / "engine", folder / "wheels"
        self.steps, self.tried, self.cancelled = [], [], False
        self.wheels.mkdir()
        with zipfile.ZipFile(self.wheels / "pebble-1.0-py3-none-any.whl", "w") as wheel:
            wheel.writestr("pebble.py", "")
            about = "pebble-1.0.dist-info"
            wheel.writestr(f"{about}/METADATA", "Metadata-Version: 2.1\nName: pebble\nVersion: 1.0")
            wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
            wheel.writestr(f"{about}/RECORD", "")
        (folder / "requirements.txt").write_text("pebble")
        monkeypatch.setattr(packages, "REQUIREMENTS", folder / "requirements.txt")
        monkeypatch.setattr(installer, "run_job", lambda own, *_: self.tried.append(own))
        for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
            monkeypatch.delenv(name)
        for name in [name for name in os.environ if name.startswith("PIP_")]:
            monkeypatch.delenv(name)
        monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
        monkeypatch.setenv("PIP_RETRIES", "1")
        status = installer.Installer._status  # As on Debian, the base Python lends its pip.
        lacking = lambda own, python, words: "ensurepip" in words or status(own, python, words)  # noqa: E731
        monkeypatch.setattr(installer.Installer, "_status", lacking)
        self.folder.mkdir(parents=True)
        (self.folder / "old").touch()

    def run(self, python=sys.executable, offline=True, network=None):
        own = installer.Installer(
            print, lambda *step: self.steps.append(step), lambda: self.cancelled
        )
        return own.install(self.folder, python, str(self.wheels) * offline, network or {})

    def fails(self, message, **given):
        with pytest.raises(engine.EngineError, match=message):
            self.run(**given)
        assert os.listdir(self.folder) == ["old"]
        assert set(os.listdir(self.folder.parent)) <= {"engine", "engine-downloads"}


@pytest.fixture
def setup(tmp_path, monkeypatch):
    return Setup(tmp_path, monkeypatch)


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def as_qgis(monkeypatch, program, prefix, platform="linux"):
    own = {"executable": str(program), "prefix": str(prefix), "platform": platform}
    monkeypatch.setattr(pythons, "sys", types.SimpleNamespace(**own, version_info=(3, 12)))


def has_pebble(python):
    return subprocess.run([python, "-c", "import pebble"], capture_output=True).returncode == 0


def test_nothing_goes_into_the_python_of_osgeo4w(setup, tmp_path, monkeypatch):
    root = tmp_path / "QGIS 3.44"
    venv.create(spare := tmp_path / "spare", symlinks=True, with_pip=True)
    (root / "bin").mkdir(parents=True)
    needs_runtime = (
        f'case "$PATH" in *"{root}/bin"*) exec "{spare}/bin/python" "$@";; esac; exit 53'
    )
    script(root / "apps" / "Python312" / "python.exe", needs_runtime)
    as_qgis(monkeypatch, root / "bin" / "qgis-bin.exe", root / "apps" / "Python312")
    monkeypatch.setenv("OSGEO4W_ROOT", str(root))
    monkeypatch.setenv("PATH", str(root / "bin"))
    monkeypatch.setenv("PYTHONEXECUTABLE", str(spare / "bin" / "python"))
    monkeypatch.setenv("PIP_TARGET", str(root / "apps" / "Python312"))
    before = sorted(root.rglob("*"))
    python = setup.run("")
    monkeypatch.undo()
    assert has_pebble(python)
    assert not has_pebble(spare / "bin" / "python")
    assert sorted(root.rglob("*")) == before
    assert os.listdir(setup.folder.parent) == ["engine"]
    texts, shares = zip(*setup.steps, strict=True)
    assert "Fetching pebble" in texts
    assert list(shares) == sorted(shares)


def test_an_engine_keeps_the_runtime_of_the_qgis_that_it_was_made_from(tmp_path, monkeypatch):
    old, new, python = (
        tmp_path / "QGIS 3.40",
        tmp_path / "QGIS 3.44",
        tmp_path / "engine/bin/python",
    )
    for folder in (old / "bin", new / "bin", python.parent):
        folder.mkdir(parents=True)
    monkeypatch.setenv("OSGEO4W_ROOT", str(new))
    monkeypatch.setenv("PATH", f"{new / 'bin'}:/system")
    assert engine.engine_for(python).environment["PATH"] == "/system"
    (tmp_path / "engine" / "pyvenv.cfg").write_text(f"home = {old / 'apps' / 'Python312'}\n")
    assert engine.engine_for(python).environment["PATH"] == f"/system:{old / 'bin'}"


def test_on_macos_the_bundle_is_passed_over_for_a_python_off_the_path(setup, tmp_path, monkeypatch):
    bundle, runs = tmp_path / "QGIS.app" / "Contents" / "MacOS", f'exec "{sys.executable}" "$@"'
    bundled = script(bundle / "python3.12", f'> "{tmp_path}/used"; {runs}')
    as_qgis(monkeypatch, bundle / "QGIS", bundle.parent / "Frameworks", "darwin")
    monkeypatch.setattr(pythons, "MAC_FOLDERS", [f"{tmp_path}{own}" for own in pythons.MAC_FOLDERS])
    monkeypatch.setenv("PATH", str(bundle))
    assert pythons.own_python() == bundled
    setup.fails("Install Python 3.12 from python.org", python="")
    setup.fails("that runs outside QGIS", python=str(bundled))
    script(
        tmp_path / "usr/local/bin/python3", "exit 7"
    )  # What a Python too new for wheels answers.
    script(tmp_path / "opt/homebrew/bin/python3.12", runs)
    assert has_pebble(setup.run(""))
    assert not (tmp_path / "used").exists()


@pytest.mark.parametrize("renamed", [False, True], ids=["QGIS 3", "QGIS 4"])
def test_the_proxy_is_read_under_the_keys_of_either_qgis(renamed):
    given = {"Enabled": "true", "Host": "gate", "Port": 3128, "Type": "HttpProxy"}
    given |= {"User": "a\\b", "Password": "p@ss"}
    keys = {key: f"proxy/proxy-{key.lower()}" if renamed else f"proxy/proxy{key}" for key in given}
    stored = {keys[key]: value for key, value in given.items()}
    assert packages.proxy_variables(stored.get)["HTTPS_PROXY"] == "http://a%5Cb:p%40ss@gate:3128"
    for off in (False, "false"):
        assert packages.proxy_variables((stored | {keys["Enabled"]: off}).get) == {}


@pytest.fixture
def deaf_index(setup, monkeypatch):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        monkeypatch.setenv("PIP_INDEX_URL", f"https://127.0.0.1:{unheard.getsockname()[1]}/simple")
        yield


def test_a_missing_network_is_named(setup, deaf_index):
    setup.fails("The package index cannot be reached", offline=False)


def test_a_proxy_that_refuses_is_named(setup, deaf_index):
    class Refusing(http.server.BaseHTTPRequestHandler):
        def do_CONNECT(self):
            self.send_error(407)

    with http.server.HTTPServer(("127.0.0.1", 0), Refusing) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        network = {"HTTPS_PROXY": f"http://127.0.0.1:{proxy.server_port}"}
        setup.fails("The proxy did not let the download through", offline=False, network=network)
        proxy.shutdown()


def test_a_full_disk_is_named_before_and_while_installing(setup, tmp_path, monkeypatch):
    full = "echo 'ERROR: OSError: [Errno 28] No space left on device' >&2; exit 1"
    filling = f'case "$*" in *--requirement*) {full};; esac; exec "{sys.executable}" "$@"'
    setup.fails("The disk is full", python=str(script(tmp_path / "python", filling)))
    monkeypatch.setattr(shutil, "disk_usage", lambda _: types.SimpleNamespace(free=1e9))
    setup.fails("The disk is full")


def test_a_cancel_leaves_the_old_engine(setup, monkeypatch):
    monkeypatch.setattr(packages.Progress, "read", lambda *_: setattr(setup, "cancelled", True))
    with pytest.raises(child.Stopped):
        setup.run()
    assert [path.name for path in setup.folder.parent.rglob("*")] == ["engine", "old"]


def test_the_old_engine_comes_back_if_qgis_died_while_they_changed_places(setup):
    python = script(pythons.python_in(setup.folder), "")
    setup.folder.rename(engine.set_aside(setup.folder))
    assert engine.find_engine("", setup.folder).python == python


def test_an_engine_from_before_an_update_says_what_it_lacks_and_what_to_run(setup):
    setup.run()
    with pytest.raises(engine.EngineError, match=r"needs .*ezdxf, .*plotly.*orecast:setup"):
        client.run_job(engine.find_engine("", setup.folder), "demo", {}, print, bool)
