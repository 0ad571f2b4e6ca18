"""Lee et al. on piles, and LRFD from load tests. Exact values are from a calculation checked with OpenTURNS."""

import math

import pytest

from program import EXAMPLES, codes, near, refusal, result

NAN = math.nan
# Beta at ratios 0.5 and 1, the safety factor and phi: exact, then as printed. NaN marks what cannot be reproduced.
TABLES_3_AND_4 = [
    (4.877, 4.836, 2.065, 0.533, 4.88, 4.83, 2.06, 0.53),
    (7.113, 7.002, 1.725, 0.638, 7.15, 6.99, 1.72, 0.64),
    (2.795, 2.691, 2.251, 0.518, 2.88, 2.69, NAN, 0.52),
    (2.462, 2.380, 2.628, 0.444, 2.53, 2.37, NAN, 0.44),
    (6.313, 6.192, 2.023, 0.544, 6.34, 6.13, 2.04, 0.55),
    (8.174, 7.970, 1.647, 0.668, 8.23, 7.84, 1.66, 0.67),
    (8.405, 8.170, 1.662, 0.662, 8.47, 8.08, 1.68, 0.67),
    (6.488, 6.376, 1.913, 0.575, 6.51, 6.31, 1.93, 0.58),
    (8.405, 8.170, 1.662, 0.662, 8.47, 8.08, 1.67, 0.67),
    (7.991, 7.829, 1.565, 0.703, 8.03, 7.76, 1.58, 0.71),
    (3.445, 3.022, 1.990, 0.714, 3.52, 2.97, 2.02, 0.72),
    (4.493, 3.868, 1.694, 0.839, 4.62, 3.82, 1.72, NAN),
    (4.437, 3.772, 1.736, 0.819, NAN, NAN, NAN, NAN),
    (3.753, 3.330, 1.856, 0.766, 3.83, 3.28, 1.88, 0.77),
    (4.437, 3.772, 1.736, 0.819, 4.57, 3.73, 1.76, 0.82),
    (4.762, 4.195, 1.562, 0.910, 4.87, 4.15, 1.58, 0.91),
]
GROUP = ("lrfd", "--partial-log", "--resistance-bias", 1.26, "--resistance-cov", 0.27, "--live-to-dead", 1)


def test_tables_3_and_4():
    cases = result("lrfd", "--partial-log", "--table", EXAMPLES / "lee-piles" / "statistics.csv")["cases"]
    for case, row in zip(cases, TABLES_3_AND_4, strict=True):
        half, equal = case["results"]
        found = [half["beta"], equal["beta"], equal["exact"]["safety_factor"], equal["exact"]["code_phi"]]
        assert found == near(row[:4], 1e-3)
        for value, printed, tolerance in zip(found, row[4:], (0.15, 0.15, 0.035, 0.01), strict=True):
            assert math.isnan(printed) or value == near(printed, tolerance)
        assert equal["beta_closed_form"] == near(equal["beta"], 0.03)
        assert equal["closed_form"]["safety_factor"] == near(found[2], 0.0355)


def test_the_worked_pile_group():
    line = result(*GROUP, "--safety-factor", 3, "--target-beta", 3.5)["cases"][0]["results"][0]
    assert [line["load_bias"], line["load_cov"], line["central_safety_factor"]] == near(
        [0.974359, 0.0790569, 3.87947], 1e-5
    )
    assert list(line["exact"]["mean"].values()) == near([0.401858, 1.07285, 1.01457, 1.13113], 1e-5)
    true = result(*GROUP, "--safety-factor", 3, "--true-lognormal")["cases"][0]["results"][0]
    assert 0.03 <= line["beta"] - true["beta"] <= 0.10


def test_a_safety_factor_below_the_formats_range_has_no_answer():
    assert result(*GROUP, "--safety-factor", 0.5, status=3)["cases"][0]["results"][0]["beta"] is None


def test_resistance_factors_by_every_method():
    # FOSM, weighted FOSM, FORM, exact and the efficiency, each at beta 2.33 and 3.
    expected = [
        [0.6917, 0.5627, 0.8038, 0.6867, 0.8083, 0.6902, 0.8035, 0.6861, 0.7464, 0.6374],
        [0.5453, 0.4263, 0.6129, 0.4983, 0.6163, 0.5011, 0.6128, 0.4981, 0.6163, 0.5011],
        [0.5828, 0.4467, 0.6473, 0.5142, 0.6510, 0.5171, 0.6472, 0.5141, 0.5621, 0.4466],
        [0.5910, 0.4189, 0.6362, 0.4632, 0.6399, 0.4659, 0.6362, 0.4632, 0.3935, 0.2865],
        [0.4813, 0.3578, 0.5268, 0.4043, 0.5299, 0.4066, 0.5268, 0.4042, 0.4888, 0.3751],
    ]
    tests = result("lrfd", EXAMPLES / "lrfd" / "load-tests.csv", "--dead-to-live", 2)
    assert tests["cases"][0]["tests"] == near(
        {
            "count": 8,
            "stopped": 0,
            "mean": 1.08295,
            "sd": 0.235327,
            "cov": 0.217303,
            "log_mean": 0.0582205,
            "log_sd": 0.223651,
        },
        1e-5,
    )
    assert "few-tests" in codes(tests)
    methods = result("lrfd", "--table", EXAMPLES / "lrfd" / "methods.csv", "--dead-to-live", 2)
    for case, row in zip(tests["cases"] + methods["cases"], expected, strict=True):
        lines = case["results"]
        assert [line[name]["phi"] for name in ("fosm", "weighted_fosm", "form") for line in lines] == near(
            row[:6], 2e-4
        )
        assert [line["monte_carlo"]["phi"] for line in lines] == pytest.approx(row[6:8], rel=0.01)
        assert [line["form"]["efficiency"] for line in lines] == near(row[8:], 2e-4)


def test_a_published_calibration_with_the_earlier_load_statistics():
    lines = result(
        "lrfd",
        "--loads",
        "fhwa",
        "--resistance-bias",
        1.46,
        "--resistance-cov",
        0.78 / 1.46,
        "--dead-to-live",
        "1,3",
        "--target-beta",
        "1.96,2.5,3.03,3.57",
    )["cases"][0]["results"]
    assert [line["fosm"]["phi"] for line in lines] == near(
        [0.601, 0.447, 0.334, 0.248, 0.560, 0.416, 0.311, 0.231], 0.007
    )


def test_stopped_tests_are_flagged_and_bad_ones_refused(write):
    table = "method,measured,predicted,stopped\nA,2,1,yes\nA,3,1,no\nB,1,1,\nB,1,2,\n"
    content = result("lrfd", write(table, "tests.csv"), "--group", "method")
    assert [case["tests"]["mean"] for case in content["cases"]] == [2.5, 0.75]
    assert "stopped-tests" in codes(content)
    assert "tests.csv:3: a capacity is not above 0" in refusal("lrfd", write(table.replace("3,1", "0,1"), "tests.csv"))
