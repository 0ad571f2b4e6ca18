"""Limit states that are Python functions."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

PointModel = Callable[[Mapping[str, float]], float]


@dataclass(frozen=True)
class Vectorized:
    """Marks a limit state that takes a NumPy array for each name, and returns an array of margins."""

    function: Callable[[Mapping[str, Any]], Iterable[float]]


Model = PointModel | Vectorized


def _margins(values: Iterable[Any]) -> list[float]:
    margins = list(values)
    # A bool would pass for a number, and "R > S" for a margin.
    if any(value is None or type(value).__name__ in ("bool", "bool_") for value in margins):
        raise TypeError("a limit state must return its margin as a number, which fails at or below 0")
    return [float(value) for value in margins]


def block_function(model: Model, executor: Executor | None) -> Callable[[list[str], list[list[float]]], list[float]]:
    """The model as the library calls it: on a column of values for each name."""

    def evaluate(names: list[str], columns: list[list[float]]) -> list[float]:
        if not isinstance(model, Vectorized):
            points = [dict(zip(names, values, strict=True)) for values in zip(*columns, strict=True)]
            return _margins(executor.map(model, points) if executor else map(model, points))
        import numpy

        block = {name: numpy.array(column) for name, column in zip(names, columns, strict=True)}
        return _margins(executor.submit(model.function, block).result() if executor else model.function(block))

    return evaluate
