"""`project`: every stand of a cruise, and the report for their owner."""

import html
import json
import re
import sys

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import treegrowth as tg
from tests.waiting import running, until
from treegrowth.cli.main import app
from treegrowth.studies import model_error

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

HEADER = "Stand,Stand area (ha),Age,Species,N/ha,DBH (cm),Height (m)\n"
MARKUP, FORMULA = "<script>alert(1)</script>", "=1+2"
AREAS_HA = {"007": 10, MARKUP: 30, FORMULA: 2.5}
ROWS = (
    "007,10,25,spruce,900,12,12\n007,10,25,spruce,500,16,13.5\n"
    f"{MARKUP},30,25,pine,700,14,12\n{MARKUP},30,25,spruce,300,11,11\n"
    f"{FORMULA},2.5,20,pine,1800,10,9\n"
)
BAD = "9,4,25,Sequoia sempervirens,500,20,15\n"
MARKET = {
    "currency": "EUR",
    "harvest_cost_m3": 10,
    "logs": [
        {"grade": "pine pole", "species": "pine", "length_m": 4, "price_m3": 80},
        {"grade": "pulp", "length_m": 2, "price_m3": 30},
    ],
}
PLOT = {"width_m": 12, "depth_m": 12}
SCENE = {
    "years": 6,
    "plot": PLOT,
    # With an index of its own, no stand would share the search for the site's quality.
    "site": {"index": {"top_height_m": 12, "age_yr": 25}},
    "events": [{"year": 2, "thin": {"fraction": 0.3}}],
    "market": MARKET,
}


def cruise_in(folder, rows=ROWS, header=HEADER):
    (path := folder / "cruise.csv").write_text(header + rows, encoding="utf-8")
    return path


def projected(cruise, scene=SCENE, **options):
    """The projection, and the number of stands that it had to grow."""
    totals = []
    options = {"workers": 1, "progress": lambda _, total: totals.append(total)} | options
    return tg.project(cruise, scene, **options), totals[-1]


def tables_in(folder):
    """The report's tables by their captions, as rows of text."""
    page = (folder / "report.html").read_text(encoding="utf-8")
    return {
        html.unescape(caption): [
            list(map(html.unescape, cells))
            for row in body.split("<tr")
            if (cells := re.findall("<td[^>]*>(.*?)</td>", row))
        ]
        for caption, body in re.findall("<figcaption>(.*?)</figcaption>(.*?)</figure>", page, re.S)
    }


def numbers(rows):
    return np.array([[float(cell.replace(",", "") or 0) for cell in row[1:]] for row in rows])


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    folder = tmp_path_factory.mktemp("estate")
    with pytest.warns(UserWarning, match="stand '9' was left out: .*Sequoia"):
        return projected(cruise_in(folder, ROWS + BAD), out=folder / "out")[0]


def test_a_stand_grows_as_it_would_alone(done):
    planting = [{"inventory": done.folder.parent / "cruise.csv", "stand_id": FORMULA}]
    alone = tg.grow(SCENE | {"planting": planting}).stand
    own = done.stands[done.stands["stand"] == FORMULA].reset_index(drop=True)
    assert list(own) == ["stand", *alone]
    pd.testing.assert_frame_equal(own.drop(columns="stand"), alone, check_exact=True)


def test_a_bad_stand_is_named_everywhere_and_the_rest_are_grown(done):
    assert list(done.stands["stand"].unique()) == list(AREAS_HA)
    assert "stand '9', which FAILED" in done.answer
    (failure,) = json.loads((done.folder / "summary.json").read_text())["failures"]
    assert failure["stand"] == "9"
    assert failure["error"].startswith("cruise.csv, line 7: species: 'Sequoia sempervirens'")
    assert [["9", failure["error"]]] in tables_in(done.folder).values()


def test_the_estate_is_its_stands_weighted_by_area(done):
    areas_ha = done.stands["stand"].map(AREAS_HA)
    for name in ("volume_m3", "cut_volume_m3", "co2_t", "npv", "stems"):
        total = (done.stands[f"{name}_ha"] * areas_ha).groupby(done.stands["year"]).sum()
        np.testing.assert_allclose(done.estate[name], total, rtol=1e-12)
        np.testing.assert_allclose(done.estate[f"{name}_ha"], total / 42.5, rtol=1e-12)


def test_the_classes_sum_to_their_stands(done):
    names = ["stems_ha", "basal_area_m2_ha", "volume_m3_ha"]
    sums = done.stock.groupby(["stand", "year"])[names].sum()
    assert len(sums) == 6
    np.testing.assert_allclose(
        sums, done.stands.set_index(["stand", "year"]).loc[sums.index, names]
    )
    first = done.stock.query("stand == '007' and year == 0")
    assert first["from_dbh_m"].tolist() == [0.1, 0.15]


def test_the_reports_totals_are_those_of_its_rows(done):
    tables = tables_in(done.folder)
    *stands, total = numbers(tables["Each stand's part in the whole."])
    np.testing.assert_allclose(np.sum(stands, axis=0), total, atol=1.5)
    first, last = done.estate.iloc[0], done.estate.iloc[-1]
    whole = [42.5, first["volume_m3"], done.estate["cut_volume_m3"].sum()]
    np.testing.assert_allclose(total, [*whole, *last[["volume_m3", "co2_t", "npv"]]], atol=0.5)
    yields = numbers(next(rows for words, rows in tables.items() if "yield of all" in words))
    volume, grown, cut, died = yields.T[:4]
    np.testing.assert_allclose(np.diff(volume), (grown - cut - died)[1:], atol=2)
    assert cut.sum() > 0 <= died.min()
    stems, dbh_cm, _, _, index = numbers([tables["The stands in year 0."][2][3:]])[0][:5]
    assert index == pytest.approx(stems * (dbh_cm / 25.4) ** 1.605, rel=0.01)


def test_us_units_give_the_same_estate_and_grow_nothing_again(done):
    cruise, si = done.folder.parent / "cruise.csv", tables_in(done.folder)
    csv = (done.folder / "stands.csv").read_bytes()
    again, grown = projected(cruise, out=done.folder, units="us")
    us, page = tables_in(done.folder), (done.folder / "report.html").read_text("utf-8")
    assert grown == 1  # the stand that failed
    assert (done.folder / "stands.csv").read_bytes() == csv
    projected(cruise, out=done.folder)
    acres, feet3 = 2.4710538, 35.314667
    basal_area, volume = 10.76391 / acres, feet3 / acres
    each = [1 / acres, 1 / 2.54, 3.28084, basal_area, 1 / acres, volume, volume, volume, 1 / acres]
    for caption, rows, factors in (
        ("Each stand's part", slice(None), [acres, feet3, feet3, feet3, 1, 1]),
        ("The yield table of stand 007", slice(None), each),
        ("The stand and stock table of all", slice(-1, None), [1 / acres, basal_area, volume] * 2),
    ):
        (key,) = (words for words in si if words.startswith(caption))
        apart = abs(numbers(us[key][rows]) - numbers(si[key][rows]) * factors)
        assert (apart <= 0.5 + 0.5 * np.array(factors)).all(), caption
    assert "105.0 ac" in again.answer
    assert "0.28 EUR/ft³ for cutting" in page
    assert not re.search("m³|m²", page)


def test_names_stay_text(done):
    page = (done.folder / "report.html").read_text("utf-8")
    assert "<script" not in page
    assert [row[0] for row in tables_in(done.folder)["The stands in year 0."]] == list(AREAS_HA)
    for name in ("stands.csv", "stock.csv"):
        names = pd.read_csv(done.folder / name, dtype=str)["stand"].unique()
        assert list(names) == ["007", MARKUP, f"'{FORMULA}"]


def test_a_grade_for_one_species_takes_nothing_from_a_stand_without_it(done):
    planting = [{"inventory": done.folder.parent / "cruise.csv", "stand_id": "007"}]
    market = MARKET | {"logs": MARKET["logs"][1:]}
    alone = tg.grow(SCENE | {"planting": planting, "market": market}).stand
    assert done.stands.query("stand == '007'")["npv_ha"].tolist() == alone["npv_ha"].tolist()


def test_a_thinning_of_an_absent_species_cuts_nothing_and_is_pointed_out(tmp_path):
    changes = {"events.0.thin.species": "sprce", "species.oak.wood.density_kg_m3": 600}
    with pytest.warns(UserWarning, match="'sprce', which no stand has"):
        found, _ = projected(cruise_in(tmp_path, ROWS.split("\n")[-2]), overrides=changes)
    assert found.stands["cut_stems_ha"].sum() == 0


def test_a_killed_projection_goes_on_to_the_same_files(done, tmp_path):
    cruise, journal = cruise_in(tmp_path, ROWS + BAD), tmp_path / "out/stands.jsonl"
    code = (
        "import sys, time, treegrowth as tg\n"
        f"tg.project(sys.argv[1], {SCENE}, out=sys.argv[2], workers=1, "
        "progress=lambda done, _: time.sleep(600 * done))"
    )
    line = [sys.executable, "-W", "ignore", "-c", code, cruise, journal.parent]
    with running(line) as process:
        until(lambda: process.poll() is not None or journal.exists())
    with journal.open("a") as file:
        file.write('{"treatment": "cut sho')
    assert projected(cruise, out=journal.parent)[1] == 3
    for name in ("stands.csv", "estate.csv", "stock.csv", "report.html", "summary.json"):
        assert (journal.parent / name).read_bytes() == (done.folder / name).read_bytes(), name


def test_workers_give_the_same_stands(done):
    found, _ = projected(done.folder.parent / "cruise.csv", workers=2)
    pd.testing.assert_frame_equal(found.stands, done.stands, check_exact=True)
    assert found.summary == done.summary


def test_a_folder_loses_nothing_unasked_and_never_keeps_a_stale_stand(tmp_path):
    out, row = tmp_path / "out", "a,1,20,own,1800,10,9\n"
    (species := tmp_path / "own.yaml").write_text("extend: pine\n")
    (scene := tmp_path / "scene.yaml").write_text(
        json.dumps(
            {"years": 1, "plot": PLOT, "site": SCENE["site"], "species": {"own": "own.yaml"}}
        )
    )
    first, _ = projected(cruise := cruise_in(tmp_path, row), scene, out=out)
    assert "error was not measured for own" in first.answer
    assert projected(cruise_in(tmp_path, row.replace("a", "b") + row), scene, out=out)[1] == 1
    before = {path: path.read_bytes() for path in out.iterdir()}
    (bad := tmp_path / "bad.yaml").write_text("species: {own: pine}\nwind: {sped: 3}\n")
    with pytest.raises(tg.InputError, match=r"bad\.yaml, line 2: wind\.sped"):
        projected(cruise, bad, out=out, force=True)
    species.write_text("extend: spruce\n")
    with pytest.raises(tg.InputError, match=r"holds the stand 'a' from other rows.*--force"):
        projected(cruise, scene, out=out)
    assert {path: path.read_bytes() for path in out.iterdir()} == before
    assert projected(cruise, scene, out=out, force=True)[1] == 2
    with pytest.raises(tg.InputError, match="would be replaced"):
        projected(cruise.replace(out / "stands.csv"), scene, out=out, force=True)


def test_a_missing_area_is_never_guessed(tmp_path):
    rows = "a,,20,pine,1800,10,9\nb,3,20,pine,900,10,9\n"
    some, _ = projected(cruise_in(tmp_path, rows), years=0, out=tmp_path / "some")
    assert "The totals leave out stand 'a'" in some.answer
    assert some.estate["stems"][0] == pytest.approx(3 * some.stands["stems_ha"][1])
    cruise = cruise_in(tmp_path, rows.replace(",3,", ",,"))
    none, _ = projected(cruise, years=1, out=tmp_path / "none")
    assert "all count alike and there are no totals" in none.answer
    assert "volume_m3" not in none.estate
    assert none.estate["stems_ha"][0] == pytest.approx(none.stands["stems_ha"][::2].mean())


def test_trees_of_no_named_species_are_pointed_out(tmp_path):
    cruise = cruise_in(tmp_path, "a,1800,6,6\n", "Stand,N/ha,DBH (cm),Height (m)\n")
    with pytest.warns(UserWarning, match="stand 'a': no column is named `species`"):
        projected(cruise, {"plot": PLOT}, years=0)
    found, _ = projected(cruise, {"plot": PLOT}, years=0, overrides={"planting.0.species": "pine"})
    assert found.summary["warnings"] == []
    assert set(found.stock["species"]) == {"pine"}


def test_trees_on_no_known_ground_are_refused(tmp_path):
    cruise = cruise_in(tmp_path, "a,pine,10,9,20\n", "Stand,Species,DBH (cm),Height (m),Age\n")
    with pytest.raises(tg.InputError, match="do not say what ground they stand for"):
        projected(cruise, {"site": SCENE["site"]})


def test_the_command_takes_any_column_and_a_scene_that_plants(tmp_path):
    header = HEADER.replace("Stand,", "Wood,")
    cruise = cruise_in(tmp_path, ROWS.split("\n")[-2] + "\n" + BAD, header)
    line = ["project", cruise, "--by", "Wood", "--scene", "timber", "--years", 1, "--units", "us"]
    line += ["--set", f"site={SCENE['site']}", "--workers", 1, "--out", tmp_path / "out"]
    with pytest.warns(UserWarning, match="take the place of what the scene plants"):
        ended = CliRunner().invoke(app, list(map(str, line)))
    assert ended.exit_code == 1
    assert "6.2 ac" in ended.stdout
    assert "are made up" in ended.stdout
    assert pd.read_csv(tmp_path / "out/stands.csv")["stems_ha"][0] == 1800


def test_a_mixtures_site_index_is_that_of_its_main_species(tmp_path):
    header = "Stand,Site index (m),Base age,Age,Species,N/ha,DBH (cm)\n"
    cruise = cruise_in(tmp_path, "a,12,25,20,spruce,900,6\na,12,25,20,pine,600,12\n", header)
    with pytest.warns(UserWarning, match="stand 'a': the site index was taken for that of pine"):
        found, _ = projected(cruise, {"plot": PLOT}, years=0)
    assert 7 < found.stands["top_height_m"][0] < 12


def test_the_stated_error_is_that_of_the_species(monkeypatch):
    def words(species, **changes):
        scene = tg.load_scene("plantation", {"planting.0.species": species} | changes)
        return model_error.beyond_chance_words(scene)

    rows = [("oak", "top height", 0.01), ("oak", "top height", 0.07), ("oak", "volume", 0.2)]
    rows = pd.DataFrame(
        [*rows, ("pine", "top height", 0.09)], columns=["species", "measure", "rmse"]
    )
    monkeypatch.setattr(model_error, "_ROWS", rows.assign(values=10).to_dict("records"))
    assert words("oak").endswith("about 5% in top height and 20% in volume for oak.")
    assert words("pine").endswith("about 9% in top height for pine (volume was not measured).")
    assert words("loblolly-pine").endswith(
        "alone. The model's error was not measured for loblolly-pine."
    )
    assert "not measured for oak" in words("oak", **{"species.oak.wood.density_kg_m3": 300})


def test_the_report_puts_each_event_into_words(tmp_path):
    cruise = pd.DataFrame(
        {"Species": "spruce", "N/ha": [625], "dbh_cm": 6, "Age": 15, "Stand": "a"}
    )
    events = [
        {"year": 1, "set": {"wind.from_deg": 90}},
        {"year": 1, "tilt": {"deg": 10, "to_deg": 45, "trees": [0, 1]}},
        {"year": 1, "guy": {"height_m": 2}},
    ]
    scene = {"plot": {"width_m": 8, "depth_m": 8}, "events": events}
    tg.project(cruise, scene, years=2, workers=1, out=tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "After year 1, wind.from_deg becomes 90." in page
    assert "the stems numbered 0 and 1 are tilted by 10 degrees" in page
    assert "the stems are guyed at 2" in page
    assert len(pd.read_csv(tmp_path / "figure-1.csv"))
