"""Equivalent-linear site response beside pystrata."""

import json
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import numpy
import pystrata

import berm
from bench.program import compare, cost
from bench.timing import EXAMPLES, Timed, show, speed_up, timed

CASE = EXAMPLES / "seismic/quay-wall.toml"
RECORD = CASE.with_name("artificial.csv")
TOLERANCE = 1e-4


def by_pystrata(site: dict[str, Any], dt: float, record: Any) -> Timed:
    """The seconds, and the peak acceleration at the surface."""
    pystrata.site.COMP_MODULUS_MODEL = "dormieux"  # That of SHAKE91.
    layers, top, stress = [], 0.0, 0.0
    for layer in site["layers"]:
        thickness, weight = layer["thickness"], layer["unit_weight"]
        water = 9.81 * max(0, top + thickness / 2 - site["water_table_depth"])
        mean_stress = (stress + weight * thickness / 2 - water) * 2 / 3
        soil = pystrata.site.DarendeliSoilType(weight, layer.get("plasticity_index", 0), 1, mean_stress)
        layers.append(pystrata.site.Layer(soil, thickness, layer["vs"]))
        top, stress = top + thickness, stress + weight * thickness
    rock = site["bedrock"]
    layers.append(
        pystrata.site.Layer(pystrata.site.SoilType("", rock["unit_weight"], None, rock["damping"]), 0, rock["vs"])
    )
    profile = pystrata.site.Profile(layers)

    def respond() -> float:
        # Padded as Berm pads it. Its tolerance is in per cent.
        motion = pystrata.motion.TimeSeriesMotion("", "", dt, record, 1 << (2 * len(record) - 1).bit_length())
        method = pystrata.propagation.EquivalentLinearCalculator(tolerance=100 * TOLERANCE, max_iterations=100)
        source = profile.location("outcrop", index=-1)
        method(motion, profile, source)
        places = [profile.location("within", index=i) for i in range(len(layers))]
        peaks: list[float] = [motion.calc_peak(method.calc_accel_tf(source, place)) for place in places]
        return peaks[0]

    return timed(respond)


def site_response() -> None:
    """the quay profile under the artificial record, on one core"""
    site = tomllib.loads(CASE.read_text(encoding="utf-8"))["seismic"]
    lines = [line for line in RECORD.read_text(encoding="utf-8").splitlines() if line[0].isdigit()]
    times, record = numpy.loadtxt(lines, delimiter=",").T
    dt, record = float(times[1]), record * 0.154 / abs(record).max()
    with tempfile.TemporaryDirectory() as folder:
        file, case = Path(folder, "record.txt"), Path(folder, "case.toml")
        text = CASE.read_text(encoding="utf-8").split("[structure]")[0]
        named = f'{json.dumps(str(file))}, dt = {dt}, units = "g"'
        case.write_text(text.replace('"artificial.csv"', named) + f"tolerance = {TOLERANCE}\n", encoding="utf-8")

        def repeated(count: int) -> tuple[float, float]:
            numpy.savetxt(file, numpy.tile(record, count), "%.6f")
            return cost("seismic", case, rounds=3)

        def by_berm() -> Timed:
            return timed(lambda: berm.seismic(case).to_dict()["records"][0]["pga"]["surface"])

        repeated(1)
        ratio, seconds = speed_up(by_berm, lambda: by_pystrata(site, dt, record), 0.003)
        show(f"{len(record)} points, from the file to every kh", 1e3 * seconds, "ms")
        show("over pystrata's site response alone", ratio, "x", least=5)
        compare(f"{100 * len(record):,} points over a tenth", repeated(10), repeated(100))
