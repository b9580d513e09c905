"""An output never destroys an input, goes where its name leads, and carries no control to a terminal."""

import json
import os
import re
import shutil
import subprocess
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
from product import run


def files():
    return {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.fixture
def inputs():
    Path("tasks.csv").write_text("name,wcet\na,1\n")
    Path("ecus.csv").write_text("name,failure_rate\nP,0\n")
    Path("model.json").write_text('{"period": 5, "tasks": "tasks.csv", "processors": [{"name": "P"}]}')
    Path("broken.yaml").write_text("processors: 3: 4\ntasks: other.csv")
    Path("other.csv").write_text("name,wcet\na,1\n")
    Path("platform.json").write_text('{"processors": "ecus.csv"}')
    Path("plan.yaml").write_text(
        "analysis: info\nmodels: [model.json, broken.yaml]\nsettings: {platform: platform.json}"
    )
    Path("link.csv").symlink_to("tasks.csv")
    shutil.copy("examples/uav.yaml", "uav.props")
    run("ninefold sweep plan.yaml --store part.csv")


@pytest.mark.usefixtures("inputs")
@pytest.mark.parametrize(
    "arguments",
    [
        "info model.json -o tasks.csv",
        "info model.json -o link.csv",
        "info model.json --platform platform.json -o ecus.csv",
        "availability model.json --export-prism tasks.csv",
        "availability uav.props --export-prism uav.prism",
        "availability model.json --export-prism new.txt -o ./new.txt",
        "availability model.json --export-prism new.prism -o new.props --json",
        "sweep plan.yaml -o model.json",
        "sweep plan.yaml -o tasks.csv",
        "sweep plan.yaml -o other.csv",
        "sweep plan.yaml -o platform.json",
        "sweep plan.yaml -o ecus.csv",
        "sweep plan.yaml --merge part.csv -o part.csv",
        "sweep plan.yaml --store new.csv -o new.csv",
    ],
)
def test_an_output_is_refused_on_an_input_or_another_output(arguments):
    before = files()
    assert "would be lost" in run(f"ninefold {arguments}", 2).stderr
    assert files() == before


@pytest.mark.usefixtures("inputs")
def test_an_earlier_output_is_replaced():
    for _ in range(2):
        run("ninefold sweep plan.yaml -o runs.csv")
    assert Path("runs.csv").read_text().count("\n") == 3


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"])
def test_standard_output_by_name_appends(name):
    Path("log").write_text("earlier\n")
    run(f"sh -c 'ninefold info examples/uav.yaml -o {name} >> log'")
    assert Path("log").read_text() == "earlier\n" + run("ninefold info examples/uav.yaml").stdout


def test_a_dangling_link_gets_its_target():
    Path("folder").mkdir()
    Path("folder/second.json").symlink_to("target.json")
    Path("first.json").symlink_to("folder/second.json")
    run("ninefold info examples/uav.yaml -o first.json")
    assert Path("first.json").is_symlink()
    assert json.loads(Path("folder/target.json").read_text())["tasks"] == 8


def test_slices_of_a_trace_do_not_overlap_on_a_grid_of_nanoseconds():
    model = json.loads(run("ninefold generate schedule --tasks 40 --processors 2 --json").stdout)
    model["processors"][0]["speed"], model["processors"][1]["speed"] = 1.2, 0.9
    for number, task in enumerate(model["tasks"]):
        task["wcet"] = 1 + number / 7
    Path("model.json").write_text(json.dumps(model))
    run("ninefold schedule model.json --method bsh --max-failure-rate 1 -o s.trace.json")
    slices = [event for event in json.loads(Path("s.trace.json").read_text())["traceEvents"] if event["ph"] == "X"]
    assert len(slices) >= 40
    for whole in (round, int):
        spans = sorted((one["pid"], one["tid"], whole(one["ts"] * 1000), whole(one["dur"] * 1000)) for one in slices)
        assert [a for a, b in pairwise(spans) if a[:2] == b[:2] and a[2] + a[3] > b[2]] == []


NAME = "a\uffff\x1b[2J\x9b\u202eb"
CONTROL = re.compile("[\uffff\x1b\x9b\u202e]")


def test_no_control_in_a_name_reaches_a_terminal_or_a_drawing():
    model = {
        "name": NAME,
        "processors": [{"name": NAME, "failure_rate": 1}],
        "tasks": [{"name": NAME, "wcet": 1, "deadline": 1}],
    }
    Path("model.json").write_text(json.dumps(model))
    line = "ninefold schedule model.json --method bsh --max-failure-rate"
    for flags, code in (("2", 0), ("2 --json", 0), ("1e-9", 1)):
        done = run(f"{line} {flags}", code)
        assert not CONTROL.search(done.stdout + done.stderr)
    assert json.loads(run(f"{line} 2 --json").stdout)["replicas"][0]["task"] == NAME
    assert NAME in run(f"{line} 2 --csv").stdout
    run(f"{line} 2 -o drawing.svg")
    assert not CONTROL.search("".join(ElementTree.parse("drawing.svg").getroot().itertext()))

    ours, theirs = os.openpty()
    subprocess.run(f"{line} 2 --csv --quiet".split(), stdout=theirs, check=True)
    shown = os.read(ours, 4096).decode()
    os.close(ours)
    os.close(theirs)
    assert "replica" in shown
    assert not CONTROL.search(shown)
