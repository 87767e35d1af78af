"""Unfolded cumulant tensors, side by side."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..stats.multivariate.tensors import Tensors, unfolded
from .figures import literal, panels, save

_MOST_LABELS = 16


class TensorRow(NamedTuple):
    title: str
    names: Sequence[str]
    tensors: Tensors  # Standardized.


def plot_tensors(rows: Sequence[TensorRow], path: Path) -> None:
    """A panel for each order. Diagonal entries are ringed: independence leaves only those."""
    orders = list(rows[0].tensors)
    figure, axes = panels(len(rows), len(orders), width=4.6, height=3.5)
    for row, own in zip(rows, axes.reshape(len(rows), -1), strict=True):
        for order, place in zip(orders, own, strict=True):
            _draw(row.tensors[order], row.names, place)
            place.set_title(literal(f"{row.title}, order {order}"), fontsize="medium")
    key = "Joint cumulants of standardized values. Independent variables have only the ringed ones."
    figure.supxlabel(key, fontsize="small")
    save(figure, path)


def _draw(tensor: Floats, names: Sequence[str], axes: Any) -> None:
    matrix = unfolded(tensor)
    size = len(tensor)
    widest = max(np.abs(tensor).max(), 1)
    style = {"cmap": "RdBu_r", "interpolation": "nearest", "aspect": "auto"}
    axes.figure.colorbar(axes.imshow(matrix, vmin=-widest, vmax=widest, **style), ax=axes)
    down, across = (np.linspace(0, count - 1, size) for count in matrix.shape)
    ring = min(60, 3000 / matrix.shape[1])
    axes.scatter(across, down, ring, facecolors="none", edgecolors="#00b050", linewidths=1.2)
    counts = (tensor.ndim // 2, (tensor.ndim + 1) // 2)
    for axis, count, places in zip((axes.yaxis, axes.xaxis), counts, (down, across), strict=True):
        if size**count <= _MOST_LABELS:
            labels = [literal(" ".join(own)) for own in product(names, repeat=count)]
            axis.set_ticks(range(len(labels)), labels, fontsize="small")
        else:
            axis.set_ticks(
                places, [literal(" ".join([n] * count)) for n in names], fontsize="small"
            )
    axes.tick_params("x", labelrotation=90 if size > 2 or tensor.ndim > 4 else 0)
