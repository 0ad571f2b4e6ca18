"""Runs every linter over the repository. `make lint` builds the compilation database first."""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# What each part of the library may include, besides all that those parts may.
USES = {
    "base": [],
    "formula": ["base"],
    "probability": ["base"],
    "seismic": ["base"],
    "extremes": ["probability"],
    "reliability": ["formula", "probability"],
    "design": ["reliability"],
    "mechanics": ["formula"],
    "structures": ["mechanics"],
    "input": ["design", "extremes", "seismic", "structures"],
    "study": ["input"],
    "report": ["study"],
}


def allowed(part: str) -> set[str]:
    return {part}.union(*map(allowed, USES[part]))


def includes_run_one_way() -> bool:
    faults = [
        f"{file.relative_to(ROOT)}: {file.parent.name} must not include {used}"
        for file in sorted(ROOT.glob("src/berm/*/*"))
        for used in re.findall(r'#include "(?:berm/)?(\w+)/', file.read_text(encoding="utf-8"))
        if used not in allowed(file.parent.name)
    ]
    print(*faults, sep="\n", end="\n" if faults else "")
    return not faults


def passes(command: list[str]) -> bool:
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        print(done.stdout + done.stderr, flush=True)
    return done.returncode == 0


def tidy_commands() -> list[list[str]]:
    database = json.loads((ROOT / "build/compile_commands.json").read_text(encoding="utf-8"))
    units = [entry["file"] for entry in database if "nanobind" not in entry["file"]]
    tidy = [
        "clang-tidy",
        "--quiet",
        "--config-file=.clang-tidy",
        f"--header-filter=^{re.escape(str(ROOT))}/(src|tests|bench|fuzz|python)/",
        "--extra-arg=-Wno-unknown-warning-option",
        # The vector code is the same for each instruction set, so one is read.
        "--extra-arg=-DHWY_COMPILE_ONLY_STATIC",
    ]
    examples = [[*tidy, str(file), "--", "-std=c++20", "-Isrc"] for file in ROOT.glob("examples/cpp/*.cc")]
    return [[*tidy, "-p", "build", unit] for unit in units] + examples


def main() -> int:
    sources = [
        str(file)
        for folder in ("src", "tests", "bench", "fuzz", "python", "examples")
        for pattern in ("*.cc", "*.h")
        for file in (ROOT / folder).rglob(pattern)
    ]
    commands = [
        ["clang-format", "--dry-run", "--Werror", *sources],
        [sys.executable, "-m", "ruff", "check"],
        [sys.executable, "-m", "ruff", "format", "--check"],
        [sys.executable, "-m", "mypy"],
        *tidy_commands(),
    ]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = [includes_run_one_way(), *pool.map(passes, commands)]
    print(f"lint: {sum(results)} of {len(results)} checks passed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
