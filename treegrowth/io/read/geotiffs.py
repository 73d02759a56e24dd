"""Reads a TIFF's own values, and where on earth they lie."""

import io
import logging
import math
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from treegrowth.core.errors import InputError
from treegrowth.io.read.quantities import Floats

_PIXEL_SCALE, _TIE_POINTS, _TRANSFORMATION, _GEO_KEYS = 33550, 33922, 34264, 34735
_GDAL_METADATA, _GDAL_NO_DATA = 42112, 42113
_MODEL_TYPE, _RASTER_TYPE, _PROJECTION, _LINEAR_UNIT, _VERTICAL_UNIT = 1024, 1025, 3072, 3076, 4099
_GEOGRAPHIC, _PIXEL_IS_POINT, _WEB_MERCATOR = 2, 2, 3857
_ALPHA, _MASK = 2, 4  # a kind of band and a kind of page, each 0 where there is no data
_MOST_PAGES = 64  # a mask follows the map and its overviews
_METRES_IN_UNIT = {9002: 0.3048, 9003: 1200 / 3937}
# None, LZW, deflate, PackBits, LZMA and Zstandard: those whose output is cut at the size wanted.
_COMPRESSIONS = (1, 5, 8, 32946, 32773, 34925, 50000)


class Georeference(NamedTuple):
    cell: tuple[float, float]
    corner: tuple[float, float] | None  # the south-west one
    is_in_degrees: bool
    stretch: float  # of the map's metres over the ground's
    is_south_up: bool


class Tiff(NamedTuple):
    cells: Floats | None  # None for a picture, which Pillow reads
    place: Georeference | None
    white: int | None  # the greatest level, if it could be a picture


def read_tiff(content: bytes, path: Path, require_few_cells: Callable[[int, int], None]) -> Tiff:
    """The first page and its mask. From memory, so that the reader can open no other file."""
    import tifffile

    logging.getLogger("tifffile").setLevel(logging.CRITICAL)
    with tifffile.TiffFile(io.BytesIO(content), is_ome=False) as file:
        page: Any = file.pages.first
        require_few_cells(int(page.imagewidth), int(page.imagelength))
        tags = {tag.code: tag.value for tag in page.tags if tag.code >= _PIXEL_SCALE}
        keys = tags.get(_GEO_KEYS, ())
        geo = {keys[i]: keys[i + 3] for i in range(4, len(keys) - 3, 4) if keys[i + 1] == 0}
        place = _georeference(tags, geo, page.imagelength, path)
        is_picture = page.dtype.kind in "ub" and page.bitspersample <= 16
        has_alpha = tuple(page.extrasamples) == (_ALPHA,)
        is_plain = page.samplesperpixel - has_alpha == page.imagedepth == 1
        if is_picture and not (place and is_plain and page.compression in _COMPRESSIONS):
            return Tiff(None, place, None)
        if not is_plain:
            problem = f"has {page.samplesperpixel} bands; export the one that is needed"
            raise InputError(problem, path)
        levels, *masks = _bands(page, path, require_few_cells)
        for other in file.pages[1:_MOST_PAGES]:
            if getattr(other, "subfiletype", 0) == _MASK and other.shape == levels.shape:
                masks += _bands(other, path, require_few_cells)
        white = 2**page.bitspersample - 1 if is_picture else None
    with np.errstate(all="ignore"):
        cells = levels.astype(np.float64)
        with suppress(ValueError):
            no_data = float(str(tags.get(_GDAL_NO_DATA, "")).replace(",", "."))
            cells[np.isclose(cells, no_data, rtol=1e-6, atol=0)] = np.nan
        scale, offset = (_stated(tags, *pair) for pair in (("scale", 1.0), ("offset", 0.0)))
        scale *= _METRES_IN_UNIT.get(geo.get(_VERTICAL_UNIT, 0), 1)
        cells = cells * scale + offset
    cells[np.isinf(cells)] = np.nan
    for mask in masks:
        cells[mask == 0] = np.nan
    return Tiff(cells, place, white if (scale, offset) == (1, 0) else None)


def _bands(page: Any, path: Path, require_few_cells: Callable[[int, int], None]) -> list[Any]:
    if page.compression not in _COMPRESSIONS:
        raise InputError("is compressed in a rare way; export it with LZW or deflate", path)
    require_few_cells(int(page.tilewidth), int(page.tilelength * page.tiledepth))
    levels = page.asarray(maxworkers=1, squeeze=False)  # by plane, depth, row, column and sample
    return list(np.moveaxis(levels, -1, 0).reshape(-1, page.imagelength, page.imagewidth))


def _stated(tags: dict[int, Any], role: str, otherwise: float) -> float:
    """GDAL's scale or offset, by which whole numbers stand for fractions."""
    found = re.search(rf'role="{role}"[^<>]{{0,99}}>([^<]+)<', str(tags.get(_GDAL_METADATA, "")))
    return float(found[1]) if found else otherwise


def _georeference(
    tags: dict[int, Any], geo: dict[int, int], rows: int, path: Path
) -> Georeference | None:
    west = top = None
    if _TRANSFORMATION in tags:
        east, turn_x, _, west, turn_y, down, _, top = map(float, tags[_TRANSFORMATION][:8])
        if turn_x or turn_y or east < 0:
            raise InputError("is turned or mirrored; export it with north up", path)
    elif _PIXEL_SCALE in tags:
        east, down = float(tags[_PIXEL_SCALE][0]), -float(tags[_PIXEL_SCALE][1])
        if _TIE_POINTS in tags:
            column, row, _, x, y = map(float, tags[_TIE_POINTS][:5])
            west, top = x - column * east, y - row * down
    else:
        return None
    if not (0 < east < math.inf and 0 < abs(down) < math.inf):
        raise ValueError("its cells have no size")
    metres, corner, stretch = _METRES_IN_UNIT.get(geo.get(_LINEAR_UNIT, 0), 1), None, 1.0
    if west is not None and top is not None:
        half = (geo.get(_RASTER_TYPE) == _PIXEL_IS_POINT) / 2
        south = min(top - half * down, top + (rows - half) * down)
        corner = (west - half * east) * metres, south * metres
        if not abs(corner[0]) + abs(corner[1]) < 1e12:
            raise ValueError("its corner is nowhere")
        if geo.get(_PROJECTION) == _WEB_MERCATOR:
            stretch = math.cosh(min(abs(south) / 6_378_137, 10))
    cell = east * metres, abs(down) * metres
    return Georeference(cell, corner, geo.get(_MODEL_TYPE) == _GEOGRAPHIC, stretch, down > 0)
