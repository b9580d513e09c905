"""Chains and tables over a hyperperiod, against walks and simulations that are written here."""

import itertools
import json
import math
import random
import re
from pathlib import Path

import pytest
from product import result_of, run

ROSACE = "examples/rosace.yaml"


def saved(model, name="model.json"):
    Path(name).write_text(json.dumps({"time_unit": "ms", **model}))
    return name


def pipeline(tasks, **more):
    names = [task["name"] for task in tasks]
    edges = [{"from": a, "to": b, "time": 0, "sampled": True} for a, b in itertools.pairwise(names)]
    return {"tasks": tasks, "edges": edges, "chains": [{"name": "all", "tasks": names}], **more}


def reaction(stages, start, stop):
    """Each stage is a sorted list of (read, write). An event comes just after each read in [start, stop)."""
    worst = 0
    for (missed, _), (_, time) in itertools.pairwise(stages[0]):
        if start <= missed < stop:
            for stage in stages[1:]:
                time = next(write for read, write in stage if read >= time - 1e-9)
            worst = max(worst, time - missed)
    return worst


def latency_under_let(tasks):
    model = pipeline(tasks, processors=[{"name": "P"}], communication="let")
    return result_of(f"periodic {saved(model)}")["chains"][0]["latency"]


@pytest.mark.parametrize(
    ("periods", "latency"), [((10, 10, 10), 40), ((5, 10, 20, 5), 60), ((2, 3, 4, 5, 6), 36), ((7, 3), 19)]
)
def test_known_latencies_under_let(periods, latency):
    assert latency_under_let([{"name": f"t{i}", "wcet": 0.01, "period": p} for i, p in enumerate(periods)]) == latency


@pytest.mark.parametrize("seed", range(40))
def test_let_equals_a_walk(seed):
    draw = random.Random(seed)
    periods = draw.choices([2, 3, 4, 5, 6, 10, 15], k=draw.randint(2, 5))
    tasks = [
        {"name": f"t{i}", "wcet": 0.01, "period": p, "offset": draw.randrange(p), "deadline": draw.randint(1, p)}
        for i, p in enumerate(periods)
    ]
    stages = [[(at, at + t["deadline"]) for at in range(t["offset"], 500, t["period"])] for t in tasks]
    assert latency_under_let(tasks) == pytest.approx(reaction(stages, 120, 240))


def played(tasks, draw, horizon):
    """Fixed priorities with preemption, a tick at a time, each job taking any time up to its WCET."""
    stages = {task["name"]: [] for task in tasks}
    for processor in {task["processor"] for task in tasks}:
        own = sorted((t for t in tasks if t["processor"] == processor), key=lambda t: t["priority"])
        left, began = {}, {}
        for now in range(horizon):
            for task in own:
                if now % task["period"] == task["offset"]:
                    left[task["name"]] = draw.choice([task["wcet"], draw.randint(1, task["wcet"])])
            if name := next((t["name"] for t in own if left.get(t["name"])), None):
                began.setdefault(name, now)
                left[name] -= 1
                if not left[name]:
                    stages[name].append((began.pop(name), now + 1))
    return list(stages.values())


@pytest.mark.parametrize("seed", range(40))
def test_no_run_exceeds_an_implicit_bound(seed):
    draw = random.Random(seed)
    tasks = [
        {
            "name": f"t{i}",
            "wcet": draw.randint(1, 3),
            "period": (period := draw.choice([15, 20, 30, 60])),
            "offset": draw.randrange(period),
            "priority": priority,
            "processor": draw.choice("PPQ"),
        }
        for i, priority in enumerate(draw.sample(range(1, 5), 4))
    ]
    result = result_of(f"periodic {saved(pipeline(tasks, processors=[{'name': 'P'}, {'name': 'Q'}]))}")
    loosest = sum(task["period"] + own["response_time"] for task, own in zip(tasks, result["tasks"], strict=True))
    assert reaction(played(tasks, draw, 3000), 60, 2400) <= result["chains"][0]["latency"] <= loosest


def test_a_missed_latency_names_the_chain_and_its_largest_part():
    model = pipeline([{"name": "fast", "wcet": 1, "period": 5}, {"name": "slow", "wcet": 1, "period": 50}])
    model["chains"][0]["max_latency"] = 30
    said = run(f"ninefold periodic {saved(model | {'processors': [{'name': 'P'}]})}", 1).stderr
    assert "chain 'all'" in said
    assert "largest part is task 'slow'" in said


@pytest.mark.parametrize("seed", range(4))
def test_a_partition_has_the_most_slack(seed):
    draw = random.Random(seed)
    tasks = [{"name": f"t{i}", "wcet": draw.randint(1, 4), "period": draw.choice([20, 30, 40])} for i in range(5)]
    model = {"processors": [{"name": "P"}, {"name": "Q"}], "tasks": tasks}

    def slack(hosts):
        bound = [task | {"processor": host} for task, host in zip(tasks, hosts, strict=True)]
        rows = result_of(f"periodic {saved(model | {'tasks': bound})}")["tasks"]
        return min(1 - row["response_time"] / task["period"] for row, task in zip(rows, tasks, strict=True))

    best = max(slack(hosts) for hosts in itertools.product("PQ", repeat=5) if hosts[0] != hosts[1])
    result = result_of(f"periodic {saved(model | {'apart': [['t0', 't1']]})} --partition")
    assert result["partition"]["slack"] == pytest.approx(best)
    assert slack([row["processor"] for row in result["tasks"]]) == pytest.approx(best)


def loop(seed):
    """A control loop in which the first task is bound to two processors and the third to the other two."""
    draw = random.Random(seed)
    tasks = [{"name": f"t{i}", "wcet": draw.randint(2, 8) / 8, "period": draw.choice([5, 10, 20])} for i in range(4)]
    tasks[0]["wcet"] = dict.fromkeys("AB", 0.5)
    tasks[2]["wcet"] = dict.fromkeys("CD", 0.5)
    model = pipeline(
        tasks,
        processors=[{"name": name, "failure_rate": 1e-6} for name in "ABCD"],
        links=[{"name": name, "connects": list("ABCD"), "failure_rate": 1e-6} for name in "XY"],
    )
    model["edges"] = [edge | {"time": 0.25} for edge in [*model["edges"], {"from": "t3", "to": "t0", "sampled": True}]]
    return model


def surviving_reaction(model, table, dead):
    """Replays a table without one part. Data moves with each living replica and copy at its own time."""
    names = model["chains"][0]["tasks"]
    hosts = {name: {r["processor"] for r in table["replicas"] if r["task"] == name} - {dead} for name in names}

    def copies(writer, reader):
        for replica in (r for r in table["replicas"] if r["task"] == writer and r["processor"] in hosts[writer]):
            if replica["processor"] in hosts[reader]:
                yield replica, replica["processor"], replica["end"]
            for t in table["transfers"]:
                sent = (t["from"], t["to"], t["source"], t.get("job", 0))
                whole = t["target"] in hosts[reader] and all(hop["link"] != dead for hop in t["hops"])
                if sent == (writer, reader, replica["processor"], replica["job"]) and whole:
                    yield replica, t["target"], t["hops"][-1]["end"]

    for _, edge in itertools.product(range(8), model["edges"]):
        hosts[edge["to"]] &= {target for _, target, _ in copies(edge["from"], edge["to"])}
    assert all(hosts.values())
    laps = [lap * table["hyperperiod"] for lap in range(math.ceil(250 / table["hyperperiod"]))]
    worst = 0
    for first in (r for r in table["replicas"] if r["task"] == names[0] and r["processor"] in hosts[names[0]]):
        known = dict.fromkeys(hosts[names[0]], first["start"] + 1e-6)
        for writer, reader in itertools.pairwise(names):
            reached = dict.fromkeys(hosts[reader], math.inf)
            for (source, target, arrival), lap in itertools.product(copies(writer, reader), laps):
                if source["start"] + lap >= known[source["processor"]] - 1e-9:
                    reached[target] = min(reached[target], arrival + lap)
            known = reached
        for host, time in known.items():
            last = (r for r in table["replicas"] if (r["task"], r["processor"]) == (names[-1], host))
            end = min(r["end"] + lap for r in last for lap in laps if r["start"] + lap >= time - 1e-9)
            worst = max(worst, end - first["start"])
    return worst


@pytest.mark.parametrize("seed", range(6))
def test_the_latency_of_a_table_holds_under_every_tolerated_fault(seed):
    model = loop(seed)
    table = result_of(f"schedule {saved(model)} --tolerate 1 --effort 0.2")
    for dead in [None, *"ABCDXY"]:
        assert surviving_reaction(model, table, dead) <= table["chains"][0]["latency"] + 1e-6


def drop_a_job(table):
    table["replicas"].pop()


def start_before_the_release(table):
    next(r for r in table["replicas"] if r["job"] == 1).update(start=0.0, end=0.5)


def drop_a_transfer(table):
    table["transfers"].remove(next(t for t in table["transfers"] if t.get("job", 0) == 1))


def understate_the_latency(table):
    table["chains"][0]["latency"] -= 1


@pytest.mark.parametrize("spoil", [drop_a_job, start_before_the_release, drop_a_transfer, understate_the_latency])
def test_check_refuses_a_spoiled_table(spoil):
    model = loop(0)
    for task, period in zip(model["tasks"], (5, 10, 10, 20), strict=True):
        task["period"] = period
    table = result_of(f"schedule {saved(model)} --tolerate 1 --effort 0.2")
    run(f"ninefold check model.json {saved(table, 'table.json')}")
    spoil(table)
    run(f"ninefold check model.json {saved(table, 'table.json')}", 1)


def test_the_loss_of_a_sole_lane_counts_the_value_from_the_previous_hyperperiod():
    tasks = [{"name": "fast", "wcet": 1, "period": 5}, {"name": "slow", "wcet": 2, "period": 10}]
    model = pipeline(tasks, processors=[{"name": "P", "failure_rate": 0.01}])
    table = result_of(f"schedule {saved(model)}")
    first = {r["task"]: r["start"] for r in table["replicas"] if r["job"] == 0}
    exposed = 4 + (first["slow"] < first["fast"])
    assert table["failure_probability"] == pytest.approx(-math.expm1(-0.01 * exposed))


def test_rosace_gets_a_tolerant_table_that_fault_injection_confirms():
    run(f"ninefold schedule {ROSACE} --tolerate 1 -o table.json")
    run(f"ninefold check {ROSACE} table.json")
    run(f"ninefold report {ROSACE} table.json -o table.html")
    assert result_of(f"safety {ROSACE} table.json")["single_points"] == []
    table = json.loads(Path("table.json").read_text())
    for flag, key in (("", "failure_probability"), ("--per-hour", "failure_per_hour")):
        assert result_of(f"simulate {ROSACE} table.json {flag}")["estimate"] / table[key] == pytest.approx(1, abs=0.04)


def test_a_long_hyperperiod_is_refused_with_the_periods_to_blame():
    tasks = [{"name": f"t{p}", "wcet": 0.1, "period": p} for p in (1, 10, 100, 997, 1009)]
    said = run(f"ninefold schedule {saved(pipeline(tasks, processors=[{'name': 'P', 'failure_rate': 0}]))}", 2).stderr
    assert "997" in said
    assert "1009" in said


def test_the_periods_that_a_refusal_offers_do():
    tasks = [{"name": f"t{i}", "wcet": 0.1, "period": p} for i, p in enumerate((9.973, 10.007, 33.333))]
    model = pipeline(tasks, processors=[{"name": "P", "failure_rate": 0}])
    said = run(f"ninefold schedule {saved(model)}", 2).stderr
    for number, period in re.findall(r"task 't(\d)'; (\S+) would do", said):
        tasks[int(number)]["period"] = float(period)
    run(f"ninefold schedule {saved(model)} --effort 0.001")


def test_a_refusal_under_a_deadline_names_the_deadline():
    """The last job of `fast` is released at 15. It and that of `other` take until 18, one after the other."""
    tasks = [{"name": "fast", "wcet": 2, "period": 5}, {"name": "other", "wcet": 1, "period": 5}]
    tasks.append({"name": "slow", "wcet": 1, "period": 20})
    model = saved({"tasks": tasks, "processors": [{"name": "P", "failure_rate": 1e-9}]})
    assert result_of(f"schedule {model} --deadline 18")["makespan"] == 18
    proven = json.loads(run(f"ninefold schedule {model} --deadline 16.9 --json", 1).stdout)["reason"]
    assert re.search("deadline of 16.9 ms .* 'fast' is released at 15 ms and cannot end before 17 ms", proven)
    unproven = json.loads(run(f"ninefold schedule {model} --deadline 17 --json", 1).stdout)["reason"]
    assert re.search("not proven impossible.* under the deadline of 17 ms.* a later deadline", unproven)


@pytest.mark.parametrize(("period", "ignored"), [(10, []), (20, []), (5, ["period"])])
def test_task_periods_that_the_schedule_is_held_to_are_no_condition(period, ignored):
    tasks = [{"name": name, "wcet": 1, "period": 10} for name in "ab"]
    model = saved({"period": period, "tasks": tasks, "processors": [{"name": "P", "failure_rate": 1e-9}]})
    assert result_of(f"schedule {model} --method bsh --max-failure-rate 1")["ignored"] == ignored


def one_rate(of_tasks, of_model, name):
    """Two tasks in a row, which need 4 ms."""
    levels = {level: {"cost": 1, "wcet": 2} for level in "ABCD"}
    tasks = [{"name": task, "wcet": 2, "asil": "B", "levels": levels} for task in "ab"]
    rates = {"failure_rate": 1e-6, "permanent_rate": 1e-12}
    model = {
        "tasks": [task | {"period": of_tasks} if of_tasks else task for task in tasks],
        "edges": [{"from": "a", "to": "b", "time": 0}],
        "processors": [{"name": name, **rates} for name in "PQ"],
        "links": [{"name": "L", "connects": ["P", "Q"], **rates}],
        "mission_time": "1 h",
    }
    return saved(model | {"period": of_model} if of_model else model, name)


@pytest.mark.parametrize("of_model", [None, 50])
def test_a_period_that_the_tasks_share_counts_like_the_models(of_model):
    plain, shared = one_rate(None, 5, "plain.json"), one_rate(5, of_model, "shared.json")
    tight = one_rate(3, of_model, "tight.json")
    designs = [
        "schedule {} --tolerate 1",
        "schedule {} --max-failure-per-hour 1",
        "schedule {} --max-failure-rate 1",
        "schedule {} --max-failure-rate 1 --method bsh",
        "asil {} --max-failure-per-hour 100",
    ]
    for command in designs:
        assert result_of(command.format(shared)) == result_of(command.format(plain))
        run("ninefold " + command.format(tight), 1)
    run(f"ninefold schedule {shared} --tolerate 1 -o design.json")
    for command in ["safety {} design.json", "check {} design.json", "simulate {} design.json --per-hour"]:
        one, other = (result_of(command.format(model)) | {"model_hash": ""} for model in (shared, plain))
        assert one == other
    assert "after the period of 3" in run(f"ninefold check {tight} design.json", 1).stdout
    run(f"ninefold safety {tight} design.json", 1)


@pytest.mark.parametrize("of_model", [{}, {"period": 20}])
def test_a_chain_does_not_free_one_iteration_from_the_shared_period(of_model):
    def with_period(period):
        model = {
            "tasks": [{"name": name, "wcet": 2, "period": period} for name in "ab"],
            "edges": [{"from": "a", "to": "b", "time": 0}],
            "chains": [{"name": "both", "tasks": ["a", "b"]}],
            "processors": [{"name": "P", "failure_rate": 1e-9}],
        }
        return saved(model | of_model, f"every-{period}.json")

    flags = "--method bsh --max-failure-rate 1"
    run(f"ninefold schedule {with_period(4)} {flags} -o design.json")
    run(f"ninefold schedule {with_period(3)} {flags}", 1)
    assert "after the period of 3" in run(f"ninefold check {with_period(3)} design.json", 1).stdout


@pytest.mark.parametrize(("period", "named"), [(10, True), (20, False), (40, False)])
def test_a_table_names_a_shorter_period_that_no_task_has(period, named):
    model = {
        "tasks": [{"name": name, "wcet": 6, "period": 20} for name in "ab"],
        "edges": [{"from": "a", "to": "b", "time": 0}],
        "chains": [{"name": "both", "tasks": ["a", "b"]}],
        "processors": [{"name": "P", "failure_rate": 1e-9, "permanent_rate": 1e-9}],
        "time_unit": "ms",
        "mission_time": "1h",
    }
    given = f"{saved(model, 'chain.json')} --period {period}"
    run(f"ninefold schedule {given} --max-failure-rate 1 -o design.json")
    for command in (
        f"schedule {given} --max-failure-rate 1",
        f"check {given} design.json",
        f"safety {given} design.json",
        f"periodic {given}",
    ):
        assert ("period" in json.loads(run(f"ninefold {command} --json").stdout)["ignored"]) == named


def test_a_cycle_needs_a_sampled_edge():
    model = loop(0)
    for task, edge in zip(model["tasks"], model["edges"], strict=True):
        task["period"], edge["sampled"] = 10, False
    assert "cycle" in run(f"ninefold info {saved(model)}", 2).stderr


def test_an_implicit_bound_includes_recoveries():
    task = {"name": "t", "wcet": 2, "period": 10, "fault_tolerance": {"kind": "reexecution", "count": 2}}
    result = result_of(f"periodic {saved(pipeline([task], processors=[{'name': 'P', 'failure_rate': 1e-9}]))}")
    assert result["chains"][0]["latency"] == 10 + 3 * 2


def test_a_table_of_edges_says_which_are_sampled():
    Path("edges.csv").write_text("from,to,sampled\na,b,no\nb,a,yes\n")
    tasks = [{"name": name, "wcet": 1, "period": 10} for name in "ab"]
    model = {"tasks": tasks, "edges": "edges.csv", "processors": [{"name": "P", "failure_rate": 0}]}
    starts = {r["task"]: r["start"] for r in result_of(f"schedule {saved(model)}")["replicas"]}
    assert starts["a"] + 1 <= starts["b"]


def test_a_chain_through_a_task_that_a_recovery_drops_has_a_condition():
    """If the job of `hi` at 20 is struck, that of `lo` is dropped, and the latency is 50."""
    tasks = [
        {"name": "lo", "wcet": 6, "period": 20},
        {"name": "hi", "wcet": 4, "period": 10, "max_failure_per_hour": 1e-9},
    ]
    platform = [{"name": "p", "failure_rate": "1e-4/h"}]
    result = result_of(f"periodic {saved(pipeline(tasks, processors=platform))}")
    assert result["chains"][0]["latency"] < 50
    assert any("chain 'all'" in condition for condition in result["conditions"])
    alone = pipeline(tasks, processors=platform, chains=[{"name": "all", "tasks": ["hi"]}])
    assert not any("chain" in condition for condition in result_of(f"periodic {saved(alone)}")["conditions"])


def test_safety_refuses_a_table_that_misses_a_latency():
    run(f"ninefold schedule {ROSACE} --tolerate 1 --effort 0.05 -o table.json")
    run(f"ninefold safety {ROSACE} table.json")
    Path("tight.yaml").write_text(re.sub(r"max_latency: 40[ ms]*", "max_latency: 1", Path(ROSACE).read_text()))
    assert "chain 'airspeed'" in run("ninefold safety tight.yaml table.json", 2).stderr


def test_a_report_refuses_a_partition_with_another_slack():
    result = result_of(f"periodic {ROSACE} --partition")
    result["partition"]["slack"] = 0.99
    Path("false.json").write_text(json.dumps(result))
    assert "slack" in run(f"ninefold report {ROSACE} false.json -o false.html", 2).stderr
