"""Doses, reversals and mechanisms in the two studies of tropism."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import treegrowth as tg
from treegrowth.analysis.estimates import mean_of, trend
from treegrowth.analysis.recovery import crossing_of
from treegrowth.studies.design import design_study

# Frozen, so that no fit moves what is asserted. The validation has today's species.
PINE = {"species": "pine@0.2.0", "workers": 1}
SMALL = {"plot.width_m": 16, "plot.depth_m": 16, "planting.0.at_m": [[8, 8]]}
WEST = SMALL | {"wind.from_deg": 270}


@pytest.fixture(scope="module")
def wind(tmp_path_factory):
    options = {"speeds_m_s": [8, 24, 40], "switch_year": 12, "mechanisms": "all", "overrides": WEST}
    out = tmp_path_factory.mktemp("wind")
    return tg.study("anemotropism", years=30, replicates=4, out=out, **options, **PINE)


def test_the_response_rises_with_the_wind(wind):
    crown = wind.summary["response"]["crown_offset_m"]
    by_speed = wind.runs.groupby("treatment")["crown_x_m"].mean()[["8 m/s", "24 m/s", "40 m/s"]]
    assert [dose["mean"] for dose in crown["doses"]] == pytest.approx(by_speed.tolist())
    assert by_speed.is_monotonic_increasing
    assert crown["trend"]["low"] > 0
    assert "offset of the crown (m) rises" in wind.answer


def test_the_crown_follows_a_wind_that_changes_sides(wind):
    by_year = pd.read_csv(wind.folder / "stand.csv").groupby(["treatment", "year"])["crown_x_m"]
    steady, turned = (by_year.mean()[name] for name in ("40 m/s", "40 m/s, reversed after year 12"))
    assert steady.loc[:12].equals(turned.loc[:12])
    years = wind.summary["response"]["crown_offset_m"]["crossing"]["years"]
    assert turned[12 + years - 1] > 0 > turned.loc[12 + years :].max()
    assert f"crown crosses over in {years:g} years (" in (wind.folder / "report.html").read_text()


def test_with_every_mechanism_off_the_wind_does_nothing(wind):
    for column in ("height_m", "crown_offset_m", "trunk_lean_deg"):
        own = wind.summary["response"][column]
        assert own["whole"]["p"] < 0.05
        assert own["without"]["all"]["left"]["mean"] == pytest.approx(0, abs=1e-9)
    assert abs(wind.summary["response"]["height_m"]["without"]["wind"]["share"]) < 0.5
    assert "without the direct effect of wind on shoots (prescribed)" in wind.answer
    assert "so not turned off: active turning" in wind.answer
    paired = wind.runs[wind.runs["without"].notna()].groupby("treatment")["seed"].agg(tuple)
    assert set(paired) == {tuple(wind.runs.query("treatment == '40 m/s'")["seed"])}


def test_each_chart_has_its_file_and_its_points(wind):
    page, figures = (
        (wind.folder / "report.html").read_text(),
        list(wind.folder.glob("figure-*.svg")),
    )
    assert len(figures) == page.count("data:image/svg+xml") == 2
    assert all(each.read_text().count("<svg") == 1 for each in figures)
    points = pd.read_csv(wind.folder / "figure-1.csv")
    doses = wind.summary["response"]["height_m"]["doses"]
    expected = [
        [x, d["mean"], d["low"], d["high"]] for x, d in zip((8, 24, 40), doses, strict=True)
    ]
    np.testing.assert_allclose(points.query("panel == 'a'")[["x", "y", "low", "high"]], expected)
    assert points.query("panel == 'c'")["category"].tolist()[::7] == ["nothing", "all"]
    assert set(points.query("panel == 'b' and mark == 'band'")["label"]) >= {"8 m/s", "40 m/s"}
    for words in (f"treegrowth {tg.__version__}, in its", "12 seeds", "Echt-Wilson", "elastic"):
        assert words in page


def test_the_lean_to_the_light_is_taken_apart():
    turning = SMALL | {"species.pine@0.2.0.direction.toward_light_per_m": 0.5}
    options = {"side_shares": [0.3, 0.6], "mechanisms": ["growth", "shedding", "turning"]}
    done = tg.study("phototropism", years=30, replicates=8, overrides=turning, **options, **PINE)
    crown = done.summary["response"]["crown_offset_m"]
    assert crown["trend"]["low"] > 0
    assert crown["without"]["turning"]["change"]["high"] < 0
    assert abs(crown["without"]["all"]["share"]) < 0.15
    assert "turning" in done.summary["response"]["prescribed"]


def test_shoots_that_sense_an_even_sky_do_not_reach_for_the_light():
    options = {"mechanisms": ["growth"], "side_shares": [0.7], "overrides": SMALL, "workers": 1}
    done = tg.study("phototropism", species="oak", years=40, replicates=20, **options)
    assert done.summary["response"]["crown_offset_m"]["without"]["growth"]["change"]["high"] < 0


@pytest.mark.parametrize("species", ["oak", "oak@0.2.0", "classic"])
@pytest.mark.parametrize("name", ["phototropism", "anemotropism"])
def test_any_species_can_have_its_mechanisms_turned_off(name, species):
    scene = "classic" if species == "classic" else None
    design = design_study(
        name, scene, species=species, replicates=1, options={"mechanisms": ["all"]}
    )
    (bare,) = design.replicates[-1].task.scene["species"].values()
    assert bare["shedding"] == {"rule": "none"}
    assert bare.get("bending", {"rule": "rigid"}) == {"rule": "rigid"}
    assert bare["branching"].get("stunting_m_s", 1e6) == 1e6
    assert bare.get("direction", {}).get("wind_set_per_m", 0) == 0


def test_a_trend_has_the_limits_of_a_regression():
    x, noise = np.repeat([1, 2, 4], 400), np.random.default_rng(0).normal(size=1200)
    slope = trend([1, 2, 4], [mean_of((2 * x + noise)[x == dose]) for dose in (1, 2, 4)])
    line = stats.linregress(x, 2 * x + noise)
    assert slope.mean == pytest.approx(line.slope)
    assert slope.standard_error == pytest.approx(line.stderr, rel=0.05)


def test_a_crossing_is_the_last_one():
    course = np.array([[3.0], [-1], [1], [-1], [-2]]) + np.array([0, 0.1, -0.1])
    assert vars(crossing_of(course)) == {"years": 3, "low": 3, "high": 3}
    assert crossing_of(course + 5).years == math.inf
    assert crossing_of(course - 5).years == 0


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("phototropism", {"mechanisms": ["thickening"]}, "has no 'thickening'; choose from all"),
        ("phototropism", {"side_shares": [0.9]}, "less than or equal to 0.7"),
        ("phototropism", {"switch_year": 60}, "before the last year"),
        ("anemotropism", {"switch_year": 20}, "needs a wind from one side"),
        (
            "anemotropism",
            {"overrides": {"events": [{"year": 9, "set": {"wind": {"from_deg": 0}}}]}},
            "--switch-year reverses",
        ),
        ("allometry", {"least_diameter_m": 4}, "less than or equal to 1"),
    ],
)
def test_bad_options_are_refused(name, arguments, message):
    with pytest.raises(tg.InputError, match=message):
        tg.study(name, **arguments)
