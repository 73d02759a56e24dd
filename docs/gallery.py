"""Redraws the pictures of the gallery, the tutorials and the README: `python docs/gallery.py`.

`redo_studies.py` redraws those of the tutorials on tropisms and allometry.
"""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import yaml
from PIL import Image

import treegrowth as tg

IMAGES = Path(__file__).parent / "images"
SIZE_PX = (640, 640)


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
        script = ["blender", "--background", "--python", IMAGES.parent / "blender.py", "--"]
        subprocess.run([*script, *files, "--distance-m", "3", "--size", "520", "640"], check=True)


def scene_of(tutorial: str) -> dict[str, object]:
    text = (IMAGES.parent / f"tutorials/{tutorial}.md").read_text(encoding="utf-8")
    return dict(yaml.safe_load(text.split("```yaml")[1].split("```")[0]))


def draw_drought() -> None:
    harsh = {"weather.warming_c": 2, "weather.rain_factor": 0.5}
    with tempfile.TemporaryDirectory() as folder:
        tg.grow(scene_of("drought"), overrides=harsh, out=folder)
        with Image.open(Path(folder, "picture.png")) as picture:
            picture.convert("RGB").save(IMAGES / "tutorial-drought.jpg", quality=85)


def draw_for_tutorials() -> None:
    oak = tg.grow("open-grown", years=40, overrides={"planting.0.species": "oak"})
    draw(oak, "tutorial-oak", (520, 520))
    draw_drought()
    spacings = {"spacings_m": [1.5, 2.5, 4, 6], "patterns": ["square"], "replicates": 3}
    with tempfile.TemporaryDirectory() as folder:
        tg.study("spacing", scene_of("spacing"), out=folder, **spacings)
        shutil.copyfile(Path(folder, "figure-1.svg"), IMAGES / "tutorial-spacing.svg")


def main() -> None:
    open_grown = tg.grow("open-grown", overrides={"snapshot_every": 2})
    print(open_grown.render(IMAGES / "growth.gif", size=(600, 560)))
    draw(open_grown, "open-grown")
    for field in ("stress", "light", "order"):
        draw(open_grown, field, color=field)

    stand = tg.grow("plantation", years=30)
    draw(stand, "stand")
    draw(stand, "crowns", color="tree", from_deg=180, elevation_deg=90)

    for scene in ("wall", "north-light", "windy"):
        draw(tg.grow(scene), scene)
    draw(tg.grow("open-grown", overrides={"planting.0.species": "spruce"}), "spruce")

    for speed_m_s in (16, 32, 48):
        coast = tg.grow("coast", overrides={"wind.speed_m_s": speed_m_s})
        draw(coast, f"coast-{speed_m_s}", from_deg=180)
    draw(tg.grow("forest-edge"), "forest-edge", (1280, 760), from_deg=180, elevation_deg=4)
    for species in ("oak", "beech"):
        old = tg.grow("open-grown", years=150, overrides={"planting.0.species": species})
        draw(old, f"old-{species}")
        draw(old, f"old-{species}-bare", leaves=False)
    draw(tg.grow("timber", years=50), "rings", (560, 640), color="rings")
    draw_for_tutorials()
    if shutil.which("blender"):
        draw_in_blender()


if __name__ == "__main__":
    main()
