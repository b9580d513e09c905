"""./dev and CMake refuse what is too old, and the manual states the same versions."""

import os
import re
import shutil
from pathlib import Path

import pytest
from product import ROOT, run

ROWS = [line.split() for line in (ROOT / "cmake/minimum_versions.txt").read_text().splitlines() if line[0] != "#"]


def distribution(monkeypatch, installed, **versions):
    """A copy of ./dev among mock package tools. All is recent but `versions`. Gives the log of what is run."""
    Path("cmake").mkdir()
    shutil.copy(ROOT / "cmake/minimum_versions.txt", "cmake")
    shutil.copy(ROOT / "dev", ".")
    cases = "".join(f"{package}) v='{version}';; " for package, version in versions.items())
    look_up = f'case "${{@: -1}}" in {cases}*) v=9999;; esac; '
    log = Path("log").resolve()
    log.touch()
    tools = {
        "dpkg-query": look_up + ('echo "installed $v"' if installed else "exit 1"),
        "apt-cache": look_up + 'echo "  Candidate: $v"',
        "apt-get": f'echo "apt-get $1" >>{log}',
        "cmake": f"echo cmake >>{log}",
        "sudo": '"$@"',
    }
    Path("tools").mkdir()
    for name, script in tools.items():
        Path("tools", name).write_text(f"#!/bin/bash\n{script}\n")
        Path("tools", name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{Path('tools').resolve()}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.delenv("CXX", raising=False)
    monkeypatch.delenv("CMAKE_PREFIX_PATH", raising=False)
    return log


@pytest.mark.parametrize("installed", [False, True])
def test_dev_names_all_that_is_too_old_and_installs_nothing(monkeypatch, installed):
    log = distribution(monkeypatch, installed, **{"libhwy-dev": "0.16.0-2", "g++": "4:11.2.0-1ubuntu1"})
    said = run("./dev build", 1).stderr
    assert "needs Highway 1.0.3 or later, and this distribution has 0.16.0-2" in said
    assert "needs GCC 12 or later, and this distribution has 11.2.0" in said
    assert "this distribution is too old" in said
    assert said.count("ninefold needs") == 2
    assert log.read_text() == ("" if installed else "apt-get update\n")


def test_dev_names_a_package_that_the_distribution_lacks(monkeypatch):
    distribution(monkeypatch, False, **{"libhwy-dev": "(none)"})
    assert "this distribution has none (libhwy-dev)" in run("./dev build", 1).stderr


def test_dev_accepts_the_minimum_versions(monkeypatch):
    log = distribution(monkeypatch, False, **{package: f"{least}-1" for _, least, package in ROWS})
    run("./dev build")
    assert "apt-get install\ncmake" in log.read_text()


def test_dev_leaves_what_the_user_brings_to_cmake(monkeypatch):
    log = distribution(monkeypatch, True, **{"libhwy-dev": "0.16.0-2", "g++": "4:11.2.0-1"})
    run("env CXX=g++-12 CMAKE_PREFIX_PATH=/opt/highway ./dev build")
    assert "cmake" in log.read_text()


def test_cmake_refuses_an_old_library():
    Path("hwy-config.cmake").touch()
    Path("hwy-config-version.cmake").write_text("set(PACKAGE_VERSION 0.16.0)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)\n")
    said = run(f"cmake -S {ROOT} -B build -DNINEFOLD_CUDA=OFF -Dhwy_DIR={Path.cwd()}", 1).stderr
    assert "ninefold needs Highway 1.0.3 or later, and found 0.16.0" in said


def test_cmake_names_all_missing_packages_at_once():
    Path("nothing").mkdir()
    hidden = "-DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON -DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON"
    said = run(f"env PKG_CONFIG_LIBDIR=nothing PKG_CONFIG_PATH= cmake -S {ROOT} -B build {hidden}", 1).stderr
    assert "sudo apt-get install libtbb-dev libfmt-dev libyaml-dev libgraphviz-dev libmd-dev libsqlite3-dev\n" in said


def test_the_manual_and_cmake_have_each_minimum():
    manual = (ROOT / "docs/api.md").read_text()
    build = "".join(path.read_text() for path in [ROOT / "CMakeLists.txt", *(ROOT / "cmake").glob("*.cmake")])
    for name, least, _ in ROWS:
        assert f" {name} | {least} |" in manual
        check = rf"cmake_minimum_required\(VERSION {least}\)" if name == "CMake" else rf"(require\(|find\(\w+ ){name}\b"
        assert re.search(check, build), name
