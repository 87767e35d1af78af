import shutil

import pytest

from support import RELEASED


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Work in a copy of the released files."""
    monkeypatch.chdir(shutil.copytree(RELEASED / "files", tmp_path / "files"))
