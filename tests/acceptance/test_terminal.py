"""What a person sees: the width, the verdict, colour and completion."""

import json
import os
import pty
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from product import ANALYSES, ROOT, run

MISSES = [
    "schedule examples/vehicle.yaml --tolerate 2",
    "schedule examples/brakes.yaml --max-failure-rate 1e-40/h --effort 0.05",
    "pareto examples/two-tasks.yaml --goals 1e-60",
    "asil examples/asil-six-tasks.yaml --reliability 0.999",
    "fpga examples/virtex5.yaml --deadline 1",
    "periodic examples/periodic-four-tasks.yaml",
]
OTHERS = [
    "devices",
    "pareto examples/vehicle.yaml --effort 0.05",
    "safety examples/vehicle.yaml --placement examples/vehicle.naive.csv",
    "fpga examples/virtex5.yaml --upset-rate 1e-3/day,5e-3/day",
    "check examples/steer.yaml examples/steer.lanes.json",
    "sweep examples/plans/asil-goals.yaml",
    "sweep examples/plans/asil-goals.yaml --show runs",
    *(f"info examples/{path.name}" for path in sorted((ROOT / "examples").glob("*.yaml"))),
]


@pytest.mark.parametrize("line", [*ANALYSES.values(), *MISSES, *OTHERS])
def test_an_answer_fits_and_opens_with_a_sentence(line):
    done = run(f"ninefold {line}", int(line in MISSES))
    assert max(map(len, (done.stdout + done.stderr).splitlines())) <= 80
    assert re.match(r"[A-Z0-9].*\.$", done.stdout.partition("\n\n")[0].replace("\n", " ").strip())
    assert done.stdout.startswith("Not met.") == (line in MISSES)
    assert not re.search(r"\d\.\d{7,}e|\x1b|\bnan\b", done.stdout + done.stderr)


def test_each_help_fits():
    overview = run("ninefold --help").stdout
    names = re.findall(r"^  ([a-z]+)  ", overview, re.MULTILINE)
    assert len(names) > 14
    assert (
        max(map(len, (overview + "".join(run(f"ninefold {name} --help-all").stdout for name in names)).splitlines()))
        <= 80
    )


def test_a_long_list_is_cut_and_full_has_all_of_it():
    run("ninefold generate layered --tasks 200 -o large.json")
    line = "ninefold schedule large.json --method bsh --max-failure-rate 1e-5"
    assert "--full shows 180 more rows." in run(line).stdout
    assert len(set(re.findall(r"^t\d+", run(f"{line} --full").stdout, re.MULTILINE))) == 200


def test_a_curve_lists_each_design_once_in_the_users_unit():
    text = run("ninefold pareto examples/brakes.yaml --method bsh --goals 1e-9/h,1e-10/h,1e-11/h,1/h").stdout
    rows = [row.split() for row in re.findall(r"^ +\d.*", text, re.MULTILINE)]
    assert [row[:2] for row in rows] == [["4", "1"], ["3", "1e-11"]]
    assert "/ms" not in text


def test_a_bound_says_which_schedules_it_holds_for():
    """Both replicas of b have a replica of a beside them, so only routers need the link."""
    Path("pair.yaml").write_text("tasks: [{name: a, wcet: 3}, {name: b, wcet: 4}]\nedges: [{from: a, to: b, time: 1}]")
    platform = "--processors 2 --processor-failure-rate 1e-6 --link-failure-rate 0"
    line = f"ninefold schedule pair.yaml {platform} --max-failure-rate 1e-11"
    assert "no schedule with routers can be shorter" in " ".join(run(line).stdout.split())
    assert "--no-routing" in run(f"{line} --period 8", 1).stdout
    assert "ends after 7," in run(f"{line} --period 8 --no-routing").stdout


def test_the_next_coverage_after_the_one_that_is_too_low_is_not_refused():
    line = "ninefold schedule examples/steer.yaml --max-failure-per-hour 10FIT --json --processor-coverage"
    low = re.search(r"more than (0\.\d+)", run(f"{line} 0.5", 1).stderr)[1]
    assert "coverage must be" in run(f"{line} {low}", 1).stderr
    higher = subprocess.run(
        shlex.split(f"{line} {float(low) + 10 ** (2 - len(low))}"), capture_output=True, text=True, check=False
    )
    assert "coverage must be" not in higher.stderr


def test_tasks_do_not_lose_their_names_silently():
    Path("tasks.csv").write_text("Function,wcet,period\nPump,1,10\n")
    assert "--column name=Function" in run("ninefold info tasks.csv --json").stderr


def test_a_miss_without_faults_is_named_first():
    Path("tasks.csv").write_text(
        "name,wcet,period,deadline,failure_per_hour,max_failure_per_hour\nfast,3,10,5,1e-4,1e-9\nslow,8,20,9,,\n"
    )
    assert "task 'slow'" in run("ninefold periodic tasks.csv --time-unit ms --json", 1).stderr


def test_a_unit_in_brackets_leaves_a_key_that_ends_like_one_whole():
    Path("tasks.csv").write_text(
        "name,wcet (ms),period (ms),failure_per_hour (FIT),max_failure_per_hour (FIT)\na,9,10,500,10\n"
    )
    [task] = json.loads(run("ninefold convert tasks.csv --json").stdout)["tasks"]
    assert (task["failure_per_hour"], task["max_failure_per_hour"]) == pytest.approx((5e-7, 1e-8), rel=1e-9, abs=0)


def test_what_a_design_may_lose_is_named():
    Path("lax.yaml").write_text(Path("examples/steer.yaml").read_text() + "lost_cycles: 3\n")
    line = "ninefold schedule lax.yaml --tolerate 1 --effort 0.05"
    run(f"{line} -o lax.html")
    for shown in (run(line).stdout, Path("lax.html").read_text()):
        assert "log (not safety-related)" in shown
        assert "3 in a row" in shown


def test_the_run_that_a_curve_names_is_in_its_table():
    text = run("ninefold pareto examples/steer.yaml --tolerate 1 --goals 1e-5,1e-6,1e-7 --effort 0.05").stdout
    named = re.search(r"is\s+run\s+(\d+)", text)[1]
    assert re.search(rf"^ *{named}  ", text, re.MULTILINE)


def test_a_sweep_shows_the_figure_of_operation():
    Path("plan.yaml").write_text(
        "analysis: schedule\nmodels: examples/steer.yaml\nsettings: {effort: 0.02, tolerate: [0, 1]}"
    )
    text = run("ninefold sweep plan.yaml").stdout
    for job in json.loads(run("ninefold sweep plan.yaml --show runs --json").stdout)["runs"]:
        assert any(
            float(one) == pytest.approx(job["failure_per_hour"], rel=1e-3, abs=0)
            for one in re.findall(r"[\d.]+e-\d+", text)
        )


def on_terminal(line, **variables):
    ours, theirs = pty.openpty()
    environment = {key: value for key, value in os.environ.items() if key != "NO_COLOR"} | {"TERM": "xterm"} | variables
    subprocess.run(
        shlex.split(f"ninefold {line}"), stdout=theirs, stderr=theirs, env=environment, timeout=60, check=False
    )
    return os.read(ours, 1 << 16).decode()


def test_a_terminal_gets_colour_and_hears_a_reason_once():
    shown = on_terminal(MISSES[0])
    assert shown.startswith("\x1b[1;31mNot met.\x1b[0m")
    assert shown.count("'pedal'") == 1
    saving = on_terminal(f"{ANALYSES['schedule']} -o design.json")
    assert saving.startswith("\x1b[1;32mMet.") and "design.json has the rest." in saving
    assert "\x1b[1;31merror:" in on_terminal("info absent.yaml")
    for plain in (
        on_terminal(MISSES[0], NO_COLOR="1"),
        on_terminal(f"{MISSES[0]} --json"),
        on_terminal("info absent.yaml", TERM="dumb"),
    ):
        assert "\x1b" not in plain


def test_beside_json_a_message_is_one_line():
    assert run(f"ninefold {MISSES[0]} --json", 1).stderr.count("\n") == 1


@pytest.mark.parametrize(
    ("typed", "offered"), [("sched", "schedule"), ("fpga --pref", "--prefetch"), ("periodic --scheduler e", "edf")]
)
def test_each_shell_completes(typed, offered):
    words, last = f"ninefold {typed}", len(typed.split())
    bash = f"source <(ninefold completion bash); COMP_WORDS=({words}); COMP_CWORD={last}; _ninefold; echo $COMPREPLY"
    assert run("bash", input=bash).stdout.split() == [offered]
    zsh = f"compdef() {{}}; compadd() {{ echo $@ }}; source <(ninefold completion zsh); words=({words})"
    assert offered in run("zsh -f", input=f"{zsh}; CURRENT={last + 1}; _ninefold").stdout.split()
    assert (
        run("fish --no-config", input=f"ninefold completion fish | source; complete -C '{words}'").stdout.split()[0]
        == offered
    )
