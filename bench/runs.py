"""Reads the JSON that `./dev bench` writes."""

import json
import statistics
from dataclasses import dataclass, field
from pathlib import Path

BOOKKEEPING = {
    "family_index",
    "per_family_instance_index",
    "repetitions",
    "repetition_index",
    "threads",
    "iterations",
    "cpu_time",
}


@dataclass
class Benchmark:
    """Each figure has a value for each repetition. `real_time` is in milliseconds."""

    figures: dict[str, list[float]] = field(default_factory=dict)
    failed: bool = False

    def median(self, figure: str = "real_time") -> float:
        return statistics.median(self.figures[figure])


@dataclass
class Run:
    context: dict[str, object]
    benchmarks: dict[str, Benchmark]


def read_run(path: Path) -> Run:
    try:
        data = json.loads(path.read_text())
        run = Run(data["context"], {})
        for row in data["benchmarks"]:
            if row["run_type"] != "iteration":
                continue
            name = row["run_name"].removesuffix("/real_time").removesuffix("/iterations:1")
            benchmark = run.benchmarks.setdefault(name, Benchmark())
            benchmark.failed |= row.get("error_occurred", False)
            for key, value in row.items():
                if isinstance(value, int | float) and key not in BOOKKEEPING:
                    benchmark.figures.setdefault(key, []).append(value)
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise SystemExit(f"{path}: not the output of a benchmark run: {error!r}") from error
    return run
