"""What a worker does for a regime. It keeps the pasts that it has grown, and branches from them."""

import hashlib
import json
import threading
from collections import OrderedDict
from typing import Any

import numpy as np

from treegrowth.api.run import Run
from treegrowth.api.simulation import Simulation
from treegrowth.core.user_rules import fingerprint
from treegrowth.forestry.carbon import with_pools
from treegrowth.forestry.money import accounts_of, priced
from treegrowth.models.branch.events.applying import critical_winds_m_s
from treegrowth.studies.replicates import Record, Task, record_of, scene_of

WIND = "wind"  # among a task's tables, it asks for the stand's critical wind
WIND_EVERY_YR = 5
_KEPT_BYTES = 250_000_000
_STORM_M_S = 100.0  # stronger than any, for stands that no wind could fell


class _Pasts(threading.local):
    """Stands as they were just before an operation, the last used last."""

    def __init__(self) -> None:
        self.kept: OrderedDict[str, tuple[Run, dict[int, float]]] = OrderedDict()

    def keep(self, key: str, run: Run, winds_m_s: dict[int, float]) -> None:
        self.kept[key] = run, dict(winds_m_s)
        while len(self.kept) > 1 and sum(_bytes(r) for r, _ in self.kept.values()) > _KEPT_BYTES:
            self.kept.popitem(last=False)


_pasts = _Pasts()


def grow_regime(task: Task) -> Record:
    """Grow a run and measure it, as if from the start. `stand` also has its accounts."""
    scene, winds_m_s = scene_of(task), {}
    bare = scene.model_copy(update={"events": ()})
    common = json.dumps([task.scene | {"events": None}, task[1:], fingerprint(task.scene)])
    digest = hashlib.sha256(common.encode()).hexdigest()

    def key(year: int) -> str:
        return f"{digest} {year} {[e for e in task.scene['events'] if e['year'] < year]}"

    if found := [key(year) for year in range(scene.years) if key(year) in _pasts.kept]:
        _pasts.kept.move_to_end(found[-1])
        past, earlier_m_s = _pasts.kept[found[-1]]
        earlier = tuple(e for year in range(past.year) for e in scene.events_in(year) if e.set)
        simulation = Simulation._continuing(past, bare.model_copy(update={"events": earlier}), 1)
        winds_m_s = dict(earlier_m_s)
    else:
        simulation = Simulation(bare, threads=1)
    while True:
        year, model = simulation.year, simulation._model
        due = scene.events_in(year)
        if (due or year == scene.first_year == 0) and key(year) not in _pasts.kept:
            _pasts.keep(key(year), simulation._unpriced_result(), winds_m_s)
        for event in due:
            model.apply(event)
        if WIND in task.tables and (due or year % WIND_EVERY_YR == 0 or year == scene.years):
            winds_m_s[year] = _critical_wind_m_s(model)
        if year == scene.years:
            return _record(simulation._unpriced_result(), winds_m_s)
        simulation.step()


def _record(run: Run, winds_m_s: dict[int, float]) -> Record:
    years, more = run._stored.tables["stand"]["year"], {}
    if getattr(run.scene, "market", None):
        accounts = accounts_of(run._stored)
        run = Run(priced(run._stored, accounts))
        more = {name: values[years] for name, values in accounts.items()}
    if winds_m_s:
        more["critical_wind_m_s"] = np.interp(years, list(winds_m_s), list(winds_m_s.values()))
    record = record_of(Run(with_pools(run._stored)), ("stand",))
    record["stand"] |= {name: values.tolist() for name, values in more.items()}
    if "planted_ha" in more:
        record["row"]["first_planted_ha"] = float(accounts["planted_ha"][0])
    return record


def _critical_wind_m_s(model: Any) -> float:
    """The gust that would fell half of the trees."""
    speeds_m_s = critical_winds_m_s(model.stand)[model.stand.forest.trees["alive"]].min(axis=1)
    return float(np.median(speeds_m_s.clip(max=_STORM_M_S))) if len(speeds_m_s) else _STORM_M_S


def _bytes(run: Run) -> int:
    stored = run._stored
    shapes = [geometry.cylinders for geometry in stored.geometries.values()]
    return sum(rows.nbytes for rows in (*stored.state.values(), *stored.tables.values(), *shapes))
