"""A table as people save it gives what the clean one does, whatever it is used for."""

import io

import openpyxl
import pytest

import treegrowth as tg
from treegrowth.calibration.tables import targets_of
from treegrowth.io.read.tables import read_table

CLEAN = "species,x_m,y_m,dbh_m,height_m,note\n" + "".join(
    f"{('rönn', 'oak')[i % 2]},{i}.5,{i}.25,0.{i}5,{0.762 * (9 + i * i % 7):.3f},\n"
    for i in range(1, 9)
)
ROWS = [line.split(",") for line in CLEAN.splitlines()]
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
OTHER_UNITS = "Species,X (m),Y [m],DBH (cm),height_ft\n" + "".join(
    f"{name},{x},{y},{float(dbh) * 100:g},{float(height) / 0.3048:g}\n"
    for name, x, y, dbh, height, _ in ROWS[1:]
)


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [["Plot 7"], [], ROWS[0], *([r[0], *map(float, r[1:5])] for r in ROWS[1:])]:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


SAVED = {
    "mark.csv": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs.txt": CLEAN.replace(",", "\t").encode("utf-16"),
    "code page.csv": SEMICOLONS.replace("\n", "\r\n").encode("cp1252"),
    "stray byte.csv": CLEAN.encode()[:-1] + b"h\xeatre\n",
    "old line ends.csv": CLEAN.replace("\n", "\r").encode(),
    "title and gaps.csv": ("Plot 7; 2020\n\n" + SEMICOLONS.replace("\n", "\n;;;;\n")).encode(),
    "NA.csv": CLEAN.replace(",\n", ",NA\n").encode(),
    "case and spaces.CSV": CLEAN.replace("_m", "_M").replace(",", " , ").encode(),
    "units.csv": OTHER_UNITS.encode(),
    "workbook.xlsx": workbook(),
}


def planted(model, species):
    def use(path):
        own = dict.fromkeys(["rönn", "oak"], species)
        scene = tg.load_scene({"model": model, "species": own, "planting": [{"file": path}]})
        return scene.to_dict()["planting"]

    return use


USES = {
    "fit": lambda path: [
        (line.group, line.n, round(line.slope, 9), round(line.intercept, 9))
        for line in tg.fit(path, "dbh_m", "height_m", "species")
    ],
    "calibrate": lambda path: targets_of(read_table(path), "rönn", False, None, True).classes,
    "planting": planted("branch", "oak"),
    "sowing": planted("vida", "vida-c"),
    "stand": planted("landscape", "acer-rubrum"),
}


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize("use", USES.values(), ids=USES)
def test_every_way_of_saving_gives_the_same(use, tmp_path):
    (tmp_path / "clean.csv").write_text(CLEAN, "utf-8")
    expected = use(tmp_path / "clean.csv")
    assert expected
    for name, content in SAVED.items():
        (tmp_path / name).write_bytes(content)
        assert use(tmp_path / name) == expected, name


@pytest.mark.parametrize("use", USES.values(), ids=USES)
def test_a_measure_without_a_unit_is_refused(use, tmp_path):
    (tmp_path / "a.csv").write_text(CLEAN.replace("_m", ""), "utf-8")
    with pytest.raises(tg.InputError, match="has no unit; add it"):
        use(tmp_path / "a.csv")


@pytest.mark.parametrize("use", ["planting", "sowing", "stand"])
def test_a_row_without_a_species_gets_the_default_with_a_warning(use, tmp_path):
    (tmp_path / "a.csv").write_text(CLEAN.replace("\noak", "\nNA", 1), "utf-8")
    with pytest.warns(UserWarning, match="line 2: species: is empty"):
        USES[use](tmp_path / "a.csv")


def test_a_threshold_is_in_the_unit_that_its_key_names(tmp_path):
    (path := tmp_path / "a.csv").write_text(OTHER_UNITS, "utf-8")
    for at_least in ({"dbh_m": 0.35}, {"DBH (cm)": 35}, {"dbh_mm": 350}):
        assert tg.fit(path, "dbh_m", "height_m", at_least=at_least)[0].n == 6
    with pytest.raises(tg.InputError, match="dbh: has no unit"):
        tg.fit(path, "dbh_m", "height_m", at_least={"dbh": 35})
