"""What many tests share: data, small synthetic inputs, and the command line."""

import json
import os
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rasterio
from rasterio.transform import from_origin
from scipy import ndimage

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
RELEASED = ROOT / "tests" / "released"
WALKER_SAMPLES = ROOT / "core" / "data" / "walker_samples.csv"
WALKER_IMAGE = ROOT / "core" / "data" / "walker_training_image.tif"
WALKER_TRUTH = DATA / "walker_truth.tif"
MEUSE = DATA / "meuse.gpkg"
JURA = DATA / "jura.csv"


def copy_checkout(target):
    """Without what building and other tests leave in it."""
    left = shutil.ignore_patterns(".*", "__pycache__", "build", "dist", "demo", "*.egg-info")
    shutil.copytree(ROOT, target, ignore=left)


def outside_data(name):
    """A public data set that may not ship with Orecast. The test skips without it."""
    path = Path(os.environ.get("ORECAST_TEST_DATA", ROOT.parent / "shared" / "data"), name)
    if not path.exists():
        pytest.skip(f"{name} may not ship with Orecast; set ORECAST_TEST_DATA to its folder")
    return path


def smooth_field(shape, width=2.0, seed=0):
    """A Gaussian field with mean 0 and variance 1; `width` is in cells, one or one an axis."""
    noise = np.random.default_rng(seed).normal(size=shape)
    field = ndimage.gaussian_filter(noise, width, mode="wrap")
    return (field - field.mean()) / field.std()


def sample_table(field, count, seed=0, cell=1.0, corner=(0, 0, 0)):
    """X, Y, (Z,) V at the centres of random cells of ([level,] row, column), and those cells."""
    picked = np.random.default_rng(seed).choice(field.size, count, replace=False)
    cells = np.unravel_index(picked, field.shape)
    steps = {"X": cells[-1], "Y": field.shape[-2] - 1 - cells[-2], "Z": cells[0]}
    axes = list(zip(steps, corner, strict=False))[: field.ndim]
    table = {axis: start + (steps[axis] + 0.5) * cell for axis, start in axes}
    return pd.DataFrame(table | {"V": field[cells]}), cells


def write_raster(path, values, cell=1.0, corner=(0, 0), crs=None, nodata=np.nan):
    """A north-up GeoTIFF of ([band,] row, column) whose lower left corner is `corner`."""
    bands = np.asarray(values, "float32").reshape(-1, *np.shape(values)[-2:])
    count, rows, columns = bands.shape
    place = from_origin(corner[0], corner[1] + rows * cell, cell, cell)
    size = {"count": count, "height": rows, "width": columns, "dtype": "float32"}
    with rasterio.open(path, "w", "GTiff", transform=place, crs=crs, nodata=nodata, **size) as file:
        file.write(bands)
    return path


def read_bands(path):
    """All bands as GDAL reads them, NaN where nodata."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        with rasterio.open(path) as file:
            return file.read(masked=True).astype(float).filled(np.nan)


def command(*words, **flags):
    """The argument list of an `orecast` call."""
    flagged = [f"--{name.replace('_', '-')}={value}" for name, value in flags.items()]
    return [sys.executable, "-m", "orecast", *map(str, words), *flagged]


def keywords(flags):
    """A tool's arguments, from the words `--flag=value` of a command."""
    pairs = (flag.removeprefix("--").split("=", 1) for flag in flags)
    return {name.replace("-", "_"): value for name, value in pairs}


def call(*arguments, folder=None, env=None):
    """What a program prints. It must succeed."""
    streams = {"stdin": subprocess.DEVNULL, "capture_output": True, "errors": "replace"}
    done = subprocess.run(list(map(str, arguments)), cwd=folder, env=env, check=False, **streams)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def small_study(folder):
    """The flags of a quick study of the made-up lode, whose tables it writes."""
    from orecast.deposit.made_up import MadeUpLode

    flags = {"value": "Zn_pct", "cutoff": 4, "method": "sgs", "realizations": 2, "seed": 1}
    for name, table in MadeUpLode(1).tables().items():
        flags[name] = folder / f"{name}.csv"
        table.to_csv(flags[name], index=False)
    return flags | {"density": 3, "output": folder / "study"}


def run_cli(*words, **flags):
    return subprocess.run(command(*words, **flags), capture_output=True, text=True, check=False)


def run_json(*words, **flags):
    done = run_cli(*words, "--json", **flags)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def said(result):
    """All of a result's notes and warnings, as one text."""
    return "\n".join(result["notes"] + result["warnings"])


def build_plugin(folder, *words):
    """The plugin's zip, as `make package` builds it."""
    script = [sys.executable, ROOT / "scripts" / "build_plugin.py", "--folder", folder, *words]
    return Path(subprocess.check_output(script, text=True).strip())


def meanders(seed, size=220, count=9, half_width=1.6):
    """Ones in thin channels that wind from west to east, and zeros between them."""
    random, outside = np.random.default_rng(seed), np.ones((size, size), bool)
    along = np.arange(0, 3 * size, 0.3)
    for _ in range(count):
        heading = 1.2 * np.sin(along / random.uniform(9, 14) + random.uniform(0, 6))
        heading += 3 * ndimage.gaussian_filter1d(random.normal(size=len(along)), 60)
        x = np.cumsum(0.3 * np.cos(heading))
        y = random.uniform(0, size) + np.cumsum(0.3 * np.sin(heading))
        inside = (x >= 0) & (x < size) & (y >= 0) & (y < size)
        outside[y[inside].astype(int), x[inside].astype(int)] = False
    return (ndimage.distance_transform_edt(outside) <= half_width).astype(float)
