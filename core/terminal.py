"""Notes, progress and results, as a terminal shows them."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from typing import Any

from .progress import Feedback

_LONGEST_LIST = 8
_MOST_KEYS = 32


class TerminalFeedback(Feedback):
    """Writes to standard error. The bar appears only if a person is watching."""

    def __init__(self, quiet: bool = False) -> None:
        super().__init__()
        self._quiet = quiet
        self._bar: Any = None

    def info(self, message: str) -> None:
        if not self._quiet:
            self._write(message)

    def warning(self, message: str) -> None:
        self._write(f"Warning: {message}")

    def progress(self, stage: str, fraction: float) -> None:
        if self._quiet or self.cancelled or not sys.stderr.isatty():
            return
        if self._bar is None or self._bar.desc != stage:
            from tqdm import tqdm

            self.close()
            layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}, {remaining} left"
            self._bar = tqdm(desc=stage, total=1000, leave=False, miniters=0, bar_format=layout)
        self._bar.update(int(fraction * 1000) - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def _write(self, line: str) -> None:
        (print if self._bar is None else self._bar.write)(line, file=sys.stderr)


def describe(result: Mapping[str, Any]) -> str:
    """A result for reading. Its notes and warnings have been shown, and they describe its model.

    >>> print(describe({"mean": 2.52413, "grid": {"size": [4, 3]}, "notes": []}))
    mean: 2.52413
    grid: size 4, 3
    """
    return "\n".join(_lines(result))


def _lines(result: Mapping[str, Any]) -> Iterator[str]:
    for key, value in result.items():
        name = key.replace("_", " ")
        if key in ("notes", "warnings", "readings", "model"):
            continue
        if isinstance(value, Mapping) and "model" in value:  # Another tool's whole result.
            yield from _lines(value)
        elif isinstance(value, list) and value and isinstance(value[0], Mapping):
            yield f"{name}:"
            yield from (f"  {_brief(item)}" for item in value)
        elif text := _brief(value):
            yield f"{name}: {text}"


def _brief(value: Any) -> str:
    if isinstance(value, Mapping):
        parts = [f"{key} {text}" for key, item in value.items() if (text := _brief(item))]
        more = "; ..." if len(parts) > _MOST_KEYS else ""
        return "; ".join(parts[:_MOST_KEYS]) + more
    if isinstance(value, list | tuple):
        more = ", ..." if len(value) > _LONGEST_LIST else ""
        return ", ".join(map(_brief, value[:_LONGEST_LIST])) + more
    if isinstance(value, float):
        return f"{value:.6g}" if abs(value) < 1e5 else f"{value:.10g}"
    return "" if value is None else str(value)
