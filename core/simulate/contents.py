"""What a prepared simulator holds, found by walking through it."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.spatial import KDTree

_PLAIN = (type(None), bool, int, float, str, bytes, range, slice, np.generic, np.dtype)


class Kept(list[Any]):
    """Results that are kept only to save time. Having them or None changes no value."""


def fingerprint(*things: Any) -> str:
    """The same in any process for things that hold the same values, and else different."""
    digest = hashlib.sha256()
    for part in _parts(things, {}, with_kept=False):
        if isinstance(part, np.ndarray):
            digest.update(f"{part.dtype.str}{part.shape}".encode())
            digest.update(np.ascontiguousarray(part).reshape(-1).view(np.uint8).data)
        else:
            digest.update(f"{part!r},".encode())
    return digest.hexdigest()


def held_bytes(thing: Any) -> int:
    """The memory of its arrays. Views of one array count once."""
    owners = {}
    for part in _parts(thing, {}, with_kept=True):
        if isinstance(part, np.ndarray):
            owner = part.base if isinstance(part.base, np.ndarray) else part
            owners[id(owner)] = owner.nbytes
    return sum(owners.values())


def _parts(thing: Any, seen: dict[int, tuple[int, Any]], with_kept: bool) -> Iterator[Any]:
    """Its arrays and plain values. `seen` holds on to each object, so that no id is reused."""
    if isinstance(thing, Kept) and not with_kept:
        yield None
    elif isinstance(thing, _PLAIN):
        yield thing
    elif id(thing) in seen:
        yield f"as {seen[id(thing)][0]}"
    else:
        seen[id(thing)] = (len(seen), thing)
        if isinstance(thing, np.ndarray) and not thing.dtype.hasobject:
            yield thing
        else:
            yield f"{len(members := _members(thing))} in {type(thing).__name__}"
            for member in members:
                yield from _parts(member, seen, with_kept)


def _members(thing: Any) -> list[Any]:
    if isinstance(thing, tuple | list):
        return list(thing)
    if isinstance(thing, dict):
        return [member for item in thing.items() for member in item]
    if isinstance(thing, set | frozenset):
        return sorted(thing, key=repr)
    if isinstance(thing, KDTree):  # The rest of its state holds addresses in memory.
        return [thing.data]
    if hasattr(thing, "__qualname__"):
        if getattr(thing, "__closure__", None) or hasattr(thing, "__func__"):
            raise TypeError(f"A simulator must hold plain data, not {thing.__qualname__}.")
        return [thing.__qualname__]
    return list(thing.__reduce_ex__(4))
