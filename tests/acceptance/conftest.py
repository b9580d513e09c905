"""Tests of the built product against outside tools: Storm, Chromium, Open MPI, dpkg and CMake."""

import os

import pytest
from product import BUILD, ROOT


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    """Each test runs in an empty folder that has the examples, with the built commands on the path."""
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{BUILD}{os.pathsep}{os.environ['PATH']}")
