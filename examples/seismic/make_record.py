"""Writes artificial.csv: band-limited noise under a rising and decaying envelope. It is no real earthquake."""

import math
import random
from pathlib import Path

STEP = 0.01
POINTS = 2000


def amplitude(frequency: float) -> float:
    """A Kanai-Tajimi spectrum (3 Hz, 60 % damping), without its lowest frequencies."""
    ratio = (frequency / 3) ** 2
    ground = (1 + 1.44 * ratio) / ((1 - ratio) ** 2 + 1.44 * ratio)
    return math.sqrt(ground / (1 + (0.5 / frequency) ** 4))


def envelope(time: float) -> float:
    return (time / 2) ** 2 if time < 2 else math.exp(-0.35 * max(0.0, time - 8))


def main() -> None:
    generator = random.Random(1)
    waves = [(0.05 * k, amplitude(0.05 * k), 2 * math.pi * generator.random()) for k in range(1, 401)]
    times = [i * STEP for i in range(POINTS)]
    values = [envelope(t) * sum(a * math.sin(2 * math.pi * f * t + phase) for f, a, phase in waves) for t in times]
    scale = 0.1 / max(map(abs, values))
    lines = ["# An artificial record, made by make_record.py. Not for design.", "time (s),acceleration (g)"]
    lines += [f"{t:.2f},{scale * value + 0.0:.5f}" for t, value in zip(times, values, strict=True)]
    Path(__file__).with_name("artificial.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
