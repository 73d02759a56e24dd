"""Joins the trees of the Forest Vegetation Simulator's input to the designs of their stands.

A tree under the break dbh is from a small fixed plot. A larger one is from a prism or, if the basal
area factor is negative, from a fixed plot of which that is the inverse.
"""

import math
import warnings
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from treegrowth.core.errors import InputError
from treegrowth.io.read.headings import folded
from treegrowth.io.read.layers import Layer
from treegrowth.io.read.sheets import Row, listed, warn_of_lines

Record = dict[str, str]

_DESIGN = {"basalareafactor": 40.0, "invplotsize": 300.0, "brkdbh": 5.0}  # with FVS's defaults
_OF_PLOTS = (*_DESIGN, "variant", "age")  # what a plot gives, if its stand does not
_OF_TREES = {"Plot_ID": "plotid", "Tree_ID": "treeid", "Tree_Count": "treecount"}
_OF_TREES |= {"History": "history", "Ht (ft)": "ht"}
_OF_STANDS = {"Plot count": "numplots", "Stand area (ac)": "samwt", "Site index (ft)": "siteindex"}
_OF_STANDS |= {"Site index age (yr)": "siteindexbaseag"}
_METRIC_VARIANTS = ("bc", "on")
_METRIC = {"(in)": "(cm)", "(ft)": "(m)", "(ac)": "(ha)", "(ft2/ac)": "(m2/ha)"}
_EASTERN_VARIANTS = ("sn", "cs", "ne")  # LP is loblolly pine there, and elsewhere lodgepole


def tables_among(names: Iterable[str]) -> tuple[str, str, str] | None:
    """The names of the tables of trees, stands and plots. Those of FIA's data have endings."""
    known = {name.lower(): name for name in names}
    for ending in ("", "_plot", "_cond"):
        if trees := known.get(f"fvs_treeinit{ending}"):
            plots = "" if ending else known.get("fvs_plotinit", "")  # FIA's are of subplots
            return trees, known.get(f"fvs_standinit{ending}", ""), plots
    return None


def records_in(rows: list[Row], path: Path) -> list[tuple[int, Record]]:
    """Those of a workbook's sheet, with their lines."""
    for start, (_, header) in enumerate(rows):
        if "standid" in map(folded, header):
            body = (row for row in rows[start:] if row[1] != header)
            return [(line, dict(zip(header, cells, strict=False))) for line, cells in body]
    raise InputError("has a sheet of FVS with no column Stand_ID; add it", path)


def joined(
    trees: list[tuple[int, Record]], stands: list[Record], plots: list[Record], path: Path
) -> Layer:
    """A row for each tree, under headings that carry their units."""
    stand_of: dict[str, Record] = {}
    for own in map(_folded, stands):
        if (name := own.get("standid")) and stand_of.setdefault(name.casefold(), own) != own:
            raise InputError(f"has the stand '{name}' twice in FVS_StandInit; keep one", path)
    trees = [(line, _folded(tree)) for line, tree in trees]
    plot_of = {_plot_key(own): own for own in map(_folded, plots) if "standid" in own}
    _add_from_plots(stand_of, plot_of, {_plot_key(tree) for _, tree in trees})
    rows, undesigned, overruled, are_metric = [], dict[str, int](), dict[str, int](), set()
    for line, tree in trees:
        if (stand := stand_of.get((name := tree.get("standid", "")).casefold())) is None:
            problem = f"the stand '{name}' is not in FVS_StandInit, which says how it was sampled"
            raise InputError(f"{problem}; add it", path, line)
        plot = plot_of.get(_plot_key(tree), {})
        if any(_differ(plot[key], stand[key]) for key in _DESIGN if key in plot and key in stand):
            overruled.setdefault(name, line)
        stand = {key: plot[key] for key in _OF_PLOTS if key in plot} | stand
        if not stand.keys() >= _DESIGN.keys():
            undesigned.setdefault(name, line)
        are_metric.add(stand.get("variant", "").lower() in _METRIC_VARIANTS)
        try:
            rows.append((line, _row(tree, stand)))
        except ValueError:
            problem = f"its dbh, or the design of the stand '{name}', is not a number; correct it"
            raise InputError(problem, path, line) from None
    if True in are_metric and (len(are_metric) > 1 or undesigned):
        problem = "has stands of a metric variant; give each its design, and keep no others"
        raise InputError(problem, path)
    problem = " is of a stand that lacks BASAL_AREA_FACTOR, INV_PLOT_SIZE or BRK_DBH, so FVS's"
    warn_of_lines(path, list(undesigned.values()), f"{problem} 40, 300 or 5 was taken")
    problem = " is of a plot whose design in FVS_PlotInit is not its stand's, and the stand's was "
    problem += "taken; to use the plots' own, empty it in FVS_StandInit"
    warn_of_lines(path, list(overruled.values()), problem)
    stocked = {row["Stand_ID"] for _, row in rows}
    if bare := [own["standid"] for own in stand_of.values() if own["standid"] not in stocked]:
        warnings.warn(f"{path}: stands with no trees were left out: {listed(bare)}", stacklevel=2)
    keys = [key for key in (rows[0][1] if rows else ()) if any(row[key] for _, row in rows)]
    header = keys
    for imperial, metric in _METRIC.items() if True in are_metric else ():
        header = [heading.replace(imperial, metric) for heading in header]
    return Layer(header, [(line, [row[key] for key in keys]) for line, row in rows])


def _plot_key(record: Record) -> tuple[str, str]:
    return record.get("standid", "").casefold(), record.get("plotid", "").removesuffix(".0")


def _add_from_plots(
    stand_of: dict[str, Record],
    plot_of: dict[tuple[str, str], Record],
    stocked: set[tuple[str, str]],
) -> None:
    """The stands that only the plots name, and the count of plots, with those that are empty."""
    counts = Counter(name for name, _ in plot_of.keys() | stocked)
    for (name, _), plot in plot_of.items():
        stand = stand_of.setdefault(name, {"standid": plot["standid"]})
        stand.setdefault("numplots", str(counts[name]))


def _differ(cell: str, other: str) -> bool:
    try:
        return float(cell) != float(other)
    except ValueError:
        return cell != other


def _folded(record: Record) -> Record:
    return {
        folded(key): cell.replace("\u2212", "-")
        for key, cell in record.items()
        if cell not in ("", "NA")
    }


def _row(tree: Record, stand: Record) -> dict[str, str]:
    factor, inverse, least = (float(stand.get(key, usual)) for key, usual in _DESIGN.items())
    dbh, species = tree.get("dbh") or tree.get("diameter", ""), tree.get("species", "")
    if float(dbh or 0) < least:
        factor = -inverse
    if not math.isfinite(factor):
        raise ValueError
    if species.upper() == "LP" and stand.get("variant", "").lower() in _EASTERN_VARIANTS:
        species = "PITA"
    return {
        "Stand_ID": stand.get("standid", ""),
        "Species": species,
        "DBH (in)": dbh,
        **{heading: tree.get(key, "") for heading, key in _OF_TREES.items()},
        "Age (yr)": next((own["age"] for own in (tree, stand) if own.get("age", "0") != "0"), ""),
        "BAF (ft2/ac)": f"{factor:.6f}" if factor > 0 else "",
        "Plot area (ac)": f"{-1 / factor:.12f}" if factor < 0 else "",
        **{heading: stand.get(key, "") for heading, key in _OF_STANDS.items()},
    }
