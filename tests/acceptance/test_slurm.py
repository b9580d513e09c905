"""examples/plans/slurm.sh on a real Slurm of one node, which listens on the loopback address alone."""

import os
import shutil
import socket
import subprocess
import time
from pathlib import Path

import pytest
from product import run

pytestmark = pytest.mark.skipif(os.geteuid() != 0 or not shutil.which("slurmctld"), reason="needs root and Slurm")

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmUser=root
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/controller.pid
SlurmdPidFile={folder}/node.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
AuthInfo=cred_expire=5
GresTypes=gpu
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 Gres=gpu:{gpus} State=UNKNOWN
PartitionName=all Nodes={host} Default=YES State=UP
"""


def wait_until(holds):
    patience = time.monotonic() + 180
    while not holds():
        assert time.monotonic() < patience, subprocess.getoutput("squeue; cat *.out *.log")
        time.sleep(0.1)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture
def cluster(gpus, tmp_path, monkeypatch):
    for name in ("state", "spool"):
        Path(name).mkdir()
    host = socket.gethostname().split(".")[0]
    Path("slurm.conf").write_text(
        CONFIGURATION.format(host=host, folder=tmp_path, gpus=gpus, ports=[free_port(), free_port()])
    )
    # Slurm hands out any character device as a GPU.
    Path("gres.conf").write_text("Name=gpu File=/dev/null\n" * gpus)
    monkeypatch.setenv("SLURM_CONF", str(tmp_path / "slurm.conf"))
    with Path("daemons.log").open("w") as log:
        daemons = [subprocess.Popen([name, "-D"], stdout=log, stderr=log) for name in ("slurmctld", "slurmd")]
    try:
        wait_until(lambda: "idle" in subprocess.getoutput("sinfo"))
        yield
    finally:
        subprocess.run(["scancel", "--partition=all"], check=False)
        for _ in range(300):
            if not subprocess.getoutput("squeue --noheader"):
                break
            time.sleep(0.1)
        for daemon in daemons:
            daemon.terminate()
            daemon.wait()


def write_plan(models):
    Path("plan.yaml").write_text(f"""
analysis: schedule
models: {{generate: schedule, tasks: 20, preset: bsh-4, seed: {{from: 1, to: {models}}}}}
settings: {{method: bsh, max-failure-rate: [1e-3, 1e-6]}}
""")


def submit(flags):
    return run(f"sbatch --parsable {flags} examples/plans/slurm.sh plan.yaml").stdout.strip()


def wait_for_all():
    wait_until(lambda: not run("squeue --noheader").stdout)


def assert_merges_to_a_single_run(count):
    stores = ",".join(f"shard-{shard}.sqlite" for shard in range(1, count + 1))
    merged = run(f"ninefold sweep plan.yaml --store all.sqlite --merge {stores} --no-run --csv")
    assert merged.stdout == run("ninefold sweep plan.yaml --store one.sqlite --csv").stdout
    assert "warning" not in merged.stderr


@pytest.mark.usefixtures("cluster")
@pytest.mark.parametrize("gpus", [1])
def test_shards_that_ask_for_a_gpu():
    write_plan(10)
    submit("--array=1-2 --gpus=1")
    wait_for_all()
    assert_merges_to_a_single_run(2)


@pytest.mark.usefixtures("cluster")
@pytest.mark.parametrize("gpus", [0])
def test_shards_that_are_cancelled_requeued_and_submitted_again():
    # The first two shards are stopped in a plan that would not end. They resume with its first 30 models.
    write_plan(100_000_000)
    job = submit("--array=1-3")
    wait_until(lambda: all(Path(f"shard-{shard}.sqlite-journal").exists() for shard in (1, 2)))
    write_plan(30)
    run(f"scancel {job}_1")
    run(f"scontrol requeue {job}_2")
    wait_until(lambda: run(f"squeue --noheader --format=%T --job {job}_2").stdout.strip() == "PENDING")
    # Slurm refuses a start in the very second in which it has revoked the job's credential.
    run(f"scontrol update jobid={job}_2 starttime=now+3")
    wait_for_all()
    for shard in (1, 2):
        assert "the sweep was cut short" in Path(f"slurm-{job}_{shard}.out").read_text()
    assert Path(f"slurm-{job}_2.out").read_text().count("shard 2 of 3") == 2

    again = submit("--array=1")
    wait_for_all()
    assert "shard 1 of 3" in Path(f"slurm-{again}_1.out").read_text()
    assert_merges_to_a_single_run(3)
