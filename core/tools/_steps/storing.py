"""Where realizations go as they are made: to a file, or else to memory."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ...arrays import Floats
from ...ensemble import Ensemble, Layout, MemoryEnsemble
from ...io.ensembles import open_ensemble, writing


@contextlib.contextmanager
def storing(
    layout: Layout, record: Mapping[str, Any], path: Path | None, threads: int = 1
) -> Iterator[tuple[Callable[[int, Floats], None], Callable[[], Ensemble]]]:
    """A function that stores a realization, and one that gives them all back afterwards."""
    if path:
        with writing(path, layout, record, threads) as write:
            yield write, lambda: open_ensemble(path)
    else:
        held = MemoryEnsemble(layout, record)
        yield held.write, lambda: held
