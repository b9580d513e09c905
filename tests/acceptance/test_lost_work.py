"""A sweep keeps what it has finished, keeps nothing that it has not, and says what its results lack."""

import shutil
import signal
import sqlite3
import subprocess
import time
from collections import Counter
from contextlib import closing
from pathlib import Path

import pytest
from product import ROOT, run

FORMATS = ["", "--csv", "--json", "--jsonl", "--csv --show summary", "-o page.html"]


def rows_in_a_copy(store):
    """The store is locked, so this sees what a kill would leave."""
    for end in ("", "-journal"):
        Path(f"copy{end}").unlink(missing_ok=True)
        if Path(store + end).exists():
            shutil.copy(store + end, f"copy{end}")
    try:
        with closing(sqlite3.connect("copy")) as database:
            return database.execute("SELECT count(*) FROM results").fetchone()[0]
    except sqlite3.DatabaseError:
        return 0


@pytest.fixture
def endless_sweep():
    """Two quick jobs that are in the store by now, and then one that does not end."""
    shutil.copy("examples/brakes.yaml", "model.yaml")
    Path("plan.yaml").write_text(
        "analysis: schedule\nmodels: model.yaml\nsettings: {max-failure-rate: 1e-6/h, effort: [0.001, 0.002, 1e9]}"
    )
    line = "ninefold sweep plan.yaml --store store --threads 1 --csv"
    with subprocess.Popen(line.split(), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            patience = time.monotonic() + 120
            while rows_in_a_copy("store") < 2:
                assert time.monotonic() < patience, "a finished job was never committed"
                time.sleep(0.05)
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_winds_a_sweep_up(endless_sweep, number):
    endless_sweep.send_signal(number)
    out, err = endless_sweep.communicate(timeout=120)
    assert endless_sweep.returncode == 130
    assert out.count(",feasible,") == 2
    assert "2 computed" in err.splitlines()[-1]
    assert rows_in_a_copy("store") == 2


def test_a_model_that_changes_under_its_sweep_is_named(endless_sweep):
    Path("model.yaml").write_text(Path("model.yaml").read_text().replace("wcet: 0.4", "wcet: 0.5"))
    endless_sweep.terminate()
    assert "model.yaml changed while the sweep ran" in endless_sweep.communicate(timeout=120)[1]
    for flags in FORMATS:
        assert (
            "another content of 'model.yaml'" in run(f"ninefold sweep plan.yaml --store store --no-run {flags}").stderr
        )


def test_a_sweep_that_is_cut_short_again_and_again_ends_with_the_rows_of_a_clean_run():
    Path("plan.yaml").write_text((ROOT / "tests/faults/cut-short-plan.yaml").read_text().replace("to: 4", "to: 2"))
    for limit in (0.02, 0.1, 0.3):
        run(f"ninefold sweep plan.yaml --store cut --time-limit {limit}")
    assert run("ninefold sweep plan.yaml --store cut --csv").stdout == run("ninefold sweep plan.yaml --csv").stdout


@pytest.fixture
def shards():
    Path("plan.yaml").write_text("analysis: info\nmodels: {generate: schedule, tasks: 3, seed: {from: 1, to: 6}}")
    for shard in (1, 2):
        run(f"ninefold sweep plan.yaml --shard {shard}/2 --store s{shard} --no-export")
    shutil.copy("s1", "twin")


def change(store, statements):
    with closing(sqlite3.connect(store)) as database:
        database.executescript(statements)


@pytest.mark.usefixtures("shards")
@pytest.mark.parametrize(
    ("statements", "merged", "said"),
    [
        ("", "s1", "3 of 6 jobs are pending"),
        ("UPDATE results SET figures = '{}' WHERE rowid = 1", "s1,s2,twin", "different results for 1"),
        ("UPDATE results SET version = '0.0.7'", "twin,s2", "another version, ninefold 0.0.7"),
    ],
    ids=["missing", "conflict", "version"],
)
def test_a_doubtful_merge_is_said_in_every_format(statements, merged, said):
    change("twin", statements)
    assert said in run(f"ninefold sweep plan.yaml --store all --merge {merged} --no-run --no-export").stderr
    for flags in FORMATS:
        done = run(f"ninefold sweep plan.yaml --store all --no-run {flags}")
        assert said in done.stderr
        assert said in done.stdout or flags not in ("", "--json")
    assert said in Path("page.html").read_text()


@pytest.mark.usefixtures("shards")
def test_a_sound_merge_raises_no_warning_and_a_missing_store_merges_nothing():
    assert "s3" in run("ninefold sweep plan.yaml --store all --merge s1,s3", 2).stderr
    assert not Path("all").exists()
    assert "warning" not in run("ninefold sweep plan.yaml --store all --merge s1,s2,twin").stderr


@pytest.mark.parametrize(("count", "sizes"), [(2, [2, 9]), (4, [2, 3, 4, 9]), (4, [2, 9]), (3, [2, 3, 4, 5, 6, 9])])
def test_shards_get_like_shares_of_each_setting(count, sizes):
    models = f"{{generate: schedule, seed: {{from: 1, to: 48}}, tasks: {sizes}}}"
    Path("plan.yaml").write_text(f"analysis: info\nmodels: {models}")
    jobs = Counter()
    for shard in range(count):
        rows = run(f"ninefold sweep plan.yaml --shard {shard}/{count} --no-run --csv --store {empty_store()}").stdout
        own = [tuple(row.split(",")[1:3]) for row in rows.splitlines()[1:]]
        jobs.update(own)
        assert abs(sum(tasks == "9" for _, tasks in own) - 48 / count) <= 2
    assert list(jobs.values()) == [1] * 48 * len(sizes)


def empty_store():
    Path("empty").touch()
    return "empty"
