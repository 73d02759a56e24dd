"""GIS layers, databases, coordinate systems and the odd cells of workbooks."""

import json
import sqlite3
import struct
import warnings
import zipfile
from contextlib import closing

import numpy as np
import openpyxl
import pytest
import shapefile
import tifffile
from pyproj import CRS, Transformer

import treegrowth as tg
from tests.cases.inventories import ACRE_HA, FILES, basal_area, inventory, loaded
from treegrowth.calibration.tables import targets_of
from treegrowth.io.read.rasters import read_raster
from treegrowth.io.read.tables import read_table
from treegrowth.scene.stands import split_stands

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TREES = [("Épicéa", 21.5), ("Hêtre", 24), ("Épicéa", 18)]


def as_shapefile(path, points, code):
    with shapefile.Writer(path.with_suffix(".shp"), encoding="cp1252") as file:
        file.field("essence", "C")
        file.field("dbh_cm", "N", decimal=1)
        for point, tree in zip(points, TREES, strict=True):
            file.point(*point) if point else file.null()
            file.record(*tree)
    path.with_suffix(".cpg").write_text("1252")
    path.with_suffix(".prj").write_text(CRS(code).to_wkt("WKT1_ESRI"))
    return path.with_suffix(".shp")


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def as_archive(path, points, code):
    """In a folder, with names in capitals, and with the files that a Mac adds."""
    as_shapefile(path, points, code)
    members = {"__MACOSX/plot/._A.SHP": b"\0"}
    for part in list(path.parent.glob(f"{path.name}.*")):
        members[f"plot/{part.name.upper()}"] = part.read_bytes()
        part.unlink()
    return zipped(path.with_suffix(".zip"), members)


def as_database(path, **tables):
    with closing(sqlite3.connect(path)) as base, base:
        for name, (header, *rows) in tables.items():
            base.execute(f"CREATE TABLE {name} ({', '.join(header)})")
            base.executemany(f"INSERT INTO {name} VALUES ({', '.join('?' * len(header))})", rows)
    return path


def as_geopackage(path, points, code):
    shapes = [p and b"GP\0\1" + struct.pack("<iBI3d", code, 1, 1001, *p, 300) for p in points]
    systems = ("srs_id", "organization", "organization_coordsys_id", "definition")
    return as_database(
        path.with_suffix(".gpkg"),
        roads=[("fid", "name"), (1, "ride")],
        trees=[
            ("geom", "essence", "dbh_cm"),
            *((s, *t) for s, t in zip(shapes, TREES, strict=True)),
        ],
        gpkg_geometry_columns=[("table_name", "column_name", "srs_id"), ("trees", "geom", code)],
        gpkg_spatial_ref_sys=[systems, (code, "EPSG", code, "")],
    )


def as_geojson(path, points, code):
    features = [
        {
            "geometry": point and {"type": "Point", "coordinates": point},
            "properties": {"essence": name, "dbh_cm": dbh_cm},
        }
        for point, (name, dbh_cm) in zip(points, TREES, strict=True)
    ]
    crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    path.with_suffix(".geojson").write_text(json.dumps({"crs": crs, "features": features}))
    return path.with_suffix(".geojson")


@pytest.mark.parametrize("code", [32618, 2263, 3857, 4326])
@pytest.mark.parametrize("save", [as_shapefile, as_archive, as_geopackage, as_geojson])
def test_trees_are_as_far_apart_as_on_the_ground_in_any_system(save, code, tmp_path):
    project = Transformer.from_crs(32618, code, always_xy=True).transform
    points = [project(590_002, 4_510_002), project(590_008, 4_510_010), None]
    metres = CRS(code).axis_info[0].unit_conversion_factor
    origin = (
        {"origin_m": [each * metres - 2 for each in points[0]]} if code in (32618, 2263) else {}
    )
    found = inventory(save(tmp_path / "a", points, code), 20, **origin)
    assert np.hypot(*np.ptp(found.column("at_m"), axis=0)) == pytest.approx(10, rel=0.003)
    assert (found.species, found.column("dbh_m").tolist()) == (["spruce", "beech"], [0.215, 0.24])
    assert "no geometry, and was left out" in found.said


def test_web_mercator_from_a_given_corner():
    found = loaded("crs-a.yaml", {"plot": {"width_m": 10, "depth_m": 10}})
    assert np.hypot(*np.diff(found.column("at_m")[:2], axis=0)[0]) == pytest.approx(4.74, abs=0.005)
    assert found.stems_and_basal_area == pytest.approx((600, 22.13), abs=0.005)


def test_a_layer_that_claims_degrees_for_a_plots_own_metres(tmp_path):
    found = inventory(as_geojson(tmp_path / "a", [(1, 2), (6, 3), (3, 8)], 4326), 10)
    assert found.column("at_m").tolist() == [[1, 2], [6, 3], [3, 8]]
    assert "were read as metres" in found.said


def test_a_layer_with_no_system_as_gdal_writes_it(tmp_path):
    path = as_geopackage(tmp_path / "a", [(1, 2), (6, 3), (3, 8)], 99999)
    undefined = 'LOCAL_CS["Undefined SRS",UNIT["unknown",0],AXIS["E",EAST],AXIS["N",NORTH]]'
    with closing(sqlite3.connect(path)) as base, base:
        change = "UPDATE gpkg_spatial_ref_sys SET organization = 'GDAL', definition = ?"
        base.execute(change, [undefined])
    assert inventory(path, 10).column("at_m").tolist() == [[1, 2], [6, 3], [3, 8]]


def test_damaged_and_incomplete_files_are_refused(tmp_path):
    points = [(1, 2), (6, 3), (3, 8)]
    shapes, package = (
        save(tmp_path / "a", points, 32618) for save in (as_shapefile, as_geopackage)
    )
    for path, size in ((shapes, 130), (package, 5000)):
        path.write_bytes(path.read_bytes()[:size])
        with pytest.raises(tg.InputError, match=r"is not a readable .*; export it again"):
            tg.check(path)
    (tmp_path / "a.dbf").unlink()
    with pytest.raises(tg.InputError, match=r"has its columns in a\.dbf"):
        tg.check(shapes)


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"trees.csv": "dbh_cm\n12"}, "holds no shapefile"),
        ({"a.shp": "", "b/c.shp": ""}, "holds the shapefiles 'a.shp' and 'b/c.shp'"),
        ({"a.shp": "", "b.dbf": ""}, "lacks the .dbf"),
        ({"a.shp": "", "a.dbf": ""}, "is not a readable shapefile"),
        ({"a.shp": "", "a.dbf": " " * 20_000_000}, "unpacks to 19 MB"),
    ],
)
def test_an_archive_needs_one_whole_shapefile(members, message, tmp_path):
    with pytest.raises(tg.InputError, match=message):
        tg.check(path := zipped(tmp_path / "a.zip", members))
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(tg.InputError, match="is not a readable zip archive"):
        tg.check(path)


def test_a_workbook_that_is_named_as_an_archive_is_a_workbook(tmp_path):
    path = as_workbook(tmp_path / "a.zip", trees=[["dbh_cm"], [12]])
    assert len(read_table(path).lines) == 1


FVS = {
    "FVS_StandInit": [
        [
            "Stand_ID",
            "Variant",
            "Age",
            "Basal_Area_Factor",
            "Inv_Plot_Size",
            "Brk_DBH",
            "Num_Plots",
            "Sam_Wt",
            "Site_Index",
        ],
        ("A1", "SN", 30, 10, 100, 5, 4, 25.0, 70),
        ("B2", "PN", None, -20, 100, 5, None, 10.0, None),
    ],
    "FVS_TreeInit": [
        ["Stand_ID", "Plot_ID", "Tree_ID", "Tree_Count", "History", "Species", "DBH", "Ht"],
        ("A1", 1, 1, 1, 1, "LP", 10.0, 60),
        ("A1", 1, 2, 3, 1, "LP", 0.1, 3),
        ("A1", 2, 1, None, 1, "131", 12.0, None),
        ("A1", 2, 2, 1, 8, "LP", 14.0, 50),
        ("B2", 1, 1, 4, 1, "DF", 20.0, 110),
        ("B2", 2, 1, 2, 1, "DF", 4.0, 30),
    ],
}


def as_workbook(path, **tables):
    book = openpyxl.Workbook()
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(("save", "name"), [(as_database, "a.db"), (as_workbook, "a.xlsx")])
def test_the_input_of_fvs(save, name, tmp_path):
    content = (path := save(tmp_path / name, **FVS)).read_bytes()
    with pytest.raises(tg.InputError, match="holds 2 stands: 'A1' and 'B2'"):
        inventory(path)
    found = inventory(path, stand_id="A1")
    stems_ac = (10 / 0.005454 / 10**2 + 10 / 0.005454 / 12**2 + 3 * 100) / 4
    wanted = stems_ac / ACRE_HA, 2 * 10 / 4 * 0.3048**2 / ACRE_HA
    assert found.stems_and_basal_area == pytest.approx(wanted, rel=0.01)
    assert (set(found.species), set(found.column("age_yr"))) == ({"loblolly-pine"}, {30})
    trees = [(4 * 20 / 2 / ACRE_HA, 50.8), (2 * 100 / 2 / ACRE_HA, 10.16)]
    wanted = 140 / ACRE_HA, basal_area(*trees)
    assert inventory(path, stand_id="B2").stems_and_basal_area == pytest.approx(wanted, rel=0.01)
    first = split_stands(read_table(path))[0]
    assert (first.area_ha, first.site_index_m) == pytest.approx((25 * ACRE_HA, 70 * 0.3048))
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (content, [path])


@pytest.mark.parametrize(("save", "name"), [(as_database, "a.db"), (as_workbook, "a.xlsx")])
def test_the_plots_of_fvs_give_what_their_stand_lacks(save, name, tmp_path):
    design = ["Basal_Area_Factor", "Inv_Plot_Size", "Brk_DBH"]
    tables = {
        "FVS_TreeInit": [
            ["Stand_ID", "Plot_ID", "Tree_Count", "Species", "DBH"],
            *[("A", plot, 4, "DF", 10.0) for plot in (1, 2)],
        ],
        "FVS_PlotInit": [
            ["Stand_ID", "Plot_ID", "Age", *design],
            *[("A", plot, 30, factor, 100, 5) for plot, factor in ((1, 10), (2, 20), (3, 20))],
        ],
    }
    m2_ha = 0.3048**2 / ACRE_HA
    found = inventory(save(tmp_path / name, **tables))
    assert found.stems_and_basal_area[1] == pytest.approx(4 * (10 + 20) / 3 * m2_ha, rel=0.01)
    assert set(found.column("age_yr")) == {30}
    tables["FVS_StandInit"] = [["Stand_ID", "Num_Plots", *design], ("A", 4, 10.0, 100, 5)]
    found = inventory(save(tmp_path / f"whole-{name}", **tables))
    assert found.stems_and_basal_area[1] == pytest.approx(4 * (10 + 10) / 4 * m2_ha, rel=0.01)
    assert "design in FVS_PlotInit is not its stand's" in found.said


def test_maps_in_feet_or_with_a_scale_or_in_esris_mercator():
    feet, scaled = (tg.check(FILES / f"{name}-a.tif") for name in ("tiffeet", "tifscale"))
    assert feet["cell_m"] == pytest.approx([3.048, 3.048], abs=1e-4)
    assert (feet["least"], feet["greatest"]) == pytest.approx((30.48, 33.83), abs=0.005)
    assert (scaled["least"], scaled["greatest"]) == pytest.approx((510, 511.1))
    with pytest.raises(tg.InputError, match=r"Web Mercator; .*`cell_m: \[5, 5\]`"):
        tg.check(FILES / "tifmercator-a.yaml")


@pytest.mark.parametrize(
    ("keys", "items", "wanted_m"),
    [
        ({4099: 9002}, {"scale": 0.1, "offset": 500}, 155.448),
        ({4096: 8228}, {}, 30.48),
        ({}, {"unittype": "US survey foot"}, 30.48006),
        ({}, {"unittype": "cm"}, 1),
        ({}, {"unittype": "degC"}, 100),
    ],
)
def test_the_unit_of_a_maps_values(keys, items, wanted_m, tmp_path):
    directory = [1, 1, 0, len(keys), *(n for key in keys for n in (key, 0, 1, keys[key]))]
    stated = "".join(f'<Item role="{role}">{value}</Item>' for role, value in items.items())
    tags = [(33550, "d", 3, (10, 10, 0)), (33922, "d", 6, (0, 0, 0, 5e5, 4e6, 0))]
    tags += [(34735, "H", len(directory), directory), (42112, "s", 0, stated)]
    tifffile.imwrite(tmp_path / "a.tif", np.full((2, 2), 100.0), extratags=tags)
    assert read_raster(tmp_path / "a.tif").cells[0, 0] == pytest.approx(wanted_m)


def test_a_grid_follows_the_system_beside_it(tmp_path):
    text = "ncols 2\nnrows 1\nxllcorner 990000\nyllcorner 200000\ncellsize 10\n1 2\n"
    (tmp_path / "a.asc").write_text(text)
    (tmp_path / "a.prj").write_text(CRS(2263).to_wkt("WKT1_ESRI"))
    assert tg.check(tmp_path / "a.asc")["cell_m"] == pytest.approx([3.048, 3.048], abs=1e-4)
    scene = {"site": {"elevation_m": tmp_path / "a.asc"}, "planting": [{"at_m": [[1, 1]]}]}
    assert "gives no unit for its values" in loaded(scene).said


def said_of(path):
    with warnings.catch_warnings(record=True, action="always") as said:
        read_table(path).numbers("dbh_m")
    return "\n".join(str(warning.message) for warning in said)


def test_hidden_rows_and_failed_formulas_get_a_warning(tmp_path):
    rows = [("tree", "dbh_cm"), (1, 20), (2, 22), (3, "#DIV/0!"), (4, 25)]
    book = openpyxl.load_workbook(as_workbook(tmp_path / "a.xlsx", trees=rows))
    book["trees"].row_dimensions[3].hidden = True
    book.save(tmp_path / "a.xlsx")

    def cell(value):
        kind = f'office:value-type="float" office:value="{value}"'
        kind = 'office:value-type="string"' if isinstance(value, str) else kind
        if value == "#DIV/0!":
            kind = f'table:formula="of:=1/0" {kind} office:string-value=""'
        return f"<table:table-cell {kind}><text:p>{value}</text:p></table:table-cell>"

    hidden = {3: ' table:visibility="collapse"'}
    body = "".join(
        f"<table:table-row{hidden.get(line, '')}>{''.join(map(cell, row))}</table:table-row>"
        for line, row in enumerate(rows, start=1)
    )
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text"))
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        table = f'<table:table table:name="trees">{body}</table:table>'
        archive.writestr("content.xml", f"<office:document {spaces}>{table}</office:document>")
    for name in ("a.xlsx", "a.ods"):
        said = said_of(tmp_path / name)
        assert "line 3 is hidden, and was read too" in said
        assert "line 4: dbh_cm: the formula's error #DIV/0! was taken for a missing" in said


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("tree,dbh_cm\n1,20\n2,22\n2,22\n", "line 4 repeats a row above it"),
        ("dbh_cm,height_m\n20.1,18\n22.4,19\n20.1,18\n", "line 4 repeats a row above it"),
        ('tree,dbh_mm\n1,200\n2,"120,80"\n3,180\n', "if it is two stems, write 120+80"),
        ("tree;dbh_mm\n1;200\n2;120,80\n3;180\n", "if it is two stems, write 120+80"),
        ("tree;dbh_cm\n1;20\n2;12,5\n3;18\n", ""),
        ("dbh_cm\n20\n22\n20\n", ""),
    ],
)
def test_what_may_have_been_entered_twice(text, words, tmp_path):
    (tmp_path / "a.csv").write_text(text)
    said = said_of(tmp_path / "a.csv")
    assert words in said
    assert bool(said) == bool(words)


def test_the_cylinders_of_pytlidar():
    (tree,) = tg.check(FILES / "pytlidar-a.txt")["trees"]
    keys = ("cylinders", "height_m", "dbh_m", "wood_volume_m3")
    assert [tree[key] for key in keys] == pytest.approx([5, 4, 0.18, 0.082938])


def test_a_series_of_one_stand_is_fitted_as_surveys():
    (plot,) = targets_of(read_table(FILES / "standseries-a.csv"), "spruce", True, None, True).plots
    assert [survey.measures["stems_ha"] for survey in plot.surveys] == [2200, 1550, 1150, 880, 700]
    wanted = {"quadratic_dbh_m": 0.288, "mean_height_m": 26.4, "basal_area_m2_ha": 45.6}
    assert plot.surveys[-1].measures == wanted | {"stems_ha": 700}


def test_a_site_class_in_two_letter_cases_is_one():
    plots = targets_of(read_table(FILES / "site-class.csv"), "spruce", True, None, True).plots
    assert sorted((plot.name, len(plot.surveys)) for plot in plots) == [("I", 3), ("II", 3)]
