"""Whole runs of the program."""

import statistics
import subprocess
import tempfile
from pathlib import Path

import berm
from bench.cases import ARMOUR
from bench.timing import ROOT, ROUNDS, show, timed

TEMPLATES = ("quay-wall", "retaining-wall", "rubble-mound", "caisson-breakwater", "pile", "pile-group")


def cost(*words: object, rounds: int = ROUNDS) -> tuple[float, float]:
    """Median seconds and peak MB. GNU time reads the memory: a child of Python would inherit its peak."""

    def run() -> float:
        command = ["/usr/bin/time", "-f", "%M", str(ROOT / "build/berm"), *map(str, words)]
        done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
        if done.returncode not in (0, 1):
            raise RuntimeError(done.stderr)
        return int(done.stderr.split()[-1]) * 1024 / 1e6

    runs = [timed(run) for _ in range(rounds)]
    return statistics.median(seconds for seconds, _ in runs), max(memory for _, memory in runs)


def compare(label: str, small: tuple[float, float], large: tuple[float, float]) -> None:
    show(f"{label}: time ({large[0]:.2f} s)", large[0] / small[0], "x", most=13)
    show(f"{label}: memory ({large[1]:.0f} MB)", large[1] / small[1], "x", most=13)


def commands() -> None:
    """the whole process"""
    seconds, memory = cost("run", ARMOUR, "--method", "form", rounds=21)
    show("armour by FORM", 1e3 * seconds, "ms", most=20)
    show("armour by FORM, memory", memory, "MB", most=30)
    designs = ("--table", ARMOUR.with_name("harbours.csv"), "--solve", "dn_m", "--method", "form")
    targets = ("--target-pf", "0.01,0.05,0.1,0.2,0.4,0.6")
    show("120 designs sized and calibrated by FORM", cost("calibrate", ARMOUR, *designs, *targets)[0], "s", most=0.2)
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder, "case.toml")
        for template in TEMPLATES:
            case.write_text(berm.new(template), encoding="utf-8")
            show(f"the {template} template", cost("run", case)[0], "s", most=2)


def growth() -> None:
    """the cost of ten times the input"""
    few, many = (cost("run", ARMOUR, "--method", "monte-carlo", "--samples", 10**n, rounds=1) for n in (8, 9))
    compare("1e9 samples", few, many)
    show("1e9 samples: memory", many[1], "MB", most=50)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "input")

        def rows(count: int) -> tuple[float, float]:
            file.write_text("name,dn_m\n" + "".join(f"r{i},{2 + i / count}\n" for i in range(count)))
            return cost("run", ARMOUR, "--method", "form", "--table", file, rounds=1)

        def terms(count: int) -> tuple[float, float]:
            total = " + ".join(f"sin(x + {i / count})" for i in range(count))
            variables = 'x = { distribution = "normal", mean = 0, sd = 0.1 }'
            file.write_text(f'[variables]\n{variables}\n[limit_states]\ng = "({total}) / {count} - 0.3"')
            return cost("run", file, rounds=1)

        compare("100,000 rows by FORM", rows(10_000), rows(100_000))
        compare("a sum of 10,000 terms", terms(1000), terms(10_000))
