"""Counts what each CUDA kernel does on the emulator, and exits with 1 if that is worse than bench/counts.json says."""

import argparse
import json
import os
import shlex
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RECORD = ROOT / "bench/counts.json"
PAGE = ROOT / "docs/cuda.md"
MARK = "<!-- bench/counts.py writes this table. -->\n"
# Another version of nvcc moves the counts a little.
TOLERANCE = 0.05
LOWER_IS_BETTER = {"instructions": True, "lanes": False, "sector_use": False}

Figures = dict[str, float]


@dataclass(frozen=True)
class Case:
    """A slice of a kernel's intended batch. It has `units` of work."""

    name: str
    kernel: str
    about: str
    command: str
    units: int
    unit: str
    plan: str = ""


def benchmark(name: str, kernel: str, about: str, units: int, unit: str) -> Case:
    command = f"bench/emulated_bench --benchmark_filter=kernel/{name}/cuda --benchmark_min_time=0"
    return Case(name.split("/")[0], kernel, about, command, units, unit)


def sweep(name: str, kernel: str, about: str, models: str, settings: str, runs: int) -> Case:
    command = "ninefold-emulated sweep FOLDER/plan.yaml --store FOLDER/store.sqlite --no-export --backend cuda"
    plan = f"analysis: schedule\nmodels: {models}\nsettings: {settings}\n"
    return Case(name, kernel, about, command, runs, "run", plan)


def six_processors(count: int) -> str:
    return f"{{generate: schedule, preset: bsh-6, tasks: 50, seed: {{from: 1, to: {count}}}}}"


CASES = [
    sweep(
        "search",
        "SearchBlocks",
        "a sweep of 50 tasks on 6 processors, at an effort of 0.05",
        six_processors(2),
        "{max-failure-rate: 1e-6, effort: 0.05}",
        2,
    ),
    sweep(
        "anneal",
        "AnnealBlocks",
        "`examples/vehicle.yaml`, at an effort of 0.005",
        f"{ROOT}/examples/vehicle.yaml",
        "{tolerate: 1, effort: 0.005}",
        1,
    ),
    sweep(
        "bsh_many",
        "BshBlocks",
        "a sweep of 50 tasks on 6 processors, one goal each",
        six_processors(256),
        "{method: bsh, max-failure-rate: 1e-5}",
        256,
    ),
    benchmark("bsh/100", "BshBlocks", "100 tasks on 10 processors, 45 goals", 45, "run"),
    benchmark("sample_plain/100", "PlainBlocks", "a schedule of 100 tasks", 34 * 4096, "sample"),
    benchmark("sample_rare/100", "RareThreads", "a schedule of 100 tasks", 2 * 64 * 256, "sample"),
    benchmark("sample_periods/100", "PeriodThreads", "a table of 100 tasks", 64 * 1024, "period"),
    benchmark("evaluate_scenarios/100", "ScenarioBlocks", "100 tasks on 12 ECUs, with probes", 2048, "scenario"),
    benchmark("evaluate_designs/100", "DesignThreads", "100 hardware tasks", 10_000, "design"),
    benchmark("rank_schemes/1000", "RankSchemeThreads", "70 ECUs", 1000, "task"),
    benchmark("pareto_filter/10000", "other", "random points", 20_000, "point"),
]


def count(case: Case) -> Figures:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "plan.yaml").write_text(case.plan)
        program, *arguments = shlex.split(case.command.replace("FOLDER", folder))
        stats = Path(folder, "stats.json")
        variables = os.environ | {"EMULATED_STATS": str(stats)}
        done = subprocess.run([ROOT / "build" / program, *arguments], env=variables, capture_output=True, text=True)
        if done.returncode != 0:
            raise SystemExit(f"{case.name} failed:\n{done.stdout}{done.stderr}")
        own = json.loads(stats.read_text())["kernels"][case.kernel]
    return {
        "instructions": float(f"{own['warp_instructions'] / case.units:.3g}"),
        "lanes": round(own["lane_instructions"] / own["warp_instructions"], 1),
        "sector_use": round(own["bytes_used"] / (32 * own["sectors"]), 2),
    }


def regressions(old: dict[str, Figures], new: dict[str, Figures]) -> list[str]:
    return [
        f"{name}: {figure} went from {old[name][figure]} to {value}"
        for name, figures in new.items()
        for figure, value in figures.items()
        if (value / old[name][figure] - 1) * (1 if LOWER_IS_BETTER[figure] else -1) > TOLERANCE
    ]


def table(counts: dict[str, Figures]) -> str:
    rows = ["| kernel | on | warp instructions | lanes of 32 | sector use |", "|---|---|---|---|---|"]
    for case in CASES:
        own = counts[case.name]
        instructions = f"{own['instructions']:,}".removesuffix(".0")
        use = f"{own['lanes']} | {own['sector_use']:.0%}"
        rows.append(f"| `{case.name}` | {case.about} | {instructions} a {case.unit} | {use} |")
    return "\n".join(rows) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", action="store_true", help="rewrite that file, and the table of docs/cuda.md")
    record = parser.parse_args().record
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        counts = dict(zip((case.name for case in CASES), pool.map(count, CASES), strict=True))
    print(table(counts))
    if record:
        RECORD.write_text(json.dumps(counts, indent=1) + "\n")
        before, after = PAGE.read_text().split(MARK)
        PAGE.write_text(before + MARK + table(counts) + "\n" + after.split("\n\n", 1)[1])
    worse = regressions(json.loads(RECORD.read_text()), counts)
    for line in worse:
        print("WORSE:", line)
    return int(bool(worse))


if __name__ == "__main__":
    raise SystemExit(main())
