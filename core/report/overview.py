"""One picture of a 2D run: its inputs, two realizations and the summary maps."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..ensemble import Ensemble, layout_of
from ..grid import Image
from .figures import panels, save, show_map


def plot_overview(
    samples: Floats, image: Image, ensemble: Ensemble, maps: Mapping[str, Ensemble], path: Path
) -> None:
    """`samples` has the columns x, y and value; `maps` holds "etype" and "probability"."""
    figure, axes = panels(2, 3, height=4.2)
    grid = ensemble.grid
    name = ensemble.variables[0]
    scale = {"vmin": samples[:, 2].min(), "vmax": np.percentile(samples[:, 2], 97)}
    show_map(axes[0], grid, np.full(grid.shape[1:], np.nan), f"{len(samples)} samples of {name}")
    drawn = [axes[0].scatter(*samples[:, :2].T, c=samples[:, 2], s=14, **scale)]
    for place, number in ((1, 1), (2, ensemble.realizations)):
        values = ensemble.read(realization=number)
        drawn.append(show_map(axes[place], grid, values, f"Realization {number}", **scale))
    top = np.nanpercentile(image.values, 97)
    drawn.append(
        show_map(axes[3], image.grid, image.values[0], "Training image", cmap="cividis", vmax=top)
    )
    etype, probability = (maps[key].read(realization=1) for key in ("etype", "probability"))
    drawn.append(show_map(axes[4], grid, etype, f"E-type of {ensemble.realizations}", **scale))
    title = layout_of(maps["probability"]).labels[0].capitalize()
    drawn.append(show_map(axes[5], grid, probability, title, cmap="magma", vmin=0, vmax=1))
    for own, picture in zip(axes, drawn, strict=True):
        figure.colorbar(picture, ax=own, shrink=0.85)
    save(figure, path)
