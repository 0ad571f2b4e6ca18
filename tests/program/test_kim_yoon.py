"""Kim & Yoon (2009). The exact values are from a reference calculation that agrees with OpenTURNS 1.20."""

import pytest

from program import QUAY, codes, near, result

NAMES = ["f", "W1", "W2", "W3", "Rw", "Rr", "Kh", "Est"]


def seismic_point(content, mode):
    return max(content["limit_states"][mode]["design_points"][:2], key=lambda point: point["x"]["Kh"])


def test_both_sliding_points_are_found_and_form_is_said_to_understate():
    content = result("run", QUAY)
    sliding, overturning = content["limit_states"].values()
    assert [point["beta"] for point in sliding["design_points"]] == near([2.5515, 2.6648], 5e-4)
    assert overturning["design_points"][0]["beta"] == near(3.5821, 5e-4)
    assert [sliding["pf"], overturning["pf"], content["system"]["pf"]] == pytest.approx(
        [1.080e-2, 1.768e-4, 1.080e-2], rel=0.03
    )
    assert {"form-understates", "several-design-points"} <= codes(content)
    assert content["reference_period"] == 1


@pytest.mark.parametrize(
    ("settings", "expected"),
    [(["years=50"], [0.177, 8.79e-3]), (["fill=425.5", "vf=0", "thrust_cov=0.1"], [3.40e-2, 2.918e-4])],
)
def test_fifty_years_and_the_inputs_as_printed(settings, expected):
    content = result("run", QUAY, *(f"--set={setting}" for setting in settings))
    assert [state["pf"] for state in content["limit_states"].values()] == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(
    ("mode", "target", "alphas", "gammas", "quantile_gamma", "margins"),
    [
        (
            "sliding",
            2.6,
            [0.3047, 0.0049, 0.0151, 0.0833, 0.1159, -0.2445, -0.9042, -0.0957],
            [0.934, 0.980, 1.019, 1.011, 0.546, 0.811, 1.036, 1.030],
            1.039,
            [7.82, 7.58],
        ),
        (
            "overturning",
            3.0,
            [0, 0.0024, 0.0048, 0.0411, 0.0274, -0.1010, -0.9936, -0.0106],
            [1.06, 0.980, 1.020, 1.015, 0.585, 0.732, 1.667, 1.004],
            2.561,
            [2217.6, 1678.4],
        ),
    ],
)
def test_table_2(mode, target, alphas, gammas, quantile_gamma, margins):
    contents = [result("factors", QUAY, "--target-beta", target, "--rule", rule) for rule in ("tangent", "quantile")]
    tangent, quantile = (seismic_point(content, mode) for content in contents)
    assert [tangent["alpha"][name] for name in NAMES] == near(alphas, 5e-4)
    assert [tangent["factors"][name]["factor"] for name in NAMES] == near(gammas, 2e-3)
    assert quantile["factors"]["Kh"]["factor"] == near(quantile_gamma, 2.1e-3)
    assert [tangent["design"]["margin"], quantile["design"]["margin"]] == pytest.approx(margins, rel=1e-3)
    assert ["tangent-rule-departs" in codes(content) for content in contents] == [True, False]


@pytest.mark.parametrize("rule", ["tangent", "quantile"])
@pytest.mark.parametrize(("mode", "beta"), [("sliding", 2.6648), ("overturning", 3.5821)])
def test_level_one_crosses_zero_at_the_level_two_index(rule, mode, beta):
    rows = result(
        "factors", QUAY, "--method", "form", "--rule", rule, "--sweep", f"target_beta={beta - 5e-4}:{beta + 5e-4}:2"
    )["rows"]
    assert seismic_point(rows[0], mode)["design"]["margin"] > 0 > seismic_point(rows[1], mode)["design"]["margin"]


@pytest.mark.parametrize(
    ("mode", "target", "expected"),
    [("sliding", 2.6, [1.601, 1.035, 0.711, 0.464, 0.350]), ("overturning", 3.0, [2.576, 1.666, 1.145, 0.747, 0.563])],
)
def test_the_seismic_factor_falls_with_the_return_period(mode, target, expected):
    rows = result(
        "factors",
        QUAY,
        "--method",
        "form",
        "--rule",
        "tangent",
        "--target-beta",
        target,
        "--sweep",
        "return_period=50,100,200,500,1000",
    )["rows"]
    assert [seismic_point(row, mode)["factors"]["Kh"]["factor"] for row in rows] == near(expected, 2e-3)


def test_the_papers_factors_pass_its_wall_and_fail_a_lighter_one():
    content = result("check", QUAY)
    assert content["limit_states"]["sliding"]["design"]["margin"] == near(7.82, 0.15)  # The factors are rounded.
    lighter = result("check", QUAY, "--set", "fill=425.5", status=1)
    assert [state["passed"] for state in lighter["limit_states"].values()] == [False, True]
    assert result("size", QUAY, "--solve", "fill", "--target-check")["limit_states"]["sliding"]["utilisation"] == near(
        1, 1e-8
    )
