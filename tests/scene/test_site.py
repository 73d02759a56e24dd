"""A scene's `site`: its maps, and what is said about it."""

import math
import warnings

import numpy as np
import pytest
from PIL import Image

import treegrowth as tg
from tests.habitat.scenes import scene, write_grid
from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.scene.site.tolerances import Tolerances, site_fitness

pytestmark = pytest.mark.filterwarnings("ignore:the site has no effect")

WARM = {"tolerances": {"temperature_c": [0, 10, 20]}}


def at(site, x_m, y_m, **keys):
    loaded = tg.load_scene(scene(site, **keys))
    return loaded.site.at(loaded.plot, x_m, y_m)


def test_fitness_is_exactly_one_unless_a_curve_meets_a_factor():
    loaded = tg.load_scene(scene({"moisture": 0.2, "nutrients": 0.5}))
    site, plot = loaded.site, loaded.plot
    other, suited = Tolerances(soil_ph=(4, 5, 6)), Tolerances(nutrients=(0, 0.5, 1))
    for pair in ((None, other), (site, None), (site, other), (site, suited)):
        assert site_fitness(*pair, plot, [1, 2], 3).tolist() == [1, 1]
    assert site_fitness(site, Tolerances(moisture=(0, 0.8, 1)), plot, 1, 3) == 0.5


def test_gradients():
    site = {
        "soil_texture": {"gradient": {"toward_deg": 135, "start": 0, "end": 1}},
        "moisture": {"gradient": {"start": 0.15, "end": 1, "power": 3}},
        "soil_ph": {"gradient": {"toward_deg": 180, "start": 0, "end": 14}},
    }
    s, t = np.random.default_rng(0).random((2, 50))
    found = at(site, 100 * s, 100 * t)
    np.testing.assert_allclose(found["soil_texture"], (1 + s - t) / 2)
    np.testing.assert_allclose(found["moisture"], 0.15 + 0.85 * s**3)
    np.testing.assert_allclose(found["soil_ph"], 14 * (1 - t))


def test_the_summit_is_colder_and_elevation_gives_the_slope():
    loaded = tg.load_scene("habitat-temperature")
    found = loaded.site.at(loaded.plot, [0, 100], 50)
    assert -np.diff(found["temperature_c"]) == pytest.approx([20.195], abs=1e-9)
    assert found["slope_deg"] == pytest.approx(math.degrees(math.atan(2.885)))


def test_hills_span_their_range_and_follow_their_own_seed():
    def heights(hills_seed, seed):
        site, side_m = {"hills": {"low": 5, "high": 30, "seed": hills_seed}}, np.arange(101.0)
        return at({"elevation_m": site}, side_m, side_m[:, None], seed=seed)["elevation_m"]

    first = heights(0, 0)
    assert (first.min(), first.max()) == pytest.approx((5, 30), abs=0.1)
    assert (first == heights(0, 1)).all()
    assert np.abs(first - heights(1, 0)).max() > 5


def test_a_grid_lies_north_up_gives_the_plot_and_is_kept_in_the_scene(tmp_path):
    write_grid(tmp_path / "dem.asc", [[1, 2, 3], [4, 5, 6]])
    (tmp_path / "scene.yaml").write_text(to_yaml(scene({"elevation_m": "dem.asc"})))
    loaded = tg.load_scene(tmp_path / "scene.yaml")
    assert (loaded.plot.width_m, loaded.plot.depth_m) == (30, 20)
    found = loaded.site.at(loaded.plot, [0, 15, 30], [0, 9, 20])
    assert found["elevation_m"].tolist() == [4, 5, 3]
    assert found["slope_deg"] == pytest.approx(math.degrees(math.atan(math.hypot(0.1, 0.3))))
    (tmp_path / "dem.asc").unlink()
    (tmp_path / "whole.yaml").write_text(to_yaml(loaded.to_dict()))
    assert tg.load_scene(tmp_path / "whole.yaml") == loaded


def test_an_image_is_stretched_unless_its_cells_have_a_size(tmp_path):
    Image.fromarray(np.array([[0, 65535], [13107, 0]], np.uint16)).save(tmp_path / "dem.png")
    image = {"file": tmp_path / "dem.png", "black": 100, "white": 200}
    assert at({"elevation_m": image}, [40, 60], [40, 60])["elevation_m"].tolist() == [120, 200]
    assert tg.load_scene(scene({"elevation_m": image | {"cell_m": 3}})).plot.width_m == 6
    with pytest.raises(tg.InputError, match="say what white stands for"):
        at({"elevation_m": tmp_path / "dem.png"}, 0, 0)


def test_no_data_is_reported_is_unfit_and_spoils_no_slope_beside_it(tmp_path):
    grid = write_grid(tmp_path / "dem.asc", [[0, 10, -9999]])
    with pytest.warns(UserWarning, match="no data in 1 of 3 cells"):
        loaded = tg.load_scene(scene({"elevation_m": grid}))
    x_m, plot = [5, 15, 25], loaded.plot
    np.testing.assert_allclose(loaded.site.at(plot, x_m, 5)["slope_deg"], [45, 45, math.nan])
    steep = Tolerances(slope_deg=(0, 45, 90))
    assert site_fitness(loaded.site, steep, plot, x_m, 5).tolist() == [1, 1, 0]


def test_maps_that_do_not_fit_are_refused(tmp_path):
    grid = write_grid(tmp_path / "a.asc", [[0.5, 2]])
    shifted = write_grid(tmp_path / "b.asc", [[7, 7]], corner_m=30)
    in_degrees = write_grid(tmp_path / "c.asc", [[7, 7]], cell_m=0.000278)
    packed = tg.load_scene(scene({"soil_ph": grid})).to_dict()["site"]["soil_ph"]["raster"]
    for site, keys, words in [
        ({"soil_ph": grid}, {"plot": {"width_m": 50}}, "covers 20 x 10 m, and the plot is 50 x"),
        ({"moisture": grid}, {}, "site.moisture: must be from 0 to 1, but reaches 2"),
        ({"elevation_m": grid, "soil_ph": shifted}, {}, "does not reach the corner of another"),
        ({"soil_ph": in_degrees}, {}, "can hardly be metres"),
        ({"soil_ph": {"file": grid, "white": 3}}, {}, "holds its own values"),
        ({"soil_ph": {"raster": packed | {"cells": packed["cells"][:-4]}}}, {}, "is damaged"),
        ({"soil_ph": {"raster": packed | {"rows": 2}}}, {}, "is damaged"),
    ]:
        with pytest.raises(tg.InputError, match=words):
            tg.load_scene(scene(site, **keys))


@pytest.mark.parametrize(
    ("site", "words"),
    [
        ({"moisture": 30}, "site.moisture: must be from 0 to 1, but is 30"),
        ({"moisture": "0,3"}, "site.moisture: must be a number"),
        ({"temperature": 3}, "did you mean 'temperature_c'"),
        ({"soil_ph": {}}, "needs exactly one of gradient, hills, file"),
        ({"soil_ph": {"hills": {"high": 7}, "white": 3}}, "goes only with `file`"),
        ({"temperature_c": 9, "lapse_c_per_m": 0.0065}, "needs temperature_c and elevation_m"),
    ],
)
def test_a_bad_site_is_refused(site, words):
    with pytest.raises(tg.InputError, match=words):
        tg.load_scene(scene(site))


def test_bounds_out_of_order_are_placed_in_their_file(tmp_path):
    (path := tmp_path / "mine.yaml").write_text(
        "extend: habitat-plant\ntolerances:\n  soil_ph: [11, 8, 14]\n"
    )
    with pytest.raises(tg.InputError, match=r"mine.yaml, line 3: tolerances.soil_ph: .* rising"):
        tg.check(path)


def test_a_site_is_never_ignored_in_silence():
    with pytest.warns(UserWarning, match=r"no effect on plant.* species.plant.tolerances.moisture"):
        tg.load_scene(scene({"moisture": 0.1}))
    with pytest.warns(UserWarning, match="no species has a tolerance for the site's soil_ph"):
        tg.load_scene(scene({"temperature_c": 9, "soil_ph": 3}, species=WARM))
    with warnings.catch_warnings(action="error"):
        lapse = {"temperature_c": 9, "elevation_m": 300, "lapse_c_per_m": 0.0065}
        tg.load_scene(scene(lapse, species=WARM))
