import re

import pytest

import treegrowth as tg
from tests.branch.models import FIXED, OAK_0_1_0, scene_of
from tests.branch.test_repeatability import assert_same_run

AGE_YR = 25
MIXTURE = [{"species": name, "random": {"count": 9}} for name in ("own", "other")]


def stocked(top_height_m, whose=None, **keys):
    """Of another size and seed than the stand in which the index is sought."""
    index = {"top_height_m": top_height_m, "age_yr": AGE_YR, "species": whose}
    plot = {"width_m": 80, "depth_m": 80}
    given = {"years": AGE_YR, "seed": 11, "plot": plot, "site": {"index": index}}
    return scene_of({"grid": {"spacing_m": 2.5}}, **given) | keys


def grow(scene):
    return tg.grow(scene).stand.iloc[-1]


@pytest.mark.parametrize(
    "weather", [{}, {"wind": {"mean_m_s": 8}, "light": {"annual_mj_m2": 3000, "sky": "overcast"}}]
)
def test_an_index_is_met_in_the_scenes_own_weather_and_a_better_site_yields_more(weather):
    poor, good = (grow(stocked(height_m, **weather)) for height_m in (8, 15))
    assert [poor["top_height_m"], good["top_height_m"]] == pytest.approx([8, 15], rel=0.03)
    assert good["total_volume_m3_ha"] > 2 * poor["total_volume_m3_ha"]


@pytest.mark.parametrize("top_height_m", [1, 70])
def test_an_index_out_of_reach_is_refused_with_a_range_whose_ends_are_met(top_height_m):
    words = r"site.index.top_height_m: must be from (\S+) to (\S+) m for 'own' at 25 years"
    with pytest.raises(tg.InputError, match=words) as refusal:
        tg.load_scene(stocked(top_height_m))
    end_m = float(re.search(words, str(refusal.value))[1 + (top_height_m > 1)])
    assert grow(stocked(end_m))["top_height_m"] == pytest.approx(end_m, rel=0.03)


def test_in_a_mixture_the_index_says_whose_it_is_and_the_site_is_good_for_all():
    def mixed(top_height_m, whose):
        return stocked(
            top_height_m, whose, planting=MIXTURE, species={"own": FIXED, "other": FIXED}
        )

    with pytest.raises(tg.InputError, match="needed in a mixture; choose from own, other"):
        tg.load_scene(mixed(10, None))
    with pytest.raises(tg.InputError, match="'owm' is not planted; choose from own, other"):
        tg.load_scene(mixed(10, "owm"))
    poor, good = (
        tg.grow(mixed(h, "own")).trees.groupby("species")["height_m"].max() for h in (8, 15)
    )
    assert (good > 1.5 * poor).all()


def test_older_rules_refuse_an_index():
    with pytest.raises(tg.InputError, match="needs the branching rule `flow` or `dominance`"):
        tg.load_scene(stocked(10, species={"own": OAK_0_1_0}))


def test_an_index_holds_across_a_resume_and_in_the_saved_scene(tmp_path):
    scene = stocked(15, plot={"width_m": 10, "depth_m": 10})
    tg.grow(scene, years=10, out=tmp_path, picture=False)
    whole = tg.grow(scene)
    assert_same_run(whole, tg.grow(tmp_path / "scene.yaml", years=AGE_YR))
    assert_same_run(whole, tg.resume(tmp_path, years=AGE_YR, picture=False))
