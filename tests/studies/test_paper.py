"""The whole study, against an independent implementation of the published rules."""

import pytest

from treegrowth import InputError
from treegrowth.studies.study import study

WOOD_KG = {2: 1834, 3: 2540, 4: 2879, 5: 2998, 6: 3007, 7: 2977, 8: 2841}
WOOD_KG |= {10: 2733, 12: 2697, 15: 2756}


@pytest.fixture(scope="module")
def paper():
    return study("paper")


def test_it_is_230_runs_with_a_seed_each(paper):
    assert len(paper.runs) == paper.runs["seed"].nunique() == 230
    assert paper.summary["failures"] == []


def test_trees_lean_to_northern_light_and_not_in_even_light(paper):
    found = paper.summary["results"]["phototropism"]
    assert abs(found["even"]["shift_m"]["mean"]) < 0.13
    assert 0.25 < found["one_sided"]["shift_m"]["mean"] < 0.5
    assert found["one_sided"]["shift_m"]["p"] < 0.001
    assert paper.answer.startswith("The trees lean toward the light")


def test_wind_lowers_the_centre_of_mass(paper):
    windy = paper.summary["results"]["anemotropism"]["30 m/s"]
    assert 2.1 < windy["com_z_m"]["mean"] < 2.6
    assert windy["change"]["com_z_m"]["mean"] < 0
    assert windy["change"]["com_z_m"]["p"] < 0.001
    assert windy["com_z_m"]["n"] == windy["trees_alive"] > 0.75 * 30


def test_the_optima_are_interior_and_the_wood_is_the_references(paper):
    found = paper.summary["results"]["spacing"]
    assert round(10 / found["optima"]["wood"]["spacing_m"]) in (5, 6, 7)
    assert round(10 / found["optima"]["timber"]["spacing_m"]) in (4, 5, 6)
    assert not any(optimum["tied_with_edge"] for optimum in found["optima"].values())
    for side, wood_kg in WOOD_KG.items():
        ours = found["fresh_kg"]["wood"][f"{10 / side:.3g} m ({side} x {side})"]
        assert ours["mean"] == pytest.approx(wood_kg, rel=0.1)


def test_the_report_sets_our_figures_beside_the_papers(paper, tmp_path):
    rows = {row.pop("measure"): row for row in paper.summary["results"]["comparison"]}
    row = rows["centre of mass at 20 m/s (m)"]
    even = paper.runs.query("treatment == 'even light'")
    assert (row["paper"], row["program"]) == ("2.27", "2.77")
    assert row["treegrowth"].startswith(f"{even['com_z_m'].mean():.2f} (")
    assert row["treegrowth"] in (paper.save(tmp_path) / "report.html").read_text()


def test_other_species_are_sent_to_the_other_studies():
    with pytest.raises(InputError, match="for other scenes use phototropism"):
        study("paper", "open-grown")
