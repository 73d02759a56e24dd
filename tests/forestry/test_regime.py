import pandas as pd
import pytest

import treegrowth as tg
from tests.forestry.stands import MARKET, scene
from treegrowth.studies.design import design_study
from treegrowth.studies.regime.growing import grow_regime
from treegrowth.studies.regime.plans import Choices
from treegrowth.studies.replicates import grow_replicate

SMALL = {
    "spacings_m": [2.7, 4],
    "thinnings": 1,
    "thinning_years": [20, 28],
    "thinning_shares": [0.4],
    "trees": 9,
    "replicates": 2,
    "workers": 1,
}


def regime(market=MARKET, years=70, **options):
    return tg.study("regime", scene(years, market=market), **SMALL | options)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("regime")


@pytest.fixture(scope="module")
def searched(folder):
    return regime(out=folder, samples=10)


def test_the_search_comes_near_the_best_of_all(searched):
    best = regime(method="exhaustive").summary["results"]["best"]["value"]["mean"]
    assert searched.summary["results"]["best"]["value"]["mean"] == pytest.approx(best, rel=0.02)


def test_the_winner_is_confirmed_on_seeds_that_the_search_did_not_see(searched):
    seeds = searched.runs.groupby("stage")["seed"].agg(set)
    assert len(seeds["final"]) == 2
    assert seeds["final"].isdisjoint(seeds["search"])


def test_the_folder_has_the_yield_table_and_a_scene_of_the_winner(searched, folder):
    best, table = searched.summary["results"]["best"], pd.read_csv(folder / "yield.csv")
    assert table["year"].tolist() == list(range(1, best["rotation_yr"] + 1))
    assert table["land_value_ha"].iloc[-1] == pytest.approx(best["value"]["mean"], rel=1e-5)
    final = searched.runs.query("stage == 'final'")
    seeds = final.loc[final["treatment"] == best["regime"].rpartition("; fell")[0], "seed"]
    again = [tg.grow(folder / "regime.yaml", seed=seed).stand.iloc[-1] for seed in seeds]
    assert pd.DataFrame(again)["land_value_ha"].mean() == pytest.approx(best["value"]["mean"])
    for words in ("yield table", "Logs by grade", "cash flow", "density diagram", "sawn"):
        assert words in (folder / "report.html").read_text()


def test_a_higher_rate_shortens_the_rotation(searched):
    markets = searched.summary["results"]["other_markets"]
    low, high = (markets[f"a discount rate of {rate}%"]["rotation_yr"] for rate in (2, 5))
    assert high < low


def test_an_interrupted_search_goes_on_to_the_same_answer(searched, folder, tmp_path, monkeypatch):
    lines = (folder / "replicates.jsonl").read_text().splitlines(keepends=True)
    (tmp_path / "replicates.jsonl").write_text("".join(lines[:-3]))
    grown = []
    monkeypatch.setattr(
        "treegrowth.studies.regime.question.grow_regime",
        lambda task: grown.append(task) or grow_regime(task),
    )
    monkeypatch.setattr("treegrowth.studies.outcome.study_report", lambda *_: None)
    monkeypatch.setattr("treegrowth.viewer.reports.page.write_report", lambda *_: None)
    assert regime(out=tmp_path, samples=10).summary == searched.summary
    assert len(grown) == 3


def test_a_run_that_branches_from_a_shared_past_equals_one_grown_whole():
    task = (
        design_study("regime", scene(30, market=MARKET), options={"trees": 9}).replicates[-1].task
    )
    for share in (0.2, 0.5):
        events = [
            {"year": 5, "set": {"wind.speed_m_s": 30}},
            {"year": 12, "thin": {"fraction": 0.3}},
            {"year": 20, "thin": {"fraction": share}},
        ]
        task = task._replace(scene=task.scene | {"events": events}, tables=("stand", "wind"))
        branched, whole = grow_regime(task)["stand"], grow_replicate(task)["stand"]
        assert pd.DataFrame(branched)[list(whole)].equals(pd.DataFrame(whole))


def test_a_limit_on_wind_is_kept_or_said_to_be_out_of_reach():
    options = {"spacings_m": [4], "thinnings": 0, "years": 30}
    assert "withstands 95" in regime(least_wind_m_s=95, objective="timber", **options).answer
    assert regime(least_wind_m_s=5, **options).summary["results"]["best"]["spacing_m"] == 4


def test_the_plans_are_counted_without_listing_them():
    choices = Choices([2, 3], 2, [10, 20, 30], [0, 0.2, 0.4], [15], 5)
    assert choices.count() == len(set(map(choices.at, choices.every_point())))


def test_land_value_needs_a_market():
    with pytest.raises(tg.InputError, match="treegrowth show timber"):
        tg.study("regime", "plantation", objective="land_value")


def test_a_premium_for_small_knots_narrows_the_best_spacing():
    def spaced(market):
        options = {"spacings_m": [2, 4], "patterns": ["square"], "trees": 9, "replicates": 1}
        return tg.study("spacing", scene(50, market=market), workers=1, **options)

    plain = spaced(MARKET)
    close_m, wide_m = plain.runs["butt_knot_m"]
    fine = {"grade": "fine", "length_m": 3, "least_top_diameter_m": 0.1, "price_m3": 300}
    fine["greatest_knot_m"] = (close_m + wide_m) / 2
    premium = spaced(MARKET | {"logs": [fine, *MARKET["logs"]]})
    best = [each.summary["results"]["optima"]["land_value_ha"] for each in (plain, premium)]
    assert [each["spacing_m"] for each in best] == [4, 2]
    assert best[0]["stand"]["stems_ha"] <= 625
    assert "the model errs by" in plain.answer
