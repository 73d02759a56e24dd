"""ESRI ASCII grids and grey images."""

import contextlib
import math

import numpy as np
import pytest
import tifffile
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import treegrowth as tg
from treegrowth.core import limits
from treegrowth.io.read.rasters import read_raster

HEADER = "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 2.5\nNODATA_value -1\n"
GRID = HEADER + "1.5 2 3\n4 -1 1250\n"
CELLS = [[1.5, 2, 3], [4, math.nan, 1250]]


def read(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "map.asc").write_bytes(text.encode(encoding))
    return read_raster(path)


@pytest.mark.parametrize(
    "text",
    [
        GRID,
        "\n" + GRID.upper().replace(" ", " \t ").replace("\n", " \r\n\r\n"),
        GRID.replace(".", ","),
        GRID.replace("3\n4 ", "3 4\n"),
        GRID.replace("cellsize 2.5", "dx 2.5\ndy 2.5"),
        GRID.replace("corner 100", "center 101.25").replace("corner 200", "center 201.25"),
        GRID.replace("-1", "nan"),
        GRID.replace("NODATA_value -1\n", "").replace("-1", "-9999.0"),
        GRID.replace("value -1", "value -3.4028234663852886e+38").replace("-1", "-3.40282e+38"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_spellings_of_one_grid(tmp_path, text, encoding):
    raster = read(tmp_path, text, encoding)
    np.testing.assert_array_equal(raster.cells, CELLS)
    assert (raster.cell_m, raster.corner_m) == ((2.5, 2.5), (100, 200))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        ("1 2 3\n", "line 1: is not an ESRI ASCII grid"),
        (GRID.replace("cellsize", "celsize"), "line 5: .* did you mean 'cellsize'"),
        (GRID.replace("nrows 2\n", ""), "nrows: is missing"),
        (GRID.replace("nrows 2", "ncols 3"), "line 2: ncols: must be given once"),
        (GRID.replace("ncols 3", "ncols 2.5"), "line 1: ncols: must be a whole number"),
        (GRID.replace("2.5", "0"), "cellsize: must be a number above 0"),
        (GRID.replace("ncols 3\nnrows 2", "ncols 2\nnrows 3"), "exchange ncols and nrows"),
        (GRID.replace("ncols 3", "ncols 1e12"), "the limit is 5,000,000"),
        (GRID.replace(" 1250", ""), "line 8: holds 5 values"),
        (GRID.replace("1250", "12m"), "line 8: '12m' is not a number"),
        (GRID.replace("1250", "1,250"), "line 8: '1,250' has an ambiguous comma"),
        (GRID.replace("1250", "inf"), "line 8: holds an infinite value"),
        (HEADER + "-1 " * 6, "has no data in any cell"),
    ],
)
def test_a_broken_grid_is_refused(tmp_path, text, words):
    with pytest.raises(tg.InputError, match=words):
        read(tmp_path, text)


@given(st.integers(0, len(GRID)), st.integers(0, 9), st.text("019.,-e \nnax", max_size=5))
def test_no_change_to_a_grid_crashes_the_reader(tmp_path, at, cut, put):
    with contextlib.suppress(tg.InputError):
        assert read(tmp_path, GRID[:at] + put + GRID[at + cut :]).cells.ndim == 2


@pytest.mark.parametrize("suffix", [".png", ".tif", ".pgm"])
@pytest.mark.parametrize("depth", [np.uint8, np.uint16])
def test_an_image_keeps_every_level(tmp_path, suffix, depth):
    levels = np.array([[0, 1, 2], [3, 200, np.iinfo(depth).max]], depth)
    Image.fromarray(levels).save(path := tmp_path / f"map{suffix}")
    np.testing.assert_array_equal(read_raster(path).cells, levels / levels.max())


def test_transparent_pixels_and_gdals_mark_are_no_data(tmp_path):
    Image.fromarray(np.array([[[51] * 3 + [255], [9, 0, 0, 0]]], np.uint8)).save(tmp_path / "a.png")
    levels = Image.fromarray(np.array([[13107, 7]], np.uint16))
    levels.save(tmp_path / "b.png", transparency=7)
    levels.save(tmp_path / "c.tif", tiffinfo={42113: "7"})
    for name in ("a.png", "b.png", "c.tif"):
        np.testing.assert_array_equal(read_raster(tmp_path / name).cells, [[0.2, math.nan]])


@pytest.mark.parametrize("kind", [np.uint8, np.float32])
@pytest.mark.parametrize("mask", ["page", "contig", "separate"])
def test_a_geotiffs_mask_or_alpha_band_marks_no_data(mask, kind, tmp_path):
    levels = np.array([[120, 0, 122], [0, 124, 125]], kind)
    has_data = np.array([[1, 0, 1], [1, 1, 1]], bool)
    keys = {"photometric": "minisblack", "extratags": [(33550, "d", 3, (2, 2, 0))]}
    with tifffile.TiffWriter(path := tmp_path / "clipped.tif") as file:
        if mask == "page":
            file.write(levels, **keys)
            file.write(has_data, photometric="mask", subfiletype=4)
        else:
            bands = np.stack([levels, has_data * kind(255)], axis=-(mask == "contig"))
            file.write(bands, planarconfig=mask, extrasamples=["unassalpha"], **keys)
    np.testing.assert_array_equal(read_raster(path).cells, [[120, math.nan, 122], [0, 124, 125]])


def test_an_unusable_image_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAP_CELLS", 2000)
    Image.new("RGB", (2, 2), "red").save(tmp_path / "red.png")
    Image.new("L", (50, 50)).save(tmp_path / "large.png")
    Image.effect_noise((40, 40), 50).save(cut := tmp_path / "cut.png")
    cut.write_bytes(cut.read_bytes()[:500])
    for name, words in {
        "red.png": "is in colour",
        "large.png": "50 x 50 cells",
        "cut.png": "not a readable PNG",
        "absent.png": "cannot be read",
    }.items():
        with pytest.raises(tg.InputError, match=words):
            read_raster(tmp_path / name)


def test_check_shows_a_grid_as_understood(tmp_path):
    read(tmp_path, GRID)
    understood = tg.check(tmp_path / "map.asc")
    assert understood["north_west_cells"] == [[1.5, 2, 3], [4, None, 1250]]
    assert (understood["no_data_cells"], understood["greatest"]) == (1, 1250)
