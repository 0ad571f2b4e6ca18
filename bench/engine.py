"""Monte Carlo and FORM on the three cases."""

import contextlib
import itertools
import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy
import openturns as ot
import pystra

import berm
from bench.cases import ARMOUR, CASES, Model, openturns_form, read_model
from bench.timing import Timed, native, show, speed_up, timed

SAMPLES = 2**24


def by_berm(case: Path, threads: int = 1) -> Timed:
    """This and the three below give the seconds a sample, and pf."""
    seconds, study = timed(lambda: berm.run(case, method="monte-carlo", samples=SAMPLES, threads=threads))
    return seconds / SAMPLES, (study.system or next(iter(study.limit_states.values()))).pf


def by_numpy(model: Model, block: int, samples: int) -> Timed:
    random = numpy.random.Generator(numpy.random.SFC64(1))
    g = model.in_numpy()
    blocks = ((law.draw(random, block) for law in model.laws) for _ in range(samples // block))
    seconds, failures = timed(sum, (numpy.count_nonzero(g(*x) <= 0) for x in blocks))
    return seconds / samples, failures / samples


def by_openturns(event: Any, block: int, samples: int) -> Timed:
    method = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
    method.setBlockSize(block)
    method.setMaximumOuterSampling(samples // block)
    method.setMaximumCoefficientOfVariation(-1)
    return timed(method.run)[0] / samples, method.getResult().getProbabilityEstimate()


def by_pystra(model: Model, samples: int) -> Timed:
    variables = pystra.StochasticModel()
    for name, law in zip(model.names, model.laws, strict=True):
        variables.addVariable(law.for_pystra(name))
    options = pystra.AnalysisOptions()
    options.setSamples(samples)
    options.target_cov = 0
    method = pystra.CrudeMonteCarlo(options, pystra.LimitState(model.in_numpy()), variables)
    return timed(method.run)[0] / samples, method.getFailure()


def fastest(forms: list[partial[Timed]]) -> Callable[..., Timed]:
    return min(forms, key=lambda form: min(form(2**16)[0] for _ in range(2)))


def noise(pf: float, samples: int) -> float:
    return 5 * math.sqrt(pf * (1 - pf) * (1 / samples + 1 / SAMPLES))


def sampling() -> None:
    """Monte Carlo on one core, Berm's speed over each peer's"""
    wide = 2 if native("processor").startswith("AVX3") else 1
    blocks = (2**10, 2**12, 2**14, 2**16)
    for name, case in CASES.items():
        model = read_model(case, system=True)
        seconds, pf = by_berm(case)
        show(f"{name}, samples a second", 1e-6 / seconds, "M")
        events = [model.event(function) for function in model.openturns_functions()]
        peers: list[tuple[str, Callable[..., Timed], int, float | None]] = [
            ("OpenTURNS", fastest([partial(by_openturns, e, b) for e in events for b in blocks]), 2**19, 10 * wide),
            ("NumPy", fastest([partial(by_numpy, model, block) for block in blocks]), 2**21, 3 * wide),
            ("Pystra", partial(by_pystra, model), 2000, None),
        ]
        for peer, work, samples, goal in peers:
            ratio, _ = speed_up(partial(by_berm, case), partial(work, samples), noise(pf, samples))
            show(f"{name}, over {peer}", ratio, "x", least=goal)


def limit() -> None:
    """the armour case, against the faster of two hand-fused kernels"""

    def fused() -> Timed:
        seconds, pf = min(native("fused", ARMOUR, SAMPLES, way) for way in ("registers", "blocks"))
        return seconds / SAMPLES, pf

    ratio, _ = speed_up(partial(by_berm, ARMOUR), fused, noise(0.5, SAMPLES))
    show("share of the kernel's speed", 100 * ratio, "%", least=70)


def threads() -> None:
    """Monte Carlo on two threads over one"""
    for name, case in CASES.items():
        show(name, speed_up(partial(by_berm, case, 2), partial(by_berm, case, 1), 0)[0], "x", least=1.8)


def by_form_class(model: Model, form: int, solver: Any) -> Timed:
    method = openturns_form(model.event(model.openturns_functions()[form]), solver())
    method.run()  # Builds the gradient, which Berm's timing leaves out too.
    return timed(method.run)[0], method.getResult().getGeneralisedReliabilityIndex()


def by_bare_optimiser(model: Model, form: int, solver: Any) -> Timed:
    """Most of the time of the FORM class goes into preparing its result, which this leaves out."""
    g = ot.ComposedFunction(model.openturns_functions()[form], model.joint().getInverseIsoProbabilisticTransformation())
    origin = [0.0] * len(model.laws)
    method = solver(ot.NearestPointProblem(g, 0.0))
    method.setStartingPoint(origin)
    method.run()
    seconds, _ = timed(lambda: [method.run() for _ in range(5)])
    return seconds / 5, math.copysign(method.getResult().getOptimalPoint().norm(), g(origin)[0])


def fastest_search(way: Callable[..., Timed], model: Model, beta: float) -> Callable[[], Timed]:
    agreeing = {}
    for solver, function in itertools.product((ot.AbdoRackwitz, ot.SQP, ot.Cobyla), range(3)):
        search = partial(way, model, function, solver)
        with contextlib.suppress(RuntimeError, TypeError):  # Not every solver converges.
            seconds, found = search()
            if abs(found - beta) < 1e-3:
                agreeing[seconds] = search
    return agreeing[min(agreeing)]


def form() -> None:
    """one search from the medians, on the first limit state"""
    for name, case in CASES.items():
        model = read_model(case, system=False)
        seconds, beta = native("form", case)
        show(f"{name}, one search", 1e6 * seconds, "us")
        for label, way in (("FORM", by_form_class), ("bare optimiser", by_bare_optimiser)):
            ratio, _ = speed_up(partial(native, "form", case), fastest_search(way, model, beta), 1e-3)
            show(f"{name}, over OpenTURNS' {label}", ratio, "x", least=100)
