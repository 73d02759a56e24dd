"""What weather and soil do to the trees."""

import warnings

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.branch.test_features_together import assert_water_is_conserved
from tests.branch.test_repeatability import assert_same_run
from tests.weather.samples import months, stand, weather, written
from treegrowth.core import threads
from treegrowth.core.errors import LimitError
from treegrowth.models.branch.weather.roots import rooted_share
from treegrowth.results.water import water_years
from treegrowth.scene.climate.examples import EXAMPLES
from treegrowth.scene.parts.plot import Plot

pytestmark = pytest.mark.filterwarnings("ignore:.*these were estimated")

THIN_SOIL = {"water_mm": 80}


def grown(*arguments, **keys):
    return tg.grow(stand(*arguments, **keys))


def by_year(*arguments, **keys):
    return grown(*arguments, **keys).stand.set_index("year")


def drought(year, years, rain_factor):
    """Events that give these years that share of their rain."""
    ends = {year - 1: rain_factor, year - 1 + years: 1}
    return [{"year": end, "set": {"weather.rain_factor": factor}} for end, factor in ends.items()]


@pytest.mark.parametrize("climate", EXAMPLES)
def test_water_is_conserved_as_roots_spread_and_trees_are_felled(climate):
    events = [{"year": 8, "thin": {"fraction": 0.7}}, {"year": 11, "thin": {"fraction": 1}}]
    run = grown("birch", 13, 4, weather=climate, soil={"water_mm": 10}, events=events)
    assert_water_is_conserved(run)
    assert (run.months["snow_mm"].max() > 50) == (climate == "boreal")
    assert run.months.query("year > 11")["transpiration_mm"].sum() == 0


def test_a_run_resumes_without_its_file_and_across_a_change(tmp_path, monkeypatch):
    monkeypatch.setattr(threads, "SHORTEST_SHARE_NS", 1)
    events = [{"year": year, "set": {"weather.warming_c": year}} for year in (2, 4)]
    path = written(tmp_path, months(years=8))
    scene = stand(years=8, weather=weather(path), events=events)
    tg.grow(scene, years=4, out=tmp_path / "run", picture=False)
    path.unlink()
    whole = tg.grow(scene, threads=3)
    assert_same_run(tg.resume(tmp_path / "run", years=8, picture=False), whole)
    warmth_c = whole.months.groupby("year")["air_c"].mean()
    assert (warmth_c - 9).round().tolist() == [0, 0, 2, 2, 4, 4, 4, 4]
    assert len(pd.read_csv(tmp_path / "run/months.csv")) == 96
    with pytest.raises(tg.InputError, match="runs from 2001 to 2008"):
        tg.resume(tmp_path / "run", years=9)
    with pytest.raises(LimitError, match="year 9 of the run is 2009"):
        tg.Simulation.from_run(whole).step()


def test_a_change_equals_a_changed_file(tmp_path):
    keys = {"warming_c": 2, "rain_factor": 0.5, "co2_ppm": 600}
    by_keys = by_year(years=12, weather=weather(written(tmp_path, months(years=12)), **keys))
    table = months(years=12).eval("tmin_c = tmin_c + 2\ntmax_c = tmax_c + 2\nco2_ppm = 600")
    path = written(tmp_path, table.eval("precip_mm = precip_mm / 2"))
    pd.testing.assert_frame_equal(by_keys, by_year(years=12, weather=weather(path)), rtol=1e-4)


@pytest.mark.parametrize("species", ["spruce", "beech"])
def test_a_species_grows_in_its_home_climate_about_as_with_no_weather(species):
    plain, home = (by_year(species, 40, weather=each).loc[40] for each in (None, "temperate"))
    for column, share in (("top_height_m", 0.12), ("total_volume_m3_ha", 0.15)):
        assert home[column] == pytest.approx(plain[column], rel=share)


def test_a_site_index_holds_the_climate_but_not_its_changes():
    def volume_m3_ha(weather, **more):
        return by_year("pine", 30, weather=weather, **more)["total_volume_m3_ha"][30]

    site = {"index": {"top_height_m": 12, "age_yr": 30}}
    alone = volume_m3_ha(None, site=site)
    assert volume_m3_ha("boreal", site=site) == pytest.approx(alone, rel=0.15)
    assert volume_m3_ha("boreal") < 0.75 * volume_m3_ha("temperate")
    assert volume_m3_ha({"file": "boreal", "rain_factor": 0.3}, site=site) < 0.85 * alone


def test_a_fertile_soil_grows_taller_trees():
    poor, rich = (by_year(soil={"fertility": each})["top_height_m"][20] for each in (0.6, 1.4))
    assert rich > 1.4 * poor


def test_more_co2_makes_more_wood_for_its_water():
    usual, raised = (
        by_year(years=35, weather={"file": "temperate", "co2_ppm": ppm})[-10:].sum()
        for ppm in (380, 580)
    )
    assert 1.1 < raised["gpp_t_ha"] / usual["gpp_t_ha"] < 1.35
    assert raised["evapotranspiration_mm"] < usual["evapotranspiration_mm"]


@pytest.mark.parametrize(("latitude_deg", "summer"), [(50, 7), (-50, 1)])
def test_deciduous_leaves_work_in_the_summer_of_either_hemisphere(tmp_path, latitude_deg, summer):
    table = months(years=1).drop(columns="year")
    table["month"] = (table["month"] + summer - 8) % 12 + 1
    place = weather(written(tmp_path, table), latitude_deg=latitude_deg)
    course = grown("oak", 3, weather=place).months.groupby("month")["gpp_g_m2"].sum()
    assert course[summer] > 0.8 * course.max()
    assert course[(summer + 5) % 12 + 1] == 0


def test_a_dry_year_narrows_the_ring_and_less_so_in_a_thinned_stand():
    def ring_share(*thinnings):
        events = [*thinnings, *drought(32, 1, 0.4)]
        run = grown(years=32, weather="temperate", soil=THIN_SOIL, events=events)
        water = water_years(run._stored)
        assert water.is_dry[-1]
        return water.ring_mm[-1] / water.ring_mm[-3:-1].mean()

    dense = ring_share()
    assert dense < 0.75
    assert ring_share({"year": 28, "thin": {"fraction": 0.75}}) > dense + 0.05


@pytest.mark.filterwarnings("ignore:the stand collapsed")
def test_a_long_drought_kills():
    usual, dry = (
        by_year(years=70, weather="temperate", soil=THIN_SOIL, events=events)["stems_ha"]
        for events in ([], drought(61, 10, 0.15))
    )
    assert dry[60] == usual[60]
    assert dry[70] < 0.8 * usual[70]


def test_a_lone_tree_gains_no_water_from_a_wider_plot():
    def lost_share(side_m):
        plot, planting = {"width_m": side_m, "depth_m": side_m}, [{"at_m": [[1, 1]]}]
        run = grown(years=12, weather="mediterranean", plot=plot, planting=planting)
        return run.stand["drought_share"].mean()

    assert lost_share(30) > 0.01
    assert lost_share(60) == pytest.approx(lost_share(30), rel=0.1)


def test_ground_that_two_trees_reach_counts_once():
    trees = np.array([(1, 19, 4)] * 2, [(name, float) for name in ("x_m", "y_m", "crown_width_m")])
    alive = np.ones(2, bool)
    assert rooted_share(Plot(width_m=20, depth_m=20), trees, alive) == pytest.approx(
        np.pi / 25, 0.05
    )
    assert rooted_share(Plot(width_m=3, depth_m=3), trees, alive) == 1


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"species": "oak@0.2.0"}, "which the species 'oak@0.2.0' lacks; plant one of today's"),
        ({"weather": "temprate"}, "did you mean 'temperate'"),
        ({"weather": {"warming_c": 2}}, "weather.file: is missing"),
        ({"weather": None, "events": drought(2, 1, 0.5)}, "cannot begin during a run"),
        ({"events": [{"year": 2, "set": {"weather.file": "boreal"}}]}, "rain_factor and co2_ppm"),
        ({"events": [{"year": 2, "set": {"light.annual_mj_m2": 3000}}]}, "would do nothing"),
    ],
)
def test_what_cannot_have_its_weather_is_refused(keys, said):
    with pytest.raises(tg.InputError, match=said):
        stand(**{"weather": "temperate"} | keys)


def test_a_key_that_does_nothing_is_warned_of(tmp_path):
    path = written(tmp_path, months(years=20).assign(co2_ppm=390, vpd_kpa=0.3))
    with warnings.catch_warnings(action="error"):
        stand(weather=weather(path), soil=THIN_SOIL)
    for said, keys in {
        "weather.co2_ppm": {"weather": weather(path, co2_ppm=600)},
        "light.annual_mj_m2": {"weather": "boreal", "light": {"annual_mj_m2": 3000}},
        "soil.water_mm": {"soil": THIN_SOIL},
    }.items():
        with pytest.warns(UserWarning, match=f"{said}: was not used"):
            stand(**keys)
    future = weather(written(tmp_path, months(2070, 20)))
    with pytest.warns(UserWarning, match="has no past years, so the site index"):
        stand(weather=future, site={"index": {"top_height_m": 12, "age_yr": 30}})


def test_a_sweep_varies_the_rain_and_reports_the_water(tmp_path):
    output = "total_drainage_mm"
    study = tg.study(
        "sweep",
        stand(years=8, weather="temperate"),
        vary={"weather.rain_factor": [0.6, 1]},
        outputs=[output],
        replicates=2,
        workers=1,
        out=tmp_path,
    )
    dry, wet = study.runs.groupby("treatment")[output].mean()
    assert wet - dry > 0.2 * 8 * EXAMPLES["temperate"].rain_mm
    assert "The water balance and the rings" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_projection_takes_weather(tmp_path):
    sizes = {"DBH (cm)": [9, 11, 12, 14], "Height (m)": [9, 10, 10.5, 11], "Age": 28}
    cruise = pd.DataFrame({"Stand": "A", "Species": "spruce", "Plot area (m2)": 25} | sizes)
    scene = {"weather": weather(written(tmp_path, months())), "soil": THIN_SOIL}
    usual, dry = (
        tg.project(cruise, scene, years=3, overrides=changes, workers=1, out=tmp_path / name).stands
        for name, changes in {"usual": {}, "dry": {"weather.rain_factor": 0.4}}.items()
    )
    assert usual["precip_mm"].tolist() == [0, 792, 804, 816]
    assert dry["npp_t_ha"].sum() < 0.9 * usual["npp_t_ha"].sum()
    assert "The water balance, for" in (tmp_path / "dry/report.html").read_text("utf-8")
