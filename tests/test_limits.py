"""What is too large is refused with its cause, before memory is spent on it."""

import io
import json
import re
import struct
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import tifffile

from tests.cases.test_tables import ods
from tests.waiting import PATIENCE_S
from treegrowth.core import limits

CAP_BYTES = 1_000_000_000
# One process checks every file, under a cap on its memory.
CHECK_ALL = f"""
import json, pathlib, resource, treegrowth as tg
resource.setrlimit(resource.RLIMIT_AS, ({CAP_BYTES}, {CAP_BYTES}))
said = {{}}
for path in pathlib.Path().glob("*.*"):
    try:
        said[path.name] = repr(tg.check(path))[:100]
    except Exception as error:
        said[path.name] = f"{{type(error).__name__}} {{error}}"
print(json.dumps(said))
"""


def workbook(rows):
    """A workbook whose sheet is this XML."""
    openpyxl.Workbook().save(empty := io.BytesIO())
    start = '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
    sheet = f"{start}<sheetData>{rows}</sheetData></worksheet>"
    with zipfile.ZipFile(empty) as old, zipfile.ZipFile(file := io.BytesIO(), "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, sheet if name.endswith("sheet1.xml") else old.read(name))
    return file.getvalue()


def png(side):
    def chunk(content):
        return (
            struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))
        )

    header = b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT" + zlib.compress(bytes(99)))


def tiff(**sizes):
    """A small TIFF of floats that claims these sizes."""
    tifffile.imwrite(file := io.BytesIO(), np.ones((2, 2)), tile=(16, 16), compression="zlib")
    file.seek(0)
    with tifffile.TiffFile(file) as opened:
        for name, size in sizes.items():
            opened.pages.first.tags[name].overwrite(size)
    return file.getvalue()


def repeated_ods(rows, columns, text="a"):
    cell = f'table:number-columns-repeated="{columns}" office:value-type="string"'
    cell = f"<table:table-cell {cell}><text:p>{text}</text:p></table:table-cell>"
    return ods(
        {"a": f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'}
    )


def glb(corners, copies):
    index = {
        "accessors": [{"count": corners, "componentType": 5126, "type": "VEC3"}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "nodes": [{"mesh": 0}] * copies,
    }
    text = json.dumps(index).encode()
    return struct.pack("<4sIII4s", b"glTF", 2, 20 + len(text), len(text), b"JSON") + text


def scene(model, keys="", planting="{at_m: [[1, 1]]}"):
    species = "species: habitat-plant, " * (model == "habitat")
    return f"model: {model}\nplanting: [{{{species}{planting[1:]}]\n{keys}"


def aliases(first, each, count):
    return f"a0: &a0 {first}\n" + "".join(
        f"a{i + 1}: &a{i + 1} {each % {'i': i}}\n" for i in range(count)
    )


WIDE_PLOT = "plot: {width_m: %d, depth_m: %d}"
MODELS = ("branch", "vida", "landscape", "habitat", "organ")
# Each file's content, or its size in zeros, and what must be said of it.
FILES = {
    "huge.csv": (limits.FILE_BYTES + 1, "limit of 256 MB"),
    "large.yaml": (200 * 2**20, "GB of memory"),
    "rows.csv": (lambda: "a\n" * 3_000_000, "GB of memory"),
    "columns.csv": (lambda: "a," * 1_000_000, "16,384 columns"),
    "ragged.csv": (lambda: "a," * 16_000 + "\n1" * 16_000, "100,000,000 cells"),
    "digits.csv": (lambda: "a,dbh_m\n1," + "1" * 100_000 + "x", "is not a number"),
    "packed.xlsx": (lambda: workbook(" " * 20_000_000), "unpacks to 19 MB"),
    "far.xlsx": (lambda: workbook('<row r="999999999"><c><v>1</v></c></row>'), "over the limit"),
    "sparse.xlsx": (lambda: workbook('<row><c r="XFD1"/></row>' * 9_000), "over the limit"),
    "repeated.ods": (lambda: repeated_ods(5_000, 16_000), "over the limit"),
    "wordy.ods": (lambda: repeated_ods(1_000, 100, "a" * 100_000), "over the limit"),
    "long.geojson": (lambda: '{"features": [' + "{}," * 20_000_000, "GB of memory"),
    "deep.geojson": ('{"features": ' + "[" * 100_000, "is not valid GeoJSON"),
    "wide.tif": (lambda: tiff(ImageWidth=50_000, ImageLength=50_000), "limit is 5,000,000"),
    "tiled.tif": (lambda: tiff(TileWidth=50_000, TileLength=50_000), "limit is 5,000,000"),
    "fan.obj": (lambda: "v 0 0 0\nf" + " 1" * 2_000_003, "limit is 2,000,000"),
    "made-up.ply": ("ply\nelement a 9999999999\nproperty int b\nend_header\n1", "is cut short"),
    "wide.png": (lambda: png(9_000), "limit is 5,000,000"),
    "wider.png": (lambda: png(100_000), "5,000,000"),
    "wide.asc": ("ncols 99999\nnrows 99999\ncellsize 1\n1\n", "limit is 5,000,000"),
    "made-up.glb": (lambda: glb(3 * 10**9, 1), "limit is 2,000,000"),
    "copied.glb": (lambda: glb(30_000, 1_000), "limit is 2,000,000"),
    "deep.yaml": ("a: " + "[" * 100_000, "deeper than 32"),
    "deep-aliases.yaml": (aliases("1", "[*a%(i)d]", 999), "deeper than 32"),
    "many-aliases.yaml": (aliases("1", "[*a%(i)d, *a%(i)d]", 30), "1,000,000 values"),
    "long-aliases.yaml": (aliases("x" * 9_999, "[*a%(i)d, *a%(i)d]", 15), "64,000,000 characters"),
    "lists.yaml": (lambda: "a: [" + "[]," * 5_000_000, "GB of memory"),
    "code.yaml": ("a: !!python/name:builtins.print", "is not supported"),
    "segments.yaml": (scene("branch", "segment_limit: 9999999999"), "equal to 1000000000"),
    "voxels.yaml": (scene("branch", "voxel_m: 0.001"), "voxel_m: a grid of"),
    "fewer-voxels.yaml": (scene("branch", WIDE_PLOT % (900, 900)), "GB of memory"),
    "organ-voxels.yaml": (scene("organ", WIDE_PLOT % (10**5, 10**5)), "2,147,483,647"),
    "cells.yaml": (scene("landscape", WIDE_PLOT % (10**5, 10**5)), "268,435,456"),
    "fewer-cells.yaml": (scene("landscape", WIDE_PLOT % (5000, 5000)), "GB of memory"),
    **{f"years-{m}.yaml": (scene(m, "years: 10001"), "equal to 10000") for m in MODELS},
    **{
        f"trees-{m}.yaml": (scene(m, "", "{grid: {spacing_m: 0.001}}"), "5,000,000") for m in MODELS
    },
    **{
        f"fewer-trees-{m}.yaml": (scene(m, "", "{random: {count: 5000000}}"), "GB of memory")
        for m in MODELS
    },
}


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    folder = tmp_path_factory.mktemp("large")
    for name, (content, _) in FILES.items():
        made = content() if callable(content) else content
        with (folder / name).open("wb") as file:
            if isinstance(made, int):
                file.truncate(made)
            else:
                file.write(made.encode() if isinstance(made, str) else made)
    line, one_thread = [sys.executable, "-c", CHECK_ALL], {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(line, cwd=folder, env=one_thread, capture_output=True, timeout=PATIENCE_S)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux holds a process to its cap")
@pytest.mark.parametrize("name", FILES)
def test_it_is_refused_under_a_cap_on_memory(said, name):
    assert said[name].startswith(f"InputError {name}")
    assert FILES[name][1] in said[name]


def test_the_manual_states_every_limit():
    page = (Path(__file__).parents[1] / "docs/scenes.md").read_text("utf-8")
    figures = {
        name: most for name, most in vars(limits).items() if re.fullmatch("[A-Z][A-Z_]+", name)
    }
    figures["FILE_BYTES"] >>= 20
    assert [
        name for name, most in figures.items() if f" {most:,}" not in page.partition("## Limits")[2]
    ] == []
