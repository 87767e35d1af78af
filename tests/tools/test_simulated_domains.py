"""Grades that fill only some of the simulated rocks, and so other cells in each realization."""

import numpy as np
import pandas as pd
import pytest
from ensembles import ensemble_of

from orecast import InputError, tools
from orecast.ensemble import MemoryEnsemble, layout_of
from orecast.methods.method import Promise

ROCKS = ((1, "lode"), (2, "halo"), (3, "host"))
CODES = np.random.default_rng(0).integers(1, 4, (6, 4, 7, 8))
GRADES = np.where(CODES < 3, np.random.default_rng(1).lognormal(size=CODES.shape), np.nan)


def grades():
    record = {"promise": Promise("none", rocks=True)._asdict()}
    return MemoryEnsemble(layout_of(plain := ensemble_of(GRADES)), record, plain._values)


def test_extract_keeps_some_rocks_on_the_cells_that_hold_them():
    codes = np.pad(CODES, [(0, 0), (0, 0), (1, 0), (2, 0)], constant_values=3)
    kept = tools.extract(input=ensemble_of(codes, categories=ROCKS), rock="Lode, halo").data
    assert (kept.categories, kept.grid.origin) == (dict(ROCKS[:2]), (2, 0, 0))
    np.testing.assert_array_equal(kept.read(), np.where(CODES < 3, CODES, np.nan))
    with pytest.raises(InputError, match="are: lode, halo, host"):
        tools.extract(input=ensemble_of(codes, categories=ROCKS), rock="vein")


def test_sub_blocks_take_the_mean_of_their_own_domain_in_their_block():
    rocks = ensemble_of(CODES, categories=ROCKS)
    found = tools.reblock(input=grades(), block_size="4,3,2", sub_blocks=True, domains=rocks)
    member, level, row, column = np.indices(CODES.shape).reshape(4, -1)
    keys = [member, level // 2, (6 - row) // 3, column // 4, CODES.ravel()]
    means = pd.Series(GRADES.ravel()).groupby(keys).transform("mean")
    np.testing.assert_allclose(found.data.read().ravel(), means, rtol=1e-5)


def test_outside_its_domain_a_cell_is_no_ore_and_lowers_no_mean():
    found = tools.summarize(input=grades(), cutoff=1).data
    held = np.sum(CODES < 3, axis=0)
    means = np.where(held >= 3, np.nansum(GRADES, axis=0) / held.clip(1), np.nan)
    np.testing.assert_allclose(found["etype"].read()[0], means, rtol=1e-5)
    chances = np.where(held > 0, np.mean(GRADES > 1, axis=0), np.nan)
    np.testing.assert_allclose(found["probability"].read()[0], chances, rtol=1e-5)
