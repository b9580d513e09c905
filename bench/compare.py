"""Sets two benchmark runs side by side. Exits with 1 if something got worse."""

import argparse
from pathlib import Path

from runs import Benchmark, read_run


def change(old: Benchmark, new: Benchmark, figure: str, noise: float) -> str:
    """Lower is better for every figure that is compared. Repetitions that overlap count as noise."""
    before, after = old.figures[figure], new.figures[figure]
    if new.median(figure) > old.median(figure) * (1 + noise) and min(after) > max(before):
        return "WORSE"
    if old.median(figure) > new.median(figure) * (1 + noise) and min(before) > max(after):
        return "better"
    return ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path)
    parser.add_argument("--noise", type=float, default=0.15, help="relative, for time and memory (default: 0.15)")
    arguments = parser.parse_args()
    old, new = read_run(arguments.old), read_run(arguments.new)
    for key in ("commit", "machine", "cpu_backend", "cuda_backend"):
        print(f"{key}: {old.context.get(key)} | {new.context.get(key)}")
    worse = False
    for name in old.benchmarks | new.benchmarks:
        before, after = old.benchmarks.get(name), new.benchmarks.get(name)
        if after and after.failed:
            print(f"{name:44} WRONG ANSWER")
            worse = True
        elif not before or not after or before.failed:
            print(f"{name:44} only in the {'new' if after else 'old'} run")
        else:
            for figure in before.figures:
                quality = figure.startswith("quality_")
                if figure in after.figures and (quality or figure in ("real_time", "peak_mb")):
                    # The seeds are fixed, so quality has no noise.
                    verdict = change(before, after, figure, 1e-9 if quality else arguments.noise)
                    worse |= verdict == "WORSE"
                    print(f"{name:44} {figure:26} {before.median(figure):10.4g} {after.median(figure):10.4g} {verdict}")
    return int(worse)


if __name__ == "__main__":
    raise SystemExit(main())
