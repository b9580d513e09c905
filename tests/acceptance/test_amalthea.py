"""The Amalthea reader, on the example and on public models with known figures."""

import csv
import json
import os
import re
from pathlib import Path

import pytest
from product import result_of, run

EXAMPLE = "examples/wiper.amxmi"
CORPUS = Path(os.environ.get("NINEFOLD_CORPUS", "absent")) / "amalthea"
needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason="NINEFOLD_CORPUS has no Amalthea models")
PUBLIC = ["waters2019-original.amxmi", "brake-by-wire.amxmi", "toro-chains.amxmi", "democar-0.8.0.amxmi"]


def model_of(arguments):
    run(f"ninefold convert {arguments} -o model.json")
    return json.loads(Path("model.json").read_text())


def expected(table, name):
    with (CORPUS / table).open() as file:
        return [row for row in csv.DictReader(file) if row.get("file", row.get("model")) == name]


def test_the_example_at_both_grains():
    rows = result_of(f"periodic {EXAMPLE}")["tasks"]
    assert {row["task"]: row["response_time"] for row in rows} == {"Sense": 100, "Drive": 600}
    edges = model_of(f"{EXAMPLE} --grain runnable")["edges"]
    assert {(edge["from"], edge["to"]) for edge in edges} == {("read_rain", "choose"), ("choose", "move")}


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('runnable="move?', 'runnable="gone?', "gone"),
        ('value="20000"', 'value="many"', "many"),
        ('upperBound="30000"', 'upperBound="30"', "lowerBound"),
        ('value="10" unit="ms"', 'value="10" unit="weeks"', "weeks"),
        ('value="20000"', 'valeu="20000"', "valeu"),
        ('value="10" unit="ms"', 'valeu="10" unit="ms"', "valeu"),
        ("app4mc.eclipse.org/amalthea/1.0.0", "amalthea.itea2.org/model/1.3.0/central", "itea2"),
    ],
)
def test_bad_input_is_refused_with_its_line(old, new, named):
    text = Path(EXAMPLE).read_text()
    Path("bad.amxmi").write_text(text.replace(old, new))
    said = run("ninefold info bad.amxmi", 2).stderr
    assert named in said
    assert "bad.amxmi:" in said
    if "itea2" not in new:
        assert f"bad.amxmi:{text[: text.index(old)].count(chr(10)) + 1}:" in said


CHOOSE = '<items xsi:type="am:RunnableCall" runnable="choose?type=Runnable"/>'
MOVE = CHOOSE.replace("choose", "move")
RECURRENCE = '<recurrence value="50" unit="ms"/>'


def changed(*changes):
    """The example with a chain from `choose` to `move`, and with each (old, new) of the changes."""
    events = "".join(
        f'<events xsi:type="am:RunnableEvent" name="{name}" entity="{name}?type=Runnable"/>'
        for name in ("choose", "move")
    )
    chain = '<eventChains name="c" stimulus="choose?type=RunnableEvent" response="move?type=RunnableEvent"/>'
    parts = f"<eventModel>{events}</eventModel><constraintsModel>{chain}</constraintsModel>"
    text = Path(EXAMPLE).read_text().replace("<hwModel>", parts + "<hwModel>")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    Path("changed.amxmi").write_text(text)
    return "changed.amxmi"


@pytest.mark.parametrize(
    "changes",
    [
        [(MOVE, ""), (CHOOSE, MOVE + CHOOSE)],
        [(CHOOSE, CHOOSE.replace("/>", '><counter prescaler="10"/></items>'))],
        [(CHOOSE, f'<items xsi:type="am:ProbabilitySwitch"><entries>{CHOOSE}</entries><entries/></items>')],
        [(RECURRENCE, RECURRENCE + "<executionCondition/>")],
        [(MOVE, ""), (CHOOSE, f'<items xsi:type="am:Group" ordered="false">{CHOOSE}{MOVE}</items>')],
        [(RECURRENCE, RECURRENCE + '<minDistance value="80" unit="ms"/>')],
        [
            ('am:PeriodicStimulus" name="slow"', 'am:RelativePeriodicStimulus" name="slow"'),
            ("slow?type=", "slow?type=Relative"),
            (RECURRENCE, '<nextOccurrence><lowerBound value="50" unit="ms"/></nextOccurrence>'),
        ],
    ],
)
def test_a_chain_that_the_periods_do_not_bound_gets_no_latency(changes):
    assert result_of(f"periodic {changed()}")["chains"][0]["latency"] == 50600
    result = result_of(f"periodic {changed(*changes)}")
    assert not result.get("chains")
    assert "chain 'c'" in result["ignored"]


@pytest.mark.parametrize(("calls", "latency"), [(CHOOSE + MOVE, 60600), (MOVE + CHOOSE, None)])
@pytest.mark.parametrize("access", ["read", "write"])
def test_a_chain_passes_runnables_that_it_does_not_name_in_their_order(calls, latency, access):
    """Its data goes from `read_rain` through `choose` to `move`, by a label or by none."""
    label = 'data="speed?type=Label" access="'
    file = changed(
        (CHOOSE, "CALLS"),
        (MOVE, ""),
        ("CALLS", calls),
        ('entity="choose?', 'entity="read_rain?'),
        (label + "read", label + access),
    )
    assert [chain["latency"] for chain in result_of(f"periodic {file}").get("chains", [])] == [latency] * bool(latency)


@pytest.mark.parametrize(("calls", "kept"), [(CHOOSE + MOVE, True), (MOVE + CHOOSE, False)])
def test_events_of_labels_are_held_to_the_order_of_calls(calls, kept):
    events = [
        (
            f'RunnableEvent" name="{name}" entity="{name}?type=Runnable"',
            f'LabelEvent" name="{name}" entity="{label}?type=Label" eventType="read" process="Drive?type=Task"',
        )
        for name, label in (("choose", "rain"), ("move", "speed"))
    ]
    file = changed((CHOOSE, "CALLS"), (MOVE, ""), ("CALLS", calls), *events, ("=RunnableEvent", "=LabelEvent"))
    assert bool(result_of(f"periodic {file}").get("chains")) == kept


def scheduler(name, task, inside=""):
    allocation = f'task="{task}?type=Task" scheduler="{name}?type=TaskScheduler" affinity="Core?type=ProcessingUnit"'
    system = f'<operatingSystems><taskSchedulers name="{name}">{inside}</taskSchedulers></operatingSystems>'
    return (
        "<stimuliModel>",
        f"<osModel>{system}</osModel><mappingModel><taskAllocation {allocation}/></mappingModel><stimuliModel>",
    )


LATE = (
    '<requirements xsi:type="am:ProcessRequirement" process="Sense?type=Task">'
    '<limit metric="ResponseTime" limitType="UpperLimit"><limitValue value="15" unit="ms"/></limit></requirements>'
)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ([("activityGraph", "activityGraf")], "activityGraf"),
        ([('<items xsi:type="am:Ticks">', "<items>")], "default"),
        ([("</swModel>", "<task/></swModel>")], "task"),
        ([("</constraintsModel>", "<requirement/></constraintsModel>")], "requirement"),
        ([('<runnables name="move"', '<runnables name="move" activations="a"')], "activations"),
        ([scheduler("S", "Sense", "<parentAssociation/>")], "parentAssociation"),
        ([scheduler("S", "Sense", "<computationItems/>")], "computationItems"),
        ([scheduler("S", "Sense"), scheduler("T", "Drive")], "schedulers that share a core"),
        (
            [("preemption=", 'multipleTaskActivationLimit="1" preemption='), ("<eventChains", LATE + "<eventChains")],
            "multipleTaskActivationLimit",
        ),
    ],
)
def test_what_is_not_read_is_named(changes, named):
    assert named not in result_of(f"periodic {changed()}")["ignored"]
    assert named in result_of(f"periodic {changed(*changes)}")["ignored"]


def test_a_second_writer_of_a_chains_label_is_named():
    write = '<items xsi:type="am:LabelAccess" data="rain?type=Label" access="write"/>'
    other = f'<tasks name="Other" stimuli="fast?type=PeriodicStimulus"><activityGraph>{write}</activityGraph></tasks>'
    longer = ('entity="choose?', 'entity="read_rain?')
    assert "other writers in chains" not in result_of(f"periodic {changed(longer)}")["ignored"]
    file = changed(longer, ("</swModel>", other + "</swModel>"))
    assert "other writers in chains" in result_of(f"periodic {file}")["ignored"]


def test_a_chain_that_ends_beyond_its_segments_is_named():
    segment = '<items><eventChain stimulus="choose?type=RunnableEvent" response="choose?type=RunnableEvent"/></items>'
    file = changed(('entity="choose?', 'entity="read_rain?'), ('Event"/></con', f'Event">{segment}</eventChains></con'))
    assert "ends of chains" in result_of(f"periodic {file}")["ignored"]


def test_the_order_of_a_tasks_runnables_is_named_at_their_grain():
    assert "order of runnables" in result_of(f"periodic {EXAMPLE} --grain runnable")["ignored"]


@pytest.mark.parametrize(
    ("kind", "groups", "cores", "key", "hosts"),
    [
        ("Separation", ["Sense", "Drive"], None, "apart", "Core B C"),
        ("Separation", ["Sense", "Drive"], "", "apart", "Core B C"),
        ("Separation", ["Sense", "Drive"], "Core B C", "apart", "Core B C"),
        ("Separation", ["Sense Drive"], "Core", None, "B C"),
        ("Pairing", ["Sense Drive"], "", "together", "Core B C"),
        ("Pairing", ["Sense Drive"], "Core B", "together", "Core B"),
    ],
)
def test_an_affinity_constraint_holds_with_any_target(kind, groups, cores, key, hosts):
    def references(names, kind):
        return " ".join(f"{name}?type={kind}" for name in names.split())

    text = "".join(f'<groups xsi:type="am:ProcessEntityGroup" processes="{references(g, "Task")}"/>' for g in groups)
    if cores is not None:
        text += f'<target xsi:type="am:TargetCore" cores="{references(cores, "ProcessingUnit")}"/>'
    text = f'<affinityConstraints xsi:type="am:Process{kind}Constraint">{text}</affinityConstraints>'
    [core] = re.findall("<modules .*", Path(EXAMPLE).read_text())
    more = core.replace('"Core"', '"B"') + core.replace('"Core"', '"C"')
    model = model_of(changed(("<eventChains", text + "<eventChains"), (core, core + more)))
    assert {name: model[name] for name in ("apart", "together") if name in model} == (
        {key: [["Sense", "Drive"]]} if key else {}
    )
    assert [list(task["wcet"]) for task in model["tasks"]] == [hosts.split()] * 2


def test_a_separation_of_processes_does_not_part_the_runnables_of_one():
    group = '<groups xsi:type="am:ProcessEntityGroup" processes="Sense?type=Task Drive?type=Task"/>'
    text = f'<affinityConstraints xsi:type="am:ProcessSeparationConstraint">{group}</affinityConstraints>'
    model = model_of(changed(("<eventChains", text + "<eventChains")) + " --grain runnable")
    assert model["apart"] == [["read_rain", "choose"], ["read_rain", "move"]]


def test_a_model_with_one_rate_is_held_to_its_period():
    file = changed(
        (RECURRENCE, '<recurrence value="10" unit="ms"/>'),
        ('rain?type=Label" access="read', 'rain?type=Label" access="write'),
        ('<eventChains name="c" stimulus="choose?type=RunnableEvent" response="move?type=RunnableEvent"/>', ""),
    )
    line = f"ninefold schedule {file} --tolerate 0 --processor-failure-rate 1e-6/h --effort 0.01 --wcet-factor"
    run(f"{line} 10")
    assert "period" in run(f"{line} 20", 1).stderr


@pytest.mark.parametrize("way", ["smallest", "largest"])
def test_an_interrupt_routine_goes_first_whichever_way_priorities_count(way):
    routine = f'<isrs name="I" stimuli="slow?type=PeriodicStimulus"><activityGraph>{MOVE}</activityGraph></isrs>'
    file = changed(("</swModel>", routine + "</swModel>"), ("preemption=", 'priority="1" preemption='))
    rows = result_of(f"periodic {file} --most-urgent {way}")["tasks"]
    assert {row["task"]: row["response_time"] for row in rows}["I"] == 300


def test_counters_give_a_triggered_task_its_period_and_offset():
    write = '<items xsi:type="am:LabelAccess" data="rain?type=Label" access="write"/>'
    file = changed(
        (write, write + '<items xsi:type="am:InterProcessTrigger" stimulus="slow?type=InterProcessStimulus"/>'),
        ('read_rain?type=Runnable"/>', 'read_rain?type=Runnable"><counter prescaler="2"/></items>'),
        ("slow?type=PeriodicStimulus", "slow?type=InterProcessStimulus"),
        (f'PeriodicStimulus" name="slow">{RECURRENCE}', 'InterProcessStimulus" name="slow">'),
        ('name="slow">', 'name="slow"><counter prescaler="3" offset="2"/>'),
    )
    drive = model_of(file)["tasks"][1]
    assert (drive["period"], drive["offset"]) == (60000, 40000)


def test_failure_rates_are_asked_for():
    assert "--processor-failure-rate" in run(f"ninefold schedule {EXAMPLE}", 2).stderr


def test_no_output_replaces_a_file_of_the_set():
    Path("other.json").write_text("kept")
    run(f"ninefold convert {EXAMPLE} --with other.json -o other.json", 2)
    assert Path("other.json").read_text() == "kept"


@needs_corpus
@pytest.mark.parametrize("name", [*PUBLIC, "democar-split/"])
def test_public_models_have_their_counts(name):
    parts = [CORPUS / f"democar-split/democar-{part}.amxmi" for part in ("sw", "hw", "stimuli")]
    files = CORPUS / name if name in PUBLIC else "{} --with {},{}".format(*parts)
    [row] = expected("expected.csv", name)
    info = result_of(f"info {files}")
    assert [info[key] for key in ("tasks", "edges", "processors")] == [
        int(row[key]) for key in ("tasks", "task_edges", "processing_units")
    ]
    if int(row["runnables"]):
        info = result_of(f"info {files} --grain runnable")
        assert (info["tasks"], info["edges"]) == (int(row["runnables"]), int(row["runnable_edges"]))


@needs_corpus
def test_brake_by_wire_has_its_published_response_times():
    rows = result_of(f"periodic {CORPUS}/brake-by-wire.amxmi --wcet-factor 1.5", 1)["tasks"]
    assert sorted(row["response_time"] for row in rows) == pytest.approx(
        [90, 180, 270, 360, 435, 510, 585, 660, 720, 765, 795]
    )


@needs_corpus
def test_waters_has_no_table_because_of_its_planner():
    flags = "--processor-failure-rate 1e-6/h --link-failure-rate 1e-6/h"
    assert "Planner" in run(f"ninefold schedule {CORPUS}/waters2019-original.amxmi {flags}", 1).stderr


@needs_corpus
@pytest.mark.parametrize("name", PUBLIC)
def test_public_models_have_their_periods_and_wcets(name):
    rows = expected("expected-tasks.csv", name)
    for task in model_of(CORPUS / name)["tasks"]:
        own = [row for row in rows if row["task"] == task["name"]]
        assert task["period"] == pytest.approx(float(own[0]["period_us"]))
        wcets = task["wcet"].values() if isinstance(task["wcet"], dict) else [task["wcet"]]
        for wcet in wcets:
            assert wcet in [pytest.approx(float(row["wcet_us"]), rel=1e-4) for row in own if row["wcet_us"]]
