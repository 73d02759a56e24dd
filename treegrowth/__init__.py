"""Grow trees in 3D, branch by branch, from light, stress and carbon.

The names in `__all__` are the public interface. Every submodule is internal.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

__version__ = "0.3.0"

# Python started in a checkout imports this copy, whose viewer, params and scenes lie beside it.
if not Path(__file__).with_name("scenes").is_dir():
    __path__.append(str(Path(__file__).parents[1]))

if TYPE_CHECKING:
    from treegrowth.analysis.fit import fit
    from treegrowth.api.check import check
    from treegrowth.api.grow import grow, resume
    from treegrowth.api.measure import measure
    from treegrowth.api.open_run import open_run
    from treegrowth.api.rule import rule
    from treegrowth.api.run import Run
    from treegrowth.api.scan import read_scan
    from treegrowth.api.simulation import Simulation
    from treegrowth.api.tolerance import fitness, tolerance
    from treegrowth.api.view import view
    from treegrowth.calibration.calibrate import calibrate
    from treegrowth.calibration.upscale import upscale
    from treegrowth.core.errors import InputError, LimitError
    from treegrowth.scene.loading import load_scene, load_species
    from treegrowth.scene.shipped import list_shipped, show_shipped
    from treegrowth.studies.estate.project import project
    from treegrowth.studies.study import study

__all__ = [
    "InputError",
    "LimitError",
    "Run",
    "Simulation",
    "calibrate",
    "check",
    "fit",
    "fitness",
    "grow",
    "list_shipped",
    "load_scene",
    "load_species",
    "measure",
    "open_run",
    "project",
    "read_scan",
    "resume",
    "rule",
    "show_shipped",
    "study",
    "tolerance",
    "upscale",
    "view",
]

# Imported on first use, so that `treegrowth --help` does not wait for numba and pandas.
_MODULE_OF = {
    "InputError": "core.errors",
    "LimitError": "core.errors",
    "Run": "api.run",
    "Simulation": "api.simulation",
    "calibrate": "calibration.calibrate",
    "check": "api.check",
    "fit": "analysis.fit",
    "fitness": "api.tolerance",
    "grow": "api.grow",
    "list_shipped": "scene.shipped",
    "load_scene": "scene.loading",
    "load_species": "scene.loading",
    "measure": "api.measure",
    "open_run": "api.open_run",
    "project": "studies.estate.project",
    "read_scan": "api.scan",
    "resume": "api.grow",
    "rule": "api.rule",
    "show_shipped": "scene.shipped",
    "study": "studies.study",
    "tolerance": "api.tolerance",
    "upscale": "calibration.upscale",
    "view": "api.view",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'treegrowth' has no attribute {name!r}")
    return getattr(import_module(f"treegrowth.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
