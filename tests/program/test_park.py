"""Park, Song & Kim (1988). The exact values are from a reference calculation; OpenTURNS 1.20 confirms the indices."""

from statistics import NormalDist

import pytest

from program import EXAMPLES, near, result

WALL = EXAMPLES / "park-1988" / "cantilever-wall.toml"


def test_each_mode_by_form():
    content = result("run", WALL, "--method", "form")
    states = list(content["limit_states"].values())
    assert [state["load"] for state in states] == near([12.0326, 12.0083, 22.7538], 1e-4)
    assert [state["resistance"] for state in states] == near([36.4197, 19.6960, 63.9079], 1e-4)
    assert [state["safety_factor"] for state in states] == near([3.0268, 1.6402, 2.8087], 1e-4)
    assert [state["beta"] for state in states] == near([2.1331, 2.3787, 5.4227], 1e-4)
    assert [content["quantities"][name] for name in ("V", "Pp", "Be", "psi")] == near(
        [28.1660, 9.1193, 2.9223, 0.2857], 1e-4
    )
    alphas = [
        {"phi3": 0.645, "c3": 0.478, "phi1": 0.305, "N1": -0.294, "Df": 0.095},
        {"N1": -0.434, "c3": 0.400, "phi1": 0.386, "phi3": 0.386, "H1": 0.357},
        {"B": 0.578, "phi1": 0.481, "N1": -0.436, "H1": 0.384},
    ]
    for state, expected in zip(states, alphas, strict=True):
        assert {name: state["design_points"][0]["alpha"][name] for name in expected} == near(expected, 1e-3)


def test_the_system_to_first_order():
    system = result("run", WALL, "--method", "form")["system"]
    rho = system["correlation"]
    assert [rho[0][1], rho[0][2], rho[1][2]] == near([0.8578, 0.5121, 0.6828], 1e-4)
    assert system["unimodal_bounds"] == near([0.01646, 0.02500], 1e-5)
    assert [*system["ditlevsen_bounds"], system["first_order_pf"]] == near([0.019716] * 3, 1e-6)
    assert system["beta"] == near(2.060, 1e-3)
    low, high = result("run", WALL, "--method", "form", "--ang-tang")["system"]["ditlevsen_bounds"]
    assert [low, high] == near([0.01907, 0.02142], 1e-5)
    assert [-NormalDist().inv_cdf(pf) for pf in (high, (low + high) / 2, low)] == near([2.025, 2.049, 2.073], 1e-3)


def test_the_sampled_probabilities():
    content = result("run", WALL, "--method", "monte-carlo", "--samples", 1e8)
    states = content["limit_states"]
    found = [states["bearing"]["pf"], states["sliding"]["pf"], content["system"]["pf"]]
    # The specification's figures, from 2e7 samples, and the system's from 1e8 samples in NumPy. The first lie three of
    # their standard errors above the second.
    assert found == near([0.01837, 0.00952, 0.02179], 1.7e-4)
    assert found[2] == near(0.021682, 6.2e-5)  # Three standard errors of the difference.
    assert result("run", WALL)["system"]["pf"] == pytest.approx(0.02179, rel=0.03)
