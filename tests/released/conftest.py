import shutil

import pytest

from support import RELEASED


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Work in a copy of the released files."""
    folder = shutil.copytree(RELEASED / "files", tmp_path / "files")
    shutil.copytree(RELEASED / "format_2" / "files", folder, dirs_exist_ok=True)
    shutil.unpack_archive(RELEASED / "format_2" / "study.zip", folder / "project")
    monkeypatch.chdir(folder)
