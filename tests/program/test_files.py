"""Files as engineers save them give the clean file's result, or a message that names the cause."""

import datetime
import resource
import zipfile

import openpyxl
import pytest

from program import SIMPLE, codes, refusal, result, run

ROWS = [["name", "m", "note"], ["속초 A", "4.5", "x"], ["B", "1250.25", "y"], ["C", "-0.5", "z"]]
VALUES = [4.5, 1250.25, -0.5]


def joined(rows, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def read(write, content, *options, name="t.csv"):
    table = write(content, name) if isinstance(content, str | bytes) else content
    return result("run", write(SIMPLE), "--method", "mean-value", "--table", table, *options)


CLEAN = joined(ROWS)
SAVED = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": joined(ROWS, "\t", "\r\n").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "cp949": CLEAN.encode("cp949"),
    "old line ends": joined(ROWS, end="\r"),
    "decimal commas": joined(ROWS, ";").replace(".", ","),
    "european thousands": joined(ROWS, ";").replace(".", ",").replace("1250", "1.250"),
    "quoted thousands": CLEAN.replace("1250.25", '"1,250.25"'),
    "spaced thousands": CLEAN.replace("1250", "1\u202f250").replace("-", "\u2212"),
    "aligned": "".join(f"{a:<10}{b:>9}   {c}\n" for a, b, c in ROWS),
    "titles": "Sections, 2024\nm,3\n\n" + CLEAN,
    "units": joined([ROWS[0], ["", "(kN/m2)", "-"], *ROWS[1:]]),
    "empty rows and columns": joined([*ROWS[:2], ["", "", ""], *ROWS[2:]], end=",,\n") + "\n\n",
    "headers": CLEAN.replace(",m,", ", M (m) ,"),
    "excel hint": "sep=;\n" + joined(ROWS, ";"),
    "total": CLEAN + "Total,1254.25,\n",
}


@pytest.mark.parametrize("form", SAVED)
def test_a_table_reads_the_same_however_it_is_saved(write, form):
    rows = read(write, SAVED[form])["rows"]
    assert [row["parameters"]["m"] for row in rows] == VALUES
    assert [row["labels"]["name"] for row in rows] == [row[0] for row in ROWS[1:]]


@pytest.mark.parametrize(
    ("encoding", "label"), [("cp932", "横浜港"), ("cp1252", "Sète – l’Étang"), ("cp949", "부산항")]
)
def test_code_pages_are_told_apart_or_named(write, encoding, label):
    content = f"name,m\n{label},4\n".encode(encoding)
    guessed, named = read(write, content), read(write, content, "--encoding", encoding)
    assert guessed["rows"][0]["labels"] == named["rows"][0]["labels"] == {"name": label}
    assert ("encoding-guessed" in codes(guessed), "encoding-guessed" in codes(named)) == (True, False)


def test_skipped_rows_are_counted_aloud(write):
    messages = [
        warning["message"]
        for form in ("titles", "empty rows and columns")
        for warning in read(write, SAVED[form])["warnings"]
    ]
    assert "skipped 2 title row(s)" in messages[0]
    assert "skipped 1 empty row(s)" in messages[1]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('name,m\nA,"1,234"\n', "may be 1234 or 1.234; give --decimal"),
        ("name;m\nA;1.234\n", "may be 1.234 or 1234"),
        ("name,m\nA,4,5\nB,4\n", "t.csv:2: row 1: the row has 3 cells"),
        ("name,m,k\nA,4,1\n5,1\n", "t.csv:3: row 2: the row has 2 cells"),
        ("m,m\n1,2\n", "both named 'm'"),
        ('name,m\n"A,4\nB,5\n', "quote is not closed"),
        ("name,m\nA,NA\n", "has no value"),
        ("name,m\n", "no rows of data"),
        (b"\x89PNG\x00\x00\x01", "not a text file"),
        (b"PK\x03\x04 broken", "not a readable xlsx"),
    ],
)
def test_what_is_ambiguous_or_broken_is_named(write, content, words):
    assert words in refusal("run", write(SIMPLE), "--table", write(content, "t.csv"))


def test_an_option_settles_the_decimal_mark(write):
    assert [
        read(write, "name;m\nA;1,234\n", "--decimal", mark)["rows"][0]["parameters"]["m"] for mark in ("point", "comma")
    ] == [1234, 1.234]


def test_a_workbook_with_a_chosen_sheet_and_real_dates(write, tmp_path):
    book = openpyxl.Workbook()
    for row in [["Sections"], [], ROWS[0], *([a, float(b), c] for a, b, c in ROWS[1:])]:
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    assert [row["parameters"]["m"] for row in read(write, tmp_path / "t.xlsx")["rows"]] == VALUES
    waves = book.create_sheet("파고")
    for row in [["when", "h"], *([datetime.datetime(2000 + i // 2, 12, 31, 23 - i), 1 + i * i] for i in range(12))]:
        waves.append(row)
    book.save(tmp_path / "t.xlsx")
    assert "choose one with --sheet: Sheet, 파고" in refusal("fit", tmp_path / "t.xlsx")
    assert result("fit", tmp_path / "t.xlsx", "--sheet", "파고")["data"]["count"] == 6


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d",
        "%d/%m/%Y",
        "%m/%d/%Y %I:%M %p",
        "%d.%m.%Y",
        "%Y. %m. %d.",
        "%Y년 %m월 %d일",
        "%d-%b-%Y",
        "%B %d, %Y",
        "%Y%m%d",
        "%Y-%m-%dT%H:%M:%S+09:00",
    ],
)
def test_the_usual_spellings_of_dates(write, form):
    days = [datetime.datetime(2000, 1, 1) + datetime.timedelta(11 * i) for i in range(200)]
    file = write("date;h\n" + "".join(f"{day.strftime(form)};{i * 37 % 101}\n" for i, day in enumerate(days)), "d.csv")
    data = result("fit", file, "--threshold", 50, "--distribution", "weibull", "--method", "l-moments")["data"]
    assert data["events_per_year"] == pytest.approx(data["count"] / (2200 / 365.25))


def test_dates_whose_order_cannot_be_told_need_an_option(write):
    file = write("date,h\n" + "".join(f"01/02/{2000 + i},{i * i}\n" for i in range(8)), "d.csv")
    assert "--date-order" in refusal("fit", file)
    assert result("fit", file, "--date-order", "dmy")["data"]["count"] == 8


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp949"])
def test_a_case_in_any_encoding_with_pasted_signs(write, encoding):
    case = 'title = "속초항 방파제"\r\n[parameters]\r\n"저항" = 4\r\n[limit_states]\r\ng = "2 × 저항 - 6 ÷ 3"\r\n'
    assert result("run", write(case.encode(encoding)))["limit_states"]["g"]["margin"] == 6


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def oversized(kind, folder):
    """The arguments of a command whose input is just past one limit."""
    case, other = folder / "case.toml", folder / "other"
    case.write_text(SIMPLE)
    if kind == "4 MB":
        case.write_text(SIMPLE + "#" * (4 << 20))
    elif kind == "200 deep":
        case.write_text(SIMPLE + f'h = "{"(" * 100000}R"')
    elif kind == "nested too deeply":
        case.write_text("a." * 500000 + "a = 1")
    elif kind == "2,000 variables":
        case.write_text(
            "[variables]\n" + "".join(f'x{i} = {{ distribution = "normal", mean = 0, sd = 1 }}\n' for i in range(2001))
        )
    elif kind == "256 MB;":
        with other.open("wb") as file:
            file.truncate(257 << 20)
    elif kind == "256 MB unpacked":
        with (
            zipfile.ZipFile(other, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
            book.open("xl/sharedStrings.xml", "w") as part,
        ):
            for _ in range(257):
                part.write(b" " * (1 << 20))
    elif kind == "5,000,000 rows":
        other.write_text("m\n" + "4\n" * 5_000_001)
    else:
        other.write_text("0.1\n-0.1\n" * 1_000_001)
        case.write_text(
            '[seismic]\nwall_height = 5\nrecords = [{ file = "other", units = "g", dt = 0.01, motion = "surface" }]'
        )
        return ["seismic", case]
    return ["run", case, *(["--table", other] if other.exists() else [])]


@pytest.mark.capped
@pytest.mark.parametrize(
    "kind",
    [
        "4 MB",
        "200 deep",
        "nested too deeply",
        "2,000 variables",
        "256 MB;",
        "256 MB unpacked",
        "5,000,000 rows",
        "2,000,000 points",
    ],
)
def test_input_past_a_limit_is_refused_within_a_cap_on_memory_and_time(tmp_path, kind):
    assert kind in refusal(*oversized(kind, tmp_path), preexec_fn=capped)


@pytest.mark.capped
def test_input_at_the_limits_runs_within_that_cap(write):
    variables = "".join(f'x{i} = {{ distribution = "normal", mean = 0, sd = 1 }}\n' for i in range(2000))
    chain = "".join(f'f{i} = "f{i + 1} + x{i % 2000}"\n' for i in range(10000))
    case = write(f'[variables]\n{variables}[formulas]\n{chain}f10000 = 0\n[limit_states]\ng = "{15 * 2000**0.5} - f0"')
    assert "beta = 3.000" in run("run", case, "--method", "form", "--threads", 1, preexec_fn=capped).stdout


def test_a_fault_in_a_case_of_guessed_encoding_mentions_the_guess(write):
    assert "--encoding" in refusal("run", write('title = "Môle à Sète\n'.encode("cp1252")))
