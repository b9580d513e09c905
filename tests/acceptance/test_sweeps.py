import os
import random
import resource
import shlex
import signal
import sqlite3
import subprocess
import time
from contextlib import closing, suppress
from pathlib import Path

import pytest
from product import run

MPI = (
    "mpirun --allow-run-as-root --oversubscribe -np 3 --mca pml ob1 --mca btl self,tcp "
    "--mca btl_tcp_if_include lo --mca oob_tcp_if_include lo --mca odls_base_sigkill_timeout 0 ninefold-mpi"
)


def write_plan(models, tasks=30):
    Path("broken.yaml").write_text("tasks: [{name: a, wcet: -1}]")
    Path("plan.yaml").write_text(f"""
analysis: schedule
models: [broken.yaml, {{generate: schedule, tasks: {tasks}, preset: bsh-4, seed: {{from: 1, to: {models}}}}}]
settings: {{method: bsh, max-failure-rate: [1e-3, 1e-4, 1e-5, 1e-6, 1e-30], max-replicas: [2, 4]}}
""")


def export(store, command="ninefold", flags=""):
    run(f"{command} sweep plan.yaml --store {store} {flags} -o runs.csv")
    return Path("runs.csv").read_bytes()


def stored(store):
    with closing(sqlite3.connect(store, timeout=60)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        if not database.execute("SELECT * FROM sqlite_master").fetchall():
            return set()
        return set(database.execute("SELECT * FROM results"))


def start(line):
    return subprocess.Popen(shlex.split(line), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def wait_for(process, file):
    while not Path(file).exists() and process.poll() is None:
        time.sleep(0.002)


def test_one_process_three_ranks_and_four_shards_export_the_same_bytes():
    write_plan(40)
    whole = export("one.sqlite")
    assert whole.count(b"\n") == 411
    assert all(f",{status},".encode() in whole for status in ("feasible", "infeasible", "failed"))
    assert export("ranks.sqlite", MPI) == whole
    for shard in range(1, 5):
        run(
            "examples/plans/slurm.sh plan.yaml",
            env=os.environ | {"SLURM_ARRAY_TASK_ID": str(shard), "SLURM_ARRAY_TASK_COUNT": "4"},
        )
    parts = [f"shard-{shard}.sqlite" for shard in range(1, 5)]
    assert sum(len(stored(part)) for part in parts) == 410
    assert export("all.sqlite", flags=f"--no-run --merge {','.join(parts)}") == whole


@pytest.mark.parametrize("command", ["ninefold", MPI], ids=["process", "rank"])
def test_twenty_kills_lose_nothing(command):
    write_plan(1500, tasks=60)
    whole = export("whole.sqlite")
    dice = random.Random(1)
    kept = set()
    kills = 0
    while kills < 20:
        # The journal shows that the store is being written. The last look at the store has emptied it.
        Path("killed.sqlite-journal").unlink(missing_ok=True)
        process = start(f"{command} sweep plan.yaml --store killed.sqlite --no-export")
        wait_for(process, "killed.sqlite-journal")
        time.sleep(dice.uniform(0, 0.7))
        with suppress(ProcessLookupError, IndexError):
            ranks = subprocess.getoutput(f"pgrep -P {process.pid}").split()
            if process.poll() is None:
                os.kill(int(dice.choice(ranks)) if command == MPI else process.pid, signal.SIGKILL)
        finished = process.wait(timeout=120) == 0
        now = stored("killed.sqlite")
        assert now >= kept
        kept = now
        kills += not finished
        if finished:
            assert export("killed.sqlite", flags="--no-run") == whole
            Path("killed.sqlite").unlink()
            kept = set()
    assert export("killed.sqlite", command) == whole


def test_a_full_disk_gives_exit_3_and_a_store_that_opens():
    write_plan(5)
    export("store.sqlite")
    before = stored("store.sqlite")
    write_plan(400)
    full = run(
        "ninefold sweep plan.yaml --store store.sqlite",
        3,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000)),
    )
    assert "store.sqlite" in full.stderr
    assert b",pending," in export("store.sqlite", flags="--no-run")
    assert stored("store.sqlite") >= before
    assert export("store.sqlite") == export("fresh.sqlite")


def test_a_second_writer_is_refused_and_ctrl_c_keeps_the_results():
    write_plan(100_000_000)
    first = start("ninefold sweep plan.yaml --store store.sqlite --threads 1")
    try:
        wait_for(first, "store.sqlite-journal")
        assert "another process" in run("ninefold sweep plan.yaml --store store.sqlite --time-limit 5", 3).stderr
        first.send_signal(signal.SIGINT)
        assert first.wait(timeout=60) == 130
    finally:
        first.kill()
    assert stored("store.sqlite")


def test_the_plain_command_needs_no_mpi():
    assert "libmpi" not in run("sh -c 'ldd $(command -v ninefold)'").stdout
    assert "libmpi" in run("sh -c 'ldd $(command -v ninefold-mpi)'").stdout
