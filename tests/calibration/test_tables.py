"""What `calibrate` takes a user's table to be."""

import pytest

import treegrowth as tg
from treegrowth.calibration.pace import nearer_in_pace
from treegrowth.calibration.tables import targets_of
from treegrowth.io.read.tables import read_table
from treegrowth.scene.loading import load_species
from treegrowth.scene.shipped import shipped_files


@pytest.fixture
def targets(tmp_path):
    def read(text, spacings_m=None, thinned=True):
        (tmp_path / "table.csv").write_text(text)
        return targets_of(read_table(tmp_path / "table.csv"), "pine", True, spacings_m, thinned)

    return read


def test_a_yield_tables_middle_class_becomes_the_species_own_site(targets):
    rows = [
        f"{name},{age},{factor * height_m},{stems}"
        for name, factor in (("I", 1.25), ("II", 1), ("III", 0.75))
        for age, height_m, stems in ((30, 12, 2000), (60, 20, 900), (90, 24, 500))
    ]
    found = targets("site_class,age_yr,top_height_m,stems_ha\n" + "\n".join(rows))
    assert [(plot.name, plot.index) for plot in found.plots] == [
        ("II", None),
        ("III", (60, 15)),
        ("I", (60, 25)),
    ]
    assert found.years == 90
    assert all(plot.thinned and plot.spacing_m == 2 for plot in found.plots)


def test_trees_measured_again_give_their_plots_means_and_losses(targets):
    text = "tree,age_yr,dbh_cm\na,10,6\nb,10,8\nc,10,10\na,20,12\nb,20,16\n"
    (plot,) = targets(text, [2.5]).plots
    young, old = (survey.measures for survey in plot.surveys)
    assert young["quadratic_dbh_m"] == pytest.approx((200 / 3) ** 0.5 / 100, rel=1e-3)
    assert young["dbh_spread"] == pytest.approx(0.25)
    assert (young["stems_ha"], old["stems_ha"]) == pytest.approx((1600, 1600 * 2 / 3), rel=1e-3)
    with pytest.raises(tg.InputError, match="give the spacing"):
        targets(text)


def test_a_survey_between_two_years_is_moved_to_a_whole_one(targets):
    (plot,) = targets("age_yr,top_height_m\n2.4,12\n4.4,22\n").plots
    heights_m = {survey.age_yr: survey.measures["top_height_m"] for survey in plot.surveys}
    assert heights_m == pytest.approx({2: 10, 4: 20})


def test_trees_of_quite_another_pace_start_from_a_species_like_them(targets):
    eucalypts = targets("age_yr,top_height_m\n2,11\n4,20\n7,28\n")
    with pytest.warns(UserWarning, match="the fit starts from eucalyptus"):
        name = nearer_in_pace(eucalypts, load_species("oak"), shipped_files("species")["oak"])
    assert name == "eucalyptus"


@pytest.mark.parametrize("heading", ["Site class", "Ertragsklasse", "plot_id", "Site index (m)"])
def test_sites_are_told_apart_under_any_usual_heading(targets, heading):
    rows = "20,30,12\n20,60,20\n26,30,16\n26,60,26\n"
    assert len(targets(f"{heading},age_yr,top_height_m\n{rows}").plots) == 2


def test_stands_that_are_averaged_get_a_warning(targets):
    with pytest.warns(UserWarning, match="stands of one age are averaged"):
        targets("age_yr,top_height_m\n30,12\n60,20\n30,16\n60,26\n")
