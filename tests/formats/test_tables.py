import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.formats.samples import classic, ends_m, made_of, stand
from treegrowth.core.columns import SEGMENT_COLUMNS

SCANNED = Path(__file__).parents[3] / "shared/data/qsm/coffeetree_treeqsm.csv"
# A stem of three, with a forked branch on its first segment.
FORKED = [
    (-1, (0, 0, 1), 0.5, 0),
    (0, (1, 0, 1), 0.25, 0),
    (0, (0, 0, 2), 0.375, 0),
    (1, (2, 0, 1), 0.125, 2),
    (1, (1, 1, 1), 0.0625, 1),
    (2, (0, 0, 3), 0.25, 3),
]


def read_columns(path):
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}


def test_the_cylinder_table_is_written_as_it_is_held(tmp_path):
    columns = read_columns(stand().export(tmp_path / "x.csv", year=7))
    assert list(columns) == list(SEGMENT_COLUMNS)
    for name, values in columns.items():
        np.testing.assert_array_equal(values, stand().segments_in(7)[name])


def require_treeqsm_conventions(table):
    number = np.arange(1, len(table["parent"]) + 1)
    parent, extension = table["parent"].astype(int), table["extension"].astype(int)
    assert parent[0] == 0
    assert ((parent[1:] > 0) & (parent[1:] < number[1:])).all()
    assert (extension[extension > 0] == number[extension > 0] + 1).all()
    assert ((np.diff(table["branch"]) != 0) == (table["PositionInBranch"][1:] == 1)).all()
    assert (table["branch"][0], table["BranchOrder"][0]) == (1, 0)
    assert sum(table[f"axis_{axis}"] ** 2 for axis in "xyz") == pytest.approx(1, abs=1e-5)


def test_treeqsm_cylinders_join_up(tmp_path):
    table = read_columns(classic().export(tmp_path / "x.qsm.csv"))
    require_treeqsm_conventions(table)
    start, axis = (np.column_stack([table[f"{k}_{a}"] for a in "xyz"]) for k in ("start", "axis"))
    end = start + table["length"][:, None] * axis
    np.testing.assert_allclose(start[1:], end[table["parent"][1:].astype(int) - 1], atol=1e-9)
    assert sorted(2 * table["radius"]) == sorted(classic().segments["diameter_m"])


@pytest.mark.skipif(not SCANNED.exists(), reason="needs a scanned tree from TreeQSM")
def test_a_scanned_tree_has_the_same_columns_and_conventions(tmp_path):
    scanned = read_columns(SCANNED)
    require_treeqsm_conventions(scanned)
    assert list(read_columns(classic().export(tmp_path / "x.qsm.csv"))) == list(scanned)


def test_an_mtg_nests_each_branch_under_its_segment(tmp_path):
    lines = made_of(*FORKED).export(tmp_path / "x.mtg").read_text().split("MTG:\n")[1].splitlines()
    assert [line.split("\t")[:7] for line in lines] == [
        ["ENTITY-CODE", "", "", "XX", "YY", "ZZ", "TopDia"],
        ["/P0", "", "", "2", "3", "0"],
        ["^/A0", "", "", ""],
        ["^/S0", "", "", "2", "3", "1", "0.5"],
        ["", "+A1", "", ""],
        ["", "^/S1", "", "3", "3", "1", "0.25"],
        ["", "", "+A2", ""],
        ["", "", "^/S4", "3", "4", "1", "0.0625"],
        ["", "^<S3", "", "4", "3", "1", "0.125"],
        ["^<S2", "", "", "2", "3", "2", "0.375"],
        ["^<S5", "", "", "2", "3", "3", "0.25"],
    ]


@pytest.mark.parametrize("sample", [stand, classic])
def test_openalea_reads_the_same_graph(sample, tmp_path):
    io = pytest.importorskip("openalea.mtg.io", reason="needs OpenAlea, which pip cannot install")
    reader = io.Reader(sample().export(tmp_path / "x.mtg").read_text())
    graph, table = reader.parse(), sample().segments
    assert reader.warnings == []
    number, rows = graph.property("index"), []
    for vertex in graph.vertices(scale=3):
        features = [graph.property(name)[vertex] for name in ("XX", "YY", "ZZ", "TopDia")]
        place = number[graph.complex_at_scale(vertex, 1)], number[vertex]
        rows.append([*place, number.get(graph.parent(vertex), -1), *features])
    expected = [table[["tree", "segment", "parent"]], ends_m(table)[1], table["diameter_m"]]
    np.testing.assert_allclose(sorted(rows), np.column_stack(expected), atol=1e-7)
    assert graph.nb_vertices(scale=2) == sample().architecture()["tips"].sum()


@pytest.mark.parametrize("sample", [stand, classic])
def test_vtk_finds_each_segments_light_in_its_voxel(sample, tmp_path):
    reader = pytest.importorskip("vtkmodules.vtkIOXML").vtkXMLImageDataReader()
    from vtkmodules.util.numpy_support import vtk_to_numpy

    run = sample()
    reader.SetFileName(str(run.export(tmp_path / "x.vti", year=10)))
    reader.Update()
    image, table = reader.GetOutput(), run.segments_in(10)
    counts, edges_m = np.array(image.GetDimensions()) - 1, np.array(image.GetSpacing())
    light, leaf_m2, solid = (
        vtk_to_numpy(image.GetCellData().GetArray(name)).reshape(counts[::-1]).T
        for name in ("light", "leaf_area_m2", "solid")
    )
    assert (counts * edges_m)[:2] == pytest.approx([run.scene.plot.width_m, run.scene.plot.depth_m])
    cell = tuple((np.floor(ends_m(table)[1] / edges_m).astype(int) % counts).T)
    outside = solid[cell] == 0
    np.testing.assert_allclose(light[cell][outside], table["light"][outside], atol=1e-5)
    assert (leaf_m2[cell] >= table["leaf_area_m2"]).all()
    assert leaf_m2.sum() == pytest.approx(table["leaf_area_m2"].sum(), rel=1e-5)
    assert solid.sum() * edges_m.prod() == (3 * 0.5 * 2 if sample is stand else 0)


def test_vtk_finds_the_wind_slowed_in_a_crown_and_still_in_a_wall(tmp_path):
    reader = pytest.importorskip("vtkmodules.vtkIOXML").vtkXMLImageDataReader()
    from vtkmodules.util.numpy_support import vtk_to_numpy

    crown = made_of((-1, (0, 0, 2), 0.1, 0), (0, (0, 0, 3), 0.05, 30))
    walled = tg.Run(replace(crown._stored, scene=stand().scene))
    reader.SetFileName(str(walled.export(tmp_path / "x.vti")))
    reader.Update()
    wind_m_s, leaf_m2, solid = (
        vtk_to_numpy(reader.GetOutput().GetCellData().GetArray(name))
        for name in ("wind_m_s", "leaf_area_m2", "solid")
    )
    open_m_s = stand().scene.wind.everyday_m_s
    assert wind_m_s.max() == pytest.approx(open_m_s, rel=1e-3)
    assert 0 < np.average(wind_m_s, weights=leaf_m2) < 0.9 * open_m_s
    assert wind_m_s[solid == 1].max() == 0
    assert "wind_m_s" not in classic().export(tmp_path / "y.vti").read_text()


def test_strahler_orders_rise_only_where_equals_meet():
    assert made_of(*FORKED).strahler_orders().tolist() == [2, 2, 1, 1, 1, 1]


def test_a_regular_tree_has_the_ratios_it_was_built_with():
    segments, level = [(-1, (0, 0, 8), 0.27, 0)], [0]
    for length_m, diameter_m in ((4, 0.09), (2, 0.03), (1, 0.01)):
        first = len(segments)
        for parent in level:
            ends = segments[parent][1] + length_m * np.eye(3)
            segments += [(parent, end, diameter_m, 0) for end in ends]
        level = range(first, len(segments))
    measures = made_of(*segments).architecture().iloc[0]
    expected = {"tips": 27, "strahler_order": 4, "branching_ratio": 3, "diameter_ratio": 3}
    assert measures[list(expected)].to_dict() == pytest.approx(expected)
    assert measures["length_ratio"] == pytest.approx(2)


def test_taper_is_the_stems_and_one_order_has_no_ratio():
    assert made_of(*FORKED).architecture()["taper_m_m"].item() == pytest.approx(0.125)
    assert made_of(FORKED[0]).architecture().iloc[0, 3:].isna().all()
    assert made_of().architecture().empty


def test_each_tree_of_a_plot_is_measured_as_if_alone():
    alone = stand().geometry().of_tree(1).cylinders
    rows = [(c["parent"], (c["x_m"], c["y_m"], c["z_m"]), c["diameter_m"], 0) for c in alone]
    pd.testing.assert_series_equal(
        stand().architecture().iloc[1, 1:], made_of(*rows).architecture().iloc[0, 1:].rename(1)
    )
