"""Puts the engine's packages into a new environment, with pip. This file does not need QGIS."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

from .launch import REQUIREMENTS
from .translation import tr

_ELSEWHERE = ("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PIP_PYTHON", "PIP_USER")
_FETCHED = re.compile(
    r"\s*(?:Downloading|Using cached|Processing) (.+?)\.whl( \([\d.]+ \w+\))?( \(from .*)?$"
)
_USUAL_COUNT = 45  # Of packages, with those that the requirements bring along.


def install_arguments(wheels: str, downloads: Path) -> list[object]:
    """Only what gets imported is worth compiling, and Python does that itself."""
    source = ["--no-index", "--find-links", wheels] if wheels else ["--cache-dir", downloads]
    safely = ["--require-virtualenv", "--no-user", "--only-binary=:all:", "--no-input"]
    lightly = ["--no-compile", "--disable-pip-version-check", "--no-warn-script-location"]
    return ["install", *safely, *lightly, *source, "--requirement", REQUIREMENTS]


def pip_environment(
    inherited: Mapping[str, str], network: Mapping[str, str], scratch: Path
) -> dict[str, str]:
    """A pip that is cancelled leaves its files in `scratch`."""
    kept = {name: value for name, value in inherited.items() if name.upper() not in _ELSEWHERE}
    return {**network, **kept, "TMPDIR": str(scratch)}


def proxy_variables(setting: Callable[[str], Any]) -> dict[str, str]:
    """QGIS's HTTP proxy, in the form that pip reads. The keys were renamed in QGIS 4.0.1."""
    renamed = setting("proxy/proxy-enabled") not in (None, "")
    enabled, host, port, user, password, kind = (
        str(setting(f"proxy/proxy-{key.lower()}" if renamed else f"proxy/proxy{key}") or "")
        for key in ("Enabled", "Host", "Port", "User", "Password", "Type")
    )
    if not (enabled.lower() in ("true", "1") and host and kind.startswith("Http")):
        return {}
    login = f"{quote(user, safe='')}:{quote(password, safe='')}@" if user else ""
    address = f"http://{login}{host.split('://')[-1]}{':' + port if port else ''}"
    return {"HTTP_PROXY": address, "HTTPS_PROXY": address}


class Progress:
    """Follows pip's lines. `step` gets a text, and the share of pip's work that is done."""

    def __init__(self, step: Callable[[str, float], None]) -> None:
        self._step = step
        self._count = 0

    def read(self, line: str) -> None:
        if found := _FETCHED.match(line):
            self._count += 1
            name = re.split(r"[/\\]", found[1])[-1].partition("-")[0] + (found[2] or "")
            share = 0.7 * min(self._count / _USUAL_COUNT, 1)
            self._step(tr("Fetching {package}").format(package=name), share)
        elif line.startswith("Installing collected"):
            self._step(tr("Installing the packages"), 0.7)


def disk_advice() -> str:
    return tr("The disk is full. The engine needs 1.3 GB free in the QGIS profile to be set up.")


def cause_of(complaints: str, wheels: str) -> str:
    """With its remedy, from what pip said as it failed."""
    causes = {
        r"No space left|Errno 28|WinError 112|not enough space|quota exceeded": disk_advice(),
        r"ProxyError|407 Proxy": tr(
            "The proxy did not let the download through. Check its address and password under "
            "Settings, Options, Network, or give a folder of wheels."
        ),
        r"CERTIFICATE_VERIFY_FAILED": tr(
            "The download's certificate is not trusted, as happens behind a company's proxy. Name "
            "the company's certificate file in the variable PIP_CERT, or give a folder of wheels."
        ),
        r"Connection(Error|ResetError| broken)|connection broken|Timeout|timed out|Incomplete": tr(
            "The package index cannot be reached. Check the internet connection and QGIS's proxy "
            "settings, or give a folder of wheels."
        ),
        r"Long Path": tr(
            "The profile's path is too long for Windows. Use a profile in a shorter path, or turn "
            "on long paths in Windows."
        ),
        r"No matching distribution|ResolutionImpossible": tr(
            "'{folder}' must hold wheels of all requirements for this system and Python."
        ).format(folder=wheels)
        if wheels
        else tr("A package has no wheel for this system and Python. Build from Python 3.12."),
    }
    found = (text for pattern, text in causes.items() if re.search(pattern, complaints))
    return next(found, tr("pip failed, for the reason below."))
