"""The manual is true: its commands run, its cases load, its links lead somewhere and its input tables are current."""

import os
import re
import subprocess

import pytest

from program import BERM, ROOT, STRUCTURES, manual_blocks, manual_pages, run


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    return tmp_path


def commands(page):
    """Lines that call make, pip or apt are the business of CI and of the package tests."""
    lines = "".join(manual_blocks(page, "sh")).splitlines()
    return [line.removeprefix("build/") for line in lines if line.startswith(("berm ", "build/berm "))]


@pytest.mark.parametrize("page", [page for page in manual_pages() if commands(page)], ids=lambda page: page.stem)
def test_commands_run_and_print_what_the_page_shows(page, folder):
    path = {"PATH": f"{BERM.parent}:{os.environ['PATH']}"}
    printed = ""
    for line in commands(page):
        done = subprocess.run(line, shell=True, cwd=folder, env=os.environ | path, capture_output=True, text=True)
        assert done.returncode == int(line.partition("# exit")[2] or 0), f"{line}\n{done.stderr}"
        printed += done.stdout + done.stderr
    for line in "".join(manual_blocks(page, "console")).splitlines():
        assert line in printed


def test_whole_cases_run(folder):
    cases = [text for page in manual_pages() for text in manual_blocks(page, "toml") if "title = " in text]
    assert cases
    for text in cases:
        (folder / "case.toml").write_text(text, encoding="utf-8")
        assert "pf = " in run("run", folder / "case.toml").stdout


@pytest.mark.parametrize("structure", STRUCTURES)
def test_input_tables_are_current(structure):
    page = ROOT / "docs" / "structures" / f"{structure}.md"
    assert run("new", structure, "--inputs").stdout in page.read_text(encoding="utf-8")


def test_links_lead_somewhere():
    for page in manual_pages():
        for file, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name}: {file}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8").lower(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings], page.name


def test_the_readme_names_every_package_that_the_build_installs():
    script = (ROOT / "tools" / "install-packages.sh").read_text(encoding="utf-8")
    packages = set(re.search(r"build\) echo (.*?);;", script, re.DOTALL)[1].split())
    assert packages <= set("".join(manual_blocks(ROOT / "README.md", "sh")).split())
