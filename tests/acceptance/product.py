"""Where the built product is, and how to call it."""

import json
import os
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"

# One call of each analysis, with its model second.
ANALYSES = {
    "schedule": "schedule examples/brakes.yaml --max-failure-rate 1e-9/h --effort 0.05",
    "direct": "schedule examples/brakes.yaml --max-failure-rate 1e-9/h --effort 0.05 --no-routing",
    "tolerant": "schedule examples/vehicle.yaml --tolerate 1 --max-failure-per-hour 10FIT --effort 0.05",
    "table": "schedule examples/rosace.yaml --tolerate 1 --effort 0.05",
    "pareto": "pareto examples/brakes.yaml --effort 0.05",
    "safety": "safety examples/steer.yaml examples/steer.broadcast.json",
    "asil": "asil examples/asil-six-tasks.yaml --reliability 0.95",
    "asil-front": "asil examples/asil-six-tasks.yaml --front",
    "fpga": "fpga examples/virtex5.yaml --prefetch --alpha 0.5",
    "availability": "availability examples/uav.yaml",
    "periodic": "periodic examples/periodic-two-tasks.yaml",
    "periodic-edf": "periodic examples/periodic-two-tasks.yaml --scheduler edf --exposure-bound",
    "simulate": "simulate examples/two-tasks.yaml examples/two-tasks.direct.json",
    "simulate-hours": "simulate examples/steer.yaml examples/steer.lanes.json --per-hour --samples 100000",
    "simulate-outputs": "simulate examples/uav.yaml --samples 100000",
}


def run(line, code=0, **options):
    done = subprocess.run(shlex.split(line), capture_output=True, text=True, timeout=900, check=False, **options)
    assert done.returncode == code, f"{line}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"
    return done


def result_of(arguments, code=0):
    return json.loads(run(f"ninefold {arguments} --json", code).stdout)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    """Each test runs in an empty folder that has the examples, with the built commands on the path."""
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{BUILD}{os.pathsep}{os.environ['PATH']}")
