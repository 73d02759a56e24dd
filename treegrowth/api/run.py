"""A finished or interrupted run, and its folder."""

import io
import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from treegrowth.core.compiling import Array
from treegrowth.io.csv_files import write_records
from treegrowth.io.folders import (
    PICTURE_FILE,
    RUN,
    RUN_FILE,
    SCENE_FILE,
    SUMMARY_FILE,
    HeldFolder,
    hold,
)
from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.io.writing import replacing, write_text
from treegrowth.results.maps import map_cells, map_names
from treegrowth.results.results import Results

if TYPE_CHECKING:
    import pandas as pd
    import trimesh


class Run(Results):
    """The results of growing a scene. `grow`, `open_run` and `Simulation.result` give one."""

    def save(self, folder: str | Path, *, force: bool = False, picture: bool = True) -> Path:
        """Write the run's folder. One that holds results is refused, unless `force`."""
        with hold(Path(folder), RUN) as held:
            if not force:
                held.require_no_results()
            self._write(held)
            if picture:
                write_picture(self._repr_png_(), held)
        return held.path

    @property
    def map_names(self) -> list[str]:
        """The fields over the plot that the model keeps, if any."""
        return map_names(self)

    def map(self, name: str, year: int | None = None) -> Array:
        """One of `map_names` in one of the `snapshot_years`, by default the last.

        Its cells divide the plot evenly. Row 0 is the southmost, and NaN means no data.
        """
        return map_cells(self, name, year).copy()

    def mesh(
        self,
        tree: int | None = None,
        *,
        year: int | None = None,
        detail: str = "medium",
        leaves: bool = True,
        textures: bool = False,
        triangles: int | None = None,
        obstacles: bool = False,
        centre: bool = False,
        up: str = "z",
        season: str = "summer",
    ) -> "trimesh.Scene":
        """One tree or all, as parts named `tree_<id>_wood` and `tree_<id>_leaves`. Metres, z up.

        Any dead branches are `tree_<id>_dead`.
        The options are as in `export`. Use that for a file, since it turns glTF to y up.
        """
        from treegrowth.io.export.by_suffix import to_draw
        from treegrowth.io.export.meshes import scene_of
        from treegrowth.io.export.options import MeshOptions
        from treegrowth.io.export.parts import parts_of

        placing: dict[str, Any] = {"obstacles": obstacles, "centre": centre, "up": up}
        options = MeshOptions(detail, leaves, textures, triangles, **placing)
        scene = self._in_season(season).scene
        return scene_of(parts_of(to_draw(self, tree, year), scene, options))

    def export(
        self,
        file: str | Path,
        *,
        tree: int | None = None,
        year: int | None = None,
        detail: str = "medium",
        leaves: bool = True,
        map: str | None = None,
        textures: bool | None = None,
        triangles: int | None = None,
        lods: int | None = None,
        share: int | None = None,
        animate: str | None = None,
        obstacles: bool = False,
        centre: bool = False,
        up: str | None = None,
        lod_files: bool = False,
        season: str = "summer",
    ) -> Path:
        """Write one tree or all, in the format that the file's suffix names.

        Meshes are .glb, .obj, .ply and .stl, at a `detail` of `low`, `medium` or `high`, or with
        at most `triangles` for each tree. By default only a .glb has `textures`, and has y `up`.
        It can also hold `lods` levels of detail, `share` that many trees' meshes among all, and
        `animate` the `wind` or the `growth`. `centre` puts the trees at the origin. With
        `lod_files` each coarser level is a file of its own, as `oak_LOD1.glb` beside `oak.glb`.
        Textured leaves are cut-out cards; for triangles of the true leaf area, turn `textures` off.
        They have the colours of the `season`: `spring`, `summer` or `autumn`.

        Cylinders are .csv, .qsm.csv, .rtwig.csv, .mat and .mtg, and the voxels are .vti.
        A run of Vida can also be written in that program's formats, as .vida.csv or .dxf.
        One of `map_names` is written as .asc; `map` names it, unless the file's name does.
        An .html file turns and plays the years up to `year` in a browser, with no network.
        """
        from treegrowth.io.export.by_suffix import PAGE_SUFFIX, checked, export
        from treegrowth.io.export.options import MeshOptions

        options = MeshOptions(
            detail,
            leaves,
            textures,
            triangles,
            lods,
            share,
            animate,
            obstacles,
            centre,
            up,
            lod_files,
        )
        suffix, options = checked(path := Path(file), tree, map, options)
        run = self._in_season(season)
        if suffix == PAGE_SUFFIX:
            from treegrowth.viewer.web.standalone import write_page

            write_page(run, path, year, leaves)
        else:
            export(run, path, suffix, tree, year, map, options)
        return path

    def show(self) -> object:
        """In a notebook, the trees in 3D, to turn and to play: the page that .html exports hold."""
        from treegrowth.viewer.web.standalone import NotebookView, page_of

        return NotebookView(page_of(self))

    def render(
        self,
        file: str | Path,
        *,
        tree: int | None = None,
        year: int | None = None,
        color: str = "natural",
        leaves: bool | None = None,
        size: tuple[int, int] | None = None,
        from_deg: float | None = None,
        elevation_deg: float | None = None,
        eye_m: tuple[float, ...] | None = None,
        fov_deg: float | None = None,
        season: str = "summer",
        captions: bool = True,
        transparent: bool = False,
        progress: Callable[[int, int], None] | None = None,
    ) -> Path:
        """Draw a year as .png, or film the growth as .gif, .mp4 or .webm. Needs no display.

        `color` is `natural`, `stress`, `light`, `age`, `order` or `tree`. Leaves are drawn unless
        they would hide those colours. `size` is in pixels, and the two angles place the eye.
        With `eye_m`, which is x, y and perhaps a height, the view is a perspective from there, and
        `fov_deg` wide. The leaves are those of the `season`: `spring`, `summer` or `autumn`.
        `crowns` or one of `map_names` shows the plot from above; `leaves` puts crowns over a map.
        `rings` shows one stem sawn lengthwise, by default the thickest.
        Without `captions` nothing is written on it, and `transparent` takes away the ground.
        `progress` is called with the frames done and the frames in all.
        """
        from treegrowth.viewer.rendering import render

        render(
            self._in_season(season),
            Path(file),
            tree=tree,
            year=year,
            field=color,
            leaves=leaves,
            size_px=size,
            from_deg=from_deg,
            elevation_deg=elevation_deg,
            eye_m=eye_m,
            fov_deg=fov_deg,
            captions=captions,
            transparent=transparent,
            progress=progress,
        )
        return Path(file)

    def logs(self, year: int | None = None) -> "pd.DataFrame":
        """The logs that the trees which stand in a year would give, under the scene's `market`."""
        from treegrowth.forestry.tables import log_table

        return log_table(self._stored, self.year if year is None else year)

    def rings(self, tree: int) -> "pd.DataFrame":
        """A stem analysis of a tree, living or dead: its diameter every metre, in every year."""
        from treegrowth.forestry.tables import ring_table

        return ring_table(self._stored, tree)

    def stem_curve(self, tree: int = 0) -> "pd.DataFrame":
        """The lean and curvature up a tree's main stem, in the `snapshot_years` that it lived."""
        from treegrowth.structure.stem_curve import stem_curve_table

        kept = self._stored.geometries
        years = [year for year in kept if tree in kept[year].trees["tree"]] or [self.year]
        return stem_curve_table(self.geometry(year).of_tree(tree) for year in years)

    def architecture(self, year: int | None = None) -> "pd.DataFrame":
        """A row for each living tree: its Strahler order, its branching ratios and its taper."""
        from treegrowth.structure.architecture import architecture_table

        return architecture_table(self.geometry(year))

    def strahler_orders(self, year: int | None = None) -> "pd.Series":
        """The Strahler order of each row of that year's cylinder table."""
        import pandas as pd

        from treegrowth.structure.architecture import strahler_orders

        return pd.Series(strahler_orders(self.geometry(year)), name="strahler_order")

    def _write(self, folder: HeldFolder) -> None:
        from treegrowth.io.run_file import write_run_file

        with folder.replacing_results() as staging:
            write_run_file(self._stored, staging / RUN_FILE)
            write_text(staging / SCENE_FILE, to_yaml(self.scene.to_dict()))
            write_text(staging / SUMMARY_FILE, json.dumps(self.summary, indent=2) + "\n")
            for table, rows in self._stored.tables.items():
                write_records(rows, self._stored.labels, staging / f"{table}.csv")

    def _repr_png_(self) -> bytes:
        """What a notebook shows."""
        return self._overview_png()

    def _overview_png(self, threads: int = 1) -> bytes:
        from treegrowth.viewer.overview import write_overview

        write_overview(self, buffer := io.BytesIO(), threads)
        return buffer.getvalue()


def write_picture(png: bytes, folder: HeldFolder) -> None:
    with replacing(folder.path / PICTURE_FILE) as partial:
        partial.write_bytes(png)
