"""A run changes all of its outputs or none, and none of its inputs."""

import errno
import shutil
import socket
import subprocess
import sys

import pytest

from orecast import InputError
from orecast.io.domains.polygons import polygon_table, read_polygons
from orecast.io.staging import Staging
from orecast.progress import Log
from orecast.tools import decluster, extract
from support import DATA, MEUSE, WALKER_IMAGE, command


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def write_two(folder, failure=None):
    with Staging() as staging:
        staging.stage(folder / "old.tif", "--output").write_bytes(b"new")
        staging.stage(folder / "maps" / "mean.tif", "--etype").write_bytes(b"mean")
        assert (folder / "old.tif").read_bytes() == b"old"
        if failure:
            raise failure


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "old.tif").write_bytes(b"old")
    (tmp_path / "old.tif.aux.xml").write_bytes(b"statistics")
    return tmp_path


def test_success_replaces_the_old_file_and_drops_its_statistics(folder):
    write_two(folder)
    assert contents(folder) == {"old.tif": b"new", "maps": False, "mean.tif": b"mean"}


@pytest.mark.parametrize(
    ("failure", "seen"),
    [
        (ValueError(), ValueError),
        (KeyboardInterrupt(), KeyboardInterrupt),
        (OSError(errno.ENOSPC, "No space left on device"), InputError),
    ],
)
def test_failure_changes_nothing(folder, failure, seen):
    before = contents(folder)
    with pytest.raises(seen):
        write_two(folder, failure)
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("first.tif", "Two outputs are both"),
        ("old.tif", "is also an input"),
        ("old.tif.aux.xml", "is read-only"),
        ("old.tif/a.tif", "cannot be written"),
        (".", "is a folder"),
    ],
)
def test_a_bad_destination_is_refused_before_anything_is_written(folder, name, message):
    (folder / "old.tif.aux.xml").chmod(0o444)
    with Staging([folder / "old.tif"]) as staging:
        staging.stage(folder / "first.tif", "--output")
        with pytest.raises(InputError, match=message):
            staging.stage(folder / name, "--etype")


def test_a_geopackage_with_other_layers_is_not_replaced(tmp_path):
    project = shutil.copy(MEUSE, tmp_path / "Año #1.gpkg")
    with pytest.raises(InputError, match=r"several layers \(area, river, samples\)"):
        extract(input=DATA / "format_1_rocks.tif", points=project)
    assert contents(tmp_path) == {project.name: MEUSE.read_bytes()}
    for _ in range(2):
        extract(input=DATA / "format_1_rocks.tif", points=tmp_path / "own.gpkg")


def test_a_shapefile_without_a_crs_does_not_inherit_the_old_one(tmp_path):
    extract(input=DATA / "format_1_grades.tif", points=tmp_path / "a.shp")
    assert (tmp_path / "a.prj").exists()
    extract(input=DATA / "format_1_rocks.tif", points=tmp_path / "a.shp")
    assert set(contents(tmp_path)) == {"a.shp", "a.shx", "a.dbf", "a.cpg"}


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on the size of files")
@pytest.mark.parametrize("ending", ["tif", "nc", "gpkg", "shp", "geojson", "csv", "vtk"])
def test_the_old_file_survives_a_disk_that_fills_while_writing(tmp_path, tmp_path_factory, ending):
    import resource

    (old := tmp_path / f"a.{ending}").write_bytes(b"old")
    image = shutil.copy(WALKER_IMAGE, tmp_path_factory.mktemp("inputs") / "V.tif")
    done = subprocess.run(
        command("extract", input=image, output=old),
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000)),
    )
    assert done.returncode == 2, done.stderr
    assert "Check that the disk has room" in done.stderr
    assert contents(tmp_path) == {old.name: b"old"}


def test_reading_changes_no_input_and_leaves_nothing_beside_it(tmp_path):
    rasters = [WALKER_IMAGE, *DATA.glob("format_1_*")]
    for path in (MEUSE, *rasters):
        shutil.copy(path, tmp_path)
    before = contents(tmp_path)
    meuse = tmp_path / MEUSE.name
    decluster(samples=meuse, value="zinc")
    read_polygons(polygon_table(f"{meuse}:area", Log()), None, None, None)
    for path in rasters:
        part = extract(input=tmp_path / path.name).data
        part.read(variable=part.variables[0])
    assert contents(tmp_path) == before


def test_a_killed_runs_folder_is_swept_and_a_live_runs_is_not(folder):
    script = (
        "import sys; from orecast.io.staging import Staging; "
        "print(Staging().stage(sys.argv[1], '').parent.name, flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script, folder / "a.tif"], **pipes) as run:
        partial = folder / run.stdout.readline().strip()
        with Staging() as staging:
            staging.stage(folder / "b.tif", "--output")
        assert list(folder.glob(".orecast-partial-*")) == [partial]
        run.communicate("\n")  # It ends without cleaning up.
    write_two(folder)
    assert not partial.exists()


def test_a_drive_without_locks_is_written_to_and_never_swept(folder, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("filelock.lock_descriptor", refuse)
    (other := folder / ".orecast-partial-0").mkdir()
    (other / ".owner").write_bytes(socket.gethostname().encode() + b"\n")
    write_two(folder)
    assert (folder / "old.tif").read_bytes() == b"new"
    assert list(folder.glob(".orecast-partial-*")) == [other]
