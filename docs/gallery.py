"""Redraws the pictures of the gallery, the tutorials and the README: `python docs/gallery.py`.

Names after it, such as `species` or `wood`, choose some. `--out` puts them in another folder.
`redo_studies.py` redraws those of the tutorials on tropisms and allometry.
"""

import argparse
import itertools
import random
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import yaml
from PIL import Image, ImageDraw

import treegrowth as tg

DOCS = Path(__file__).parent
IMAGES = DOCS / "images"
SIZE_PX, PANEL_PX, SHAPED_PX = (640, 640), (270, 400), (520, 460)
AGES_YR = {
    "oak": (25, 100),
    "beech": (30, 100),
    "birch": (15, 60),
    "poplar": (8, 35),
    "eucalyptus": (4, 20),
    "pine": (15, 100),
    "loblolly-pine": (10, 60),
    "spruce": (25, 80),
    "douglas-fir": (20, 80),
}


def draw(run: tg.Run, name: str, size_px: tuple[int, int] = SIZE_PX, **options: Any) -> None:
    path = run.render(IMAGES / f"{name}.png", size=size_px, **options)
    if "color" not in options:  # a third of the bytes, but a legend needs all its colours
        with Image.open(path) as picture:
            small = picture.quantize(256, dither=Image.Dither.NONE)
        small.save(path, optimize=True)
    print(path)


def draw_in_blender() -> None:
    birch = tg.grow("open-grown", years=50, overrides={"planting.0.species": "birch"})
    with tempfile.TemporaryDirectory() as folder:
        files = birch.export(Path(folder, "birch.glb"), animate="wind"), IMAGES / "blender.jpg"
        script = ["blender", "--background", "--python", DOCS / "blender.py", "--"]
        subprocess.run([*script, *files, "--distance-m", "3", "--size", "520", "640"], check=True)


def scene_of(page: str, heading: str = "#") -> dict[str, object]:
    """The first on a page, after a heading."""
    text = (DOCS / page).read_text(encoding="utf-8").partition(heading)[2]
    return dict(yaml.safe_load(text.split("```yaml")[1].split("```")[0]))


def draw_drought() -> None:
    harsh = {"weather.warming_c": 2, "weather.rain_factor": 0.5}
    with tempfile.TemporaryDirectory() as folder:
        tg.grow(scene_of("tutorials/drought.md"), overrides=harsh, out=folder)
        with Image.open(Path(folder, "picture.png")) as picture:
            picture.convert("RGB").save(IMAGES / "tutorial-drought.jpg", quality=85)


def draw_for_tutorials() -> None:
    oak = tg.grow("open-grown", years=40, overrides={"planting.0.species": "oak"})
    draw(oak, "tutorial-oak", (520, 520))
    draw_drought()
    spacings = {"spacings_m": [1.5, 2.5, 4, 6], "patterns": ["square"], "replicates": 3}
    with tempfile.TemporaryDirectory() as folder:
        tg.study("spacing", scene_of("tutorials/spacing.md"), out=folder, **spacings)
        shutil.copyfile(Path(folder, "figure-1.svg"), IMAGES / "tutorial-spacing.svg")


def draw_open_grown() -> None:
    open_grown = tg.grow("open-grown", overrides={"snapshot_every": 2})
    print(open_grown.render(IMAGES / "growth.gif", size=(600, 560)))
    draw(open_grown, "open-grown")
    for field in ("stress", "light", "order"):
        draw(open_grown, field, color=field)


def draw_stand() -> None:
    stand = tg.grow("plantation", years=30)
    draw(stand, "stand")
    draw(stand, "crowns", color="tree", from_deg=180, elevation_deg=90)


def draw_places() -> None:
    for scene in ("wall", "north-light", "windy"):
        draw(tg.grow(scene), scene)


def draw_coast() -> None:
    for speed_m_s in (16, 32, 48):
        coast = tg.grow("coast", overrides={"wind.speed_m_s": speed_m_s})
        draw(coast, f"coast-{speed_m_s}", from_deg=180)


def draw_old_trees() -> None:
    for species in ("oak", "beech"):
        old = tg.grow("open-grown", years=150, overrides={"planting.0.species": species})
        draw(old, f"old-{species}")
        draw(old, f"old-{species}-bare", leaves=False)


def picture_of(run: tg.Run, **options: Any) -> Image.Image:
    with tempfile.TemporaryDirectory() as folder:
        path = run.render(Path(folder, "picture.png"), captions=False, **options)
        with Image.open(path) as picture:
            return picture.copy()


def panel_of(run: tg.Run, label: str, size_px: tuple[int, int], **options: Any) -> Image.Image:
    fine_px = 2 * size_px[0], 2 * size_px[1]  # so that it has all its twigs
    panel = picture_of(run, size=fine_px, **options).resize(size_px, Image.Resampling.LANCZOS)
    place = size_px[0] / 2, size_px[1] - 2
    ImageDraw.Draw(panel).text(place, label, "#444", anchor="md", font_size=15)
    return panel


def save_plate(columns: list[list[Image.Image]], name: str) -> None:
    width_px, height_px = columns[0][0].size
    plate = Image.new("RGB", (len(columns) * width_px, len(columns[0]) * height_px), "white")
    for column, panels in enumerate(columns):
        for row, panel in enumerate(panels):
            plate.paste(panel, (column * width_px, row * height_px))
    plate.save(IMAGES / f"{name}.jpg", quality=72, optimize=True)


def draw_species(names: list[str], file: str, labelled: bool) -> None:
    """A column for each: young and then old, in leaf and bare."""
    columns = []
    for species in names:
        young_yr, old_yr = AGES_YR[species]
        changes = {"planting.0.species": species, "snapshot_every": young_yr}
        run = tg.grow("open-grown", years=old_yr, overrides=changes)
        columns.append([])
        for year, leaves in itertools.product((young_yr, old_yr), (True, False)):
            label = f"{species}, {year} years" * labelled
            columns[-1].append(
                panel_of(run, label, PANEL_PX, year=year, leaves=leaves, elevation_deg=6)
            )
    save_plate(columns, file)


def draw_unlabelled() -> None:
    """The species in a random order, to be named. The answers are in a file beside the picture."""
    names = random.sample(list(AGES_YR), len(AGES_YR))
    draw_species(names, "unlabelled", labelled=False)
    (IMAGES / "unlabelled.txt").write_text("\n".join([*names, ""]), encoding="utf-8")


def draw_shaped() -> None:
    """A column for each, in leaf and bare."""
    columns = []
    for name in ("pollard", "hedge", "coppice"):
        run, view = tg.grow(scene_of("gallery.md", f"### A {name}")), {"from_deg": 160}
        labels = {True: "", False: f"a {name}, {run.year} years"}
        columns.append([panel_of(run, labels[on], SHAPED_PX, leaves=on, **view) for on in labels])
    save_plate(columns, "shaped")


def draw_wood() -> None:
    autumn = {"eye_m": (12, 12), "season": "autumn"}
    spruces = tg.grow("plantation", years=45, overrides={"planting.0.species": "spruce"})
    for name, run, view in (
        ("wood", tg.grow(scene_of("gallery.md", "## Inside a wood")), autumn),
        ("spruce-wood", spruces, {"eye_m": (10, 10)}),
    ):
        picture = picture_of(run, size=(1280, 800), **view)
        picture.save(IMAGES / f"{name}.jpg", quality=68, optimize=True)


PICTURES: dict[str, Callable[[], None]] = {
    "open-grown": draw_open_grown,
    "species": lambda: draw_species(list(AGES_YR), "species", labelled=True),
    "unlabelled": draw_unlabelled,
    "shaped": draw_shaped,
    "wood": draw_wood,
    "stand": draw_stand,
    "places": draw_places,
    "spruce": lambda: draw(
        tg.grow("open-grown", overrides={"planting.0.species": "spruce"}), "spruce"
    ),
    "coast": draw_coast,
    "forest-edge": lambda: draw(
        tg.grow("forest-edge"), "forest-edge", (1280, 760), from_deg=180, elevation_deg=4
    ),
    "old": draw_old_trees,
    "rings": lambda: draw(tg.grow("timber", years=50), "rings", (560, 640), color="rings"),
    "tutorials": draw_for_tutorials,
    "blender": draw_in_blender,
}


def main() -> None:
    global IMAGES
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(PICTURES)}")
    parser.add_argument("--out", type=Path, default=IMAGES, metavar="FOLDER")
    arguments = parser.parse_args()
    names, IMAGES = arguments.names, arguments.out
    if unknown := [name for name in names if name not in PICTURES]:
        parser.error(f"{unknown[0]!r} is not one of {', '.join(PICTURES)}")
    if "blender" in names and not shutil.which("blender"):
        parser.error("Blender is not installed")
    IMAGES.mkdir(parents=True, exist_ok=True)
    for name in names or [name for name in PICTURES if name != "unlabelled"]:
        if name != "blender" or shutil.which("blender"):
            PICTURES[name]()


if __name__ == "__main__":
    main()
