"""What all models share works for each, or is refused clearly."""

import json
import re

import numpy as np
import pytest

import treegrowth as tg
from treegrowth.cli.terminal import summarise
from treegrowth.scene.registry import MODELS

SCENES = {
    "branch": ("plantation", {"plot.width_m": 6, "plot.depth_m": 6}),
    "vida": ("vida-competition", {}),
    "landscape": ("landscape", {"plot.width_m": 32, "plot.depth_m": 32}),
    "habitat": (
        "habitat-hills",
        {"trees_every": 1} | {f"planting.{i}.random.count": 20 for i in range(3)},
    ),
    "organ": ("organ-forest", {"plot.width_m": 4, "plot.depth_m": 4}),
}
STEPS = 6
ONCE = {"replicates": 1, "workers": 1}


@pytest.fixture(scope="module", params=MODELS)
def scene(request):
    name, overrides = SCENES[request.param]
    return tg.load_scene(name, overrides | {"years": STEPS})


@pytest.fixture(scope="module")
def run(scene):
    return tg.grow(scene)


def test_the_results(scene, run, tmp_path):
    opened, unit = tg.open_run(run.save(tmp_path, picture=False)), scene.time_unit
    living = opened.trees[opened.trees[unit] == STEPS]
    assert opened.trees.equals(run.trees)
    assert opened.stand[unit].tolist() == list(range(1, STEPS + 1))
    assert opened.removals.columns[0] == unit
    assert hasattr(opened, "seeds") == (scene.model == "vida")
    assert set(opened.segments["tree"]) <= set(living["tree"])
    assert repr(opened) == f"<Run of {STEPS} {unit}s, with {len(living)} living trees>"
    spelled = {"version", "seed", "years", "segment_years", "simulation_cpu_s", "simulation_wall_s"}
    assert json.loads((tmp_path / "summary.json").read_text()).keys() >= spelled


def test_a_simulation_shows_the_tree_that_its_run_does(scene, run):
    simulation, tree = tg.Simulation(scene), run.segments["tree"][0]
    simulation.step(STEPS)
    ends_m = ([part.end_z_m for part in of.tree(tree).walk()] for of in (simulation, run))
    np.testing.assert_array_equal(*ends_m)


def test_the_closing_line(scene, run):
    living = run.trees[run.trees[scene.time_unit] == STEPS]
    start = f"{scene.time_unit.title()} {STEPS}, {len(living):,} trees, on average: "
    line = summarise(run)
    assert line.startswith(start)
    first_figure = float(re.search(r"[\d.]+", line.removeprefix(start))[0])
    assert first_figure == pytest.approx(living[scene.main_columns[0]].mean(), rel=0.05)
    assert summarise(tg.grow(scene, years=0)) == f"No {scene.time_unit} was grown."


def test_a_sweep_takes_every_column_of_the_stand(scene, run):
    outputs = list(run.stand.columns[1:])
    (row,) = tg.study("sweep", scene, vary={"years": [STEPS]}, outputs=outputs, **ONCE).runs.iloc
    again = tg.grow(scene, seed=int(row["seed"]))
    np.testing.assert_array_equal(row[outputs].to_numpy(float), again.stand[outputs].iloc[-1])
    assert row["trees_alive"] == (again.trees[scene.time_unit] == STEPS).sum()
    assert row["trees_died"] + row["trees_cut"] == len(again.removals)


def test_sensitivity_has_three_outputs_by_default_and_a_report(scene, tmp_path):
    vary = {"years": [2, STEPS], "snapshot_every": [1, 4]}
    done = tg.study("sensitivity", scene, vary=vary, samples=2, out=tmp_path, **ONCE)
    assert len(done.summary["results"]) == 3
    assert not done.summary["failures"]
    indices = done.summary["results"][scene.main_columns[0]]["keys"]
    assert indices["years"]["mu_star"] > indices["snapshot_every"]["mu_star"] == 0
    assert f"of {STEPS} {scene.time_unit}s" in (tmp_path / "report.html").read_text("utf-8")


def test_an_output_of_another_model_is_refused(scene):
    foreign = "died_shade" if scene.model == "organ" else "meristems"
    with pytest.raises(tg.InputError, match=f"no output of the {scene.model} model"):
        tg.study("sweep", scene, vary={"years": [1]}, outputs=[foreign], **ONCE)


@pytest.mark.parametrize("name", ["allometry", "anemotropism", "paper", "phototropism", "spacing"])
@pytest.mark.parametrize("model", ["landscape", "habitat", "organ"])
def test_a_study_of_trees_refuses_the_other_models(model, name):
    with pytest.raises(tg.InputError, match=f"needs the branch .*model, not {model}; sweep"):
        tg.study(name, SCENES[model][0], **ONCE)
