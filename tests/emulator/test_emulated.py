"""What nvcc compiled, run on the emulator and set against the CPU."""

import json
import os
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"

# Together they reach every kernel. The emulator is slow, so the efforts are low.
COMMANDS = [
    "schedule examples/brakes.yaml --max-failure-rate 1e-9/h --effort 0.01",
    "schedule examples/brakes.yaml --deadline 9ms --effort 0.005",
    "schedule examples/vehicle.yaml --tolerate 1 --effort 0.0005",
    "pareto examples/brakes.yaml --method bsh",
    "safety examples/steer.yaml examples/steer.broadcast.json",
    "asil examples/asil-six-tasks.yaml --reliability 0.95",
    "asil examples/asil-six-tasks.yaml --front",
    "fpga examples/virtex5.yaml --prefetch --alpha 0.5",
    "availability examples/uav.yaml",
    "periodic examples/periodic-two-tasks.yaml",
    "simulate examples/two-tasks.yaml examples/two-tasks.direct.json --samples 20000",
    "simulate examples/steer.yaml examples/steer.lanes.json --per-hour --samples 20000",
    "simulate examples/uav.yaml --samples 20000",
]

PLAN = """
format: 1
analysis: schedule
models: [{generate: schedule, tasks: 8, preset: bsh-6, seed: {from: 1, to: MODELS}}]
settings: {method: bsh, max-failure-rate: [1e-4, 1e-6]}
figures: [makespan, mean_replicas]
"""

SEARCH_PLAN = """
analysis: schedule
models: {generate: schedule, tasks: 12, processors: 3, seed: {from: 1, to: MODELS}}
settings: {max-failure-rate: 1e-6, effort: 0.0005}
figures: [makespan, mean_replicas]
"""

OTHER_PLANS = {
    "DesignThreads": "analysis: fpga\nmodels: {generate: fpga, tasks: 6, seed: {from: 1, to: MODELS}}",
    "RankSchemeThreads": (
        "analysis: asil\nmodels: {generate: asil, tasks: 6, seed: {from: 1, to: MODELS}}\nsettings: {front: true}"
    ),
}


def run(program, arguments, **variables):
    line = [BUILD / program, *shlex.split(arguments)]
    return subprocess.run(line, capture_output=True, text=True, timeout=900, cwd=ROOT, env=os.environ | variables)


def alike(ours, theirs):
    """Choices must be the same. Figures may differ where a device rounds an exponential otherwise."""
    if isinstance(ours, dict):
        return ours.keys() == theirs.keys() and all(alike(ours[key], theirs[key]) for key in ours)
    if isinstance(ours, list):
        return len(ours) == len(theirs) and all(map(alike, ours, theirs))
    return ours == (pytest.approx(theirs, rel=1e-12, abs=0) if isinstance(theirs, float) else theirs)


def test_the_kernel_suite_passes_and_reaches_every_kernel(tmp_path):
    stats = tmp_path / "stats.json"
    done = run("tests/emulator/emulated_kernel_tests", "--gtest_filter=*/cuda", EMULATED_STATS=str(stats))
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr
    counts = json.loads(stats.read_text())
    assert counts["leaked_bytes"] == 0
    # Each block kernel says how many threads it wants. Thrust's count as one more.
    declared = sum(path.read_text().count("static constexpr int threads") for path in ROOT.glob("kernels/cuda/*.hpp"))
    assert len(counts["kernels"]) == declared + 1, list(counts["kernels"])


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_gives_what_it_gives_on_the_cpu(command):
    expected = run("ninefold", f"{command} --json --backend cpu")
    found = run("ninefold-emulated", f"{command} --json --backend cuda", EMULATED_BACKWARDS="1")
    assert (found.returncode, expected.returncode) == (0, 0), found.stderr
    assert "warning: GPU" not in found.stderr
    assert alike(json.loads(found.stdout), json.loads(expected.stdout))


def sweep(folder, program, backend, models, text=PLAN, **variables):
    """Gives the finished process and the emulator's counts."""
    plan, stats = folder / "plan.yaml", folder / "stats.json"
    plan.write_text(text.replace("MODELS", str(models)))
    line = f"sweep {plan} --store {folder}/{program}.sqlite --backend {backend} --threads 2 --show runs --csv"
    done = run(program, line, EMULATED_STATS=str(stats), **variables)
    assert done.returncode == 0, done.stderr
    return done, json.loads(stats.read_text()) if stats.exists() else None


@pytest.mark.parametrize(
    ("machine", "warnings", "used"),
    [
        ({}, 0, True),
        ({"EMULATED_OOM_AT": "1"}, 0, True),
        ({"EMULATED_OOM_AT": "3"}, 0, True),
        ({"EMULATED_MEMORY": "1000"}, 1, False),
        ({"EMULATED_TIMEOUT_AT": "1"}, 1, True),
        ({"EMULATED_TIMEOUT_AT": "1", "EMULATED_GPUS": "2"}, 1, True),
        ({"EMULATED_BUSY_GPU": "0"}, 1, False),
        ({"EMULATED_BUSY_GPU": "0", "EMULATED_GPUS": "2"}, 1, True),
    ],
)
@pytest.mark.parametrize("plan", [PLAN, SEARCH_PLAN], ids=["bsh", "search"])
def test_a_sweep_gives_the_same_bytes_whatever_befalls_a_gpu(tmp_path, plan, machine, warnings, used):
    expected, _ = sweep(tmp_path, "ninefold", "cpu", 6, plan)
    found, counts = sweep(tmp_path, "ninefold-emulated", "cuda", 6, plan, **machine)
    assert found.stdout == expected.stdout
    assert found.stderr.count("warning: GPU") == warnings
    assert (sum(counts["launches_by_gpu"]) > 0) == used
    assert counts["leaked_bytes"] == 0


def test_a_wide_sweep_takes_all_gpus_by_itself_with_few_calls(tmp_path):
    expected, _ = sweep(tmp_path, "ninefold", "cpu", 1024)
    found, counts = sweep(tmp_path, "ninefold-emulated", "auto", 1024, EMULATED_GPUS="2")
    assert found.stdout == expected.stdout
    assert min(counts["launches_by_gpu"][:2]) > 0
    assert sum(counts["calls"].values()) < 256
    assert "cudaDeviceSynchronize" not in counts["calls"]


def test_missed_goals_add_no_launches_to_a_sweep(tmp_path):
    plan = "analysis: schedule\nmodels: {generate: schedule, tasks: 8, seed: {from: 1, to: MODELS}}\n"
    plan += "settings: {method: bsh, max-failure-rate: 1e-30}"
    expected, _ = sweep(tmp_path, "ninefold", "cpu", 64, plan)
    found, counts = sweep(tmp_path, "ninefold-emulated", "cuda", 64, plan)
    assert found.stdout == expected.stdout
    assert found.stdout.count("infeasible") >= 64
    assert 0 < counts["kernels"]["BshBlocks"]["launches"] <= 2


def test_bsh_pauses_in_time_where_it_searches_subsets(tmp_path):
    model, stats = tmp_path / "wide.json", tmp_path / "stats.json"
    model.write_text(json.dumps({"tasks": [{"name": f"t{i}", "wcet": 1 + i % 7} for i in range(150)]}))
    line = f"schedule {model} --processors 11 --processor-failure-rate 1e-5 --link-failure-rate 0 --method bsh"
    run(
        "ninefold-emulated",
        f"{line} --max-replicas 2 --max-failure-rate 1e-9 --backend cuda",
        EMULATED_STATS=str(stats),
    )
    assert json.loads(stats.read_text())["kernels"]["BshBlocks"]["longest_warp"] < 3e6


def test_a_wide_sweep_of_searches_fills_a_gpu_by_itself(tmp_path):
    expected, _ = sweep(tmp_path, "ninefold", "cpu", 1024, SEARCH_PLAN)
    found, counts = sweep(tmp_path, "ninefold-emulated", "auto", 1024, SEARCH_PLAN, EMULATED_MEMORY=str(16 << 30))
    assert found.stdout == expected.stdout
    assert counts["kernels"]["SearchBlocks"]["widest_launch"] >= 3500
    assert sum(counts["calls"].values()) < 1024


def test_a_group_that_does_not_fit_takes_turns(tmp_path):
    expected, _ = sweep(tmp_path, "ninefold", "cpu", 64, SEARCH_PLAN)
    found, counts = sweep(tmp_path, "ninefold-emulated", "cuda", 64, SEARCH_PLAN, EMULATED_MEMORY=str(60 << 20))
    assert found.stdout == expected.stdout
    assert "warning: GPU" not in found.stderr
    assert 8 <= counts["kernels"]["SearchBlocks"]["widest_launch"] < 128


@pytest.mark.parametrize("kernel", OTHER_PLANS)
def test_other_analyses_share_their_launches(tmp_path, kernel):
    expected, _ = sweep(tmp_path, "ninefold", "cpu", 40, OTHER_PLANS[kernel])
    found, counts = sweep(tmp_path, "ninefold-emulated", "cuda", 40, OTHER_PLANS[kernel], EMULATED_GPUS="2")
    assert found.stdout == expected.stdout
    assert counts["kernels"][kernel]["widest_launch"] >= 20
    assert min(counts["launches_by_gpu"][:2]) > 0


def test_a_long_chain_takes_many_short_launches(tmp_path):
    command = "schedule examples/brakes.yaml --max-failure-rate 1e-9/h --effort 0.3 --json"
    stats = tmp_path / "stats.json"
    found = run("ninefold-emulated", f"{command} --backend cuda", EMULATED_STATS=str(stats))
    assert alike(json.loads(found.stdout), json.loads(run("ninefold", command).stdout))
    counts = json.loads(stats.read_text())["kernels"]["SearchBlocks"]
    assert counts["warp_instructions"] / counts["widest_launch"] > 2e7 > counts["longest_warp"]


def test_a_time_limit_ends_a_chain_between_launches():
    command = (
        "schedule examples/brakes.yaml --max-failure-rate 1e-9/h --effort 10 --time-limit 0.5s --backend cuda --json"
    )
    assert json.loads(run("ninefold-emulated", command).stdout)["complete"] is False


@pytest.mark.parametrize(
    ("method", "kernel", "samples"), [("plain", "PlainBlocks", "4e7"), ("rare", "RareThreads", "1e7")]
)
def test_a_long_simulation_goes_to_a_gpu_by_itself(tmp_path, method, kernel, samples):
    command = (
        f"simulate examples/two-tasks.yaml examples/two-tasks.routed.json --method {method} --samples {samples} --json"
    )
    stats = tmp_path / "stats.json"
    found = run("ninefold-emulated", command, EMULATED_STATS=str(stats))
    assert alike(json.loads(found.stdout), json.loads(run("ninefold", command).stdout))
    assert json.loads(stats.read_text())["kernels"][kernel]["widest_launch"] >= 1024


def test_a_sweep_that_is_just_wide_is_so_on_any_number_of_threads(tmp_path):
    _, counts = sweep(tmp_path, "ninefold-emulated", "auto", 550)
    assert counts["kernels"]["BshBlocks"]["warps"] >= 512


def test_devices_starts_no_timing_after_its_time_limit():
    done = run("ninefold-emulated", "devices --time-limit 0")
    assert (done.returncode, "GPU does not pay" in done.stdout) == (0, False)


def test_devices_times_both_sides():
    done = run("ninefold-emulated", "devices")
    assert done.returncode == 0, done.stdout
    # The emulator is slower than any CPU.
    assert done.stdout.count("the GPU does not pay") == 4


@pytest.mark.parametrize("command", COMMANDS)
def test_a_small_job_never_starts_cuda(tmp_path, command):
    stats = tmp_path / "stats.json"
    assert run("ninefold-emulated", command, EMULATED_STATS=str(stats)).returncode == 0
    assert json.loads(stats.read_text())["calls"] == {}


def test_cuda_is_refused_without_a_gpu():
    assert run("ninefold-emulated", f"{COMMANDS[0]} --backend cuda", EMULATED_GPUS="0").returncode == 3


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("host", "host or null pointer"),
        ("bounds", "out of bounds"),
        ("freed", "freed memory"),
        ("misaligned", "misaligned"),
        ("other_gpu", "another GPU"),
        ("barrier", "barrier in divergent code"),
        ("unknown", "does not know: brkpt"),
    ],
)
def test_the_emulator_catches_a_seeded_fault(fault, words):
    assert run("tests/emulator/emulator_probe", "none").returncode == 0
    done = run("tests/emulator/emulator_probe", fault, EMULATED_GPUS="2")
    assert done.returncode != 0
    assert words in done.stderr
