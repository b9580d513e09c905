"""What each release promised still holds. A release is one folder of tests/released."""

import csv
import io
import json
import re
import shutil
from pathlib import Path

import pytest
from product import ROOT, result_of, run

RELEASES = sorted(path.parent for path in (ROOT / "tests/released").glob("*/commands.txt"))
DESIGNS = {"schedule", "pareto", "asil", "fpga", "availability"}


def lines_of(name):
    return [
        pytest.param(release, *line.split(maxsplit=1), id=f"{release.name}-{line.split()[0]}")
        for release in RELEASES
        for line in (release / name).read_text().splitlines()
    ]


@pytest.fixture
def in_copy(release, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(release, tmp_path / release.name))


def key_paths(value, path=""):
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, path)}
    if not isinstance(value, dict):
        return set()
    return {found for key, item in value.items() for found in {f"{path}/{key}"} | key_paths(item, f"{path}/{key}")}


def test_there_is_a_release():
    assert RELEASES


@pytest.mark.parametrize(("release", "command", "flags"), lines_of("flags.txt"))
def test_each_command_still_takes_each_flag(release, command, flags):
    offered = re.findall(r"--[a-z-]+", run(f"ninefold {command} --help-all").stdout)
    assert [flag for flag in flags.split() if flag not in offered] == []


@pytest.mark.usefixtures("in_copy")
@pytest.mark.parametrize(("release", "saved", "arguments"), lines_of("commands.txt"))
def test_each_command_still_gives_each_key(release, saved, arguments):
    assert key_paths(json.loads(Path(saved).read_text())) - key_paths(result_of(arguments)) == set()


@pytest.mark.usefixtures("in_copy")
@pytest.mark.parametrize(("release", "saved", "arguments"), lines_of("commands.txt"))
def test_saved_results_are_accepted_and_rendered(release, saved, arguments):
    command, model = arguments.split()[:2]
    if command in DESIGNS:
        assert result_of(f"check {model} {saved}")["valid"]
    if command in ("check", "info"):
        assert "has no report" in run(f"ninefold report {model} {saved}", 2).stderr
    else:
        assert "<h1>" in run(f"ninefold report {model} {saved}").stdout


@pytest.mark.usefixtures("in_copy")
@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_the_store_is_reused_and_exports_its_rows(release):
    done = run("ninefold sweep plan.yaml --store store.sqlite --csv")
    assert re.search(r"\b0 computed", done.stderr)
    saved = list(csv.DictReader(io.StringIO(Path("runs.csv").read_text())))
    exported = list(csv.DictReader(io.StringIO(done.stdout)))
    assert [{column: row[column] for column in saved[0]} for row in exported] == saved
