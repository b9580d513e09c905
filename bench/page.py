"""Rewrites the tables of docs/performance.md from one run: python3 bench/page.py build/bench.json"""

import sys
from pathlib import Path

from runs import Run, read_run

PAGE = Path(__file__).resolve().parents[1] / "docs/performance.md"
MARK = "<!-- bench/page.py writes all that follows. -->\n"
VECTOR_KERNELS = ("bsh", "bsh_many", "search", "rank_schemes", "evaluate_designs", "evaluate_scenarios")


def duration(milliseconds: float) -> str:
    return f"{milliseconds / 1000:.3g} s" if milliseconds >= 999.5 else f"{milliseconds:.3g} ms"


def table(rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]])


def kernel_table(run: Run) -> str:
    rows = [
        [
            "kernel/size",
            "`cpu`, 2 threads",
            "against `reference`",
            "from vectors",
            "from the second thread",
            "share of the read limit",
            "`cuda`",
        ]
    ]
    limit = run.benchmarks["machine/read"].median("bytes_per_second")
    for name in (
        name.removesuffix("/cpu_2") for name in run.benchmarks if name.startswith("kernel/") and name.endswith("/cpu_2")
    ):
        two = run.benchmarks[f"{name}/cpu_2"]
        reference, scalar, one = (
            run.benchmarks[f"{name}/{variant}"].median() for variant in ("reference", "cpu_scalar", "cpu_1")
        )
        cuda = run.benchmarks.get(f"{name}/cuda")
        rows.append(
            [
                f"`{name.removeprefix('kernel/')}`",
                duration(two.median()),
                f"{reference / two.median():.1f}×",
                f"{scalar / one:.1f}×" if name.split("/")[1] in VECTOR_KERNELS else "uses none",
                f"{one / two.median():.2f}×",
                f"{two.median('bytes_per_second') / limit:.2%}" if "bytes_per_second" in two.figures else "",
                duration(cuda.median()) if cuda else "not run",
            ]
        )
    return table(rows)


def analysis_table(run: Run) -> str:
    rows = [["benchmark", "time", "other figures"]]
    for name, benchmark in run.benchmarks.items():
        if not name.startswith("kernel/"):
            others = [
                f"{key.removeprefix('quality_')} {benchmark.median(key):.4g}"
                for key in benchmark.figures
                if key != "real_time"
            ]
            rows.append([f"`{name}`", duration(benchmark.median()), ", ".join(others)])
    return table(rows)


def main() -> None:
    run = read_run(Path(sys.argv[1]))
    if failed := [name for name, benchmark in run.benchmarks.items() if benchmark.failed]:
        raise SystemExit(f"wrong answers in {', '.join(failed)}")
    about = run.context
    PAGE.write_text(
        f"{PAGE.read_text().split(MARK)[0]}{MARK}\n## Machine\n\n"
        f"{about['machine']}, {about['num_cpus']} cores. "
        f"`cpu`: {about['cpu_backend']}. `cuda`: {about['cuda_backend']}.\n\n"
        f"## Kernels\n\n{kernel_table(run)}\n## Analyses\n\n{analysis_table(run)}"
    )


if __name__ == "__main__":
    main()
