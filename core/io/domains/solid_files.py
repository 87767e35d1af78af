"""The bodies of an ensemble of rock types, as wireframes in OBJ or DXF."""

from __future__ import annotations

import math
import re
from pathlib import Path

import numpy as np
import scipy

from ...arrays import Floats, Integers
from ...ensemble import Ensemble, read_window
from ...errors import InputError
from ...geometry.meshes import contour, enclosed
from ...grid import Grid, bounding_window, crop
from ...progress import Log
from ...wording import listed

Mesh = tuple[Floats, Integers]


def write_solids(ensemble: Ensemble, path: Path, log: Log) -> None:
    if not ensemble.categories or ensemble.grid.ndim == 2:
        raise InputError("--solids needs rock types in 3D. Leave it out, or simulate those.")
    meshes: dict[str, Mesh] = {}
    for done, (code, name) in enumerate(ensemble.categories.items()):
        log.progress("Contouring", done / len(ensemble.categories))
        probability: Floats = np.zeros(ensemble.grid.shape, np.float32)
        for member in range(ensemble.realizations):
            probability += read_window(ensemble, 0, [member])[0] == code
        probability = probability * ensemble.shares / ensemble.realizations
        if probability.any():
            meshes[name], ratio = _solid(ensemble.grid, probability)
            if abs(ratio - 1) > 0.05:
                log.warning(
                    f"{name} is too small for its cells: its solid has {ratio:.0%} of its volume."
                )
    write = _write_dxf if path.suffix.lower() == ".dxf" else _write_obj
    write(meshes, path)
    log.info(f"'{path.name}' has a solid for each of: {listed(meshes, 12)}.")


def _solid(grid: Grid, probability: Floats) -> tuple[Mesh, float]:
    """The contour of probability that holds the body's mean volume, and its ratio to that."""
    window = bounding_window(probability > 0)
    volume = probability.sum(dtype=float) * math.prod(grid.cell_size)
    grid = crop(grid, window)
    field = scipy.ndimage.gaussian_filter(probability[window], 0.4, mode="nearest")
    low = 0.0
    high = float(field.max())
    for _ in range(12):
        level = (low + high) / 2
        mesh = contour(grid, field, level)
        ratio = enclosed(*mesh) / volume
        if abs(ratio - 1) < 0.002:
            break
        low, high = (level, high) if ratio > 1 else (low, level)
    return mesh, ratio


def _write_obj(meshes: dict[str, Mesh], path: Path) -> None:
    first = 1
    with path.open("w", encoding="utf-8", newline="\n") as file:
        for name, (vertices, faces) in meshes.items():
            file.write(f"o {name}\n")
            np.savetxt(file, vertices, "v %.12g %.12g %.12g")
            np.savetxt(file, faces + first, "f %d %d %d")
            first += len(vertices)


def _write_dxf(meshes: dict[str, Mesh], path: Path) -> None:
    from ezdxf.addons.r12writer import r12writer

    with r12writer(path) as drawing:
        for name, (vertices, faces) in meshes.items():
            layer = re.sub(r'[<>/\\":;?*|=`]', "_", name).encode("cp1252", "dxfreplace")
            for face in vertices[faces].tolist():
                drawing.add_3dface(face, layer=layer.decode("cp1252"))
