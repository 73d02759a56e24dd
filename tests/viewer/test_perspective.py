import numpy as np
import pytest
from PIL import Image

import treegrowth as tg
from tests.formats.samples import leafy, made_of, stand, treegrowth
from treegrowth.viewer.perspective.eye import NEAR_M, clipped

POST = (-1, (0, 0, 4), 0.4, 0)  # at (2, 3), on a wrapped plot of 8 x 6 m
NORTH = {"from_deg": 180, "elevation_deg": 0, "fov_deg": 90}  # so the focal length is 100 pixels


@pytest.fixture
def seen(tmp_path):
    def draw(run, **options):
        options = {"size": (200, 200), "captions": False} | options
        return np.asarray(Image.open(run.render(tmp_path / "view.png", **options)), int)

    return draw


@pytest.mark.parametrize("away_m", [4, 8])
def test_a_post_shrinks_with_its_distance_and_stands_on_the_ground(seen, away_m):
    view = seen(made_of(POST), tree=0, eye_m=(2, 3 - away_m), transparent=True, **NORTH)
    cover = view[..., 3] / 255
    assert cover[100 + round(160 / away_m)].sum() == pytest.approx(100 * 0.4 / away_m, abs=0.7)
    assert cover[100:, 100].sum() == pytest.approx(100 * 1.7 / away_m, abs=2.5)


def test_east_is_to_the_right_of_north(seen):
    view = seen(made_of(POST), tree=0, eye_m=(0, -1), transparent=True, **NORTH)
    assert np.flatnonzero(view[100, :, 3]).mean() == pytest.approx(150, abs=1)


def test_a_wrapped_plot_has_trees_on_every_side_and_one_tree_has_none(seen):
    southward = {"eye_m": (2, 1), "transparent": True, **NORTH, "from_deg": 0}
    assert seen(made_of(POST), **southward)[100, 100, 3] == 255
    assert not seen(made_of(POST), tree=0, **southward)[..., 3].any()


def test_the_view_is_the_same_a_whole_plot_away(seen):
    here, there = (seen(made_of(POST), eye_m=eye_m) for eye_m in ((5, 1), (5 - 80, 1 + 12)))
    assert np.abs(here - there).mean() < 4  # the ground's mottle has its own period


def test_leaves_are_overhead_and_a_wall_beside_the_eye_hides_what_is_behind_it(seen):
    tree, upward = made_of(POST, (0, (1, 0, 4), 0.02, 2)), {"eye_m": (3, 3), "elevation_deg": -90}
    assert leafy(seen(tree, **upward)).mean() > 0.02
    assert not leafy(seen(tree, leaves=False, **upward)).any()
    along_wall = seen(stand(), eye_m=(4, 4.6, 1), transparent=True, **NORTH | {"from_deg": 250})
    assert (along_wall[60:140, :20, 3] == 255).all()
    assert not leafy(along_wall[60:140, :20]).any()


def test_a_triangle_is_cut_at_the_near_plane():
    corners = clipped(np.array([[[0, 0, NEAR_M - 1], [2, 0, NEAR_M + 1], [-2, 0, NEAR_M + 1]]]))[0]
    assert set(map(tuple, corners[:, [0, 2]] - (0, NEAR_M))) == {(1, 0), (-1, 0), (2, 1), (-2, 1)}


def test_a_plot_with_no_trees_is_a_field_under_a_sky(seen):
    view = seen(made_of(), eye_m=(1, 1), captions=True)
    assert (view[60, 100].argmax(), view[-1, 100].argmax()) == (2, 1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"eye_m": (1,)}, "x and y"),
        ({"eye_m": "middle"}, "x and y"),
        ({"eye_m": (1, np.nan)}, "x and y"),
        ({"eye_m": (1, 1, 0)}, "above the ground"),
        ({"eye_m": (1, 1), "fov_deg": 180}, "5 to 120"),
        ({"eye_m": (1, 1), "elevation_deg": -91}, "looking up"),
        ({"eye_m": (1, 1), "color": "crowns"}, "is a map"),
        ({"fov_deg": 60}, "--eye-m"),
        ({"season": "fall"}, "autumn"),
    ],
)
def test_a_view_that_cannot_be_had_is_refused(seen, options, words):
    with pytest.raises(tg.InputError, match=words):
        seen(made_of(POST), **options)


def test_the_command_refuses_a_place_that_is_no_numbers(tmp_path):
    done = treegrowth("render", tmp_path, tmp_path / "view.png", "--eye-m", "here")
    assert done.returncode
    assert "as in 10,12" in done.stderr
