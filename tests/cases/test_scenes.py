"""Surveyed trees, maps and weather as people bring them, in every model."""

import json
import math
import warnings
from pathlib import Path

import numpy as np
import pytest
import tifffile

import treegrowth as tg
from treegrowth.io.read.rasters import read_raster

pytestmark = pytest.mark.filterwarnings("ignore:the site has no effect")

FILES = Path(__file__).with_name("files")
SPECIES = {"branch": "oak", "vida": "vida-c", "landscape": "acer-rubrum"}
SPECIES |= {"habitat": "habitat-green", "organ": "organ-tree"}
SURVEYED = [[3.2, 11.6], [9.8, 15.1], [15.4, 4.9]]


def loaded(scene, overrides=None):
    """The scene, and what was said of it."""
    with warnings.catch_warnings(record=True, action="always") as said:
        scene = tg.load_scene(FILES / scene if isinstance(scene, str) else scene, overrides)
        assert tg.load_scene(scene) == scene  # which says nothing again
    return scene, [str(w.message) for w in said if "site has no effect" not in str(w.message)]


def points(scene):
    entries = scene.to_dict()["planting"]
    return np.array([p for e in entries for p in e.get("at_m") or [s[1:3] for s in e["seeds"]]])


def planted(model, file, side_m=20, site=None, **keys):
    keys |= {"file": FILES / file, "species": SPECIES[model]}
    scene = {"model": model, "plot": {"width_m": side_m, "depth_m": side_m}}
    sized = {"dbh_m": 0.2} if model == "landscape" else {}
    return scene | {"planting": [sized | keys]} | ({"site": site} if site else {})


@pytest.mark.parametrize("model", SPECIES)
def test_positions_of_every_kind(model):
    with pytest.raises(tg.InputError, match=r"use `origin_m: \[612400, 5207800\]`"):
        loaded(planted(model, "utm-a.csv"))
    scene, said = loaded(planted(model, "utm-a.csv", origin_m=[612400, 5207800]))
    assert (points(scene).tolist(), said) == (SURVEYED, [])

    scene, said = loaded(planted(model, "polar-a.csv"))
    assert (points(scene).round(3).tolist(), said) == (
        [[13, 15.196], [15.657, 4.343], [5.5, 10]],
        [],
    )

    for file in ("lonlat-a.csv", "lonlat-a-bare.csv"):
        scene, (said,) = loaded(planted(model, file, 50))
        assert np.ptp(points(scene), axis=0) == pytest.approx([21.56, 18.90], abs=0.01)
        assert "are degrees" in said
    with pytest.raises(tg.InputError, match="use a plot of 22 x 19 m"):
        loaded(planted(model, "lonlat-a.csv"))

    scene, (said,) = loaded(planted(model, "twins-a.csv"))
    assert points(scene).tolist() == [[5, 5], [12, 8]]
    assert "line 3 is another stem" in said

    scene, (said,) = loaded(planted(model, "utm-a.csv", 12, origin_m=[612400, 5207800], crop=True))
    assert points(scene).tolist() == SURVEYED[:1]
    assert "line 3 (also line 4) is outside the plot" in said


@pytest.mark.parametrize("model", [name for name in SPECIES if name != "organ"])
def test_trees_and_maps_line_up(model):
    site = {"elevation_m": FILES / "geotiff-a.tif"}
    scene, _ = loaded(planted(model, "utm-a.csv", site=site))
    assert points(scene).tolist() == SURVEYED
    heights_m = scene.site.at(scene.plot, *points(scene).T)["elevation_m"].tolist()
    assert heights_m == [405.5, 405.5, 410.5]

    scene, _ = loaded(planted(model, "utm-a.csv", 15, site, origin_m=[612403, 5207804]))
    assert scene.site.at(scene.plot, *points(scene).T)["elevation_m"].tolist() == heights_m
    slope_deg = math.degrees(math.atan(math.hypot(1, 0.5)))
    assert scene.site.at(scene.plot, [0, 15], [0, 15])["slope_deg"] == pytest.approx(slope_deg)
    with pytest.raises(tg.InputError, match="trees in degrees, and the site's maps are in metres"):
        loaded(planted(model, "lonlat-a.csv", site=site))


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("x_m,y_m\n5.1234,7.4567\n", [[5.12, 7.46]]),
        ("x,y\n-33.8,151.2\n-33.8001,151.2\n", [[10, 15.55], [10, 4.45]]),
        ("Lat,Long\n0,30\n0,30.0001\n", [[4.43, 10], [15.57, 10]]),
        ("x_m,y_m,Azimut (gon),Distanz (dm)\n9,9,100,50\n9,9,200,20\n", [[15, 10], [10, 8]]),
    ],
)
def test_positions_that_could_be_read_in_two_ways(text, wanted, tmp_path):
    (tmp_path / "a.csv").write_text(text)
    assert points(loaded(planted("branch", tmp_path / "a.csv"))[0]).round(2).tolist() == wanted


def test_an_origin_that_moves_nothing_gets_a_warning():
    with pytest.warns(UserWarning, match="plot.origin_m: was not used"):
        tg.load_scene("open-grown", {"plot.origin_m": [612400, 5207800]})


def test_a_map_that_begins_west_of_the_plot():
    (scene, said), (reference, _) = loaded("offset-a.yaml"), loaded("offset-a-ref.yaml")
    assert scene.planting == reference.planting
    assert scene.site.at(scene.plot, [0, 10, 30, 40], 10)["moisture"].tolist() == [0.5] * 4
    assert said == []
    with pytest.raises(tg.InputError, match=r"covers 20 x 40 m from the origin"):
        loaded("offset-a.yaml", {"plot.origin_m": [612460, 5207800]})
    with pytest.raises(tg.InputError, match="does not reach the plot's `origin_m`"):
        loaded("offset-a.yaml", {"plot.origin_m": [612300, 5207800]})


def test_maps_with_different_corners_give_the_ground_that_they_share(tmp_path):
    (tmp_path / "a.asc").write_text(
        (FILES / "offset-a.asc").read_text().replace("612400", "612360")
    )
    site = {"moisture": tmp_path / "a.asc", "elevation_m": FILES / "geotiff-c.tif"}
    scene, _ = loaded("geotiff-c-bare.yaml", {"site": site})
    assert (scene.plot.width_m, scene.plot.depth_m) == (40, 40)
    found = scene.site.at(scene.plot, 1, 1)
    assert (found["moisture"], found["elevation_m"]) == (0.5, 400)


def test_species_under_other_headings(tmp_path):
    assert [e.species for e in loaded("species-a.yaml")[0].planting] == ["spruce", "pine", "spruce"]
    scene, said = loaded("species-c.yaml")
    assert ([entry.species for entry in scene.planting], said) == (["129", "802", "129"], [])
    (tmp_path / "a.csv").write_text("x_m,y_m,Kind\n5,5,oak\n")
    (said,) = loaded({"planting": [{"file": tmp_path / "a.csv"}]})[1]
    assert "'Kind' was not used; no column is named `species`, so every tree is broadleaf" in said


def test_measured_sizes_in_a_planting_point_to_an_inventory():
    (said,) = loaded("sizes-a.yaml")[1]
    assert "'DBH (cm)' and 'Height (m)' were not used" in said
    assert "`inventory`" in said


@pytest.mark.parametrize(
    ("name", "dbh_m", "words"),
    [
        ("dead-a.yaml", (0.42, 0.3), "line 3 is no living tree"),
        ("sentinel-c.yaml", (0.42, 0.3), "line 3: dbh_cm: 999 was taken for a code"),
        ("sentinel-d.yaml", (0.42, 0.35, 0.3), "line 2 (also line 4): height_m: -9999 was taken"),
    ],
)
def test_a_mapped_stand(name, dbh_m, words):
    scene, said = loaded(name)
    assert scene.planting[0].dbh_m == dbh_m
    assert words in said[0]


def test_stems_at_one_point_join_by_basal_area_but_two_censuses_do_not(tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "tag,year,x_m,y_m,dbh_cm\n1,2010,5,5,12\n1,2010,5,5,8\n"
    )
    assert loaded(planted("landscape", path))[0].planting[0].dbh_m == pytest.approx([0.14422], 1e-4)
    path.write_text(path.read_text().replace("2010", "2005", 1))
    with pytest.raises(tg.InputError, match="line 3: repeats the tree of line 2 in another census"):
        loaded(planted("landscape", path))


def test_an_inventory_with_no_positions_holds_one_census(tmp_path):
    text = "plot,tree,year,dbh_cm,height_m\n1,1,2010,20,15\n1,2,2010,30,19\n1,1,2020,25,17\n"
    (path := tmp_path / "a.csv").write_text(text)
    scene = tmp_path / "a.yaml"
    scene.write_text("planting: [{species: oak, inventory: a.csv, age_yr: 50}]")
    with pytest.raises(tg.InputError, match="line 4: repeats the tree of line 2 in another census"):
        loaded(scene)
    path.write_text(text.replace("1,1,2020", "2,1,2020"))
    assert loaded(scene)[0].planting[0].dbh_m == (0.2, 0.3, 0.25)


def test_geojson_points_in_metres_and_in_degrees(tmp_path):
    scene, said = loaded("format-c.yaml")
    assert (points(scene).tolist(), said) == ([[5, 5], [12, 8], [8, 15]], [])
    assert scene.planting[0].species == "oak"
    data = json.loads((FILES / "format-c.geojson").read_text())
    for feature, north in zip(data["features"], (0, 0.00005, 0.0001), strict=True):
        feature["geometry"]["coordinates"] = [11.57102, 48.20311 + north, 512]
    (tmp_path / "a.geojson").write_text(json.dumps(data))
    scene, said = loaded(planted("branch", tmp_path / "a.geojson"))
    assert (points(scene).round(2).tolist(), said) == ([[10, 4.44], [10, 10], [10, 15.56]], [])


def test_maps_keep_their_own_values_and_scale():
    shown = tg.check(FILES / "geotiff-a.tif")
    keys = ("columns", "rows", "cell_m", "least", "greatest")
    assert [shown[key] for key in keys] == [4, 3, [10, 10], 400.5, 440.5]
    assert tg.check(FILES / "null-a.asc")["no_data_cells"] == 1
    for name, warned in (("geotiff-c.yaml", 1), ("geotiff-c-bare.yaml", 0)):
        scene, said = loaded(name)
        assert scene.site.elevation_m.raster.extremes() == (400, 440)
        assert (scene.plot.width_m, scene.plot.depth_m, len(said)) == (120, 90, warned)


def geotiff(path, cells, keys=(), cell=10, corner=(612400, 5207830), tags=(), **options):
    directory = [1, 1, 0, len(keys), *(n for key, value in keys for n in (key, 0, 1, value))]
    placing = [(33550, "d", 3, (cell, cell, 0)), (33922, "d", 6, (0, 0, 0, *corner, 0))]
    own = [(34735, "H", len(directory), directory), *((code, "s", 0, text) for code, text in tags)]
    tifffile.imwrite(path, cells, extratags=placing + own, **options)
    return path


def test_kinds_of_geotiff(tmp_path):
    path, cells = tmp_path / "a.tif", np.array([[-5, 20], [-32768, 400]], np.int16)
    options = {"compression": "lzw", "predictor": True, "tile": (16, 16), "bigtiff": True}
    raster = read_raster(geotiff(path, cells, tags=[(42113, "-32768")], **options))
    np.testing.assert_array_equal(raster.cells, [[-5, 20], [math.nan, 400]])
    assert raster.corner_m == (612400, 5207810)
    assert read_raster(geotiff(path, cells, [(1025, 2)])).corner_m == (612395, 5207815)
    assert read_raster(geotiff(path, cells, [(3076, 9002)])).cell_m == (3.048, 3.048)
    scale = '<GDALMetadata><Item name="SCALE" sample="0" role="scale">0.5</Item></GDALMetadata>'
    assert read_raster(geotiff(path, cells, tags=[(42112, scale)])).cells[0, 1] == 10

    scene, said = loaded("geotiff-c-bare.yaml", {"site.elevation_m": geotiff(path, cells)})
    assert scene.site.elevation_m.raster.extremes() == (-5, 400)
    assert "-32768 was taken for a code" in said[0]
    grey = {"file": geotiff(path, np.array([[0, 51, 255]], np.uint8)), "white": 1}
    scene, said = loaded("geotiff-c-bare.yaml", {"site": {"moisture": grey}})
    assert scene.site.moisture.raster.values() == pytest.approx(np.array([[0, 0.2, 1]]))
    assert (scene.plot.width_m, said) == (30, [])


def test_a_map_that_is_not_in_metres_is_refused_with_the_size_of_its_cells(tmp_path):
    with pytest.raises(tg.InputError, match=r"in degrees; .*`cell_m: \[630.7, 926.5\]`"):
        loaded("degrees-a.yaml")
    scene, _ = loaded("degrees-a.yaml", {"site.elevation_m.cell_m": [630.7, 926.5]})
    assert (scene.plot.width_m, scene.plot.depth_m) == (2522.8, 2779.5)
    for keys, cell, corner, words in [
        ([(1024, 2)], 1, (10, 61), r"in degrees; .*`cell_m: \[55800, 111400\]`"),
        ([(3072, 3857)], 10, (0, 8_399_738), r"Web Mercator; .*`cell_m: \[5, 5\]`"),
    ]:
        path = geotiff(tmp_path / "a.tif", np.ones((2, 2)), keys, cell, corner)
        with pytest.raises(tg.InputError, match=words):
            loaded("geotiff-c-bare.yaml", {"site.elevation_m": path})


def test_a_vida_species_with_a_colour():
    assert tg.check(FILES / "vida-colour.yml")["nameSpecies"] == "Coloured fir"


@pytest.mark.parametrize(
    ("scene", "key", "value", "words"),
    [
        ("open-grown", "light.annual_mj_m2", 1800, "global shortwave.* if it is PAR, write 3900"),
        ("open-grown", "light.annual_mj_m2", 1000, "if it is kWh/m2, write 3600"),
        ("open-grown", "wind.speed_m_s", 72, "if it is km/h, write 20"),
        ("open-grown", "wind.speed_m_s", 4, "if it is the mean wind, write 16"),
        ("open-grown", "events", [{"year": 1, "storm": {"speed_m_s": 144}}], "km/h, write 40"),
        ("organ-competition", "light.par_mj_m2_d", 22, "if it is global shortwave, write 10"),
    ],
)
def test_weather_that_no_site_has_gets_one_warning(scene, key, value, words):
    with pytest.warns(UserWarning, match=words) as said:
        tg.load_scene(tg.load_scene(scene, {key: value}), {"seed": 1})
    assert len(said) == 1


def test_no_shipped_scene_and_no_calm_gets_a_warning():
    with warnings.catch_warnings(action="error"):
        for shipped in tg.list_shipped():
            if shipped.kind == "scene":
                tg.load_scene(shipped.name)
        assert tg.load_scene("open-grown", {"wind.speed_m_s": 0}).wind.speed_m_s == 0
