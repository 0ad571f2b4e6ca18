"""Clocks, ratios and goals."""

import json
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
ROUNDS = 5

# Seconds, and the answer found in them.
Timed = tuple[float, float]


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    answer = work(*arguments)
    return time.perf_counter() - start, answer


def native(*words: object) -> Any:
    return json.loads(subprocess.check_output([ROOT / "build/bench/berm_bench", *map(str, words)]))


def speed_up(ours: Callable[[], Timed], theirs: Callable[[], Timed], tolerance: float) -> tuple[float, float]:
    """The median of their time over ours, taken in turns, and our median time. The answers must agree."""
    rounds = [(ours(), theirs()) for _ in range(ROUNDS)]
    for (_, our_answer), (_, their_answer) in rounds:
        if not abs(our_answer - their_answer) <= tolerance:
            raise RuntimeError(f"The answers differ: {our_answer} and {their_answer}")
    return statistics.median(b[0] / a[0] for a, b in rounds), statistics.median(a[0] for a, _ in rounds)


def show(label: str, value: float, unit: str, *, least: float | None = None, most: float | None = None) -> None:
    goal = ""
    if least is not None:
        goal = f"at least {least:g}: {'met' if value >= least else 'MISSED'}"
    if most is not None:
        goal = f"at most {most:g}: {'met' if value <= most else 'MISSED'}"
    print(f"  {label:<56}{value:>9.{0 if value >= 100 else 1 if value >= 10 else 2}f} {unit:<6}{goal}", flush=True)
