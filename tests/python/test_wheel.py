"""The wheel in an environment that has nothing else, and what it promises to type checkers."""

import json
import re
import runpy
import shutil
import sys
import zipfile
from pathlib import Path

import pytest
from product import BUILD, ROOT, result_of, run

FLAGSHIP = """
import ninefold
model = ninefold.read_model(ninefold.example("vehicle.yaml"))
ninefold.schedule(model, tolerate=1, max_failure_per_hour="10 FIT").save("design.json")
print(open("/proc/self/maps").read())
try:
    model.to_frame()
except ImportError as error:
    print(error)
"""


@pytest.fixture(scope="module")
def wheel():
    return next(BUILD.glob("wheel/*.whl"))


def test_it_runs_the_flagship_with_its_own_libraries(wheel):
    run(f"{sys.executable} -m venv --without-pip fresh")
    run(f"{sys.executable} -m pip --python fresh/bin/python install --no-index {wheel}")
    printed = run("fresh/bin/python -I -", input=FLAGSHIP).stdout
    expected = result_of("schedule examples/vehicle.yaml --tolerate 1 --max-failure-per-hour 10FIT")
    assert json.loads(Path("design.json").read_text()) == expected
    ours = set(
        re.findall(r"/\S*/lib(?:tbb|hwy|fmt|yaml|pugixml|cgraph|cdt|sqlite3|md|cudart)[^/\s]*$", printed, re.MULTILINE)
    )
    assert len(ours) >= 8
    assert [path for path in ours if "/ninefold.libs/" not in path] == []
    assert "pip install pandas" in printed
    assert json.loads(run("fresh/bin/ninefold check examples/vehicle.yaml design.json --json").stdout)["valid"]
    run("fresh/bin/ninefold schedule examples/vehicle.yaml --tolerate 2", 1)


def test_it_has_a_licence_for_each_library(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    licences = " ".join(name for name in names if "/licenses/" in name)
    libraries = [re.match(r"ninefold.libs/(lib[a-z]+)", name) for name in names]
    wanted = [found[1] for found in libraries if found] + ["nanobind", "boost", "cli11", "hwy", "random123", "nlohmann"]
    assert len(wanted) > 12
    assert [name for name in wanted if name not in licences] == []
    assert "manylinux" in wheel.name and "ninefold/py.typed" in names


@pytest.mark.skipif(not shutil.which("nvcc"), reason="needs the CUDA Toolkit")
def test_the_toolkits_licence_is_found_when_nvcc_is_a_script_elsewhere():
    script = Path("tools/bin/nvcc").resolve()
    script.parent.mkdir(parents=True)
    script.write_text(f'#!/bin/sh\nexec {shutil.which("nvcc")} "$@"\n')
    script.chmod(0o755)
    Path("CMakeLists.txt").write_text("cmake_minimum_required(VERSION 3.25)\nproject(probe CUDA)\n")
    run(f"cmake -S . -B probe -G Ninja -DCMAKE_CUDA_COMPILER={script}")
    licences_of = runpy.run_path(ROOT / "host/python/add_licences.py")["cuda_licences"]
    assert "NVIDIA" in licences_of(Path("probe"))["cuda-toolkit"]
    assert licences_of(Path("tools")) == {}


def test_the_stubs_are_those_of_the_declarations():
    stubs = ROOT / "host/python/ninefold/_declared.pyi"
    made = run(f"{sys.executable} -I {ROOT}/host/python/write_stubs.py").stdout
    formatted = run(f"{sys.executable} -m ruff format --stdin-filename {stubs}", input=made, cwd=ROOT).stdout
    assert formatted == stubs.read_text(), "run ./dev generate"


def test_mypy_finds_a_users_mistakes():
    Path("user.py").write_text(
        """import ninefold
model = ninefold.read_model("a.yaml", processors=3)
length: float = ninefold.schedule(model, max_failure_rate="1e-9/h", period="5 ms").makespan
ninefold.schedule(model, tolerat=1)
ninefold.schedule(model, method="best")
name: str = ninefold.pareto(model, goals=[1e-9]).runs
ninefold.schedule(model, effort=0.1).makespn
"""
    )
    found = run(f"{sys.executable} -m mypy --strict --follow-imports=silent user.py", 1).stdout
    assert re.findall(r"user.py:(\d+): error", found) == ["4", "5", "6", "7"]
