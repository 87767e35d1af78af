import numpy as np
import pytest

from orecast.stats.sampling import Estimate
from orecast.validation.findings import Findings, Rule, Spread, Topic

RULE = Rule(Topic.MEANS, 3.0, "", widest=20)


def judged(rows, error):
    findings = Findings()
    findings.compare(RULE, "", Spread(rows), Estimate(np.array(0.0), np.array(error)))
    assert len(findings.checks) + len(findings.omissions) == 1
    return findings.checks[0] if findings.checks else None


@pytest.mark.parametrize(("gap", "verdict"), [(-4.9, "pass"), (5.1, "marginal"), (-8.6, "fail")])
def test_the_limits_are_those_that_the_report_states(gap, verdict):
    check = judged(np.full(10_000, gap), 2.0)
    assert (check.pass_limit, check.fail_limit) == pytest.approx((5, 72**0.5), rel=1e-3)
    assert (check.value, check.verdict) == (pytest.approx(abs(gap)), verdict)


def test_fluctuation_widens_the_limits_but_one_wild_realization_does_not():
    assert judged(8 + np.linspace(-8, 8, 20), 0.1).verdict == "pass"
    assert judged(np.r_[np.linspace(-1, 1, 19), 160], 0.1).verdict == "fail"


def test_what_cannot_be_judged_is_never_passed():
    assert judged([1.0, 1.0, 1.0], 15.0) is None
    assert judged([np.nan] * 3, 1.0) is None
    assert judged([1.0], 0.0) is None
    assert judged([100.0] * 3, 15.0).verdict == "fail"
