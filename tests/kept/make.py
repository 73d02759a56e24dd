"""Stores what users of this release would store, for every later release to open.

`python -m tests.kept.make` writes a folder here that is named for the version. Run it once for each
release, and never change the folder of one that is out.
"""

import argparse
import json
import shutil
import tempfile
from pathlib import Path

import treegrowth as tg

HERE = Path(__file__).parent

_HILLS = {"elevation_m": {"hills": {"low": 0, "high": 4, "spacing_m": 40}}}
_DAMP = {"moisture": [0.1, 0.5, None]}
_RAMP = {"vertices_m": [[5, 0, 0], [6, 0, 0], [6, 1, 2]], "faces": [[0, 1, 2]]}

# Each is stored unfinished, in the year of `STOPPED`, with an event still to come if it has any.
SCENES = {
    "branch": {
        "plot": {"width_m": 6, "depth_m": 5},
        "light": {"sky": {"latitude_deg": 52}},
        "wind": {"from_deg": 270},
        "site": {"moisture": 0.4},
        "species": {name: {"tolerances": _DAMP} for name in ("oak", "spruce", "birch")},
        "planting": [
            {"species": "oak", "grid": {"spacing_m": 2.5}},
            {"species": "spruce", "random": {"count": 3}},
            {"species": "birch", "at_m": [[0.5, 4.5]], "year": 9},
        ],
        "obstacles": [{"box": {"min_m": [2, 2.4, 0], "max_m": [4, 2.6, 2]}}, {"mesh": _RAMP}],
        "events": [
            {"year": 3, "thin": {"fraction": 0.3, "from": "random"}},
            {"year": 7, "prune": {"height_m": 0.5}},
            {"year": 9, "storm": {"speed_m_s": 25, "from_deg": 250}},
        ],
    },
    "forestry": {
        "plot": {"width_m": 5, "depth_m": 4},
        "site": {"index": {"top_height_m": 9, "age_yr": 20}},
        "planting": [
            {
                "species": "pine",
                "at_m": [[1, 1], [3.5, 1], [1, 3], [3.5, 3]],
                "dbh_m": [0.07, 0.09, 0.08, 0.1],
            }
        ],
        "events": [
            {"year": 2, "thin": {"to_stems_ha": 1500, "from": "below"}},
            {"year": 3, "prune": {"height_m": 2}},
            {"year": 5, "guy": {"height_m": 3}},
        ],
        "market": {
            "planting_cost": {"per_tree": 1},
            "logs": [{"grade": "pulp", "length_m": 2, "price_m3": 30}],
        },
    },
    "weather": {
        "plot": {"width_m": 6, "depth_m": 6},
        "weather": {"file": "dry-temperate", "co2_ppm": 500},
        "soil": {"water_mm": 70},
        "regeneration": True,
        "planting": [
            {"species": "birch", "age_yr": 30, "at_m": [[1, 1]], "dbh_m": [0.18]},
            {"species": "oak", "grid": {"spacing_m": 3}, "stock_height_m": 0.8, "survival": 0.9},
        ],
        "events": [
            {"year": 3, "every_yr": 7, "coppice": {"height_m": 0.4, "trees": [2, 3]}},
            {"year": 5, "tilt": {"deg": 10, "to_deg": 90, "trees": [4]}},
            {"year": 6, "trim": {"sphere": {"centre_m": [1, 1, 10], "radius_m": 6}, "trees": [0]}},
            {"year": 8, "set": {"weather.rain_factor": 0.7}},
        ],
    },
    "classic": {
        "plot": {"width_m": 2, "depth_m": 2, "height_m": 7},
        "voxel_m": 0.08,
        "light": {"annual_mj_m2": 6636, "attenuation": "occupancy"},
        "planting": [{"species": "classic", "grid": {"spacing_m": 1}}],
        "events": [{"year": 3, "fell": [1]}],
    },
    "vida": {
        "model": "vida",
        "plot": {"width_m": 15, "depth_m": 12},
        "world": {"maxSeedsPerPlant": 1},
        "regions": [{"name": "bog", "shape": "circle", "size_m": 4, "lightIntensity": 0.6}],
        "planting": [
            {"species": "vida-angiosperm", "random": {"count": 8}},
            {"species": "vida-conifer", "hex": {"count": 6}},
        ],
        "events": [
            {"year": 2, "species": {"name": "vida-conifer", "set": {"photoConstant": 0.9}}},
            {"year": 3, "killzone": {"size_m": 5}},
            {"year": 21, "garden": {"lightIntensity": 0.9}},
        ],
    },
    "landscape": {
        "model": "landscape",
        "plot": {"width_m": 24, "depth_m": 16},
        "cell_m": 2,
        "planting": [
            {"species": name, "random": {"count": 5}, "dbh_m": {"least": 0.05, "most": 0.4}}
            for name in ("acer-rubrum", "liriodendron-tulipifera")
        ],
        "events": [
            {"year": 3, "thin": {"fraction": 0.2}},
            {"year": 9, "clear": {"min_m": [0, 0], "max_m": [6, 6]}},
        ],
    },
    "habitat": {
        "model": "habitat",
        "plot": {"width_m": 64, "depth_m": 8},
        "site": _HILLS,
        "species": {"habitat-plant": {"tolerances": {"elevation_m": [-4, 1, 9]}}},
        "planting": [{"species": "habitat-plant", "random": {"count": 10}}],
    },
    "organ": {
        "model": "organ",
        "plot": {"width_m": 2, "depth_m": 1},
        "planting": [
            {"species": "organ-tree-light", "at_m": [[0.5, 0.5]]},
            {"species": "organ-tree", "at_m": [[1.5, 0.5]], "day": 2},
        ],
    },
}
STOPPED = dict.fromkeys(SCENES, 8) | {"forestry": 4, "classic": 12, "vida": 20, "organ": 24}
STEPS_LEFT = 2
SPECIES = ("oak", "classic", "vida-conifer", "acer-rubrum", "habitat-blue", "organ-tree")
STUDY = {"vary": {"wind.speed_m_s": [10, 30]}, "workers": 1}
CRUISE = """\
Stand,Stand area (ha),Age,Species,DBH (cm),Height (m),N/ha
01a,2.5,20,Picea abies,9,8,1500
01a,2.5,20,Picea abies,12,9.5,900
2,4,18,Betula pendula,11,12,1200
"""
PLAN = {"years": 3, "events": [{"year": 1, "thin": {"fraction": 0.3}}]}


def described(run):
    """A few figures of every column and map, which any misreading would change."""
    tables = {name: getattr(run, name) for name in run._stored.tables}
    tables |= {f"segments {year}": run.segments_in(year) for year in run.snapshot_years}
    if run.scene.model in ("vida", "landscape", "habitat"):  # how their crowns are drawn may change
        tables = {name: rows for name, rows in tables.items() if not name.startswith("segments")}
    if getattr(run.scene, "market", None):
        tables |= {"logs": run.logs(), "rings": run.rings(0)}
    figures = {
        f"{name}/{column}": _figures(values)
        for name, rows in tables.items()
        for column, values in rows.items()
    }
    for year, geometry in run._stored.geometries.items():
        for part in ("trees", "cylinders", "leaves"):
            if (rows := getattr(geometry, part)) is not None:
                figures |= {f"{year}/{part}/{n}": _figures(rows[n]) for n in rows.dtype.names}
        figures |= {f"{year}/maps/{n}": _figures(run.map(n, year).ravel()) for n in geometry.maps}
    return figures


def _figures(values):
    """How many are known, and their sum, in which each is weighted by its place."""
    known = [(place, value) for place, value in enumerate(values.tolist(), 1) if value == value]
    numbers = ((place, sum(v.encode()) if isinstance(v, str) else v) for place, v in known)
    return [len(known), sum(place * number for place, number in numbers)]


def _keep_run(name, folder, scratch):
    steps = STOPPED[name]
    changes = {"years": steps + STEPS_LEFT, "snapshot_every": steps // 2}
    simulation = tg.Simulation(tg.load_scene(SCENES[name], changes))
    simulation.step(steps)
    run = simulation.result()
    _copy(run.save(scratch, picture=False), folder, "run.h5", "scene.yaml")
    _write_json(folder / "recorded.json", described(run))


def _keep_study(folder, scratch):
    scene = tg.load_scene(SCENES["classic"], {"years": 8})
    tg.study("sweep", scene, replicates=2, out=scratch, **STUDY)
    _copy(scratch, folder, "replicates.jsonl", "scene.yaml", "runs.csv")


def _keep_projection(folder, scratch):
    folder.mkdir()
    (cruise := folder / "cruise.csv").write_text(CRUISE, encoding="utf-8", newline="\n")
    plan = PLAN | {"market": SCENES["forestry"]["market"]}
    tg.project(cruise, plan, workers=1, out=scratch)
    for name in ("stands.jsonl", "stands.csv", "estate.csv"):
        shutil.copyfile(scratch / name, folder / name)
    _write_json(folder / "plan.json", plan)


def _keep_species(folder):
    folder.mkdir()
    for name in SPECIES:
        path = folder / f"{name}.yaml"
        path.write_text(tg.show_shipped(name, "species"), encoding="utf-8", newline="\n")
        _write_json(path.with_suffix(".json"), tg.load_species(path).to_dict())


def _copy(source, target, *names):
    target.mkdir(parents=True)
    for name in names:
        shutil.copyfile(source / name, target / name)


def _write_json(path, data):
    lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in data.items())
    path.write_text(f"{{\n{lines}\n}}\n", encoding="utf-8", newline="\n")


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--force", action="store_true", help="replace this version's folder")
    force, release = parser.parse_args(arguments).force, HERE / tg.__version__
    if release.exists() and not force:
        parser.error(f"{release} exists; if that version is not yet released, use --force")
    with tempfile.TemporaryDirectory() as temporary:
        made, scratch = Path(temporary, "made"), Path(temporary, "scratch")
        for name in SCENES:
            _keep_run(name, made / "runs" / name, scratch / name)
        _keep_study(made / "study", scratch / "study")
        _keep_projection(made / "projection", scratch / "projection")
        _keep_species(made / "species")
        shutil.rmtree(release, ignore_errors=True)
        shutil.copytree(made, release)


if __name__ == "__main__":
    main()
