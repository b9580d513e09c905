"""Each function against the command of its name."""

import inspect
import json
import pickle
import re
import warnings
from pathlib import Path

import pytest
from product import ANALYSES, result_of, run

import ninefold

pytestmark = pytest.mark.filterwarnings("ignore::ninefold.NinefoldWarning")
LINES = ANALYSES | {
    "info": "info examples/brakes.yaml",
    "check": "check examples/two-tasks.yaml examples/two-tasks.routed.json",
    "placed": "safety examples/vehicle.yaml --placement examples/vehicle.naive.csv --mission-time 100h",
}


def call(line):
    head, *flags = line.split(" --")
    name, model, *result = head.split()
    keywords = {flag.split()[0].replace("-", "_"): (flag.split()[1:] or [True])[0] for flag in flags}
    return getattr(ninefold, name)(ninefold.read_model(model), *result, **keywords)


@pytest.mark.parametrize("kind", LINES)
def test_a_result_is_the_commands_and_survives_pickling(kind):
    expected = result_of(LINES[kind])
    first = call(LINES[kind])
    for result in (first, pickle.loads(pickle.dumps(first))):
        assert result.to_dict() == expected
        assert {key: getattr(result, key) for key in expected} == expected
        assert result.met and result.reason is None
        assert ("<svg" in result._repr_html_()) == (kind not in ("info", "check"))
        assert len(result.to_frame()) > 0 or kind == "check"
        result.save("saved.csv")
        assert Path("saved.csv").read_text() == run(f"ninefold {LINES[kind]} --csv").stdout


@pytest.mark.parametrize("kind", ANALYSES)
def test_a_saved_result_opens_and_has_a_report(kind):
    result = call(ANALYSES[kind])
    result.save("saved.json")
    assert ninefold.read_result(result.model, "saved.json") == result
    made = ninefold.report(result.model, result)
    assert made.positive
    made.save("page.html")
    assert f"ninefold.{result.kind}(model" in Path("page.html").read_text()


@pytest.mark.parametrize(
    "name", ["schedule", "pareto", "safety", "asil", "fpga", "availability", "periodic", "simulate"]
)
def test_keywords_and_docstrings_follow_the_help(name):
    shown = run(f"ninefold {name} --help-all").stdout
    flags = set(re.findall(r"^ +(?:-\w, ?)?--([a-z-]+)", shown, re.MULTILINE)) - {"json", "csv", "output", "full"}
    flags -= {"help", "help-all", "version"}
    function = getattr(ninefold, name)
    keywords = {key.rstrip("_").replace("_", "-") for key in inspect.signature(function).parameters}
    assert keywords - {"model", "result", "progress"} == flags
    assert function.__doc__.partition(".\n")[0] in shown


def test_values_are_numbers_in_the_models_unit_or_texts_with_their_own(brakes):
    by_text = ninefold.pareto(brakes, goals=["3.6e-6/h", "3.6 FIT"], method="bsh")
    assert [run.goal for run in by_text.runs] == pytest.approx([1e-12, 1e-15], rel=1e-12)
    assert list(ninefold.pareto(brakes, goals=[1e-12], method="bsh").to_frame().makespan) == [by_text.runs[0].makespan]


def test_an_unmet_goal_is_a_result_that_says_why():
    line = "schedule examples/vehicle.yaml --tolerate 2"
    result = call(line)
    assert not result and not result.met and not pickle.loads(pickle.dumps(result))
    assert result.to_dict() == result_of(line, 1)
    assert "pedal" in result.reason
    assert result.makespan is None
    assert result.to_frame().empty and "processor" in result.to_frame()
    curve = ninefold.pareto("examples/two-tasks.yaml", goals=[1e-3, 1e-60])
    assert [(bool(run), run.met) for run in curve.runs] == [(True, True), (False, False)]


def test_a_saved_miss_is_still_a_miss():
    run("ninefold periodic examples/periodic-four-tasks.yaml -o miss.json", 1)
    assert not ninefold.read_result("examples/periodic-four-tasks.yaml", "miss.json").met


def test_a_forged_design_is_refused(brakes):
    data = ninefold.schedule(brakes, max_failure_rate="1e-9/h", method="bsh").to_dict()
    data["replicas"].pop()
    assert not ninefold.check(brakes, data).valid
    Path("forged.json").write_text(json.dumps(data))
    with pytest.raises(ninefold.InputError, match="forged.json: the result is not valid"):
        ninefold.read_result(brakes, "forged.json")


def test_results_and_runs_of_a_curve_go_into_other_analyses():
    model = ninefold.read_model("examples/steer.yaml")
    curve = ninefold.pareto(model, effort=0.05)
    by_run = ninefold.safety(model, curve.runs[-1], export_open_psa="tree.xml")
    assert by_run == ninefold.safety(model, curve, run=len(curve.runs))
    assert by_run.failure_per_hour == curve.runs[-1].failure_per_hour
    assert "<opsa-mef" in Path("tree.xml").read_text()


def test_a_design_serves_as_a_placement_and_stands_beside_another():
    model = ninefold.read_model("examples/vehicle.yaml")
    design = ninefold.schedule(model, tolerate=1, effort=0.05)
    own = ninefold.safety(model, placement=design.to_frame())
    assert own == ninefold.safety(model, placement=design.replicas)
    assert len(own.replicas) == len(design.replicas)
    both = ninefold.report(model, design, ninefold.safety(model, placement="examples/vehicle.naive.csv"))
    assert not both.positive and both.verdict.startswith("second: Not fault-tolerant")


def test_a_placement_may_be_a_frame_rows_or_a_map():
    import pandas

    path = "examples/vehicle.naive.csv"
    frame = pandas.read_csv(path, comment="#")
    expected = ninefold.safety("examples/vehicle.yaml", placement=path)
    for form in (frame, frame.to_dict("records"), frame.groupby("task", sort=False).processor.agg(list).to_dict()):
        assert ninefold.safety("examples/vehicle.yaml", placement=form) == expected
    frame.loc[3, "processor"] = "nowhere"
    with pytest.raises(ninefold.InputError, match="^placement, row 3: .*'nowhere'"):
        ninefold.safety("examples/vehicle.yaml", placement=frame)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"max_failure_rat": 1}, "did you mean 'max_failure_rate'"),
        ({"max_failure_rate": "fast"}, "^max_failure_rate: 'fast' is not a number"),
        ({"max_failure_rate": float("nan")}, "^max_failure_rate"),
        ({"tolerate": True}, "^tolerate: a number or a text"),
        ({"tolerate": 1.5}, "^tolerate: .*whole number"),
        ({"deadline": 50, "no_routing": "no"}, "^no_routing: True or False"),
        ({"deadline": [1, 2]}, "^deadline"),
        ({"deadline": 50, "progress": 3}, "^progress"),
        ({"deadline": 50, "time_unit": "s"}, "^time_unit: .*already in ms"),
        ({"deadline": 50, "placement": "a\0b"}, "null character"),
    ],
)
def test_bad_keywords_are_named(brakes, keywords, message):
    with pytest.raises(ninefold.InputError, match=message):
        ninefold.schedule(brakes, **keywords)


def test_warnings_are_pythons_and_point_at_the_caller(brakes):
    brakes.tasks[0]["jitter"] = 1
    with pytest.warns(ninefold.NinefoldWarning, match="'jitter' is ignored") as caught:
        assert ninefold.schedule(brakes, max_failure_probability=1, method="bsh").ignored == ["jitter"]
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        ninefold.schedule(brakes, max_failure_probability=1, method="bsh", quiet=True)


def test_no_result_overwrites_its_model(brakes):
    brakes.save("model.json")
    with pytest.raises(ninefold.InputError, match="also an input"):
        ninefold.info("model.json").save("model.json")


def test_generate_and_devices():
    made = ninefold.generate("layered", tasks=30, seed=4, wcet=(2, 9))
    assert made.to_dict() == result_of("generate layered --tasks 30 --seed 4 --wcet 2:9")
    assert ninefold.devices() == result_of("devices")["devices"]
