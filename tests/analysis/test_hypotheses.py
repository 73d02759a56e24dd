"""The three lines and their tests, against R and against chance."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import treegrowth as tg
from treegrowth.analysis.groups import compare
from treegrowth.analysis.regression import Moments, fit_line, p_of_slope, resampled_line

# From R 4.2.2 on `stands()`. The slope of plot a with its limits, its intercept and its p against
# 0.75 are from smatr 3.4-8's line.cis and slope.test. The common slope with its p, plot a's
# elevation and the p of a common one are from slope.com and elev.com or, for ols, lm and anova.
FROM_R = {
    "sma": "0.571724 0.4496192 0.7269893 0.04389852 0.03161263 "
    "0.6976296 0.1151734 0.04208997 0.01005884",
    "ma": "0.5605791 0.4258385 0.7128189 0.0440586 0.0235839 "
    "0.6722679 0.1260705 0.04245427 0.01592179",
    "ols": "0.5502632 0.4115781 0.6889483 0.04420679 0.01135598 "
    "0.6483487 0.2680132 0.04279785 0.01956248",
}
FIGURES = ["slope", "slope_low", "slope_high", "intercept", "p_slope"]
FIGURES += ["common_slope", "p_common_slope", "elevation", "p_common_elevation"]


def stands():
    i, plot = np.arange(57.0), np.repeat([0, 1, 2], [9, 30, 18])
    size = np.sin(1.7 * i) / 3 + 0.15 * plot
    a = size + 0.09 * np.sin(i**2)
    b = (0.62 + 0.07 * plot) * size + 0.04 * (plot == 1) + 0.08 * np.cos(5 * i**2)
    return pd.DataFrame({"plot": np.array(list("abc"))[plot], "a": 10**a, "b": 10**b})


def sample(rng, method, n, slope=0.7, middle=0.0):
    """Points whose true line, by this method, has this slope and passes through (1, 1)."""
    size = rng.normal(middle, 0.3, n)
    spread = {"sma": (1, abs(slope)), "ma": (1, 1), "ols": (0, 1)}[method]
    return 10 ** ([size, slope * size] + 0.1 * np.c_[list(spread)] * rng.normal(size=(2, n)))


@pytest.mark.parametrize("method", FROM_R)
def test_the_figures_are_those_of_r(method):
    first = tg.fit(stands(), "a", "b", "plot", method=method, slope=0.75)[0]
    expected = [float(figure) for figure in FROM_R[method].split()]
    assert [getattr(first, name) for name in FIGURES] == pytest.approx(expected, rel=1e-5)
    assert first.correction == (pytest.approx(1.006127) if method == "ols" else None)


@pytest.mark.parametrize("method", FROM_R)
def test_a_true_hypothesis_is_rejected_5_times_in_100(method):
    rng, p = np.random.default_rng(0), []
    for _ in range(1000):
        groups = [Moments.of(*sample(rng, method, n, middle=n / 100)) for n in (20, 30, 50)]
        common = compare(groups, method)
        p.append((p_of_slope(groups[0], 0.7, method), *common[1::2]))
    assert np.mean(np.array(p) < 0.05, axis=0) == pytest.approx([0.05] * 3, abs=0.021)  # 3 sigma


@pytest.mark.parametrize("method", FROM_R)
def test_a_slope_is_rejected_from_its_limits_outward(method):
    x, y = sample(np.random.default_rng(1), method, 25, slope=-1.4)
    line, units = fit_line(x, y, method), np.arange(25) // 2
    for limit in (line.slope_low, line.slope_high):
        assert p_of_slope(Moments.of(x, y), limit, method) == pytest.approx(0.05)
    resampled, _ = resampled_line(x, y, units, method, 1)
    for limit in (resampled.slope_low, resampled.slope_high):
        assert resampled_line(x, y, units, method, limit)[1] == pytest.approx(0.05)
    for across in (-line.slope, -1 / line.slope):
        assert p_of_slope(Moments.of(x, y), across, method) < 1e-6
        assert resampled_line(x, y, units, method, across)[1] < 1e-3


@pytest.mark.parametrize("method", FROM_R)
def test_points_that_lie_on_their_lines(method):
    x = np.tile([1.0, 2, 4, 8], 2)
    table = pd.DataFrame({"a": x, "b": np.repeat([1, 3], 4) * x**2, "plot": list("aaaabbbb")})
    found = tg.fit(table, "a", "b", "plot", method=method, slope=2)[1]
    assert (found.common_slope, found.elevation) == pytest.approx((2, math.log10(3)))
    assert min(found.p_slope, found.p_common_slope) > 0.05 > found.p_common_elevation


def test_the_correction_gives_the_mean():
    rng = np.random.default_rng(0)
    x = rng.uniform(1, 10, 5000)
    table = pd.DataFrame({"a": x, "b": x**2 * rng.lognormal(0, 0.5, len(x))})
    (found,) = tg.fit(table, "a", "b", method="ols")
    predicted = found.correction * 10**found.intercept * x**found.slope
    assert predicted.mean() == pytest.approx(table["b"].mean(), rel=0.03)


def test_groups_of_repeated_measures_are_not_compared():
    table = stands().assign(tree=np.arange(57) // 3)
    assert math.isnan(tg.fit(table, "a", "b", "plot", resample="tree")[0].p_common_slope)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"method": "rma"}, "is not known"), ({"slope": 0}, "never level"), ({"slope": "1"}, "must")],
)
def test_a_test_that_cannot_be_made_is_refused(options, cause):
    with pytest.raises(tg.InputError, match=cause):
        tg.fit(stands(), "a", "b", **options)


def test_the_command_gives_only_what_was_asked_for(command, tmp_path):
    stands().to_csv(tmp_path / "t.csv", index=False)
    fit = ("fit", "t.csv", "--x=a", "--y=b")
    assert not json.loads(command(*fit, "--json").stdout)[0].keys() & {*FIGURES[4:], "correction"}
    tested = command(*fit, "--by=plot", "--slope=0.75", "--plot=t.png").stdout.splitlines()
    assert tested[2].endswith("  rejected, p = 0.032")
    assert tested[-2:] == [
        "One slope for all, 0.698: not rejected, p = 0.12",
        "One elevation for all, at that slope: rejected, p = 0.01",
    ]
    colours = Image.open(tmp_path / "t.png").convert("RGB").getcolors(10**6)
    assert {(0, 114, 178), (213, 94, 0), (0, 158, 115)} <= {colour for _, colour in colours}
