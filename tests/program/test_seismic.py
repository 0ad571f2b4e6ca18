import json
import math

import pytest

from program import EXAMPLES, codes, near, refusal, result, shared

WALL = EXAMPLES / "seismic" / "quay-wall.toml"
BEDROCK = "bedrock = { unit_weight = 22, vs = 760, damping = 0.01 }\n"


def site(height, records, more=""):
    entries = ", ".join(f"{{ file = {json.dumps(str(file))}, {keys} }}" for file, keys in records)
    return f"[seismic]\nwall_height = {height}\nrecords = [{entries}]\n{more}"


def test_the_shake91_example(write):
    speeds = [1000, 900, 900, 950, 1000, 1000, 1100, 1100, 1300, 1300, 1400, 1400, 1500, 1500, 1600, 1800]
    layers = ", ".join(
        f"{{ thickness = {0.3048 * (5 if i < 2 else 10)}, unit_weight = {0.157087 * (125 if i < 8 else 130)}, "
        f'vs = {0.3048 * vs}, curves = "{"clay" if 4 <= i < 8 else "sand"}" }}'
        for i, vs in enumerate(speeds)
    )
    shared_lists = "strain_pct = [0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10], "
    shared_lists += "damping_pct = [0.24, 0.42, 0.8, 1.4, 2.8, 5.1, 9.8, 15.5, 21, 25, 28]"
    more = f"""strain_ratio = 0.5
layers = [{layers}]
bedrock = {{ unit_weight = {140 * 0.157087}, vs = {4000 * 0.3048}, damping = 0.01 }}
curves.clay = {{ {shared_lists}, modulus_ratio = [1, 1, 1, 0.981, 0.941, 0.847, 0.656, 0.438, 0.238, 0.144, 0.110] }}
curves.sand = {{ {shared_lists}, modulus_ratio = [1, 1, 0.99, 0.96, 0.85, 0.64, 0.37, 0.18, 0.08, 0.05, 0.035] }}
"""
    keys = 'skip_lines = 3, column = "all", dt = 0.02, units = "g", points = 1900, scale_to_pga = 0.1'
    response = result("seismic", write(site(6.096, [(shared("motions/DIAM.ACC"), keys)], more)))["records"][0][
        "response"
    ]
    assert [response["pga"][i] for i in (0, 3, 6, 11, 16)] == pytest.approx(
        [0.19040, 0.18258, 0.14288, 0.08268, 0.07616], rel=0.002
    )
    assert [response["layers"][i]["peak_strain_pct"] for i in (3, 7, 15)] == pytest.approx(
        [0.01952, 0.03132, 0.01729], rel=0.005
    )


@pytest.mark.parametrize(("damping", "pga", "strain"), [(0, 0.198389, 0.007671), (0.05, 0.196205, 0.007817)])
def test_deepsoil(write, damping, pga, strain):
    more = f"layers = [{{ thickness = 20, unit_weight = 20, vs = 500, damping = {damping} }}]\n"
    more += "bedrock = { unit_weight = 25, vs = 760, damping = 0.02 }"
    content = result("seismic", write(site(12, [(shared("motions/ChiChi.txt"), 'units = "g"')], more)))
    assert content["records"][0]["pga"]["surface"] == pytest.approx(pga, rel=0.002)
    assert content["records"][0]["response"]["layers"][0]["peak_strain_pct"] == pytest.approx(strain, rel=0.01)
    assert "thick-layer" in codes(content)


def test_the_quay_profile_on_four_records(write):
    # PGA at 0 to 15 m and at 30 m, its average, alpha_f, S, p and kh; then the slips. Checked against pystrata.
    expected = {
        "NIS090.AT2": (
            [0.2432, 0.2091, 0.1765, 0.1493, 0.1359, 0.1234, 0.1197, 0.1708, 92.69, 1167.3, 0.6220, 0.1446],
            [22.51, 22.01, 1.478, 1.845],
        ),
        "RSN763_LOMAP_GIL067.AT2": (
            [0.2106, 0.1974, 0.1522, 0.1691, 0.1909, 0.1764, 0.1077, 0.1806, 77.30, 438.9, 0.3351, 0.0870],
            [4.228, 3.877, 0.273, 0.559],
        ),
        "AOM0081801241951.NS": (
            [0.2471, 0.1604, 0.1678, 0.1339, 0.1747, 0.1850, 0.1040, 0.1705, 48.53, 741.4, 0.6915, 0.1009],
            [12.61, 11.37, 0.861, 0.499],
        ),
        "0111a.smc": (
            [0.2512, 0.2247, 0.2005, 0.2005, 0.1834, 0.1533, 0.1181, 0.2023, 93.30, 836.2, 0.4995, 0.1246],
            [10.86, 9.137, 1.378, 0.434],
        ),
    }
    rows = zip(
        [3, 3, 3, 3, 3, 4, 4, 3.5, 3.5],
        [18, 20, 20, 20, 20, 17, 17, 20, 20],
        [160, 180, 200, 215, 230, 210, 230, 320, 360],
        [0, 0, 0, 0, 0, 30, 30, 0, 0],
        strict=True,
    )
    layers = ", ".join(
        f"{{ thickness = {h}, unit_weight = {g}, vs = {vs}, plasticity_index = {pi} }}" for h, g, vs, pi in rows
    )
    more = f"water_table_depth = 3\nyield_coefficient = [0.05, 0.13]\nlayers = [{layers}]\n{BEDROCK}"
    content = result(
        "seismic", write(site(15, [(shared("motions/" + name), "scale_to_pga = 0.154") for name in expected], more))
    )
    for record, (figures, slips) in zip(content["records"], expected.values(), strict=True):
        pga, ocdi = record["response"]["pga"], record["ocdi"]
        found = [
            *pga[:6],
            pga[-1],
            record["pga"]["average"],
            ocdi["filtered_peak_gal"],
            ocdi["root_sum_square_gal"],
            ocdi["p"],
            record["kh"]["ocdi"],
        ]
        assert found == pytest.approx(figures, rel=0.01)
        assert [100 * slip[way] for slip in record["slips"] for way in ("positive", "negative")] == pytest.approx(
            slips, rel=0.03, abs=0.02
        )
        assert [ocdi["ground_period"], ocdi["lower_period"], ocdi["b"]] == near([0.53805, 0.22839, 0.7763], 1e-4)
        assert [record["pga"]["base"], record["kh"]["korea_1999"], record["kh"]["eurocode_8"]] == pytest.approx(
            [figures[5], figures[0] / 2, figures[7] / 2], rel=0.01
        )
    assert not content["warnings"]


@pytest.mark.parametrize(
    ("name", "inputs", "expected"),
    [
        ("NIS090.AT2", (15, 0.8, 0.4, 0.1), [0.90, 0.90, 147.29, 1724.9, 0.5958, 0.1993]),
        ("ChiChi.txt", (12, 0.5, 0.45, 0.2), [1.14, 0.92, 103.64, 1766.6, 0.7309, 0.1339]),
        ("0111a.smc", (5, 0.9, 0.2, 0.05), [-0.39, 0.28, 12.298, 88.34, 0.4198, 0.0537]),
        ("AICH040010061330.NS2", (15, 0.8, 0.4, 0.1), [0.90, 0.90, 4.127, 110.65, 0.8940, 0.05]),
        (None, (15, 0.8, 0.4, 0.1), [0.90, 0.90, 88.24, 4186.5, 1, 0.2002]),
    ],
)
def test_ocdi_on_a_surface_motion(write, name, inputs, expected):
    sine = "".join(
        f"{i / 100} {0.1 * math.sin(math.pi * i / 100) * math.sin(math.pi * i / 12000) ** 2}\n" for i in range(12000)
    )
    file = shared("motions/" + name) if name else write(sine, "sine.txt")
    more = "ground_period = {}\nlower_period = {}\nallowed_displacement = {}\n".format(*inputs[1:])
    case = site(inputs[0], [(file, 'motion = "surface"' + ', units = "g"' * (file.suffix == ".txt"))], more)
    record = result("seismic", write(case))["records"][0]
    found = [record["ocdi"][key] for key in ("raw_b", "b", "filtered_peak_gal", "root_sum_square_gal", "p")]
    assert [*found, record["kh"]["ocdi"]] == pytest.approx(expected, rel=0.005)
    overridden = result("seismic", write(case + "ocdi = { kh_offset = 0.44 }"))
    assert overridden["records"][0]["kh"]["ocdi"] == near(record["ocdi"]["raw_kh"] + 0.4, 1e-12)
    assert "ocdi-above-limit" in codes(overridden)


def test_slammer(write):
    case = site(
        5,
        [(shared("motions/Kobe_1995_TAK-090.csv"), 'motion = "surface", scale = "0.4 / 0.616"')],
        "yield_coefficient = [0.1, 0.2, 0.3]",
    )
    slips = result("seismic", write(case))["records"][0]["slips"]
    assert [100 * slip[way] for slip in slips for way in ("positive", "negative")] == pytest.approx(
        [72.41932, 62.85891, 12.85979, 6.66176, 0.53196, 0.49258], rel=0.001
    )


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("NIS090.AT2", [4096, 0.01, 0.502749]),
        ("RSN763_LOMAP_GIL067.AT2", [7999, 0.005, 0.358533]),
        ("AOM0081801241951.NS", [13800, 0.01, 0.036898]),
        ("AICH040010061330.NS2", [28600, 0.005, 0.005716]),
        ("0111a.smc", [6001, 0.005, 0.106469]),
    ],
)
def test_a_network_record_is_known_by_its_content_and_refused_when_cut_short(write, name, expected):
    content = shared("motions/" + name).read_bytes()
    case = write(site(5, [("record", 'motion = "surface"')]))
    write(b"\xef\xbb\xbf" + content, "record")
    assert list(result("seismic", case)["records"][0]["input"].values()) == near(expected, 1e-6)
    write(b"".join(content.splitlines(keepends=True)[:300]), "record")
    assert f"record:300: the header announces {expected[0]} points" in refusal("seismic", case)


@pytest.mark.parametrize(
    ("text", "keys", "words"),
    [
        ("0 1\n0.01 2\n0.02 -1\n0.03 1\n", "scale_to_pga = 0.1", "does not give its units"),
        ("1\n2\n-1\n1\n", 'units = "gal"', "does not give its time step"),
        ("0 1\n0.01 2\n0.02 -1\n0.04 1\n0.05 1\n", 'units = "gal"', "r.txt:4: the time goes from 0.02 to 0.04"),
        ("t,a (gal)\n0,1\n0.01,2\n0.02,-1\n0.03,1\n", 'units = "g"', "other units"),
        ("1 5\n2 -3\n-1 4\n1 1\n", 'units = "gal", dt = 0.01', "several columns"),
        ("0,1\n0.01,NA\n0.02,-1\n0.03,1\n", 'units = "gal"', "r.txt:2: a value is missing"),
    ],
)
def test_nothing_about_a_record_is_guessed(write, text, keys, words):
    assert words in refusal("seismic", write(site(5, [(write(text, "r.txt"), keys + ', motion = "surface"')])))


def test_figure_4_and_the_centrifuge_tests_of_lee_et_al():
    folder = EXAMPLES / "lee-2017"
    low, tall = (result("seismic", folder / "figure-4.toml", "--set", f"H={height}")["records"] for height in (10, 15))
    expected = [
        [0.0333, 0.0333, 0.0444, 0.0667, 0.05, 0.1000, 0.06],
        [0.0667, 0.0667, 0.0889, 0.1333, 0.10, 0.2000, 0.12],
        [0.1000, 0.1000, 0.1333, 0.2000, 0.15, 0.2231, 0.18],
        [0.1667, 0.1667, 0.2222, 0.3333, 0.25, 0.2646, 0.30],
    ]
    for a, b, row in zip(low, tall, expected, strict=True):
        found = [a["kh"][key] for key in ("korea_1999", "eurocode_8", "eurocode_8_r1_5", "korea_1999_restrained")]
        assert found + [b["kh"][key] for key in ("korea_1999", "noda_upper", "noda_mean")] == near(row, 1e-4)
        assert (a["acceleration"]["korea_1999"], b["acceleration"]["korea_1999"], b["kh"]["korea_2012"]) == (
            "base",
            "surface",
            None,
        )
    low, tall = (result("seismic", folder / f"centrifuge-{wall}.toml")["records"][0]["kh"] for wall in ("low", "tall"))
    assert [low[key] for key in ("korea_1999", "korea_2012", "eurocode_8")] == near([0.140, 0.340, 0.140], 1e-4)
    assert [tall[key] for key in ("korea_1999", "korea_2012", "eurocode_8", "noda_upper", "noda_mean")] == near(
        [0.145, 0.230, 0.115, 0.2206, 0.174], 1e-4
    )


def test_the_same_wall_passes_under_one_code_and_fails_under_another():
    content = result("seismic", WALL)
    record = content["records"][0]
    assert content["critical_kh"] == near({"sliding": 0.1724, "overturning": 0.3697}, 1e-4)
    # Its sliding factor is the required 1.1 at a kh of 0.150.
    assert {name: verdict["passed"] for name, verdict in record["wall"].items()} == {
        name: kh < 0.1502 for name, kh in record["kh"].items()
    }
    assert record["wall"]["korea_1999"]["passed"] != record["wall"]["korea_2012"]["passed"]
    assert record["wall_slip"]["positive"] > 0
    by_run = result("run", WALL, "--kh", "korea_2012")["limit_states"]["seismic_sliding"]["safety_factor"]
    assert by_run == record["wall"]["korea_2012"]["safety_factors"]["seismic_sliding"]
    assert result("size", WALL, "--kh", "korea_2012", "--solve", "B", "--target-check")["solved"]["value"] > 13


def test_a_formula_can_name_a_definition(write):
    case = "[seismic]\nwall_height = 5\npga = { surface = 0.3 }\n"
    case += '[limit_states]\ng = { resistance = 0.36, load = "kh_noda_mean" }'
    assert result("run", write(case))["limit_states"]["g"]["safety_factor"] == near(2, 1e-12)


def test_strong_shaking_warns_of_strains_beyond_the_method():
    assert "large-strain" in codes(result("seismic", WALL, "--set", "pga=0.5"))
