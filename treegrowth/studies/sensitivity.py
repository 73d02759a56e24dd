"""Which scene or species keys an output depends on most: Morris or Sobol indices, by SALib."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from pydantic import Field

from treegrowth.analysis.wording import figure
from treegrowth.core.compiling import Array
from treegrowth.core.errors import InputError
from treegrowth.core.phrases import counted
from treegrowth.scene.loading import load_scene
from treegrowth.scene.schema import Count, Number
from treegrowth.studies.exhibits import unit
from treegrowth.studies.experiment import Findings, Grown, Treatment, Typical, require_few_enough
from treegrowth.studies.totals import spans_of
from treegrowth.studies.varying import Varying
from treegrowth.viewer.reports.content import Chart, Grid, Panel, Series


@dataclass(frozen=True)
class _Method:
    samples: int
    extra_runs: int  # a sample is a run for each key, and this many more
    indices: dict[str, str]  # SALib's names and ours; the first ranks the keys
    description: str


_METHODS = {
    "morris": _Method(
        20,
        1,
        {"mu_star": "mean absolute effect", "mu": "mean effect", "sigma": "sd of the effects"},
        "Morris's method takes {samples} random paths through a grid of four levels, changing one "
        "key at each step. An effect is the output's change, scaled to the key's whole range.",
    ),
    "sobol": _Method(
        128,
        2,
        {"ST": "total index", "S1": "first-order index"},
        "Sobol's indices are estimated from {samples} samples of Saltelli's scheme. A first-order "
        "index is the share of the output's variance that is due to a key alone, and a total index "
        "adds its interactions.",
    ),
}
_NOISE = (
    "Keys are uniform within their ranges, and the limits are SALib's bootstrap. The runs of one "
    "sample share their seeds, so a key that changes nothing scores zero. Any real change also "
    "sends a tree down another random path, which puts a floor under the other keys' scores; more "
    "replicates lower it."
)
_FEWEST_SAMPLES = 2


class Sensitivity(Varying):
    vary: dict[str, tuple[Number, ...]] = Field(default_factory=dict)
    method: Literal["morris", "sobol"] = "morris"
    samples: Count | None = Field(None, ge=_FEWEST_SAMPLES)

    @property
    def _sample_count(self) -> int:
        return self.samples or _METHODS[self.method].samples

    @property
    def _runs_a_sample(self) -> int:
        return len(self.vary) + _METHODS[self.method].extra_runs

    @property
    def _problem(self) -> dict[str, Any]:
        bounds = [list(ends) for ends in self.vary.values()]
        return {"num_vars": len(self.vary), "names": list(self.vary), "bounds": bounds}

    def treatments(self, scene: Any) -> list[Treatment]:
        self._require_valid()
        whole = {key for key, ends in self.vary.items() if _takes_whole_numbers(scene, key, ends)}
        treatments = []
        for index, point in enumerate(self._points(scene.seed).tolist()):
            settings = {
                key: round(value) if key in whole else value
                for key, value in zip(self.vary, point, strict=True)
            }
            seeds = f"sample {index // self._runs_a_sample}"
            treatments.append(Treatment(f"point {index}", settings, 1, settings, seeds=seeds))
        return treatments

    def conclude(self, grown: Grown) -> Findings:
        method, points = _METHODS[self.method], self._points(grown.scene.seed)
        runs = grown.runs.reindex(columns=["treatment", *self.outputs])
        means = runs.groupby("treatment", sort=False).mean()
        figures = {
            name: self._indices(points, means[name].to_numpy(float)) for name in self.outputs
        }
        answer = [line for output in self.outputs for line in self._lines(output, figures[output])]
        answer += spans_of(self.outputs, grown.scene.time_unit)
        found = {output: own["keys"] for output, own in figures.items() if own["keys"]}
        chart = Chart("Bars are 95% limits.", [self._panel(*each) for each in found.items()])
        rows = [
            [output, key, *(_with_reach(indices, name) for name in method.indices)]
            for output, keys in found.items()
            for key, indices in keys.items()
        ]
        table = Grid("Indices, with 95% limits.", ["output", "key", *method.indices.values()], rows)
        ranked = means[self.outputs[0]].dropna().sort_values().index.tolist()
        pictures = [Typical(name, self.outputs[0]) for name in ranked[:1] + ranked[-1:]]
        ranges = "; ".join(
            f"{key} from {low:g} to {high:g}" for key, (low, high) in self.vary.items()
        )
        described = [
            f"{method.description.format(samples=self._sample_count)} {_NOISE}",
            f"The ranges are: {ranges}. The points with the least and the most {self.outputs[0]} "
            "are pictured.",
        ]
        return Findings(answer, figures, [chart, table] if found else [], pictures, described)

    def _require_valid(self) -> None:
        if len(self.vary) < 2:
            problem = "needs two or more keys and their ranges, as in wind.speed_m_s=10,30"
            raise InputError(f"{problem}; for one key, use sweep", key=("vary",))
        for key, ends in self.vary.items():
            if len(ends) != 2 or ends[0] >= ends[1]:
                raise InputError("must be a range, as LOW,HIGH", key=("vary", key))
        if self.method == "sobol" and self._sample_count.bit_count() != 1:
            raise InputError("must be a power of two for sobol, such as 128", key=("samples",))
        require_few_enough(self._sample_count * self._runs_a_sample)

    def _points(self, seed: int) -> Array:
        from SALib.sample import morris, sobol

        seed = seed % 2**31 + 1  # SALib takes a seed of 0 for none
        if self.method == "morris":
            points = morris.sample(self._problem, self._sample_count, seed=seed)
        else:
            points = sobol.sample(
                self._problem, self._sample_count, calc_second_order=False, seed=seed
            )
        return np.asarray(np.clip(points, *np.transpose(self._problem["bounds"])))

    def _indices(self, points: Array, values: Array) -> dict[str, Any]:
        """The keys' indices, the greatest first, from the samples whose runs all have values."""
        from SALib.analyze import morris, sobol

        whole = np.isfinite(values).reshape(-1, self._runs_a_sample).all(axis=1)
        rows = np.repeat(whole, self._runs_a_sample)
        counts = {"samples": int(whole.sum()), "samples_left_out": int((~whole).sum())}
        if whole.sum() < _FEWEST_SAMPLES or np.ptp(values[rows]) == 0:
            return counts | {"keys": {}}
        with np.errstate(invalid="ignore", divide="ignore"):  # a resample may not vary
            if self.method == "morris":
                found = morris.analyze(self._problem, points[rows], values[rows], seed=1)
            else:
                found = sobol.analyze(self._problem, values[rows], calc_second_order=False, seed=1)
        indices = _METHODS[self.method].indices
        names = [name for name in found if name.removesuffix("_conf") in indices]
        keys = {
            key: {name: float(found[name][i]) for name in names} for i, key in enumerate(self.vary)
        }
        ranking = next(iter(indices))
        return counts | {"keys": dict(sorted(keys.items(), key=lambda item: -item[1][ranking]))}

    def _ranking(self, output: str) -> tuple[str, str]:
        """SALib's name of the index that ranks the keys, and its label."""
        name, words = next(iter(_METHODS[self.method].indices.items()))
        in_units = f" ({unit(output)})" if self.method == "morris" and unit(output) else ""
        return name, f"{output}: {words}{in_units}"

    def _lines(self, output: str, found: dict[str, Any]) -> list[str]:
        name, label = self._ranking(output)
        lines = [f"{label}, with 95% limits"]
        lines += [f"  {key}: {_with_reach(own, name)}" for key, own in found["keys"].items()]
        if not found["keys"]:
            lines = [f"{output}: no indices; it does not vary, or too few runs have a value."]
        if left_out := found["samples_left_out"]:
            lines.append(f"  {counted(left_out, 'sample')} left out, for a run with no value")
        return lines

    def _panel(self, output: str, keys: dict[str, dict[str, float]]) -> Panel:
        name, label = self._ranking(output)
        y, reach = np.array([(keys[key][name], keys[key][f"{name}_conf"]) for key in self.vary]).T
        series = Series("means", range(len(y)), y, y - reach, y + reach)
        return Panel(
            "", label, [series], categories=[key.removeprefix("species.") for key in self.vary]
        )


def _takes_whole_numbers(scene: Any, key: str, ends: tuple[float, ...]) -> bool:
    """Whether a key refuses fractions. Raises if it refuses an end of its range."""
    try:
        for end in ends:
            load_scene(scene, {key: end})
    except InputError:
        for end in ends:
            load_scene(scene, {key: int(end) if end.is_integer() else end})
        return True
    return False


def _with_reach(indices: dict[str, float], name: str) -> str:
    value, reach = indices[name], indices.get(f"{name}_conf", math.nan)
    if math.isnan(reach):
        return figure(value)
    return f"{figure(value, max(abs(value), reach))} +/- {figure(reach, max(abs(value), reach))}"
