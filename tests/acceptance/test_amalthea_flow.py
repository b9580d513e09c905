"""Whether data passes an Amalthea task in one job, against a run of that task's jobs that is written here."""

import functools
import itertools
import json
import random
import re
from pathlib import Path

import pytest
from product import result_of, run


def access(label, kind, way="explicit"):
    return {"label": label, "kind": kind, "way": way}


def write_model(body):
    """A chain from task A through B, which does `body`, to C. A list within a body is a call of a new runnable."""
    runnables = []

    def graph(items):
        text = ""
        for item in items:
            if isinstance(item, list):
                inner = graph(item)
                runnables.append(f'<runnables name="r{len(runnables)}">{inner}</runnables>')
                text += f'<items xsi:type="am:RunnableCall" runnable="r{len(runnables) - 1}?type=Runnable"/>'
            else:
                text += '<items xsi:type="am:LabelAccess" data="{label}?type=Label" access="{kind}" '.format(**item)
                text += f'implementation="{item["way"]}"/>'
        return f"<activityGraph>{text}</activityGraph>"

    bodies = {"A": [access("x", "write")], "B": body, "C": [access("y", "read")]}
    software = "".join(
        f'<tasks name="{name}" stimuli="fast?type=PeriodicStimulus">{graph(own)}</tasks>'
        for name, own in bodies.items()
    )
    software += "".join(runnables) + "".join(f'<labels name="{name}"/>' for name in "xuvy")
    events = "".join(f'<events xsi:type="am:ProcessEvent" name="{name}" entity="{name}?type=Task"/>' for name in bodies)
    segments = "".join(
        f'<items><eventChain name="{a}{b}" stimulus="{a}?type=ProcessEvent" response="{b}?type=ProcessEvent"/></items>'
        for a, b in itertools.pairwise(bodies)
    )
    head, rest = Path("examples/wiper.amxmi").read_text().split("<swModel>")
    Path("flow.amxmi").write_text(
        f"{head}<swModel>{software}</swModel><eventModel>{events}</eventModel>"
        f'<constraintsModel><eventChains name="k">{segments}</eventChains></constraintsModel>'
        + rest.split("</swModel>")[1]
    )


def is_kept(body, flags=""):
    write_model(body)
    return "chains" in json.loads(run(f"ninefold convert flow.amxmi --json {flags}").stdout)


def jobs_until_y(body, replacing=False):
    """Each runnable remembers what it has read. None if the value of x never gets into y.

    If `replacing`, a runnable that does not know the value takes it from each label that it writes.
    """
    fresh, knowing = {"x"}, set()

    def call(items, at_release, at_end):
        def do(way, kind):
            for item in items:
                if isinstance(item, dict) and (item["way"], item["kind"]) == (way, kind):
                    perform(item)

        def perform(item):
            if item["kind"] == "read" and item["label"] in (at_release if item["way"] == "timed" else fresh):
                knowing.add(id(items))
            if item["kind"] == "write" and id(items) in knowing:
                fresh.add(item["label"])
            elif item["kind"] == "write" and replacing:
                fresh.discard(item["label"])

        do("timed", "read")
        do("implicit", "read")
        for item in items:
            if isinstance(item, list):
                call(item, at_release, at_end)
            elif item["way"] == "explicit":
                perform(item)
            elif (item["way"], item["kind"]) == ("timed", "write"):
                at_end.append(functools.partial(perform, item))
        do("implicit", "write")

    for job in range(1, 20):
        at_release, at_end = set(fresh), []
        for items in body:
            call(items, at_release, at_end)
        for publish in at_end:
            publish()
        if "y" in fresh:
            return job
    return None


def random_runnable(draw, depth):
    items = [
        access(draw.choice(labels), kind, draw.choice(["explicit", "explicit", "implicit", "timed"]))
        for labels, kind in (("xxuv", "read"), ("uvyy", "write"))
    ]
    items += [random_runnable(draw, depth + 1) for _ in range(draw.randint(0, 2 - depth))]
    draw.shuffle(items)
    return items


def test_a_chain_is_kept_exactly_if_one_job_passes_its_data_on():
    draw = random.Random(1)
    seen = []
    while len(seen) < 300:
        body = [random_runnable(draw, 1) for _ in range(draw.randint(1, 2))]
        if jobs := jobs_until_y(body):
            assert is_kept(body) == (jobs == 1), body
            seen.append(jobs == 1)
    assert 50 < sum(seen) < 250


def test_a_label_is_named_exactly_if_its_own_task_overwrites_the_data():
    draw = random.Random(2)
    seen = []
    while len(seen) < 200:
        body = [random_runnable(draw, 1) for _ in range(draw.randint(1, 3))]
        if jobs_until_y(body) == 1:
            write_model(body)
            seen.append(jobs_until_y(body, replacing=True) != 1)
            assert ("overwritten" in run("ninefold info flow.amxmi --json").stderr) == seen[-1], str(body)
    assert 30 < sum(seen) < 170


FIRST = [access("x", "read"), access("u", "write")]
SECOND = [access("u", "read"), access("y", "write")]


@pytest.mark.parametrize(
    ("body", "kept"),
    [
        ([[FIRST, SECOND]], True),
        ([[SECOND, FIRST]], False),
        ([[access("y", "write"), access("x", "read")]], False),
        ([[access("y", "write", "implicit"), access("x", "read", "implicit")]], True),
    ],
)
@pytest.mark.parametrize("grain", ["task", "runnable"])
def test_the_order_within_a_runnable_counts_at_both_grains(body, kept, grain):
    assert is_kept(body, f"--grain {grain}") == kept


@pytest.mark.parametrize(
    ("body", "gap"),
    [([FIRST, SECOND], False), (FIRST + SECOND, False), ([FIRST, [access("v", "read"), access("y", "write")]], True)],
)
def test_a_task_that_no_label_leads_through_is_named(body, gap):
    """Another task may be what turns u into v."""
    write_model(body)
    assert ("gaps in chains" in result_of("periodic flow.amxmi")["ignored"]) == gap


@pytest.mark.parametrize(("label", "named"), [("u", True), ("v", False)])
def test_a_second_writer_of_a_label_within_a_task_is_named(label, named):
    write_model([[*FIRST, access("v", "write")], SECOND])
    write = f'<items xsi:type="am:LabelAccess" data="{label}?type=Label" access="write"/>'
    other = f'<tasks name="D" stimuli="fast?type=PeriodicStimulus"><activityGraph>{write}</activityGraph></tasks>'
    Path("flow.amxmi").write_text(Path("flow.amxmi").read_text().replace("</swModel>", other + "</swModel>"))
    assert ("other writers in chains" in result_of("periodic flow.amxmi")["ignored"]) == named


def test_a_runnable_does_not_start_at_a_timed_read_of_one_that_it_calls():
    """Its data goes round by v and u, before the nested call reads it."""
    nested = [access("u", "read", "timed"), access("y", "write", "timed")]
    write_model(
        [[nested, access("v", "write", "timed")], [access("v", "read", "timed"), access("u", "write", "timed")]]
    )
    text = Path("flow.amxmi").read_text().replace('entity="B?type=Task"', 'entity="r1?type=Runnable"')
    Path("flow.amxmi").write_text(text.replace('stimulus="A?', 'stimulus="B?'))
    assert "more than one job" in run("ninefold info flow.amxmi --json").stderr


def test_events_of_labels_alone_name_the_one_task_that_makes_the_access():
    write_model([FIRST + SECOND])
    text = Path("flow.amxmi").read_text()
    for task, label, kind in (("A", "x", "write"), ("B", "x", "read"), ("C", "y", "read")):
        text = text.replace(f'entity="{task}?type=Task"', f'entity="{label}?type=Label" eventType="{kind}"')
    Path("flow.amxmi").write_text(text.replace("ProcessEvent", "LabelEvent"))
    assert result_of("convert flow.amxmi")["chains"][0]["tasks"] == ["A", "B", "C"]
    text = Path("flow.amxmi").read_text().replace("</swModel>", '<runnables name="idle"/></swModel>')
    Path("flow.amxmi").write_text(text.replace('eventType="write"', 'eventType="write" runnable="idle?type=Runnable"'))
    assert "chains" not in result_of("convert flow.amxmi")


def test_calls_that_double_at_each_level_are_not_unfolded():
    body = [FIRST + SECOND]
    for _ in range(30):
        body = [body]
    assert is_kept(body)
    text = Path("flow.amxmi").read_text()
    for number in range(30):
        call = f'<items xsi:type="am:RunnableCall" runnable="r{number}?type=Runnable"/>'
        text = text.replace(call, call * 2)
    Path("flow.amxmi").write_text(text)
    assert "too many" in run("ninefold info flow.amxmi --json").stderr


@pytest.mark.parametrize(("body", "kept"), [([FIRST, SECOND], True), ([SECOND, FIRST], False)])
@pytest.mark.parametrize("segment", ["first", "second"])
@pytest.mark.parametrize("nested", [False, True])
def test_the_ends_of_a_chain_are_followed_beyond_its_segments(body, kept, segment, nested):
    def chain(tag, stimulus, response, inside=""):
        ends = f'stimulus="{stimulus}?type=RunnableEvent" response="{response}?type=RunnableEvent"'
        return f"<{tag} {ends}>{inside}</{tag.split()[0]}>"

    write_model(body)
    events = "".join(
        f'<events xsi:type="am:RunnableEvent" name="{name}" entity="r{body.index(own)}?type=Runnable"/>'
        for name, own in (("first", FIRST), ("second", SECOND))
    )
    inside = f"<items>{chain('eventChain', segment, segment)}</items>"
    if nested:
        inside = f"<items>{chain('eventChain', 'first', 'second', inside)}</items>"
    whole = chain('eventChains name="k"', *([segment] * 2 if nested and not kept else ["first", "second"]), inside)
    text = Path("flow.amxmi").read_text().replace("</eventModel>", events + "</eventModel>")
    Path("flow.amxmi").write_text(re.sub("<eventChains.*</eventChains>", whole, text))
    done = run("ninefold convert flow.amxmi --json")
    assert ("chains" in json.loads(done.stdout)) == kept
    assert ("more than one job" in done.stderr) != kept


@pytest.mark.parametrize(("label", "gap"), [("x", False), ("v", True)])
def test_the_start_of_a_runnable_leads_to_its_own_reads_alone(label, gap):
    write_model([FIRST, [access("v", "read"), *SECOND]])
    text = Path("flow.amxmi").read_text()
    for old, new in (
        ('ProcessEvent" name="A" entity="A?type=Task"', 'RunnableEvent" name="A" entity="r0?type=Runnable"'),
        ('ProcessEvent" name="B" entity="B?type=Task"', f'LabelEvent" name="B" entity="{label}?type=Label" READ'),
        ("READ", 'eventType="read"'),
        ("A?type=ProcessEvent", "A?type=RunnableEvent"),
        ("B?type=ProcessEvent", "B?type=LabelEvent"),
    ):
        text = text.replace(old, new)
    Path("flow.amxmi").write_text(text)
    result = result_of("periodic flow.amxmi")
    assert result["chains"]
    assert ("gaps in chains" in result["ignored"]) == gap


@pytest.mark.parametrize(
    ("stops", "ends", "tasks", "named"),
    [
        ("SBC", "", "ABC", None),
        ("SBC", "SC", "ABC", None),
        ("SABC", "", "ABC", None),
        ("ABC", "SC", "ABC", None),
        ("FBC", "", "BC", None),
        ("BC", "SC", "BC", "ends of chains"),
        ("ABF", "", "AB", "ends of chains"),
        ("AB", "AF", "AB", "ends of chains"),
        ("AB", "AV", "AB", "ends of chains"),
        ("FA", "", "", "chain 'k'"),
    ],
)
def test_a_stimulus_leads_into_the_task_that_it_releases(stops, ends, tasks, named):
    """S releases A, and F releases B and C. No task has an access to the label of V."""

    def reference(name):
        return f"{name}?type={'Stimulus' if name in 'SF' else 'Label' if name == 'V' else 'Process'}Event"

    def both(pair):
        return f'stimulus="{reference(pair[0])}" response="{reference(pair[1])}"' if pair else ""

    write_model([FIRST, SECOND])
    events = '<events xsi:type="am:LabelEvent" name="V" entity="v?type=Label"/>' + "".join(
        f'<events xsi:type="am:StimulusEvent" name="{name}" entity="{stimulus}?type=PeriodicStimulus"/>'
        for name, stimulus in (("S", "slow"), ("F", "fast"))
    )
    segments = "".join(f"<items><eventChain {both(pair)}/></items>" for pair in itertools.pairwise(stops))
    text = Path("flow.amxmi").read_text().replace("</eventModel>", events + "</eventModel>")
    text = re.sub("<eventChains.*</eventChains>", f'<eventChains name="k" {both(ends)}>{segments}</eventChains>', text)
    Path("flow.amxmi").write_text(text.replace('"A" stimuli="fast', '"A" stimuli="slow'))
    assert [chain["tasks"] for chain in result_of("convert flow.amxmi").get("chains", [])] == [list(tasks)] * bool(
        tasks
    )
    ignored = {key for key in result_of("periodic flow.amxmi")["ignored"] if "chain" in key}
    assert ignored == {named} - {None}
