"""What each release stored opens whole, and goes on. How it grows from there may change."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest
import trimesh
import yaml
from PIL import Image

import treegrowth as tg
from tests.kept import make
from treegrowth.scene.registry import MODELS
from treegrowth.studies import design
from treegrowth.studies.estate.project import Estate, Projection
from treegrowth.studies.journal import entries_in


def each(pattern):
    paths = sorted(make.HERE.glob(pattern))
    assert paths
    return pytest.mark.parametrize("kept", paths, ids=lambda p: p.relative_to(make.HERE).as_posix())


def assert_holds(whole, part):
    """A later release may add keys."""
    if isinstance(part, dict):
        for key, value in part.items():
            assert_holds(whole[key], value)
    elif isinstance(part, list):
        for pair in zip(whole, part, strict=True):
            assert_holds(*pair)
    else:
        assert whole == part


def test_this_release_has_kept_a_run_of_every_model():
    runs = (make.HERE / tg.__version__ / "runs").iterdir()
    assert {tg.open_run(folder).scene.model for folder in runs} == set(MODELS)


def test_the_script_replaces_nothing_unasked(monkeypatch, tmp_path):
    monkeypatch.setattr(make, "HERE", tmp_path)
    (tmp_path / tg.__version__).mkdir()
    with pytest.raises(SystemExit, match="2"):
        make.main([])
    assert not list((tmp_path / tg.__version__).iterdir())


@each("*/runs/*")
def test_a_run_has_its_recorded_values(kept):
    found = make.described(tg.open_run(kept))
    for name, figures in json.loads((kept / "recorded.json").read_text()).items():
        assert found[name] == pytest.approx(figures, rel=1e-12), name


@each("*/runs/*")
def test_a_run_is_drawn_and_exported(kept, tmp_path):
    run = tg.open_run(kept)
    picture = run.render(tmp_path / "a.png", year=run.snapshot_years[0], size=(200, 200))
    assert len(Image.open(picture).getcolors(200 * 200)) > 20
    parts = trimesh.load(run.export(tmp_path / "a.glb", detail="low")).geometry
    assert {f"tree_{tree}_wood" for tree in run.segments["tree"]} <= parts.keys()
    assert len(pd.read_csv(run.export(tmp_path / "a.csv"))) == len(run.segments)


@each("*/runs/*")
def test_a_run_resumes(kept, tmp_path):
    before = tg.open_run(kept)
    tg.resume(shutil.copytree(kept, tmp_path / "run"), picture=False)
    after, unit = tg.open_run(tmp_path / "run"), before.scene.time_unit
    assert after.stand[unit].tolist() == list(range(before.stand[unit][0], before.scene.years + 1))
    assert after.year > before.year
    for name in before._stored.tables:
        old, new = getattr(before, name), getattr(after, name)
        # The year in which it stopped is measured again, by this release.
        old, new = (rows.loc[rows[unit] < before.year, old.columns] for rows in (old, new))
        pd.testing.assert_frame_equal(new, old, check_exact=True, check_dtype=False)
    for column, words in before._stored.labels.items():  # codes keep their meaning
        assert list(after._stored.labels[column][: len(words)]) == words
    old, same, later = (
        run.trees[run.trees[unit] == year].set_index("tree")
        for run, year in ((before, before.year), (after, before.year), (after, before.year + 1))
    )
    assert same["species"].equals(old["species"])
    np.testing.assert_allclose(same["height_m"], old["height_m"], rtol=0.01)
    rise_m = (later["height_m"] - old["height_m"]).dropna()
    assert len(rise_m) > len(old) / 3
    assert 0 < rise_m.mean() < 2


@each("*/*/**/scene.yaml")
def test_a_scene_means_what_it_did_and_grows(kept):
    assert_holds(tg.load_scene(kept).to_dict(), yaml.safe_load(kept.read_text("utf-8")))
    assert len(tg.grow(kept, years=3).trees)


@each("*/species/*.yaml")
def test_a_species_means_what_it_did(kept):
    assert_holds(tg.load_species(kept).to_dict(), json.loads(kept.with_suffix(".json").read_text()))


@each("*/study")
def test_a_study_goes_on_and_says_which_runs_are_older(kept, tmp_path, monkeypatch):
    monkeypatch.setattr(design, "_source_digest", lambda: "a later release")
    folder, totals = shutil.copytree(kept, tmp_path / "study"), []
    asked = make.STUDY | {"out": folder, "replicates": 3, "progress": lambda _, n: totals.append(n)}
    done = tg.study("sweep", folder / "scene.yaml", **asked)
    assert totals[-1] == 2
    assert (
        f"4 of 6 runs came from another release of treegrowth ({kept.parent.name})" in done.answer
    )
    old = pd.read_csv(kept / "runs.csv")
    new = pd.read_csv(folder / "runs.csv").query("replicate < 2").reset_index(drop=True)
    pd.testing.assert_frame_equal(new[old.columns], old)
    assert (
        "another release" not in tg.study("sweep", kept / "scene.yaml", force=True, **asked).answer
    )
    assert totals[-1] == 4


@each("*/projection")
def test_a_projection_is_read_whole_and_not_replaced_unasked(kept, tmp_path, monkeypatch):
    plan = json.loads((kept / "plan.json").read_text())
    records = {entry.treatment: entry.record for entry in entries_in(kept / "stands.jsonl")}
    done = Projection(Estate(kept / "cruise.csv", plan, records, {}, []), "si")
    for name in ("stands", "estate"):
        old = pd.read_csv(kept / f"{name}.csv", dtype={"stand": str})
        pd.testing.assert_frame_equal(getattr(done, name)[old.columns], old, check_dtype=False)
    monkeypatch.setattr(design, "_source_digest", lambda: "a later release")
    folder = shutil.copytree(kept, tmp_path / "estate")
    with pytest.raises(tg.InputError, match="another scene or release"):
        tg.project(kept / "cruise.csv", plan, workers=1, out=folder)
    assert (folder / "stands.jsonl").read_bytes() == (kept / "stands.jsonl").read_bytes()
