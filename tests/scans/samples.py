"""A fractal tree whose measures are known, and the files that the scanning programs would write."""

import io
from collections import defaultdict

import numpy as np
import scipy.io
from scipy.spatial.transform import Rotation

from treegrowth.core.ancestry import path_sum
from treegrowth.core.cylinder_model import CylinderModel

BASE_M = np.array([612_400.0, 5_207_800.0, 253.9])


def fractal(levels=5, radius=0.7, length=0.8, angle_deg=35, children=2, pieces=2, base_m=BASE_M):
    """Each link of `pieces` cylinders forks into equal ones. The first is the axis's own."""
    rows = []
    pending = [(-1, np.array(base_m, float), Rotation.identity(), 0, False)]
    for parent, start_m, turn, level, continues in pending:
        step_m = turn.apply([0, 0, 2 * length**level / pieces])
        for piece in range(pieces):
            diameter_m = 0.2 * radius**level
            rows.append((parent, start_m, start_m + step_m, diameter_m, continues or piece > 0))
            parent, start_m = len(rows) - 1, start_m + step_m
        for child in range(children * (level + 1 < levels)):
            away = Rotation.from_euler("yz", [angle_deg, 90 + 360 * child / children], degrees=True)
            pending.append((parent, start_m, turn * away, level + 1, child == 0))
    return CylinderModel(0, *map(np.array, zip(*rows, strict=True)), np.zeros(len(rows)))


def by_theory(seed, radius=1 / 2, length=1 / 3, reach=None, evenness=0.35, tips=1500):
    """A tree whose forks share out its leafy tips at random, with 5% of scatter in its sizes.

    A link's radius and length go as these powers of the tips that it bears. With `reach`, the
    length to its farthest tip goes as that power of its diameter instead.
    """
    rng, parent, borne = np.random.default_rng(seed), [-1], [tips]
    for link, count in enumerate(borne):
        if count > 1:
            first = int(np.clip(round(count * rng.uniform(evenness, 1 - evenness)), 1, count - 1))
            parent += [link, link]
            borne += [first, count - first]
    parent, borne = np.array(parent), np.array(borne)
    diameter_m, length_m = 0.4 * (borne / tips) ** radius, 3 * (borne / tips) ** length
    if reach:
        length_m, beyond_m = 20 * (diameter_m / 0.4) ** reach, np.zeros(len(parent))
        np.maximum.at(beyond_m, parent[1:], length_m[1:])
        length_m = length_m - beyond_m
    diameter_m, length_m = (v * rng.lognormal(0, 0.05, len(v)) for v in (diameter_m, length_m))
    heading = rng.normal((0, 0, 2), 1, (len(parent), 3))
    along_m = length_m[:, None] * heading / np.linalg.norm(heading, axis=1, keepdims=True)
    end_m = path_sum(parent, along_m)
    continues = np.arange(len(parent)) % 2 == 1
    return CylinderModel(
        0, parent, end_m - along_m, end_m, diameter_m, continues, 0.1 * (borne == 1)
    )


def table(columns, separator=",", header=True):
    rows = np.column_stack(list(columns.values())).tolist()
    lines = [separator.join(f"{value:.15g}" for value in row) for row in rows]
    return "\n".join([separator.join(columns)] * header + lines) + "\n"


def xyz(pattern, vectors, letters="xyz"):
    return {pattern.format(letter): vectors[:, i] for i, letter in enumerate(letters)}


def treeqsm_fields(tree):
    extension = np.zeros(len(tree), int)
    extension[tree.parent[tree.continues]] = np.flatnonzero(tree.continues) + 1
    axis = (tree.end_m - tree.start_m) / tree.length_m[:, None]
    shape = {"radius": tree.diameter_m / 2, "length": tree.length_m, "start": tree.start_m}
    return shape | {"axis": axis, "parent": tree.parent + 1, "extension": extension}


def treeqsm_columns(tree, mark="_"):
    columns = {}
    for name, values in treeqsm_fields(tree).items():
        columns |= xyz(name + mark + "{}", values) if values.ndim == 2 else {name: values}
    return columns | {"branch": tree.axis + 1, "BranchOrder": tree.branch_order}


def mat(variables, **options):
    scipy.io.savemat(buffer := io.BytesIO(), variables, oned_as="column", **options)
    return buffer.getvalue()


def old_mat(tree):
    names = ["Rad", "Len", "Sta", "Axe", "CPar", "CExt"]
    return mat(dict(zip(names, treeqsm_fields(tree).values(), strict=True)), do_compression=True)


def simpleforest_columns(tree):
    ends = xyz(" start{}", tree.start_m, "XYZ") | xyz(" end{}", tree.end_m, "XYZ")
    ids = {" ID": np.arange(len(tree)), " parentID": tree.parent}
    return ids | ends | {" radius": tree.diameter_m / 2, " branchOrder": tree.branch_order}


def archi(tree):
    ends = xyz("start{}", tree.start_m, "XYZ") | xyz("end{}", tree.end_m, "XYZ")
    ids = {"cyl_ID": np.arange(len(tree)) + 1, "parent_ID": tree.parent + 1}
    own = {"radius_cyl": tree.diameter_m / 2, "branching_order": tree.branch_order + 1}
    return table(ends | ids | own)


def updated_rtwig(tree):
    """rTwig's `update_cylinders` puts each cylinder's own number under `extension`."""
    own = {"extension": np.arange(len(tree)) + 1, "segment": tree.axis}
    return table(treeqsm_columns(tree, ".") | own)


def raycloud(tree):
    nodes = np.column_stack([tree.end_m, tree.diameter_m / 2, tree.parent + 1])
    nodes = np.vstack([[*tree.start_m[0], 0.1, -1], nodes])
    line = ", ".join(",".join(f"{value:.15g}" for value in node) + ",0" for node in nodes)
    return f"# Tree file\nheight,DBH, x,y,z,radius,parent_id,section_id\n8,0.2, {line}\n"


def mtg(tree, comment="# units: cm, mm\n"):
    columns, children = tree.branch_order.max() + 1, defaultdict(list)
    for row in np.argsort(tree.continues, kind="stable"):
        children[tree.parent[row]].append(row)

    def line(row, code, point_m, *diameter_mm):
        values = "\t".join(f"{value:.15g}" for value in (*100 * point_m, *diameter_mm))
        return (
            "\t" * tree.branch_order[row]
            + code
            + "\t" * (columns - tree.branch_order[row])
            + values
        )

    def lines_from(row):
        if not tree.continues[row]:
            yield line(row, "+A1" if row else "/P0/A1", tree.start_m[row])
        code = "^<S2" if tree.continues[row] else "^/S1"
        yield line(row, code, tree.end_m[row], 1000 * tree.diameter_m[row])
        for child in children[row]:
            yield from lines_from(child)

    classes = "CODE:\tFORM-A\nCLASSES:\nP\t1\tFREE\nA\t2\tFREE\nS\t3\tFREE\nMTG:\n"
    header = "ENTITY-CODE" + "\t" * columns + "XX\tYY\tZZ\tTopDia"
    return comment + classes + "\n".join([header, *lines_from(0)]) + "\n"


SHORT_HEADER = "radius (m)\tlength (m)\tstart_point\taxis_direction\tparent\textension\tbranch\n"

WRITERS = {
    "treeqsm.mat": lambda tree: mat({"QSM": {"cylinder": treeqsm_fields(tree), "name": "a"}}),
    "cylinder.mat": lambda tree: mat({"cylinder": treeqsm_fields(tree)}),
    "treeqsm-2.0.mat": old_mat,
    "treeqsm.txt": lambda tree: table(treeqsm_columns(tree), "\t", header=False),
    "treeqsm-2.4.txt": lambda tree: SHORT_HEADER + table(treeqsm_columns(tree), "\t", False),
    "treeqsm.csv": lambda tree: table(treeqsm_columns(tree)),
    "simpleforest.csv": lambda tree: table(simpleforest_columns(tree)),
    "spreadsheet.csv": lambda tree: table(simpleforest_columns(tree), ";").replace(".", ","),
    "archi.csv": archi,
    "rtwig.csv": updated_rtwig,
    "raycloud.txt": raycloud,
    "digitised.mtg": mtg,
}


def write(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path
