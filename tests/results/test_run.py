import shutil

import h5py
import pandas as pd
import pytest

import treegrowth as tg
from tests.scenes import MIXED
from treegrowth.core.columns import SEGMENT_COLUMNS, STAND_COLUMNS, TREE_COLUMNS
from treegrowth.models.branch.columns import CARBON_COLUMNS
from treegrowth.results import snapshots


@pytest.fixture(scope="module")
def run():
    return tg.grow(MIXED, years=12)


@pytest.fixture
def saved(run, tmp_path):
    return run.save(tmp_path / "run", picture=False)


def test_growing_writes_nothing_unless_asked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert tg.grow(years=2).year == 2
    assert not list(tmp_path.iterdir())


def test_tables_have_their_declared_columns_and_years(run):
    assert list(run.trees) == [*TREE_COLUMNS, "dead_branch_mass_kg"]
    assert list(run.stand) == [*STAND_COLUMNS, *CARBON_COLUMNS]
    assert list(run.segments) == list(SEGMENT_COLUMNS)
    assert run.stand["year"].tolist() == run.snapshot_years == list(range(1, 13))
    assert run.trees["dbh_m"].isna().equals(run.trees["height_m"] < 1.3)


def test_the_stand_is_its_trees(run):
    trees, stand, per_ha = run.trees.query("year == 12"), run.stand.iloc[-1], 1e4 / 63
    assert stand["stems_ha"] == pytest.approx(len(trees) * per_ha)
    assert stand["top_height_m"] == trees.nlargest(1, "dbh_m")["height_m"].item()
    assert stand["mean_dbh_m"] == pytest.approx((trees["dbh_m"] ** 2).mean() ** 0.5)
    basal_m2 = 0.7853982 * (trees["dbh_m"] ** 2).sum()
    assert stand["basal_area_m2_ha"] == pytest.approx(basal_m2 * per_ha)
    assert stand["lai"] == pytest.approx(trees["leaf_area_m2"].sum() / 63)


def test_the_csv_files_hold_every_digit(run, saved):
    for name in ("trees", "stand"):
        table = getattr(run, name)
        exactly = dict.fromkeys(table.select_dtypes("float"), lambda text: float(text or "nan"))
        read = pd.read_csv(saved / f"{name}.csv", converters=exactly)
        pd.testing.assert_frame_equal(read, table, check_exact=True)


def test_a_tree_can_be_walked(run):
    def leaf_area_m2(segment):
        assert all(child.parent == segment for child in segment.children)
        return segment.leaf_area_m2 + sum(map(leaf_area_m2, segment.children))

    row = run.trees.iloc[-1]
    base = run.tree(row["tree"])
    assert base.parent is None
    assert leaf_area_m2(base) == pytest.approx(row["leaf_area_m2"])
    assert len(list(base.walk())) == row["segments"]


def test_fewer_years_are_kept_as_a_run_grows_and_always_the_last(monkeypatch):
    monkeypatch.setattr(snapshots, "BYTE_BUDGET", 100 * 36)
    run = tg.grow(years=29)
    stride = run.snapshot_years[0]
    assert stride > 1
    assert run.snapshot_years == [*range(stride, 29, stride), 29]
    with pytest.raises(tg.InputError, match=f"year 1 was not kept; choose from {stride}, "):
        run.segments_in(1)
    assert tg.grow(years=12, overrides={"snapshot_every": 5}).snapshot_years == [5, 10, 12]


def test_saving_never_replaces_results_unless_forced(run, saved):
    before = (saved / "run.h5").read_bytes()
    with pytest.raises(tg.InputError, match="already holds"):
        tg.grow(years=1).save(saved)
    assert (saved / "run.h5").read_bytes() == before
    tg.grow(years=1).save(saved, force=True, picture=False)
    assert tg.open_run(saved).year == 1


def test_a_failed_write_leaves_the_old_file(run, saved, monkeypatch):
    def fail(*_, **__):
        raise OSError("No space left on device")

    names = set(saved.iterdir())
    monkeypatch.setattr(h5py.Group, "create_dataset", fail)
    with pytest.raises(OSError, match="No space"):
        tg.resume(saved, years=14)
    monkeypatch.undo()
    assert set(saved.iterdir()) == names
    assert tg.open_run(saved).year == 12


def test_a_run_file_of_another_name_does_not_replace_its_neighbour(saved):
    shutil.copy(saved / "run.h5", saved / "older.h5")
    with pytest.raises(tg.InputError, match=r"must be called run\.h5"):
        tg.resume(saved / "older.h5", years=14)
    assert tg.open_run(saved).year == tg.open_run(saved / "older.h5").year == 12


def test_a_run_over_its_segment_limit_is_saved_and_goes_on_under_a_higher_one(tmp_path):
    with pytest.raises(tg.LimitError, match=r"(?s)segment_limit is 20.*--set segment_limit="):
        tg.grow(years=30, overrides={"segment_limit": 20}, out=tmp_path, picture=False)
    counts = tg.open_run(tmp_path).trees["segments"]
    assert counts.iloc[-2] <= 20 < counts.iloc[-1]
    with pytest.raises(tg.InputError, match=r"seed: cannot change .* only segment_limit can"):
        tg.resume(tmp_path, overrides={"seed": 1})
    resumed = tg.resume(tmp_path, overrides={"segment_limit": 10**6}, picture=False)
    assert resumed.trees.equals(tg.grow(years=30).trees)


def test_a_measure_that_an_earlier_release_did_not_take_is_empty(saved):
    with h5py.File(saved / "run.h5", "r+") as file:
        rows = file["tables"].pop("stand")[()]
        file["tables/stand"] = rows[[name for name in rows.dtype.names if name != "lai"]]
    lai = tg.resume(saved, years=13, picture=False).stand["lai"]
    assert lai.isna().tolist() == [True] * 11 + [False] * 2


def test_a_species_name_stays_text_in_a_spreadsheet(tmp_path):
    scene = {
        "species": {"=1+1": {"extend": "oak"}},
        "planting": [{"species": "=1+1", "at_m": [[1, 1]]}],
    }
    tg.grow(scene, years=1, out=tmp_path, picture=False)
    assert pd.read_csv(tmp_path / "trees.csv")["species"].tolist() == ["'=1+1"]
    assert tg.open_run(tmp_path).trees["species"].tolist() == ["=1+1"]
