import io
import os
import subprocess
import sys

import imageio_ffmpeg
import matplotlib.image
import numpy as np
import pytest
from PIL import Image

import treegrowth as tg
from tests.formats.samples import leafy, made_of, stand, treegrowth
from tests.waiting import PATIENCE_S
from treegrowth.viewer.colouring import FIELDS, colouring_of
from treegrowth.viewer.curves import growth
from treegrowth.viewer.lettering import Pen, ticks
from treegrowth.viewer.stills import sketching
from treegrowth.viewer.stills.camera import Camera
from treegrowth.viewer.stills.captions import draw_scale
from treegrowth.viewer.stills.still import draw_still, subject_points_m

SMALL = (240, 200)
POST = (-1, (0, 0, 4), 0.5, 0)


def pixels(path):
    return np.asarray(Image.open(path).convert("RGB"), int)


def greenness(picture):
    return np.count_nonzero(leafy(picture))


def still_of(run, from_deg, elevation_deg, **options):
    """The picture, and a function that gives its colour at a point."""
    box_m = np.array([[-3, -2, 0], [7, 8, 5]])
    camera = Camera.framing(box_m, from_deg, elevation_deg, (300, 300))
    picture = draw_still(run.geometry(), run.scene, camera, **options).astype(int)

    def at(*point_m):
        column, row, _ = np.rint(camera.project(np.array(point_m))).astype(int)
        return picture[row, column]

    return picture, at, camera


def test_a_post_is_drawn_to_scale():
    picture, _, camera = still_of(made_of(POST), 180, 0)
    wood = picture[..., 2] < 200
    assert wood.sum(axis=1).max() == pytest.approx(0.5 * camera.pixels_per_m, abs=1.5)
    assert wood.sum(axis=0).max() == pytest.approx(
        4.15 * camera.pixels_per_m, abs=1.5
    )  # a round top


def test_east_is_right_from_the_south_and_left_from_the_north():
    run = made_of(POST, (0, (3, 0, 4), 0.4, 0))
    for from_deg, side in ((180, 1), (0, -1)):
        _, columns = np.nonzero(still_of(run, from_deg, 0)[0][..., 2] < 200)
        assert side * (columns.mean() - 150) > 5


def test_the_nearer_limb_hides_the_farther():
    run = made_of((-1, (0, 0, 1), 0.5, 0), (0, (0, -2, 4), 0.5, 0), (0, (0, 2, 4), 0.4, 0))
    colouring = colouring_of("order", [run.geometry()])
    for from_deg, order in ((180, 0), (0, 1)):
        seen = still_of(run, from_deg, 0, colouring=colouring)[1](2, 3, 3)
        assert np.abs(255 * colouring.palette - seen).sum(axis=1).argmin() == order


def test_the_shadow_falls_away_from_the_sun_and_the_ground_fades_out():
    picture, at, _ = still_of(made_of(POST), 180, 60)  # so the sun is in the south-west
    assert at(2 + 1.1, 3 + 1, 0).sum() < at(2 + 0.5, 3 + 1.6, 0).sum() - 100
    assert at(2 + 0.5, 3 + 1.6, 0).sum() < 3 * 250
    assert min(picture[[0, -1]].min(), picture[:, [0, -1]].min()) >= 254


def test_the_camera_holds_the_whole_subject():
    points_m = subject_points_m(stand().geometry(), stand().scene)
    seen = Camera.framing(points_m, 33, 20, SMALL, margin=0.1).project(points_m)[:, :2] / SMALL
    assert (seen.min(), seen.max()) == pytest.approx((0.1, 0.9))


def test_every_colouring_gives_its_own_picture(tmp_path):
    paths = [stand().render(tmp_path / f"{field}.png", color=field, size=SMALL) for field in FIELDS]
    assert len({path.read_bytes() for path in paths}) == len(FIELDS)
    assert {matplotlib.image.imread(path).shape for path in paths} == {(200, 240, 3)}
    by_column = stand().render(tmp_path / "x.png", color="stress_pa", size=SMALL)
    assert by_column.read_bytes() == (tmp_path / "stress.png").read_bytes()


def test_a_legend_keeps_clear_of_a_subject_that_fills_the_picture(tmp_path):
    run = made_of(POST, *((0, (x_m, 0, 4), 0.1, 0) for x_m in (-9, 9)))
    options = {"color": "order", "size": (400, 200), "from_deg": 180, "elevation_deg": 0}
    picture = pixels(run.render(tmp_path / "x.png", **options))[60:150]
    limb = np.nonzero(picture[..., 0] > picture[..., 2] + 100)[1]
    assert 55 < limb.min() < 65  # the scale's numbers end before that
    assert 330 < limb.max() < 355  # and the legend's start beyond this


@pytest.mark.parametrize(("scene", "color"), [("organ-forest", "stress"), ("habitat-ph", "order")])
def test_a_colouring_that_the_model_lacks_is_refused(scene, color, tmp_path):
    with pytest.raises(tg.InputError, match=r"means nothing in .*choose from natural, light, age"):
        tg.grow(scene, years=1).render(tmp_path / "x.png", color=color)


def test_a_ramp_spans_the_run_and_a_tree_keeps_its_colour():
    years = [stand().geometry(year) for year in stand().snapshot_years]
    age = colouring_of("age", years)
    assert 12 <= age.top <= 15
    assert age.steps(np.array([0, age.top / 2, 99])).tolist() == [0, 128, 255]
    stress_mpa = np.concatenate([year.cylinders["stress_pa"] for year in years]) / 1e6
    top_mpa = colouring_of("stress", years).top
    assert (stress_mpa <= top_mpa).mean() >= 0.98 > (stress_mpa <= top_mpa / 2).mean()
    by_tree = colouring_of("tree", years)
    together, alone = map(by_tree.linear_colours, (years[-1], years[-1].of_tree(1)))
    assert (together[-1] == alone[0]).all()
    assert (together[0] != alone[0]).any()


def test_a_stand_whose_numbers_change_has_a_curve_of_them(monkeypatch):
    monkeypatch.setattr(growth, "draw_panels", lambda results, title, panels, *_: panels)
    cleared = {"planting.0.hex.count": 9, "trees_every": 1}
    cleared |= {"events": [{"year": 3, "killzone": {"size_m": 999}}]}
    run = tg.grow("vida-abies", years=4, overrides=cleared)
    (curve,) = growth.draw_growth(run, SMALL)["number"]
    assert dict(zip(curve.years, curve.values, strict=True)) == {1: 9, 2: 9, 3: 0, 4: 0}
    assert "number" not in growth.draw_growth(stand(), SMALL)


def test_ticks_are_round():
    assert ticks(19.3, 6) == [0, 5, 10, 15]
    assert ticks(0.3, 6) == [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3]


def test_leaves_can_be_left_out(tmp_path):
    assert greenness(pixels(stand().render(tmp_path / "x.png", size=SMALL))) > 200
    assert greenness(pixels(stand().render(tmp_path / "x.png", size=SMALL, leaves=False))) == 0


@pytest.mark.parametrize(("suffix", "frame_count"), [(".gif", 10), (".mp4", 10 + 20)])
def test_a_film_shows_the_growth_up_to_its_year(suffix, frame_count, tmp_path):
    calls = []
    path = stand().render(
        tmp_path / f"x{suffix}", year=10, size=(241, 200), progress=lambda *call: calls.append(call)
    )
    reader = imageio_ffmpeg.read_frames(str(path), output_params=["-fps_mode", "passthrough"])
    width, height = next(reader)["size"]
    frames = [np.frombuffer(raw, np.uint8).reshape(height, width, 3).astype(int) for raw in reader]
    assert len(frames) == frame_count
    assert greenness(frames[0]) < greenness(frames[5]) < greenness(frames[9])
    assert frames[9][-1, 120].min() >= 253  # the page stays white
    assert calls == [(done, 10) for done in range(1, 11)]


@pytest.mark.parametrize("suffix", [".png", ".gif", ".mp4"])
def test_an_empty_plot_and_a_run_of_no_years_can_be_drawn(suffix, tmp_path):
    for run in (made_of(), tg.grow(years=0, threads=1)):
        for field in ("stress", "tree"):
            assert run.render(tmp_path / f"x{suffix}", color=field, size=SMALL).stat().st_size > 500


def test_a_notebook_shows_the_runs_picture(tmp_path):
    for run in (stand(), made_of(), tg.grow(years=0, threads=1)):
        shown = run._repr_png_()
        assert shown == (run.save(tmp_path, force=True) / "picture.png").read_bytes()
    curves = pixels(io.BytesIO(stand()._repr_png_()))[:, 1000:]
    for colour in ((0x00, 0x72, 0xB2), (0xD5, 0x5E, 0x00)):  # one for each species
        assert (curves == colour).all(axis=2).sum() > 500


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("x.jpg", {}, r"choose from \.png, \.gif, \.mp4"),
        ("x.png", {"color": "mood"}, "choose from natural, stress, light, age, order, tree"),
        ("x.gif", {"year": 13}, "choose from 1 to 12"),
        ("x.mp4", {"tree": 2}, "living trees: 0 to 1"),
        ("x.png", {"size": (10, 500)}, "from 200 to 4096"),
        ("x.png", {"elevation_deg": -5}, "elevation_deg: must be from 0"),
        ("x.png", {"from_deg": float("nan")}, "from_deg: must be a compass angle"),
    ],
)
def test_bad_input_is_told_what_would_be_right(name, options, message, tmp_path):
    with pytest.raises(tg.InputError, match=message):
        stand().render(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["x.png", "x.gif", "x.mp4"])
def test_an_interrupted_film_leaves_the_earlier_one(name, tmp_path):
    def interrupt(done, total):
        if done == min(3, total):
            raise KeyboardInterrupt

    (tmp_path / name).write_text("earlier work")
    with pytest.raises(KeyboardInterrupt):
        stand().render(tmp_path / name, size=SMALL, progress=interrupt)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "earlier work"}


def test_a_failure_of_ffmpeg_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", sys.executable)  # which refuses ffmpeg's options
    with pytest.raises(OSError, match=r"ffmpeg could not write the film: .*option"):
        stand().render(tmp_path / "x.mp4", size=SMALL)
    assert not list(tmp_path.iterdir())


def test_the_command_needs_no_display_and_no_program_on_the_path(tmp_path):
    folder = stand().save(tmp_path / "run", picture=False)
    bare = {key: value for key, value in os.environ.items() if not key.endswith("DISPLAY")}
    options = (
        "--tree=1 --year=3 --color=age --leaves --size=240x200 --from-deg=20 --elevation-deg=5"
    )
    done = treegrowth(
        "render", folder, tmp_path / "a.mp4", *options.split(), env=bare | {"PATH": ""}
    )
    assert done.returncode == 0, done.stderr
    same = {"tree": 1, "year": 3, "color": "age", "leaves": True, "size": SMALL, "from_deg": 20}
    expected = stand().render(tmp_path / "b.mp4", elevation_deg=5, **same)
    assert (tmp_path / "a.mp4").read_bytes() == expected.read_bytes()


def test_pictures_load_neither_opengl_nor_matplotlibs_figures():
    code = (
        "import sys, treegrowth.viewer.overview, treegrowth.viewer.rendering; print(*sys.modules)"
    )
    loaded = subprocess.check_output(
        [sys.executable, "-c", code], text=True, timeout=PATIENCE_S
    ).split()
    assert not {"vispy", "glfw", "matplotlib", "trimesh"} & set(loaded)


def test_a_sketch_keeps_each_trees_leaf_area_and_only_wood_that_was_there(monkeypatch):
    monkeypatch.setattr(sketching, "_MOST_TWIGS", 500)
    whole = tg.grow("plantation", years=30, overrides={"plot.width_m": 8}).geometry()
    sketch = sketching.sketched(whole)
    assert len(sketch.cylinders) < len(whole.cylinders) / 2
    areas_m2 = (np.add.reduceat(g.cylinders["leaf_area_m2"], g.first) for g in (sketch, whole))
    np.testing.assert_allclose(*areas_m2, rtol=1e-4)
    kept, every = (set(map(tuple, g.end_m)) for g in (sketch, whole))
    assert kept < every
    drawn_m, grown_m = (np.linalg.norm(g.end_m - g.start_m, axis=1).max() for g in (sketch, whole))
    assert drawn_m <= 4.001 * grown_m


@pytest.mark.parametrize("height_m", np.linspace(9, 10.4, 8))
def test_the_pole_keeps_clear_of_the_title(height_m):
    points_m = np.array([[-1, -1, 0], [1, 1, height_m]])
    pen = Pen(Image.new("RGB", (300, 300), "white"), 12)
    draw_scale(pen, Camera.framing(points_m, 180, 0, (300, 300)), points_m)
    inked_rows = np.flatnonzero((np.asarray(pen.image) < 255).any(axis=(1, 2)))
    assert 2.4 * pen.em < inked_rows.min() < 150
