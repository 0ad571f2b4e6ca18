"""The example cases, read without Berm and put into the terms of each peer."""

import math
import re
import tomllib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy
import openturns as ot
import pystra
import scipy.stats

from bench.timing import EXAMPLES

NAME = re.compile(r"\b[A-Za-z_]\w*\b(?!\()")
CONSTANTS = {"pi": math.pi, "deg": math.pi / 180}
EULER = 0.5772156649015329

ot.TBB.Disable()
ot.Log.Show(ot.Log.NONE)


@dataclass(frozen=True)
class Law:
    name: str
    a: float  # The mean; of a Weibull law, the scale.
    b: float  # The deviation; of a Weibull law, the shape.

    def draw(self, random: numpy.random.Generator, count: int) -> Any:
        """By way of the exponential, which is quicker than NumPy's own Gumbel and Weibull."""
        if self.name == "normal":
            return self.a + self.b * random.standard_normal(count)
        if self.name == "weibull":
            return self.a * random.standard_exponential(count) ** (1 / self.b)
        scale = self.b * math.sqrt(6) / math.pi
        return self.a - EULER * scale - scale * numpy.log(random.standard_exponential(count))

    def for_berm(self) -> dict[str, Any]:
        if self.name == "uniform":
            return {"distribution": self.name, "lower": self.a - 3**0.5 * self.b, "upper": self.a + 3**0.5 * self.b}
        return {"distribution": self.name, "mean": self.a} | ({} if self.name == "exponential" else {"sd": self.b})

    def for_openturns(self) -> Any:
        makers: dict[str, Callable[[float, float], Any]] = {
            "normal": ot.Normal,
            "weibull": ot.WeibullMin,
            "lognormal": lambda mean, sd: ot.LogNormalMuSigma(mean, sd).getDistribution(),
            "gumbel": lambda mean, sd: ot.GumbelMuSigma(mean, sd).getDistribution(),
            "uniform": lambda mean, sd: ot.Uniform(mean - math.sqrt(3) * sd, mean + math.sqrt(3) * sd),
            "exponential": lambda mean, sd: ot.Exponential(1 / sd, mean - sd),
        }
        return makers[self.name](self.a, self.b)

    def for_pystra(self, name: str) -> Any:
        if self.name == "weibull":
            return pystra.ScipyDist(name, scipy.stats.weibull_min(self.b, scale=self.a))
        return (pystra.Normal if self.name == "normal" else pystra.Gumbel)(name, self.a, self.b)


@dataclass(frozen=True)
class Model:
    """Variables x1, x2, ..., then steps y1, y2, ..., then the margin."""

    laws: list[Law]
    steps: list[str]
    margin: str

    @property
    def names(self) -> list[str]:
        return [f"x{i + 1}" for i in range(len(self.laws))]

    def in_numpy(self) -> Callable[..., Any]:
        """The function that one would write by hand: a line a step, on whole arrays."""
        lines = [*(f"y{i + 1} = {step}" for i, step in enumerate(self.steps)), f"return {self.margin}"]
        source = f"def g({', '.join(self.names)}): {'; '.join(lines)}".replace("^", "**").replace("if(", "where(")
        scope: dict[str, Any] = vars(numpy) | {"min": numpy.minimum, "max": numpy.maximum}
        exec(source, scope)
        function: Callable[..., Any] = scope["g"]
        return function

    def symbolic(self) -> Any:
        """With its steps written out, so that OpenTURNS can differentiate it."""
        text = self.margin
        while re.search(r"y\d", text):
            text = re.sub(r"y(\d+)", lambda found: f"({self.steps[int(found[1]) - 1]})", text)
        return ot.SymbolicFunction(self.names, [re.sub(r"\bpi\b", "pi_", text)])

    def openturns_functions(self) -> list[Any]:
        steps = "".join(f"var y{i + 1} := {step}; " for i, step in enumerate(self.steps))
        g = self.in_numpy()
        return [
            self.symbolic(),
            ot.SymbolicFunction(self.names, ["g"], f"{steps}g := {self.margin};"),
            ot.PythonFunction(len(self.laws), 1, func_sample=lambda x: g(*numpy.asarray(x).T)[:, None]),
        ]

    def joint(self) -> Any:
        return ot.JointDistribution([law.for_openturns() for law in self.laws])

    def event(self, function: Any) -> Any:
        margin = ot.CompositeRandomVector(function, ot.RandomVector(self.joint()))
        return ot.ThresholdEvent(margin, ot.LessOrEqual(), 0.0)


def read_model(case: Path, *, system: bool) -> Model:
    """The series system of a case's limit states, or the first of them."""
    content = tomllib.loads(case.read_text(encoding="utf-8"))
    numbers = CONSTANTS | content["parameters"]

    def number(value: object) -> float:
        return float(eval(str(value), {}, numbers))

    def law(variable: dict[str, Any]) -> Law:
        if variable["distribution"] == "weibull":
            return Law("weibull", variable["scale"], variable["shape"])
        if variable["distribution"] == "gumbel":
            scale = number(variable["scale"])
            mean = number(variable["location"]) + scale * (EULER + math.log(content["reference_period"]))
            return Law("gumbel", mean, scale * math.pi / math.sqrt(6))
        mean = number(variable["mean"]) if "mean" in variable else number(variable["nominal"]) * variable["bias"]
        return Law("normal", mean, mean * number(variable["cov"]))

    def used(texts: Iterable[str]) -> set[str]:
        names = {name for text in texts for name in NAME.findall(text) if name in content["formulas"]}
        return names | used(content["formulas"][name] for name in names) if names else names

    margins = [f"({mode['resistance']}) - ({mode['load']})" for mode in content["limit_states"].values()]
    margin = margins[0]
    for other in margins[1:] if system else []:
        margin = f"min({margin}, {other})"
    steps = [name for name in content["formulas"] if name in used([margin])]
    words = {name: repr(value) for name, value in numbers.items()}
    words |= {name: f"x{i + 1}" for i, name in enumerate(content["variables"])}
    words |= {name: f"y{i + 1}" for i, name in enumerate(steps)}

    def renamed(text: str) -> str:
        return NAME.sub(lambda found: words[found[0]], text)

    laws = [law(variable) for variable in content["variables"].values()]
    return Model(laws, [renamed(content["formulas"][name]) for name in steps], renamed(margin))


def openturns_form(event: Any, solver: Any) -> Any:
    """A search from the medians, ready to run."""
    joint = event.getAntecedent().getDistribution()
    solver.setStartingPoint([joint.getMarginal(i).computeQuantile(0.5)[0] for i in range(joint.getDimension())])
    return ot.FORM(solver, event)


ARMOUR = EXAMPLES / "kim-suh-2009/armour.toml"
CASES = {
    "armour": ARMOUR,
    "quay wall": EXAMPLES / "kim-yoon-2009/quay-wall.toml",
    "retaining wall": EXAMPLES / "park-1988/cantilever-wall.toml",
}
