"""Both kinds of pack, against numpy."""

import numpy as np
import pytest

from orecast import simd
from orecast.jit import kernel_in_place
from orecast.simd import LANES, plain, vectors


def test_the_installed_numba_gives_vector_packs():
    assert (simd.FAULT, simd.load) == ("", vectors.load)


@pytest.mark.parametrize("packs", [vectors, plain], ids=["vectors", "plain"])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_packs_compute_lane_by_lane(packs, dtype):
    def compute(rows, whole, found):
        packs.prefetch(rows, 1)
        first = total = packs.load(rows, 0)
        total += packs.sqrt(packs.load(rows, 1)) / 3 - 0.5 * first
        packs.store(rows, 1, packs.if_above(first, 7, total, packs.if_equal(2, first, -1, first)))
        packs.store(found, 0, packs.load_at(whole, 3))
        return packs.least((first - 11) * (first - 11) + 2)

    a, b = rows = np.arange(2 * LANES, dtype=dtype).reshape(2, LANES)
    expected = np.where(a > 7, a / 2 + np.sqrt(b) / 3, np.where(a == 2, -1, a))
    whole, found = np.arange(65_500, 65_535, dtype=np.uint16), np.zeros((1, LANES), np.float32)
    assert kernel_in_place(compute, cache=False)(rows, whole, found) == 2
    np.testing.assert_allclose(rows[1], expected, rtol=10 * np.finfo(dtype).eps)
    assert found[0].tolist() == whole[3 : 3 + LANES].tolist()
