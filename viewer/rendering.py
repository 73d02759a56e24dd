"""Writes a picture or a film, as a file's suffix says."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from PIL import Image

from treegrowth.core.errors import InputError
from treegrowth.core.geometry import Geometry
from treegrowth.io.targets import claim_file, suffix_among
from treegrowth.io.writing import replacing
from treegrowth.results.maps import kept_geometry, map_names
from treegrowth.results.results import Results
from treegrowth.viewer.colouring import NATURAL, colouring_of, fields_of, known_field, shows_leaves
from treegrowth.viewer.films import write_gif, write_mp4, write_webm
from treegrowth.viewer.perspective.eye import EYE_ELEVATION_DEG, FOV_DEG, Eye
from treegrowth.viewer.perspective.view import views_of
from treegrowth.viewer.plans.maps import CROWNS, bare_maps_of, maps_of
from treegrowth.viewer.stills.pictures import Shot, pictures_of, require_drawable
from treegrowth.viewer.stills.still import VIEW_ELEVATION_DEG, VIEW_FROM_DEG
from treegrowth.viewer.years import Years

RINGS = "rings"  # in place of a colouring: one stem, sawn lengthwise

_DEFAULT_SIZES_PX = {
    ".png": (1200, 1200),
    ".gif": (600, 600),
    ".mp4": (1000, 1000),
    ".webm": (1000, 1000),
}


def render(
    results: Results,
    path: Path,
    *,
    tree: int | None,
    year: int | None,
    field: str,
    leaves: bool | None,
    size_px: tuple[int, int] | None,
    from_deg: float | None,
    elevation_deg: float | None,
    eye_m: tuple[float, ...] | None,
    fov_deg: float | None,
    captions: bool,
    transparent: bool,
    progress: Callable[[int, int], None] | None,
) -> None:
    """Write the file whole, or leave what was there. None stands for a default."""
    suffix = suffix_among(path, list(_DEFAULT_SIZES_PX))
    if transparent and suffix == ".mp4":
        raise InputError("cannot have a clear background; write .webm, .gif or .png", path)
    size_px = _DEFAULT_SIZES_PX[suffix] if size_px is None else size_px
    if fov_deg is not None and eye_m is None:
        raise InputError("is for a perspective; place the eye with --eye-m too", key=("fov_deg",))
    if field == RINGS:
        others = (
            year,
            leaves,
            from_deg,
            elevation_deg,
            eye_m,
            transparent or None,
            not captions or None,
        )
        if suffix != ".png" or any(given is not None for given in others):
            problem = "is a .png of a stem's whole life; give only the tree and the size"
            raise InputError(f"'{RINGS}' {problem}", key=("color",))
        _write_rings(results, path, tree, size_px)
        return
    last = kept_geometry(results, year).year
    years = [kept for kept in results.snapshot_years if suffix != ".png" and kept < last] + [last]
    placed_eye = any(given is not None for given in (tree, from_deg, elevation_deg, eye_m))
    field = known_field(field, results.scene, [CROWNS, *map_names(results)])
    if _is_from_above(results, field, placed_eye):
        require_drawable(size_px)
        if transparent:
            problem = "a map covers its ground; leave it out, or colour the trees from the side"
            raise InputError(problem, key=("transparent",))
        geometries: Sequence[Geometry] = [kept_geometry(results, kept) for kept in years]
        name = None if field == CROWNS else field
        draw = maps_of if captions else bare_maps_of
        pictures = draw(geometries, results.scene, name, not name or bool(leaves), size_px)
    else:
        geometries = _chosen(results, tree, years, field == NATURAL)
        usual_deg = VIEW_ELEVATION_DEG if eye_m is None else EYE_ELEVATION_DEG
        shot = Shot(
            size_px,
            VIEW_FROM_DEG if from_deg is None else from_deg,
            usual_deg if elevation_deg is None else elevation_deg,
            colouring_of(field, geometries),
            shows_leaves(field, results.scene) if leaves is None else leaves,
            captions,
            transparent,
            in_perspective=eye_m is not None,
        )
        if eye_m is None:
            pictures = pictures_of(geometries, results.scene, shot)
        else:
            angles_deg = shot.from_deg, shot.elevation_deg, FOV_DEG if fov_deg is None else fov_deg
            eye, repeats = (
                Eye.at(eye_m, *angles_deg, size_px),
                tree is None and results.scene.plot.wrap,
            )
            pictures = views_of(geometries, results.scene, shot, eye, repeats)
    claim_file(path)

    def frames() -> Iterator[Image.Image]:
        for done, frame in enumerate(pictures, start=1):
            yield frame
            if progress:
                progress(done, len(geometries))

    with replacing(path) as partial:
        if suffix == ".png":
            (picture,) = frames()
            picture.save(partial, "png")
        else:
            {".gif": write_gif, ".mp4": write_mp4, ".webm": write_webm}[suffix](frames(), partial)


def _write_rings(results: Results, path: Path, tree: int | None, size_px: tuple[int, int]) -> None:
    from treegrowth.viewer.sawn import draw_sawn

    require_drawable(size_px)
    pixels = draw_sawn(results, tree, size_px)
    claim_file(path)
    with replacing(path) as partial:
        Image.fromarray(pixels).save(partial, "png")


def _is_from_above(results: Results, field: str, placed_eye: bool) -> bool:
    """Whether `field` asks for a map. A name that is a colouring too does, unless `placed_eye`."""
    if placed_eye and field not in fields_of(results.scene):
        problem = f"{field!r} is a map of the whole plot from above; leave out the tree and angles"
        raise InputError(problem, key=("color",))
    return not placed_eye and field in (CROWNS, *map_names(results))


def _chosen(
    results: Results, tree: int | None, years: list[int], with_dead: bool
) -> Sequence[Geometry]:
    """These years' trees, or one tree in the last of them and in the others that it lived."""
    if tree is None:
        return Years(results, years, with_dead)
    lived = [year for year in years[:-1] if tree in kept_geometry(results, year).trees["tree"]]
    # With its own cylinders, and not a view that would keep the whole year's.
    views = (results.geometry(year).of_tree(tree) for year in (*lived, years[-1]))
    alone = (replace(one, cylinders=one.cylinders.copy()) for one in views)
    return [results._with_dead(one) if with_dead else one for one in alone]
