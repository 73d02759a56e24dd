"""Scanned and grown trees are measured by one code, which gives known ratios back."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
import trimesh
from PIL import Image

import treegrowth as tg
from tests.scans.samples import WRITERS, fractal, write
from treegrowth.core.ancestry import (
    subtree_sum,
)
from treegrowth.core.cylinder_model import CylinderModel
from treegrowth.structure.form import CLASS_COLUMNS, ORDER_COLUMNS, measure_tree


@pytest.fixture(scope="module")
def run():
    planting = [{"species": "oak", "at_m": [[5, 5], [12, 9]]}]
    return tg.grow({"years": 14, "planting": planting})


@pytest.fixture
def scan_file(tmp_path):
    """With gaps: each branch starts 5 cm from the cylinder that bears it."""
    tree = fractal()
    shift_m = 0.05 * tree.branch_order[:, None]
    gapped = replace(tree, start_m=tree.start_m + shift_m, end_m=tree.end_m + shift_m)
    return write(tmp_path / "tree.mat", WRITERS["treeqsm.mat"](gapped))


@pytest.mark.parametrize(("children", "radius", "length"), [(2, 0.7, 0.8), (3, 0.5, 0.6)])
def test_a_fractal_tree_gives_its_ratios(children, radius, length):
    found = measure_tree(fractal(5, radius, length, 35, children))
    links_m3 = [math.pi * 0.01 * 2 * (children * radius**2 * length) ** level for level in range(5)]
    expected = {
        "radius_ratio": radius,
        "length_ratio": length,
        "area_ratio": children * radius**2,
        "radius_exponent": -math.log(radius, children),
        "length_exponent": -math.log(length, children),
        "link_exponent": -math.log(length, children),
        "branch_angle_deg": 35,
        "path_fraction": 1,
        "forks": sum(children**level for level in range(4)),
        "branches": children**4 - 1,
        "limbs": 4 * (children - 1),
        "highest_order": 4,
        "thickest_limb_m": 0.2 * radius,
        "wood_volume_m3": sum(links_m3),
        "volume_order_0_m3": sum(m3 / children**level for level, m3 in enumerate(links_m3)),
        "volume_20_to_40_cm_m3": links_m3[0],
        "dbh_m": 0.2,
        "crown_base_m": 2,
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-6)
    for columns in (ORDER_COLUMNS, CLASS_COLUMNS):
        assert sum(found[name] for name in columns) == pytest.approx(sum(links_m3))


def test_a_least_diameter_cuts_off_the_twigs_but_not_the_crown():
    whole, cut, small = measure_tree(fractal(6)), measure_tree(fractal(6), 0.06), fractal(4)
    for name, value in measure_tree(small).items():
        if name.startswith("crown") or name == "height_m":
            assert cut[name] == whole[name]
        elif name != "reach_exponent":
            assert cut[name] == pytest.approx(value, nan_ok=True), name
    assert measure_tree(small, 1)["cylinders"] == 0


def test_taper_paths_and_crown_of_a_tree_worked_by_hand():
    """A stem of 4 m with level limbs at 2 m: 3 m east, 1 m west, and 1 m north and south."""
    ends_m = np.array([(0, 0, 2), (0, 0, 4), (3, 0, 2), (-1, 0, 2), (0, 1, 2), (0, -1, 2)], float)
    parent = np.array([-1, 0, 0, 0, 0, 0])
    start_m = np.where(parent[:, None] < 0, 0, ends_m[0])
    diameter_m = np.array([0.2, 0.1, 0.05, 0.05, 0.05, 0.05])
    tree = CylinderModel(0, parent, start_m, ends_m, diameter_m, np.arange(6) == 1, np.zeros(6))
    expected = {"taper_m_m": 0.05, "path_fraction": 18 / 25, "limb_angle_deg": 90}
    expected |= {"crown_width_m": 3, "crown_area_m2": 4, "crown_volume_m3": 8 / 3}
    expected |= {"crown_x_m": 2 / 3, "crown_y_m": 0, "area_ratio": 0.5, "height_m": 4}
    assert {name: measure_tree(tree)[name] for name in expected} == pytest.approx(expected)


def test_the_exponents_of_reach_and_of_leaves():
    tree = fractal(5, pieces=1)
    is_tip = ~np.isin(np.arange(len(tree)), tree.parent)
    tips = subtree_sum(tree.parent, is_tip)
    piped = replace(tree, diameter_m=0.01 * tips**0.5, leaf_area_m2=0.3 * is_tip)
    assert measure_tree(piped)["leaf_exponent"] == pytest.approx(1)
    reach_m = 2 * (0.8 ** (4 - np.log2(tips)) - 0.8**5) / (1 - 0.8)
    elastic = replace(tree, diameter_m=0.01 * reach_m**1.5)
    assert measure_tree(elastic)["reach_exponent"] == pytest.approx(2 / 3)


def test_a_run_measures_as_its_own_table_has_it(run):
    found, last = tg.measure(run), run.trees[run.trees["year"] == run.year]
    for ours, theirs in [("height_m",) * 2, ("dbh_m",) * 2, (ORDER_COLUMNS[0], "stem_volume_m3")]:
        assert found[ours].tolist() == pytest.approx(last[theirs].tolist(), rel=1e-4)
    assert found["cylinders"].tolist() == last["segments"].tolist()


@pytest.mark.parametrize("suffix", [".csv", ".mtg", ".qsm.csv", ".mat", ".rtwig.csv"])
def test_a_grown_tree_measures_the_same_when_read_back(run, suffix, tmp_path):
    whole = suffix in (".csv", ".mtg")  # the others hold one tree, with no number and no leaves
    found = tg.measure(run.export(tmp_path / f"a{suffix}", tree=None if whole else 0))
    expected = tg.measure(run) if whole else tg.measure(run)[:1].assign(leaf_exponent=np.nan)
    assert found.to_numpy() == pytest.approx(expected.to_numpy(), 1e-3, 1e-6, nan_ok=True)


@pytest.mark.parametrize("suffix", [".csv", ".qsm.csv", ".mat", ".rtwig.csv"])
def test_a_scan_keeps_its_gaps_and_axes_when_exported(scan_file, suffix, tmp_path):
    scan = tg.read_scan(scan_file)
    found = tg.measure(scan.export(tmp_path / f"a{suffix}")).to_numpy()
    assert found == pytest.approx(tg.measure(scan).to_numpy(), 1e-4, 1e-5, nan_ok=True)


def test_the_commands_take_a_scan(scan_file, command, tmp_path):
    (tree,) = json.loads(command("measure", scan_file, "--least-diameter-m=0.05", "--json").stdout)
    assert (tree["cylinders"], tree["dbh_m"], tree["leaf_exponent"]) == (30, 0.2, None)
    assert "radius_ratio 0.7" in " ".join(command("measure", scan_file).stdout.split())
    assert "for 4 cm, give 0.04" in command("measure", scan_file, "--least-diameter-m=4").stderr
    scan = tg.open_run(scan_file)
    mesh = trimesh.load(scan.export(tmp_path / "a.ply"), force="mesh")
    assert mesh.volume == pytest.approx(tg.measure(scan)["wood_volume_m3"][0], rel=0.05)
    picture = Image.open(scan.render(tmp_path / "a.png", color="order", size=(200, 200)))
    red, green, _ = np.asarray(picture.convert("RGB"), int)[:, :150].T
    assert (red > green + 80).sum() > 100  # the stem
    assert scan._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("use", "cause"),
    [
        (lambda file: tg.read_scan(file).render("a.png", color="stress"), "a scan has no stress"),
        (lambda file: tg.view(file, color="age"), "a scan has no age"),
        (lambda file: tg.read_scan(file).export("a.vti"), "a scan has none"),
        (lambda file: tg.read_scan(file).export(file), "is the scan itself"),
        (lambda file: tg.read_scan(file).save("run"), "no run to save"),
        (lambda file: tg.measure(file, year=3), "a scan has no years"),
        (lambda file: tg.measure(file, -1), "must be 0 or more"),
    ],
)
def test_what_a_scan_cannot_give_is_refused(scan_file, use, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(tg.InputError, match=cause):
        use(scan_file)
