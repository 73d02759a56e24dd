"""Tables as people bring them give the right line, or a message with a remedy that works."""

import io
import warnings
import zipfile
from pathlib import Path

import pandas as pd
import pytest

import treegrowth as tg
from treegrowth.io.read.tables import read_table

FILES = Path(__file__).with_name("files")
TREES = [(11.2, 10.9), (14.8, 13.1), (17.5, 15.8), (21.3, 17.0)]
TREES += [(24.9, 19.9), (28.4, 20.6), (33.0, 23.8), (38.6, 25.1)]
RIGHT, IN_INCHES = (8, 0.691, 1.701), (8, 0.683, 1.696)  # the count, slope and intercept


def rows(form):
    return "".join(form.format(i=i, d=d, h=h) + "\n" for i, (d, h) in enumerate(TREES, start=1))


HEADER, BODY = "Tree,DBH (cm),Height (m)\n", rows("{i},{d},{h}")
CLEAN = HEADER + BODY
SUBTOTALS = CLEAN.replace("\n5,", "\n,64.8,56.8\n5,") + ",124.9,89.4\n"


def fitted(table, y="height_m"):
    """The line, and what was said on the way to it."""
    with warnings.catch_warnings(record=True, action="always") as said:
        (line,) = tg.fit(table, "dbh_m", y)
    return (line.n, round(line.slope, 3), round(line.intercept, 3)), [str(w.message) for w in said]


@pytest.fixture
def saved(tmp_path):
    def save(source):
        if "\n" not in source:
            return FILES / source
        (tmp_path / "trees.csv").write_text(source, "utf-8")
        return tmp_path / "trees.csv"

    return save


@pytest.mark.parametrize(
    "source",
    [
        *("aligned-a.txt", "ditto-a.csv", "separator-a.csv", "sidenote-a.csv", "tworows-a.xlsx"),
        *("hash-a.csv", "rownames-a.txt", "heading-a.csv", "heading-c.csv", "format-a.xls"),
        CLEAN,
        "Tree,Sp,DBH,Height,Loss\nno.,code,cm,m,%\n" + rows("{i},oak,{d},{h},5"),
        ",,Height (m),\nTree,DBH (cm),Crown base,Total\n" + rows("{i},{d},4,{h}"),
        ",Stem,,Crown,\nNo,DBH (cm),Height (m),Diameter (m),Height (m)\n" + rows("{i},{d},{h},4,5"),
        "Site:,North wood\nSpecies:,oak\nAge (years):,45\n\n" + CLEAN,
        HEADER.replace("\n", ",Note\n1,11.2,10.9\n")
        + HEADER.replace("\n", ",Note\n")
        + rows("{i},{d},{h},low").partition("\n")[2],
        "Tree,DBH,Height\n" + rows("{i},{d} cm,{h} m"),
        "Árbol,D.A.P. (cm),Altura total (m)\n" + BODY,
        "N°,Diamètre à 1.30 m (cm),Hauteur (m)\n" + BODY,
        "Girth (cm),DBH (cm),Height (m)\n" + rows("70,{d},{h}"),
        "dbh_cm\theight_m\n" + rows("{i}\t{d}\t{h}"),
        "| Tree | DBH (cm) | Height (m) |\n|---|---|---|\n" + rows("| {i} | {d} | {h} |"),
        "Species        DBH (cm)  Height (m)\n" + rows("Quercus robur  {d}      {h}"),
    ],
    ids=lambda source: source[:30],
)
def test_it_is_read_with_no_warning(saved, source):
    assert fitted(saved(source)) == (RIGHT, [])


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("summary-a.csv", "line 10 (also line 11) sums up"),
        ("summary-c.csv", "line 10 sums up"),
        ("sentinel-a.csv", "line 10 (also line 11): Height (m): 999 was taken for a code"),
        ("heading-e.csv", "'Diameter (cm)' was taken for dbh"),
        (HEADER + "Mean,23.7,18.3\n" + BODY, "line 2 sums up"),
        (CLEAN.replace("\n5,", "\nPlot 1 mean,16.2,14.2\n5,"), "line 6 sums up"),
        (CLEAN + ",189.7,146.2\n", "line 10 sums up"),
        (CLEAN + "平均,23.7,18.3\n標準偏差,9.3,5.0\n", "line 10 (also line 11) sums up"),
        (HEADER + rows("T{i},{d},{h}") + "Min,11.2,10.9\nMax,38.6,25.1\n", "line 10 (also"),
        ("DBH (cm),Height (m)\n" + rows("{d},{h}") + "\n23.7,18.3\n", "line 11 sums up"),
        (HEADER + ",189.7,146.2\n" + BODY, "line 2 sums up"),
        (SUBTOTALS, "line 6 (also line 11) sums up"),
        (SUBTOTALS + ",189.7,146.2\n", "line 6 (also lines 11 and 12) sums up"),
        (CLEAN + "Plot 1,23.7,18.3\n", "line 10 sums up"),
        (CLEAN + "n=8,23.7,18.3\n", "line 10 sums up"),
        (CLEAN + "Stand,25.3,18.3\n", "line 10 sums up"),
        (CLEAN + "mean,23.7,18.3\n25%,16.8,15.1\n75%,29.5,21.4\n", "lines 11 and 12) sums up"),
        (HEADER + "1,2,3\n" + BODY, "line 2 is no row of the table"),
        (HEADER + "(1),(2),(3)\n" + BODY, "line 2 is no row of the table"),
        (CLEAN + "9,19,99\n", "line 10: Height (m): 99 was taken"),
        (CLEAN + "9,999,15\n", "if it was measured, write 999.0001"),
        (CLEAN + "9,-9999,15\n", "line 10: DBH (cm): -9999 was taken"),
        (CLEAN + "# 9,19,15\n", "line 10 is no row of the table"),
        ("STATUSCD,DBH (cm),HT (m)\n" + rows("1,{d},{h}") + "2,50,8\n", "line 10 is no living"),
        ("Dead,DBH (cm),HT (m)\n" + rows("no,{d},{h}") + "yes,50,8\n", "line 10 is no living"),
    ],
    ids=lambda source: source[-30:],
)
def test_what_was_left_out_or_guessed_is_said_once(saved, source, words):
    line, (said,) = fitted(saved(source))
    assert line == RIGHT
    assert words in said


@pytest.mark.parametrize(
    "text",
    [
        "Species,DBH (cm),Height (m)\n" + rows("oak,{d},{h}") + "SD,30,21\n",
        "Crown,DBH (cm),Height (m)\n" + rows("media,{d},{h}") + "alta,30,21\n",
        "Status,DBH (cm),Height (m)\n" + rows("C,{d},{h}") + "D,30,21\n",
        "Status,DBH (cm),Height (m)\n" + rows("alive,{d},{h}") + "dead top,30,21\n",
        CLEAN + "9,23.7,18.3\n",
        CLEAN + "8b,23.7,18.3\n",
        CLEAN.replace("\n5,", "\n,20,15\n5,"),
        HEADER + "1,2,3\n" + rows("1{i},{d},{h}"),
        CLEAN + "9,0.5,2.4\n",
        CLEAN.replace("38.6", "86") + "9,99,30\n",
    ],
)
def test_a_tree_that_only_looks_like_none_is_kept(saved, text):
    line, said = fitted(saved(text))
    assert (line[0], said) == (9, [])


def marked(heading, living, dead):
    """The clean table with a column more, and a ninth tree that it sets apart."""
    body = rows(f"{{i}},{{d}},{{h}},{living}")
    return HEADER.replace("\n", f",{heading}\n") + body + f'9,30,5,"{dead}"\n'


@pytest.mark.parametrize(
    "marks",
    [
        ("Tree condition", "good", "dead"),
        ("Health status", "fair", "standing dead"),
        ("L/D", "L", "D"),
        ("Status", "Live", "D"),
        ("Dead (Y/N)", "N", "Y"),
        ("IsAlive", "1.0", "0.0"),
        ("Mortality", "0", "1"),
        ("Survival", "1", "0"),
        ("Notes", "", "dead, broken at 5 m"),
        ("Bemerkung", "Zwiesel", "tot"),
    ],
    ids="-".join,
)
def test_a_dead_tree_is_left_out_however_it_is_marked(saved, marks):
    line, (said,) = fitted(saved(marked(*marks)))
    assert (line, "line 10 is no living tree" in said) == (RIGHT, True)


@pytest.mark.parametrize(
    "marks",
    [
        ("Status", "1", "0"),
        ("Status_2019", "alive", "dead"),
        ("Crown class", "codominant", "dead"),
        ("Notes", "", "beside a dead elm"),
    ],
    ids="-".join,
)
def test_a_tree_that_may_be_dead_is_kept_with_a_warning(saved, marks):
    line, (said,) = fitted(saved(marked(*marks)))
    assert line[0] == 9
    assert "line 10 has" in said
    assert "was kept" in said


@pytest.mark.parametrize(
    "marks",
    [
        ("Top condition", "sound", "dead"),
        ("Notes", "", "dead branches"),
        ("Dead", "12", "1"),
        ("Social status", "D", "D"),
        ("Sample status", "standing", "felled"),
    ],
    ids="-".join,
)
def test_a_dead_part_or_a_count_of_the_dead_is_no_dead_tree(saved, marks):
    line, said = fitted(saved(marked(*marks)))
    assert (line[0], said) == (9, [])


def test_other_lines():
    assert fitted(FILES / "inchmark-a.csv") == (IN_INCHES, [])
    line, (said,) = fitted(FILES / "tworows-c.csv")
    assert (line, "line 1 is no row" in said) == ((8, 0.746, 1.706), True)


def test_a_frame_is_understood_as_its_file_is():
    assert fitted(pd.read_csv(FILES / "summary-a.csv"))[0] == RIGHT


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("hint-a.csv", r"'DBH' has no unit; add it, as in 'DBH \(cm\)' or 'DBH \(in\)'$"),
        ("heading-d.csv", r"as in 'DIA \(in\)'"),
        ("hint-a-followed.csv", r"line 3: DBH \(m\): must be from 0 to 12 m.* fit cm or in"),
        ("unsaved-formulas.xlsx", "line 2: .*open the workbook and save it"),
        (CLEAN + "9,19,777\n", "line 10: .*or leave the cell empty"),
        (CLEAN.replace(",", " ").replace(" (", "_").replace(")", "") + "9 7.5\n", "line 10: has 2"),
        (CLEAN.replace("\n3,", '\n"3,').replace("\n5,", '\n5",'), "line 4: has a quote"),
        (CLEAN + "9,12/8,12.5\n", r"12\+8 for a tree of two stems"),
        (
            "Tree,Sp,DBH (cm),Height (m),Age\n" + rows("{i},oak,{d},{h},40") + "9,20.1,15,40,\n",
            "line 10: has 20.1 among the words of 'Sp'",
        ),
        ("<html><table>\n", "is a web page"),
    ],
    ids=lambda source: source[-30:],
)
def test_it_is_refused_with_its_cause(saved, source, words):
    with pytest.raises(tg.InputError, match=words):
        fitted(saved(source))


def test_following_the_hints_gives_the_right_line(saved):
    text = (FILES / "heading-d.csv").read_text().replace("DIA,HT", "DIA (in),HT (ft)")
    assert fitted(saved(text)) == (IN_INCHES, [])
    with pytest.raises(tg.InputError, match=r"line 5: .*'1\.180' .* write 1180"):
        fitted(FILES / "thousands-a.csv", "stem_mass_kg")
    text = (FILES / "thousands-a.csv").read_text().replace(".", "")
    assert fitted(saved(text), "stem_mass_kg")[0][1] == 2.559


@pytest.mark.parametrize(
    ("form", "words"), [("{i},{d}e-2,{h}", "times as tall"), ("{i},{d}e1,{h}", "values fit mm")]
)
def test_a_unit_that_is_possible_but_wrong_gets_a_warning(saved, form, words):
    assert words in fitted(saved(HEADER + rows(form)))[1][0]


@pytest.mark.parametrize("sizes", ["777,15", "401,15", "0.201,15", "20.1,88.8", "20.1,148"])
def test_one_tree_of_no_likely_shape_is_kept_with_a_warning(saved, sizes):
    line, (said,) = fitted(saved(f"{CLEAN}9,{sizes}\n"))
    assert line[0] == 9
    assert "line 10 is {} cm thick and {} m tall".format(*sizes.split(",")) in said


@pytest.mark.parametrize("cell", ["35' 9\"", "35'9", "35'-9''", "35 ft 9 in", "35.75"])
def test_feet_and_inches_in_one_cell(saved, cell):
    table = read_table(saved(f"Tree,Height (ft)\n1,{cell}\n2,40\n"))
    assert table.numbers("height_m") == pytest.approx([10.8966, 12.192])


def test_several_stems_in_a_cell_count_by_basal_area():
    with pytest.warns(UserWarning, match=r"line 10: .*'12\+8' is several stems"):
        assert read_table(FILES / "multistem-a.csv").numbers("dbh_m")[-1] == pytest.approx(
            0.14422, 1e-4
        )


def test_a_column_that_is_asked_for_by_its_own_heading_keeps_its_unit():
    assert read_table(FILES / "heading-c.csv").numbers("girth_cm")[0] == 35.2


def test_check_shows_a_table_that_lacks_units_and_warns():
    with pytest.warns(UserWarning, match="has no unit") as said:
        assert tg.check(FILES / "hint-a.csv")["dbh"] == [dbh_cm for dbh_cm, _ in TREES]
    assert len(said) == 2


@pytest.mark.parametrize(
    ("heading", "name", "value"),
    [
        ("Alter (Jahre)", "age_yr", 10),
        ("Oberhöhe [m]", "top_height_m", 10),
        ("Hdom (ft)", "top_height_m", 3.048),
        ("N/ha", "stems_ha", 10),
        ("stems_per_ha", "stems_ha", 10),
        ("Stocking (stems/ha)", "stems_ha", 10),
        ("TPA", "stems_ha", 24.7105),
        ("G (m² ha-1)", "basal_area_m2_ha", 10),
        ("Basal area (sq ft/acre)", "basal_area_m2_ha", 2.29568),
        ("Volume (m3/ha)", "volume_m3_ha", 10),
        ("Total production (m3 per ha)", "total_volume_m3_ha", 10),
        ("Site index (m)", "site_index_m", 10),
        ("Yield class", "site_class", 10),
        ("Spacing (m)", "spacing_m", 10),
        ("Dg (cm)", "quadratic_dbh_m", 0.1),
    ],
)
def test_the_headings_of_yield_tables(saved, heading, name, value):
    assert read_table(saved(f"a,{heading}\nb,10\n")).numbers(name) == pytest.approx([value], 1e-5)


def test_unused_columns_are_named_once(saved):
    table = read_table(saved("Tree,DBH (cm),Height (m),Crew,Empty\n" + rows("{i},{d},{h},A,")))
    table.numbers("dbh_m")
    with pytest.warns(UserWarning, match=r"columns 'Height \(m\)' and 'Crew' were not used$"):
        table.warn_of_unused()
    assert table.unused() == []


def test_the_dead_stay_in_a_table_that_is_grouped_by_their_column():
    assert len(read_table(FILES / "dead-a.csv", grouped_by="status").rows) == 3


def ods(sheets):
    """A workbook of LibreOffice, from each sheet's name and the XML of its rows."""
    spaces = "".join(
        f' xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    tables = "".join(f'<table:table table:name="{k}">{v}</table:table>' for k, v in sheets.items())
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content{spaces}>{body}</office:document-content>"
        )
    return file.getvalue()


def ods_rows(text):
    def cell(value):
        kind = f'"float" office:value="{value}"' if value[0].isdigit() else '"string"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    lines = ("".join(map(cell, line.split(","))) for line in text.splitlines())
    return "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)


def test_an_ods_workbook_is_read_and_its_other_sheets_are_named(tmp_path):
    sheets = {"Notes": ods_rows("Measured in May"), "Trees": ods_rows(CLEAN), "B": ods_rows(CLEAN)}
    (tmp_path / "a.ods").write_bytes(ods(sheets))
    line, (said,) = fitted(tmp_path / "a.ods")
    assert line == RIGHT
    assert "only the sheet 'Trees' was read, and not 'B' and 'Notes'" in said
