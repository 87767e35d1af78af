import numpy as np
import pytest

from orecast.stats.kriging import POINT, Covariance
from orecast.stats.variogram.forecasting import Forecaster


def model_of(sills, metrics):
    scalings = np.linalg.cholesky(metrics)
    return Covariance(np.arange(4), sills, scalings, 1 - sills.sum(), POINT, 1.0)


def test_the_slopes_of_the_loss_are_its_differences():
    random = np.random.default_rng(0)
    lags, known = random.normal(size=(37, 9, 3)), random.normal(size=(37, 9))
    counts = random.integers(0, 10, 37).astype(np.int32)
    lags[3, 0], counts[3] = 0, 9
    forecaster = Forecaster(lags, counts, known, np.r_[known[:4, 0], random.normal(size=33)])
    roots = random.normal(size=(4, 3, 3)) / 4
    sills, metrics = np.array([0.1, 0.2, 0.3, 0.25]), roots @ roots.transpose(0, 2, 1)
    _, slopes = forecaster.loss_and_slopes(model_of(sills, metrics))
    for _ in range(6):
        more, wider = 1e-6 * random.normal(size=4), 1e-8 * random.normal(size=(4, 3, 3))
        wider += wider.transpose(0, 2, 1)
        ahead, behind = (
            forecaster.loss_and_slopes(model_of(sills + way * more, metrics + way * wider))[0]
            for way in (1, -1)
        )
        assert slopes @ np.append(more, wider) == pytest.approx((ahead - behind) / 2, rel=1e-4)
        ahead, behind = (
            forecaster.loss_and_slopes(model_of(sills, metrics + way * wider))[0] for way in (1, -1)
        )
        assert slopes[4:] @ wider.ravel() == pytest.approx((ahead - behind) / 2, rel=1e-3)
