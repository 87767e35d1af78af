import numpy as np
import pytest
from fields import gslib_axes, peer_model

from orecast.stats.anisotropy import Ellipsoid
from orecast.stats.variogram.model import SHAPES, Structure, VariogramModel

RANGES, ANGLES = (90, 40, 15), (35, -25, 40)


def model_of(shape, ranges=RANGES, angles=ANGLES):
    structure = Structure(shape, np.array([[1.5]]), Ellipsoid(ranges, angles))
    return VariogramModel(("a",), np.array([[0.5]]), (structure,))


def test_the_axes_are_those_of_gslib():
    assert Ellipsoid(RANGES, ANGLES).axes == pytest.approx(gslib_axes(ANGLES))
    plunging_east = Ellipsoid(RANGES, (90, -30, 0)).axes[0]
    assert plunging_east == pytest.approx([0.75**0.5, 0, -0.5])


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("ndim", "angles"), [(2, (120, 0, 0)), (3, ANGLES)])
def test_the_covariance_matches_gstools(shape, ndim, angles):
    lags = np.random.default_rng(0).normal(0, 20, (300, 3)) * (np.arange(3) < ndim)
    expected = peer_model(shape, RANGES[:ndim], angles, 1.5).cov_spatial(lags[:, :ndim].T)
    found = model_of(shape, angles=angles).covariance(lags)[:, 0, 0]
    assert found == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("shape", SHAPES)
def test_ranges_are_practical_and_the_nugget_is_a_jump(shape):
    model = model_of(shape)
    at_ranges = model.variogram(gslib_axes(ANGLES) * np.c_[list(RANGES)]).ravel()
    rise = 1 if shape in ("spherical", "cubic") else 0.95
    assert at_ranges == pytest.approx([0.5 + 1.5 * rise] * 3, abs=1e-3)
    assert model.variogram(np.array([[0, 0, 0], [1e-9, 0, 0]])).ravel() == pytest.approx([0, 0.5])
