import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.forestry.stands import MARKET, PER_HA, grown, in_year, scene


def thinned(thin, **keys):
    return grown(years=22, events=[{"year": 22, "thin": thin}], **keys)


def test_a_thinning_to_a_number_of_stems_takes_the_thinnest():
    run = thinned({"to_stems_ha": 900})
    left = in_year(run.trees, 22)
    assert len(left) == round(900 / PER_HA)
    assert in_year(run.removals, 22)["dbh_m"].max() <= left["dbh_m"].min()


def test_a_thinning_to_a_basal_area_cuts_no_tree_more_than_it_must():
    target = 0.6 * grown(years=22).stand["basal_area_m2_ha"].iloc[-1]
    run = thinned({"to_basal_area_m2_ha": float(target), "from": "above"})
    last_cut_m2_ha = np.pi / 4 * in_year(run.removals, 22)["dbh_m"].min() ** 2 * PER_HA
    assert target - last_cut_m2_ha < run.stand["basal_area_m2_ha"].iloc[-1] <= target


def test_a_stand_below_its_target_is_left_alone():
    assert not thinned({"to_stems_ha": 5000}).stand["cut_stems_ha"].any()


def test_every_third_row_goes():
    cut = thinned({"every_nth_row": 3}).removals.query("cause == 'thinned'")
    assert cut["y_m"].value_counts().to_dict() == {6.25: 6, 13.75: 6}


def test_one_species_alone_meets_the_stands_target():
    places = [[x, y] for x in (2, 7, 12) for y in (2, 7, 12)]
    planting = [{"species": "spruce", "at_m": places[:5]}, {"species": "pine", "at_m": places[5:]}]
    run = thinned({"to_stems_ha": 6 * PER_HA, "species": "pine"}, planting=planting)
    assert run.removals["species"].tolist() == ["pine"] * 3


def test_an_event_at_a_top_height_happens_once_even_across_a_resume(tmp_path):
    keys = {"events": [{"top_height_m": 8, "thin": {"fraction": 0.25}}], "market": MARKET}
    whole, plain = grown(years=35, **keys), grown(years=35).stand
    due = plain.loc[plain["top_height_m"] >= 8, "year"].min()
    assert whole.stand.loc[whole.stand["cut_stems_ha"] > 0, "year"].tolist() == [due]
    grown(years=int(due), **keys).save(tmp_path / "run", picture=False)
    resumed = tg.resume(tg.open_run(tmp_path / "run"), years=35)
    pd.testing.assert_frame_equal(resumed.stand, whole.stand, check_exact=True)
    pd.testing.assert_frame_equal(resumed.logs(), whole.logs(), check_exact=True)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"events": [{"thin": {"fraction": 0.3}}]}, "one of year, top_height_m"),
        ({"events": [{"year": 3, "thin": {"fraction": 0.3, "to_stems_ha": 9}}]}, "exactly one"),
        ({"events": [{"year": 3, "thin": {"fraction": 0.3, "species": "oak"}}]}, "not planted"),
        (
            {
                "planting": [{"random": {"count": 60}}],
                "events": [{"year": 3, "thin": {"every_nth_row": 3}}],
            },
            "rows that run from west to east",
        ),
        ({"market": {"logs": []}}, "at least one grade"),
        ({"market": MARKET | {"discount_rate": 3}}, "for 3% write 0.03"),
        ({"market": {"logs": [MARKET["logs"][0] | {"price_m3": -1}]}}, "price_m3"),
        ({"market": {"logs": [MARKET["logs"][0] | {"least_top_diameter_m": 20}]}}, "write 0.2"),
    ],
)
def test_what_cannot_be_done_is_refused_before_any_work(keys, words):
    with pytest.raises(tg.InputError, match=words):
        tg.load_scene(scene(**keys))
