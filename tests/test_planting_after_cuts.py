"""A year's cuts come before its plantings. The plantings of year 0 are the stand to be cut."""

import pytest

import treegrowth as tg
from tests.vida.scenes import scene as vida_scene

OLD = {"species": "acer-rubrum", "grid": {"spacing_m": 5}, "dbh_m": 0.15}
NEW = {"species": "liriodendron-tulipifera", "at_m": [[4, 4], [9, 9]], "dbh_m": 0.03, "year": 2}
LANDSCAPE = {"model": "landscape", "plot": {"width_m": 20, "depth_m": 20}, "years": 3}
CUTS = [{"thin": {"fraction": 0.25}}, {"clear": {"min_m": [0, 0], "max_m": [10, 10]}}]
FIRS = [{"at_m": [[45, 50]]}, {"at_m": [[55, 50]], "year": 2}]
ZONES = [{"killzone": {"size_m": 40}}, {"safezone": {"size_m": 1}}]


def cut_in(year, cut, planting):
    run = tg.grow(LANDSCAPE | {"planting": planting, "events": [cut | {"year": year}]})
    return run.removals.query("cause in ['thinned', 'felled']")


@pytest.mark.parametrize("cut", CUTS)
def test_a_landscape_is_cut_as_if_the_saplings_were_not_yet_set(cut):
    removed = cut_in(2, cut, [OLD, NEW])
    assert len(removed) == 4
    assert removed["tree"].tolist() == cut_in(2, cut, [OLD])["tree"].tolist()
    assert NEW["species"] in set(cut_in(3, cut, [OLD, NEW])["species"])


def test_the_first_stand_may_be_cut_at_once():
    at_once = {"planting": [OLD], "events": [CUTS[0] | {"year": 0}], "years": 1}
    run = tg.grow(LANDSCAPE | at_once)
    assert (run.trees["stage"] != "seedling").sum() + len(run.removals) == 12
    assert tg.grow(vida_scene(*FIRS, events=[ZONES[0] | {"year": 0}]), years=1).trees.empty


@pytest.mark.parametrize("moment", ["year", "cycle"])
@pytest.mark.parametrize("zone", ZONES)
def test_a_zone_spares_the_seeds_sown_in_its_year(zone, moment):
    def left(year):
        run = tg.grow(vida_scene(*FIRS, events=[zone | {moment: year}]), years=5)
        return run.trees.query("year == 5")["x_m"].tolist()

    assert (left(2), left(3)) == ([55], [])


def test_so_does_one_that_is_applied_to_a_stored_run(tmp_path):
    tg.grow(vida_scene(*FIRS), years=2, out=tmp_path, picture=False)
    simulation = tg.Simulation.from_run(tg.open_run(tmp_path))
    simulation.apply(ZONES[0])
    simulation.step()
    assert simulation.result().trees.query("year == 3")["x_m"].tolist() == [55]
