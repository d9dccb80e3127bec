"""Other programs' files and faults."""

import json
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in solvers are shell scripts")


def script(path, body):
    path.parent.mkdir(exist_ok=True, parents=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def test_a_failing_executable_is_quoted(cli, tmp_path):
    solver = script(tmp_path / "ipopt", "echo 'libgfortran.so.5: cannot open shared object file' >&2; exit 127")
    ran = cli("run", "arrangement-1", "--solver", solver)
    assert ran.status == 2
    assert "libgfortran.so.5: cannot open" in ran.err


def test_the_binary_of_idaes_gets_its_library_path(cli, tmp_path, monkeypatch):
    script(tmp_path / "idaes" / "bin" / "stand-in", 'echo "$LD_LIBRARY_PATH$DYLD_LIBRARY_PATH" >&2; exit 1')
    monkeypatch.setenv("IDAES_DATA", str(tmp_path / "idaes"))
    assert f"printed: {tmp_path / 'idaes' / 'bin'}" in cli("run", "arrangement-1", "--solver", "stand-in").err


@pytest.mark.slow
def test_an_options_file_does_not_write_into_the_json(tmp_path):
    (tmp_path / "ipopt.opt").write_text("print_level 5\nmax_iter 1\n")
    command = [sys.executable, "-m", "bagasse", "optimize", "retal-scheme-1", "--json"]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert json.loads(ran.stdout)["status"] == "solved"


@pytest.mark.slow
def test_a_workbook_stays_valid_when_it_is_wide_or_holds_a_non_character(cli, tmp_path):
    tags = [f"tag {number}" for number in range(16_400)]
    rows = [["stack.temperature [°C]", *tags], ["180", "a\ufffeb", *["1"] * (len(tags) - 1)]]
    (tmp_path / "log.csv").write_text("\n".join(map(",".join, rows)), "utf-8")
    assert cli("evaluate", "test-sao-paulo", "--log", "log.csv", "-o", "out.xlsx").status == 0
    with zipfile.ZipFile(tmp_path / "out.xlsx") as book:
        parts = [ElementTree.fromstring(book.read(name)) for name in book.namelist() if name.endswith(".xml")]
    assert 16_000 < max(len(row) for part in parts for row in part.iterfind(".//{*}row")) <= 16_384
    assert any("tag 16399" in "".join(part.itertext()) for part in parts)
