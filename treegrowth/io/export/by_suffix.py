"""Writes a geometry in the format that a file's suffix names."""

import functools
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from treegrowth.core.errors import InputError
from treegrowth.core.geometry import Geometry
from treegrowth.io.csv_files import write_csv
from treegrowth.io.export import obj
from treegrowth.io.export.esri_ascii import write_esri_ascii
from treegrowth.io.export.glb.writer import level_ending, write_glb
from treegrowth.io.export.options import MESH_SUFFIXES, TABLE_SUFFIXES, MeshOptions
from treegrowth.io.export.parts import Part, middle_m, parts_of
from treegrowth.io.targets import claim_file, suffix_among
from treegrowth.io.writing import replacing
from treegrowth.results.cylinders import cylinder_table
from treegrowth.results.maps import kept_geometry, map_cells, map_names
from treegrowth.results.results import Results

SUFFIXES = (*MESH_SUFFIXES, *TABLE_SUFFIXES, ".vti")
VIDA_SUFFIXES = (".vida.csv", ".dxf")
MAP_SUFFIX = ".asc"
PAGE_SUFFIX = ".html"  # which the viewer writes
ALL_SUFFIXES = (*SUFFIXES, MAP_SUFFIX, *VIDA_SUFFIXES, PAGE_SUFFIX)

_OF_WHOLE_PLOT = {MAP_SUFFIX: "a map", ".vti": "the light", PAGE_SUFFIX: "the years"}


def checked(
    path: Path, tree: int | None, map_name: str | None, options: MeshOptions
) -> tuple[str, MeshOptions]:
    """The file's suffix, and the options with its defaults. Refuses what it cannot hold."""
    suffix = suffix_among(path, ALL_SUFFIXES)
    options = options.for_file(path, suffix)
    if map_name is not None and suffix != MAP_SUFFIX:
        raise InputError(f"cannot hold a map; end its name with {MAP_SUFFIX}", path)
    if tree is not None and (held := _OF_WHOLE_PLOT.get(suffix)):
        raise InputError(f"holds {held} of the whole plot; leave out --tree", path)
    return suffix, options


def export(
    results: Results,
    path: Path,
    suffix: str,
    tree: int | None,
    year: int | None,
    map_name: str | None,
    options: MeshOptions,
) -> None:
    """Write a file that was `checked` whole, or leave what was there."""
    if suffix == MAP_SUFFIX:
        return _export_map(results, path, map_name, year)
    if suffix in VIDA_SUFFIXES:
        return _export_as_vida(results, path, year, tree)
    geometry = (to_draw if suffix in MESH_SUFFIXES else chosen)(results, tree, year)
    claim_file(path)
    if suffix == ".glb":
        return _export_glb(results, geometry, tree, path, options)
    if suffix in MESH_SUFFIXES:
        return _export_mesh(parts_of(geometry, results.scene, options), path, suffix, options)
    if options.centre:
        trees, (x_m, y_m, _) = geometry.trees.copy(), middle_m(geometry)
        trees["x_m"], trees["y_m"] = trees["x_m"] - x_m, trees["y_m"] - y_m
        geometry = replace(geometry, trees=trees)
    return _export_table(geometry, results.scene, path, suffix)


def chosen(results: Results, tree: int | None, year: int | None) -> Geometry:
    """One tree or all, in one year or the last."""
    return results.geometry(year) if tree is None else results.geometry(year).of_tree(tree)


def to_draw(results: Results, tree: int | None, year: int | None) -> Geometry:
    """The same, with the dead branches."""
    return results._with_dead(chosen(results, tree, year))


def _export_map(results: Results, path: Path, name: str | None, year: int | None) -> None:
    """Write a map as an ESRI ASCII grid. Without `name`, the file's own name may give it."""
    if name is None and path.stem in map_names(results):
        name = path.stem
    cells = map_cells(results, name, year)
    claim_file(path)
    with replacing(path) as partial:
        write_esri_ascii(cells, results.scene.plot, partial)


def _export_as_vida(results: Results, path: Path, year: int | None, tree: int | None) -> None:
    """Write a year in one of Vida's formats, which are made from the tables."""
    from treegrowth.io.export.vida_csv import write_vida_csv
    from treegrowth.io.export.vida_dxf import write_dxf

    write = write_dxf if suffix_among(path, VIDA_SUFFIXES) == ".dxf" else write_vida_csv
    write(results, path, year, tree)


def _export_glb(
    results: Results, geometry: Geometry, tree: int | None, path: Path, options: MeshOptions
) -> None:
    counts = {}
    for year in results.snapshot_years if options.animate == "growth" else ():
        numbers = kept_geometry(results, year).trees["tree"]
        if year < geometry.year and (tree is None or tree in numbers):
            counts[year] = len(numbers) if tree is None else 1
    # Each is made when its turn comes, since a forest's would not all fit in memory.
    earlier = [functools.partial(to_draw, results, tree, year) for year in counts]
    tree_years = sum(counts.values()) + len(geometry.trees)
    years: list[Callable[[], Geometry]] = [*earlier, lambda: geometry]
    files = glb_files(path, options)
    for file in files:
        claim_file(file)
    with ExitStack() as together:
        for file, levels in files.items():
            partial = together.enter_context(replacing(file))
            write_glb(
                years, tree_years, results.scene.in_year(geometry.year), options, levels, partial
            )


def glb_files(path: Path, options: MeshOptions) -> dict[Path, list[int]]:
    """The files of a GLB export, each with the levels of detail that it holds."""
    levels = list(range(options.lods or 1))
    if not options.lod_files:
        return {path: levels}
    return {path.with_stem(path.stem + level_ending(level)): [level] for level in levels}


def _export_mesh(parts: Iterable[Part], path: Path, suffix: str, options: MeshOptions) -> None:
    if suffix == ".obj":
        claim_file(library := obj.materials_beside(path))
        with replacing(path) as partial, ExitStack() as others:
            for beside, data in obj.write_obj(parts, partial, library, options.up or "z").items():
                others.enter_context(replacing(beside)).write_bytes(data)
        return
    from treegrowth.io.export.meshes import write_ply, write_stl  # trimesh is slow to import

    with replacing(path) as partial:
        (write_ply if suffix == ".ply" else write_stl)(parts, partial)


def _export_table(geometry: Geometry, scene: Any, path: Path, suffix: str) -> None:
    if suffix == ".csv":
        write_csv(cylinder_table(geometry), path)
    elif suffix in (".qsm.csv", ".rtwig.csv"):
        from treegrowth.io.export.treeqsm import rtwig_table, treeqsm_table

        write_csv((treeqsm_table if suffix == ".qsm.csv" else rtwig_table)(geometry), path)
    elif suffix == ".mat":
        from treegrowth.io.export.treeqsm_mat import write_mat

        with replacing(path) as partial:
            write_mat(geometry, partial)
    elif suffix == ".mtg":
        from treegrowth.io.export.mtg import write_mtg

        with replacing(path) as partial:
            write_mtg(geometry, partial)
    else:
        from treegrowth.io.export.vti import write_vti
        from treegrowth.results.voxels import voxels_of

        with replacing(path) as partial:
            write_vti(voxels_of(geometry, scene), partial)
