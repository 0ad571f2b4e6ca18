"""Kim & Suh (2009). Tight values are from an independent FORM program and quadrature; loose ones are printed."""

import csv
import math
from statistics import NormalDist, fmean, stdev

import pytest

from program import ARMOUR, HARBOURS, near, result, run

FITTED = ARMOUR.with_name("armour-fitted.toml")
PAPER = list(csv.DictReader(HARBOURS.read_text().splitlines()))
TARGETS = "0.01,0.05,0.1,0.2,0.4,0.5"
CALIBRATE = ("calibrate", ARMOUR, "--table", HARBOURS, "--solve", "dn_m")


def percents(*arguments):
    rows = result(*arguments, "--table", HARBOURS)["rows"]
    return {row["labels"]["name"]: 100 * row["limit_states"]["armour"]["pf"] for row in rows}


@pytest.mark.parametrize(
    ("case", "options", "tolerance", "expected"),
    [
        (FITTED, ["--method", "form"], 0.02, [59.96, 48.54, 81.63, 27.88, 72.91, 54.72, 13.98]),
        (ARMOUR, ["--method", "form"], 0.02, [64.26, 47.95, 89.43, 22.06, 84.12, 56.68, 18.78]),
        (FITTED, ["--cov", "0.001"], 0.2, [62.65, 51.41, 83.26, 30.44, 75.05, 57.32, 13.73]),
        (ARMOUR, ["--cov", "0.001"], 0.2, [67.33, 51.37, 90.60, 24.65, 86.17, 59.56, 18.35]),
    ],
)
def test_table_7_under_both_models(case, options, tolerance, expected):
    pf = percents("run", case, *options)
    named = [pf[name] for name in ("Sokcho", "Okgye", "Pohang", "Okpo", "Hwasun")]
    assert [*named, fmean(pf.values()), stdev(pf.values())] == near(expected, tolerance)


def test_table_7_as_printed_follows_from_the_fitted_model():
    assert list(percents("run", FITTED, "--method", "form").values()) == near(
        [float(r["table7_pf_pct"]) for r in PAPER], 0.85
    )


def test_the_screen_has_a_line_a_harbour_with_form_beside_the_sampled_probability():
    lines = run("run", ARMOUR, "--table", HARBOURS).stdout.splitlines()
    sokcho = next(line for line in lines if "Sokcho" in line).split()
    assert [float(sokcho[3]), float(sokcho[4])] == near([-0.3654, 0.6426], 0.001)
    assert float(sokcho[6]) == near(0.6733, 0.012)
    assert all(any(row["name"] in line for line in lines) for row in PAPER)


def test_tables_5_6_and_8():
    # Trade R, H(0.05), H(0.2); coastal the same; all R, H(0.05), Z.
    exact = [
        [1.157, 1.492, 1.607, 1.168, 1.457, 1.574, 1.161, 1.478, 1.713],
        [1.100, 1.315, 1.350, 1.105, 1.294, 1.332, 1.102, 1.307, 1.439],
        [1.075, 1.241, 1.249, 1.079, 1.225, 1.234, 1.077, 1.235, 1.329],
        [1.048, 1.165, 1.165, 1.050, 1.154, 1.155, 1.049, 1.160, 1.217],
        [1.014, 1.079, 1.079, 1.015, 1.074, 1.074, 1.014, 1.077, 1.092],
        [1.000, 1.047, 1.047, 1.000, 1.044, 1.044, 1.000, 1.046, 1.046],
    ]
    printed = [
        [1.17, 1.48, 1.62, 1.18, 1.44, 1.56, 1.18, 1.46, 1.72],
        [1.11, 1.31, 1.34, 1.11, 1.29, 1.33, 1.11, 1.30, 1.44],
        [1.08, 1.24, 1.25, 1.08, 1.22, 1.23, 1.08, 1.23, 1.33],
        [1.05, 1.17, 1.17, 1.06, 1.16, 1.16, 1.05, 1.16, 1.22],
        [1.01, 1.08, 1.08, 1.02, 1.08, 1.08, 1.01, 1.08, 1.09],
        [1.00, 1.05, 1.05, 1.00, 1.05, 1.05, 1.00, 1.05, 1.05],
    ]
    command = (*CALIBRATE, "--target-pf", TARGETS, "--group", "class", "--method", "form")
    good, poor = (result(*command, "--set", f"wave_data_quality={quality}")["targets"] for quality in (0.05, 0.2))
    for a, b, exact_row, printed_row in zip(good, poor, exact, printed, strict=True):
        found = []
        for group in ("trade", "coastal"):
            found += [
                a["groups"][group]["resistance_factor"],
                a["groups"][group]["load_factor"],
                b["groups"][group]["load_factor"],
            ]
        found = [entry["mean"] for entry in [*found, a["resistance_factor"], a["load_factor"], a["total_factor"]]]
        assert found == near(exact_row, 0.001)
        assert found == near(printed_row, 0.02)


def test_sokcho_in_full_with_the_pianc_factors():
    size = result("size", ARMOUR, "--solve", "dn_m", "--target-pf", 0.01, "--method", "form")["solved"]["value"]
    assert size == near(3.4466, 1e-4)
    factors = result("factors", ARMOUR, "--set", f"dn_m={size}", "--target-pf", 0.01, "--data-count", 30)
    point = factors["limit_states"]["armour"]["design_points"][0]
    assert [point["resistance_factor"], point["load_factor"]] == near([1.1658, 1.4410], 1e-4)
    assert factors["pianc"]["Hs"] == near({"resistance_factor": 1.1612, "load_factor": 1.6608}, 1e-4)
    assert 0.0136 <= factors["limit_states"]["armour"]["pf"] <= 0.0153


@pytest.mark.parametrize(("pf", "quality", "expected"), [(0.01, 0.05, 1.604), (0.01, 0.2, 1.720), (0.1, 0.2, 1.291)])
def test_equation_23_over_the_harbours(pf, quality, expected):
    rows = result(
        "factors",
        ARMOUR,
        "--table",
        HARBOURS,
        "--target-pf",
        pf,
        "--method",
        "form",
        "--set",
        f"wave_data_quality={quality}",
    )["rows"]
    assert fmean(row["pianc"]["Hs"]["load_factor"] for row in rows) == near(expected, 0.001)


def test_table_9():
    rows = result(
        "size", FITTED, "--table", HARBOURS, "--solve", "dn_m", "--target-safety-factor", 1.05, "--method", "form"
    )["rows"]
    assert [row["quantities"]["mass_t"] for row in rows] == near([float(r["table9_weight_t"]) for r in PAPER], 0.02)
    pf = [100 * row["limit_states"]["armour"]["pf"] for row in rows]
    assert pf == near([float(r["table9_pf_pct"]) for r in PAPER], 0.35)
    assert [pf[0], pf[-1]] == near([48.83, 46.55], 0.02)


def test_optimised_factors_leave_the_true_beta_nearer_the_target_than_the_papers():
    optimised = result(*CALIBRATE, "--target-pf", 0.01)["targets"][0]["optimised"]

    def scatter(product):
        command = ("size", ARMOUR, "--table", HARBOURS, "--solve", "dn_m", "--target-safety-factor", product)
        rows = result(*command, "--method", "monte-carlo", "--samples", 4e6, "--seed", 2)["rows"]
        return math.sqrt(
            fmean((row["limit_states"]["armour"]["beta"] + NormalDist().inv_cdf(0.01)) ** 2 for row in rows)
        )

    assert scatter(optimised["resistance_factor"] * optimised["load_factor"]) < scatter(1.18 * 1.46)


@pytest.mark.parametrize("method", ["form", "auto"])
def test_no_size_reaches_a_beta_that_a_negative_coefficient_forbids(method):
    content = result("size", ARMOUR, "--solve", "dn_m", "--target-beta", 4, "--method", method, status=3)
    assert content["solved"]["value"] is None
    assert "cannot be reached" in content["errors"][0]
