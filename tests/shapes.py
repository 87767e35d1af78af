"""Made-up solids, surfaces and block models whose volumes are known."""

import numpy as np
import pandas as pd
import trimesh
from deposits import waves

FAR = np.array([512_300.0, 7_104_800.0, 900.0])


def box(low, high):
    """(face, corner, xyz), wound outward like all solids here."""
    return np.array(trimesh.creation.box(bounds=[low, high]).triangles)


def ball(radius=1.0, centre=(0, 0, 0), detail=3):
    return np.array(trimesh.creation.icosphere(detail, radius).triangles) + centre


def volume_of(triangles):
    own = triangles - triangles[0, 0]
    return np.einsum("fa,fa", own[:, 0], np.cross(own[:, 1], own[:, 2])) / 6


def winding_numbers(triangles, points):
    """By the solid angle of every face (Van Oosterom and Strackee 1983)."""
    a, b, c = (triangles[None, :, k] - points[:, None] for k in range(3))
    la, lb, lc = (np.linalg.norm(own, axis=2) for own in (a, b, c))
    below = la * lb * lc + (a * b).sum(2) * lc + (b * c).sum(2) * la + (c * a).sum(2) * lb
    return np.arctan2((a * np.cross(b, c)).sum(2), below).sum(axis=1) / (2 * np.pi)


def sheet(points):
    """The triangles of (row, column, xyz)."""
    a, b, c, d = points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]
    return np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)


def surface(height, low=-50, high=250, count=31):
    x, y = np.meshgrid(*[np.linspace(low, high, count)] * 2, indexing="ij")
    return sheet(np.stack([x, y, height(x, y) + 0 * x], axis=-1))


def write_obj(path, bodies, key="o"):
    """Triangles, or a mapping of names to them."""
    named, done = bodies if isinstance(bodies, dict) else {"": bodies}, 0
    with open(path, "w") as file:
        for name, triangles in named.items():
            file.write(f"{key} {name}\n" * bool(name))
            np.savetxt(file, triangles.reshape(-1, 3), "v %.6f %.6f %.6f")
            np.savetxt(file, done + 1 + np.arange(triangles.size // 3).reshape(-1, 3), "f %d %d %d")
            done += triangles.size // 3
    return path


def fold(x):
    return -40 + 16 * np.sin(x / 22)


def folded_seam(path):
    """200 by 120 and 8 thick, about z = fold(x)."""
    slab = trimesh.creation.box(bounds=[(0, 0, -4), (200, 120, 4)])
    for _ in range(5):
        slab = slab.subdivide()
    triangles = np.array(slab.triangles)
    triangles[..., 2] += fold(triangles[..., 0])
    return write_obj(path, triangles)


def seam_grades(points, folded=True):
    """Thin layers, which follow the seam or else lie flat."""
    own = points - np.outer(fold(points[:, 0]) * folded, [0, 0, 1])
    return np.exp(0.6 * waves(own, (250, 250, 6), 3))


def seam_holes(folded=True):
    rng = np.random.default_rng(1)
    collars = np.indices((10, 6)).reshape(2, -1).T * 20 + rng.uniform(5, 15, (60, 2))
    rows = [(n, x, y, fold(x) + z) for n, (x, y) in enumerate(collars) for z in np.arange(-3.5, 4)]
    table = pd.DataFrame(rows, columns=["hole", *"XYZ"])
    return table.assign(V=seam_grades(table[[*"XYZ"]].to_numpy(), folded))


def turned(points, azimuth):
    """From a model's own axes, of which y points to the azimuth."""
    sine, cosine = np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))
    return points @ np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])


def block_model(azimuth=0, size=(10, 6, 4), split=(2, 2, 2), digits=3, host=False, corner=FAR):
    """A shuffled model of an ellipsoid, with sub-blocks at its wall and perhaps a host round it."""
    size, split = np.array(size, float), np.array(split)
    parents = (np.indices((12, 14, 8)).reshape(3, -1).T + 0.5) * size
    steps = (np.indices(split).reshape(3, -1).T + 0.5) / split - 0.5
    children = parents[:, None] + steps * size
    inside = np.sum((children / (size * [6, 7, 4]) - 1) ** 2, axis=2) < 0.8
    whole = inside.all(axis=1) | (~inside.any(axis=1) & host)
    parted = ~whole[:, None] & (inside | host)
    places = np.vstack([parents[whole], children[parted]])
    sizes = np.repeat([size, size / split], [whole.sum(), parted.sum()], axis=0)
    table = pd.DataFrame(
        (corner + turned(places, azimuth)).round(digits), columns=["XC", "YC", "ZC"]
    )
    table[["XINC", "YINC", "ZINC"]] = sizes
    table["ZONE"] = np.where(np.append(inside[whole, 0], inside[parted]), "ore", "host")
    return table.sample(frac=1, random_state=0, ignore_index=True)


def block_volumes(table):
    return table.XINC * table.YINC * table.ZINC
