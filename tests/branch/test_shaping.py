"""Trimming to a shape, and the cutting of one limb."""

import numpy as np
import pandas as pd
import pytest
import trimesh

import treegrowth as tg

ENDS = ["end_x_m", "end_y_m", "end_z_m"]


def lone(species, years, *events, **more):
    planting = [{"species": species, "at_m": [[10, 10]]}]
    return tg.grow({"years": years, "planting": planting, "events": events, **more})


def leaves_m(run):
    return run.segments.query("leaf_area_m2 > 0")[ENDS].to_numpy()


def test_a_beech_hedge_fills_its_box_across_the_wrapped_edge_and_has_no_leaf_outside():
    low, high = [0, 1.5, 0], [4, 2.5, 2]
    row = {"species": "beech", "at_m": [[x / 2, 2] for x in range(8)], "stock_height_m": 0.8}
    trim = {"year": 2, "every_yr": 1, "trim": {"box": {"min_m": low, "max_m": high}}}
    plot = {"width_m": 4, "depth_m": 4}
    points_m = leaves_m(tg.grow({"years": 30, "plot": plot, "planting": [row], "events": [trim]}))
    assert points_m[:, 0].min() < 0
    points_m[:, 0] %= 4
    counts, _ = np.histogramdd(points_m, (8, 2, 4), list(zip(low, high, strict=True)))
    assert counts.sum() == len(points_m)
    assert (counts[:, :, 1:] > 0).mean() > 0.85  # above the lowest segment of the stems


def test_a_sphere_keeps_the_bare_trunk_that_carries_it_and_a_mesh_does_the_same(tmp_path):
    centre_m = [10, 10, 4]
    trimesh.creation.icosphere(2, 1.5).apply_translation(centre_m).export(tmp_path / "ball.obj")
    for shape in (
        {"sphere": {"centre_m": centre_m, "radius_m": 1.5}},
        {"mesh": str(tmp_path / "ball.obj")},
    ):
        run = lone("oak", 32, {"year": 20, "every_yr": 2, "trim": shape})
        distances_m = np.linalg.norm(leaves_m(run) - centre_m, axis=1)
        assert len(distances_m) > 100
        assert 1.4 < distances_m.max() <= 1.5
        assert run.trees["crown_base_m"].iloc[-1] > 1.5
        assert (run.stand.set_index("year")["cut_kg"].loc[20::2] > 0).all()
    again = tg.open_run(run.save(tmp_path / "run", picture=False))
    (tmp_path / "ball.obj").unlink()
    pd.testing.assert_frame_equal(tg.grow(again.scene).trees, run.trees)


def test_a_tree_wholly_outside_the_shape_is_cut_to_a_stump_with_a_warning():
    far = {"year": 20, "trim": {"sphere": {"centre_m": [2, 2, 2], "radius_m": 1}}}
    with pytest.warns(UserWarning, match="no part of tree 0 is inside"):
        assert lone("oak", 20, far).trees["segments"].iloc[-1] == 1
    with pytest.warns(UserWarning, match="no part of tree 0 is inside"):
        assert lone("pine", 20, far).removals["cause"].tolist() == ["pruned"]


def borne_by(segments, segment_id):
    is_borne = np.array(segments["segment_id"] == segment_id)
    for row, parent in enumerate(segments["parent"]):
        is_borne[row] |= parent >= 0 and is_borne[parent]
    return is_borne


def test_a_cut_takes_one_limb_and_its_neighbours_grow_into_the_gap():
    def cells(segments):
        return [tuple(cell) for cell in segments.query("leaf_area_m2 > 0")[ENDS].to_numpy() // 1]

    counts = np.zeros(2)
    for seed in range(6):
        before = lone("oak", 50, seed=seed).segments
        limbs = before.query("branch_order == 1 and start_z_m > 6")
        limb = int(limbs["segment_id"][limbs["diameter_m"].idxmax()])
        event, is_borne = (
            {"year": 50, "cut": {"tree": 0, "segment_id": limb}},
            borne_by(before, limb),
        )
        left = lone("oak", 50, event, seed=seed).segments
        assert set(left["segment_id"]) == set(before["segment_id"][~is_borne])

        gap = set(cells(before[is_borne])) - set(cells(left))
        cut, uncut = (lone("oak", 62, *events, seed=seed).segments for events in ([event], []))
        for side, neighbours in enumerate((cut, uncut[~borne_by(uncut, limb)])):
            counts[side] += sum(cell in gap for cell in cells(neighbours))
    assert counts[0] > 1.5 * counts[1] > 0


def test_a_cut_of_a_segment_that_is_not_there_says_so_and_changes_nothing():
    with pytest.warns(UserWarning, match="in year 9 tree 0 has no living segment 99999"):
        run = lone("oak", 12, {"year": 9, "cut": {"tree": 0, "segment_id": 99999}})
    pd.testing.assert_frame_equal(run.trees, lone("oak", 12).trees)


@pytest.mark.parametrize(
    ("event", "message"),
    [
        ({"trim": {}}, "exactly one of sphere, box, mesh"),
        ({"trim": {"sphere": {"centre_m": [1, 1, 1], "radius_m": 0}}}, "radius_m"),
        ({"trim": {"mesh": "none.obj"}}, "none.obj"),
        ({"cut": {"tree": 1, "segment_id": 0}}, "from 0 to 0"),
        ({"cut": {"tree": 0, "segment_id": 0}, "every_yr": 1}, "cannot repeat a `cut`"),
    ],
)
def test_a_bad_shape_or_limb_is_refused(event, message):
    with pytest.raises(tg.InputError, match=message):
        lone("oak", 5, {"year": 2} | event)
