"""The organ model's speed and its long checks: `python -m benchmarks.organ [PART]...`."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import treegrowth as tg
from benchmarks.measuring import run_parts, square, timed, verdict
from treegrowth.environment.light.sky import beams_of
from treegrowth.meshes.leaves import own_blades
from treegrowth.viewer.stills import raster

_CASES: dict[str, tuple[str, dict[str, Any]]] = {
    "100 plants, 50 days": ("organ-forest", {}),
    "10,000 plants, 50 days": ("organ-forest", square(200)),
    "36 plants by light, 60 days": ("organ-competition", {}),
}
_RAYS_A_SIDE = 400


def with_frames(scene: str, overrides: dict[str, Any], threads: int) -> tg.Run:
    run = tg.grow(scene, overrides=overrides, threads=threads)
    _ = run.trees, run.stand
    return run


def speed() -> None:
    """The whole of `grow` with its tables as frames, warm, and with no files."""
    print("| case | threads | wall (s) | CPU (s) | internodes | ns an internode-day |")
    for name, (scene, overrides) in _CASES.items():
        for threads in (1, 2):
            grow = partial(with_frames, scene, overrides, threads)
            run, (wall_s, cpu_s) = grow(), timed(grow, 5)
            each_ns = 1e9 * cpu_s / run.summary["segment_years"]
            count = len(run.geometry().cylinders)
            print(
                f"| {name} | {threads} | {wall_s:.3f} | {cpu_s:.3f} | {count:,} | {each_ns:.0f} |"
            )
    wall_s = timed(partial(with_frames, "organ-forest", {}, 2), 5).wall_s
    print(verdict("the forest of 100 plants in 1 s", wall_s <= 1))


def forests() -> None:
    """Day 50 of 10,000 plants that grow at one rate, and of 1,000 forests."""
    alike = {"species.organ-tree.growth.rate_sd_per_d": 0, "trees_every": 50}
    plants = tg.grow("organ-forest", overrides=_CASES["10,000 plants, 50 days"][1] | alike).trees
    print(plants[["leaf_area_m2", "segments", "leaves", "meristems"]].agg(["mean", "std"]))
    lai = [tg.grow("organ-forest", seed=seed).stand["lai"].iloc[-1] for seed in range(1000)]
    quantiles = np.quantile(lai, [0, 0.025, 0.5, 0.975, 1]).round(4)
    print(f"LAI {np.mean(lai):.4f}, sd {np.std(lai):.4f}; least to greatest: {quantiles}")


def traced_mj(run: tg.Run) -> np.ndarray:
    """What each plant's leaves catch if black, by their exact shadows on a wrapped plot."""
    geometry, plot, sky = run.geometry(), run.scene.plot, beams_of(run.scene.light.sky)
    blades, sides_m = own_blades(geometry, 12), np.array([plot.width_m, plot.depth_m])
    corners_m, shares = blades.corners_m(), np.zeros(len(geometry.trees))
    owner = geometry.per_cylinder(np.arange(len(shares)))[blades.cylinder]
    for travel, share in zip(np.transpose(sky.travel()), sky.share, strict=True):
        cast = (corners_m[..., :2] + corners_m[..., 2:] * travel) / sides_m
        cast -= np.floor(cast.min(axis=1, keepdims=True))
        canvas = raster.blank(_RAYS_A_SIDE, _RAYS_A_SIDE)
        for wrap in ((0, 0), (0, 1), (1, 0), (1, 1)):
            seen = np.dstack([(cast - wrap) * _RAYS_A_SIDE, -corners_m[..., 2]]).astype(np.float32)
            raster.draw_polygons(
                canvas, seen, np.zeros(len(seen), np.float32), np.arange(len(seen))
            )
        hits = owner[canvas["shape"][canvas["shape"] >= 0]]
        shares += share * np.bincount(hits, minlength=len(shares)) / canvas.size
    return shares * run.scene.light.par_mj_m2_d * plot.area_m2


def swept_mj(run: tg.Run, voxel_m: float) -> np.ndarray:
    """What the same plants absorb the next morning, in voxels of this edge."""
    scene = run.scene.model_copy(update={"voxel_m": voxel_m})
    trees = tg.resume(tg.Run(replace(run._stored, scene=scene)), days=run.year + 1).trees
    return trees["absorbed_par_mj"][trees["day"] == run.year + 1].to_numpy()


def light() -> None:
    """The sweep over exact shadows: for the stand, and its standard deviation among plants."""
    black = {"species.organ-tree-light.leaf.absorbed_share": 1}
    edges_m = (0.4, 0.15, 0.1, 0.05)
    print("| day | LAI |", " | ".join(f"{edge_m} m" for edge_m in edges_m), "|")
    for day in (20, 40, 60):
        run = tg.grow("organ-competition", days=day, overrides=black)
        traced, swept = traced_mj(run), [swept_mj(run, edge_m) for edge_m in edges_m]
        cells = [f"{one.sum() / traced.sum():.2f} ({np.std(one / traced):.2f})" for one in swept]
        print(f"| {day} | {run.stand['lai'].iloc[-1]:.1f} |", " | ".join(cells), "|")


if __name__ == "__main__":
    run_parts(__doc__, (speed, forests, light))
