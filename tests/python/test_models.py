import copy
import pickle
from pathlib import Path

import networkx
import numpy
import pandas
import pytest
from product import result_of

import ninefold
from ninefold import InputError, Model


@pytest.mark.parametrize("name", ["vehicle", "rosace", "uav", "virtex5", "asil-six-tasks", "periodic-two-tasks"])
def test_a_model_comes_back_from_each_form(name):
    model = ninefold.read_model(ninefold.example(f"{name}.yaml"))
    data = result_of(f"convert examples/{name}.yaml")
    assert model.to_dict() == data
    assert Model(data) == pickle.loads(pickle.dumps(model)) == copy.deepcopy(model) == model
    model.save("saved.yaml")
    assert ninefold.read_model("saved.yaml") == model
    assert Model(data, tasks=model.to_frame("tasks"), edges=model.to_frame("edges")) == model
    assert Model.from_networkx(model.to_networkx()) == model


def test_a_change_counts_at_once_and_leaves_earlier_results_alone():
    model = Model(time_unit="ms", tasks=[{"name": "a", "wcet": 2}, {"name": "b", "wcet": 3}])
    before = ninefold.info(model)
    task = model.task("a")
    for wcet, path in (("4000 us", 4), (numpy.int64(7), 7)):
        task["wcet"] = wcet
        assert ninefold.info(model).critical_path == path
    model.edges.append({"from": "a", "to": "b"})
    assert ninefold.info(model).critical_path == 10
    assert before.critical_path == 3 and before.model.task("a")["wcet"] == 2
    assert model.replace(period="1 s").period == 1000 and model.period is None


def test_a_bad_change_is_named_and_can_be_undone(brakes):
    brakes.task("pedal")["wcett"] = 1
    with pytest.raises(InputError, match="^task.*pedal.*did you mean 'wcet'"):
        ninefold.info(brakes)
    del brakes.task("pedal")["wcett"]
    assert ninefold.info(brakes).tasks == len(brakes.tasks)
    with pytest.raises(InputError, match="did you mean 'period'"):
        brakes.perod = 3


def test_no_other_unit_scales_a_model(brakes):
    for unit in ("s", None):
        with pytest.raises(InputError, match="already in ms"):
            brakes.time_unit = unit
    for form in (brakes, brakes.to_dict(), brakes.to_networkx()):
        with pytest.raises(InputError, match="already in ms"):
            ninefold.info(form, time_unit="us")


def test_an_iterator_is_not_used_up(brakes):
    count = len(brakes.edges)
    brakes.edges = (edge for edge in brakes.to_dict()["edges"])
    assert [ninefold.info(brakes).edges for _ in range(2)] == [count, count]
    brakes.tasks[0]["placement"] = iter(["front"])
    with pytest.raises(InputError, match="make it a list"):
        ninefold.info(brakes)


@pytest.mark.filterwarnings("ignore::ninefold.NinefoldWarning")
def test_an_unread_column_stays_ignored_after_a_change_a_flag_or_pickling():
    Path("tasks.csv").write_text("name,wcet,period,wobble\na,1,10,3\n")
    model = ninefold.read_model("tasks.csv")
    model.task("a")["wcet"] = 2
    for one in (model, pickle.loads(pickle.dumps(model)), ninefold.read_model(model, wcet_factor=2)):
        assert ninefold.periodic(one).ignored == ["wobble"]
    with pytest.warns(ninefold.NinefoldWarning, match="'wobble' is left out"):
        model.to_networkx()


def test_an_unread_column_of_a_frame_is_named_at_the_frame():
    tasks = pandas.DataFrame({"name": ["a"], "wcet": [1], "period": [10], "wobble": [3]})
    model = Model.from_frames(tasks, quiet=True)
    for one in (model, pickle.loads(pickle.dumps(model))):
        with pytest.warns(ninefold.NinefoldWarning, match="^tasks: 'wobble' is left out"):
            one.to_networkx()


def test_cells_and_indexes_mean_what_they_say():
    tasks = pandas.DataFrame({"task": [1, 2], "wcet": pandas.to_timedelta([1500, 2], unit="us")}, index=["2", "1"])
    model = Model.from_frames(tasks, pandas.DataFrame({"from": [1.0], "to": [2.0]}), time_unit="ms")
    assert model.tasks == [{"name": "1", "wcet": 1.5}, {"name": "2", "wcet": 0.002}]
    assert model.edges == [{"from": "1", "to": "2"}]


def test_narrow_floats_keep_their_digits_and_durations_set_no_unit():
    tasks = pandas.DataFrame({"name": ["a", "b"], "wcet": [0.3, 0.4], "period": 0.7})
    for kind in ("float32", "Float32"):
        assert Model(tasks=tasks.astype({"wcet": kind, "period": kind})) == Model(tasks=tasks)
    with pytest.raises(InputError, match="time_unit"):
        Model(tasks=tasks.assign(period=pandas.to_timedelta([10, 20], unit="ms")))


def test_the_defaults_of_graphml_count():
    graph = networkx.DiGraph([("a", "b")], node_default={"wcet": 1}, edge_default={"time": 7})
    graph.nodes["b"]["wcet"] = 2
    model = Model.from_networkx(graph)
    assert ([task["wcet"] for task in model.tasks], model.edges[0]["time"]) == ([1, 2], 7)


def test_asking_for_a_task_leaves_other_parts_attached():
    model = Model(period=10, processors=[{"name": "P"}], tasks=[{"name": "a", "wcet": 2}])
    processor = model.processors[0]
    model.tasks = model.to_frame()
    model.task("a")
    processor["speed"] = 0.1
    assert not ninefold.periodic(model).schedulable


@pytest.mark.filterwarnings("ignore::ninefold.NinefoldWarning")
def test_a_placement_keeps_its_lanes_in_any_form():
    """Each lane needs both A and B."""
    rows = pandas.DataFrame(
        {"task": ["sense", "control", "act"] * 2 + ["log"], "processor": [*"ABBBCAC"], "lane": [*"lllrrr", None]}
    )
    for placement in (rows, rows.set_index(["task", "lane"]).processor, rows.to_dict("records")):
        assert ninefold.safety(ninefold.example("steer.yaml"), placement=placement).single_points == [
            "A",
            "B",
            "supply",
        ]


def test_a_sweep_does_not_take_a_model_for_the_file_of_its_name():
    path = str(ninefold.example("steer.yaml"))
    with pytest.raises(InputError, match="both a path and"):
        ninefold.sweep({"analysis": "info", "models": [path, ninefold.generate(tasks=5).replace(name=path)]})


def test_a_column_with_a_list_in_its_name_holds_for_that_list_alone():
    graph = networkx.DiGraph()
    graph.add_nodes_from("ab", cost=2, deadline=9)
    graph.add_edge("a", "b", cost=1, deadline=5)
    model = Model.from_networkx(graph, {"tasks.wcet": "cost", "edges.time": "cost", "edges.ignore": "deadline"})
    assert (model.tasks[0], model.edges[0]["time"]) == ({"name": "a", "wcet": 2, "deadline": 9}, 1)
    for graph, message in (
        (networkx.DiGraph([("a", "b", {"label": "7"})]), "may hold a time"),
        (networkx.DiGraph([("a", "b", {"label": '"5"'})]), "may hold a time"),
        (networkx.DiGraph([("a", "b", {"label": "delay: 5 ms"})]), "may hold a time"),
        (networkx.DiGraph([("a", "b")], label="T=20, D=10"), "may hold a time"),
        (networkx.DiGraph([("a", "b", {"hi.time": 7})]), "hi.time"),
    ):
        with pytest.raises(InputError, match=message):
            Model.from_networkx(graph)


def test_frames_are_read_as_tables_are():
    tasks = pandas.DataFrame({"P1": [1, numpy.nan], "P2": [2, 3]}, index=["a", "b"])
    edges = pandas.DataFrame({"from": ["a"], "to": ["b"], "time (us)": [500]})
    model = Model.from_frames(tasks, edges, time_unit="ms", processors=[{"name": "P1"}, {"name": "P2"}])
    assert [task["wcet"] for task in model.tasks] == [{"P1": 1, "P2": 2}, {"P2": 3}]
    assert model.edges == [{"from": "a", "to": "b", "time": 0.5}]
    with pytest.raises(InputError, match="^tasks, row 1: .*negative"):
        Model.from_frames(pandas.DataFrame({"name": ["a", "b"], "wcet": [1, -1]}))


def test_a_frame_may_have_lists_of_names_beside_columns_of_processors():
    tasks = pandas.DataFrame({"name": ["a", "b"], "P1 (us)": [1, 2], "P2 (us)": [3, 4]})
    tasks["placement"] = [["P1", "P2"], None]
    model = Model.from_frames(tasks, time_unit="us", processors=[{"name": "P1"}, {"name": "P2"}])
    assert [task.get("placement") for task in model.tasks] == [["P1", "P2"], None]
    assert model.tasks[1]["wcet"] == {"P1": 2, "P2": 4}
    for cell in ([0, 1], numpy.array([0, 1]), {1, 0}):
        numbered = pandas.DataFrame({"name": ["a"], "wcet (us)": [1], "placement": [cell]})
        model = Model.from_frames(numbered, time_unit="us", processors=[{"name": 0}, {"name": 1}])
        assert model.tasks[0]["placement"] == ["0", "1"]
    spaced = pandas.DataFrame({"name": ["a"], "wcet": [1], "placement": [["P 1", "P2"]]})
    model = Model.from_frames(spaced, processors=[{"name": "P 1"}, {"name": "P2"}])
    assert model.tasks[0]["placement"] == ["P 1", "P2"]


def test_an_index_of_several_unnamed_levels_is_not_lost_silently():
    frames = {core: pandas.DataFrame({"name": [core.lower()], "wcet": [1], "period": [5]}) for core in "AB"}
    with pytest.warns(ninefold.NinefoldWarning, match="unnamed index 0"):
        Model.from_frames(pandas.concat(frames))


def test_a_graph_loses_no_attribute_silently():
    graph = networkx.DiGraph()
    graph.add_node(1, weight=2, color="red")
    graph.add_node(2, cost=3, owner="x")
    graph.add_edge(1, 2, weight=4)
    with pytest.raises(InputError, match="cost"):
        Model.from_networkx(graph)
    model = Model.from_networkx(graph, column={"wcet": "cost", "ignore": "owner"}, processors=2)
    assert model.tasks == [{"name": "1", "wcet": 2}, {"name": "2", "wcet": 3}]
    assert model.edges == [{"from": "1", "to": "2", "time": 4}]
    with pytest.raises(InputError, match="undirected"):
        Model.from_networkx(graph.to_undirected())


def looped():
    data = {"tasks": []}
    data["tasks"].append(data)
    return data


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"tasks": [{"name": "a", "wcet": float("inf")}]}, r"^tasks\[a\].wcet"),
        ({"tasks": [{"name": "a", "wcet": numpy.ma.masked}]}, r"^tasks\[a\].wcet"),
        ({"tasks": [{"name": "a", "wcet": numpy.ma.array(1, mask=True)}]}, r"^tasks\[a\].wcet"),
        ({"tasks": [{"name": "a", "wcet": object()}]}, r"^tasks\[0\]\['wcet'\]: .*object"),
        ({"tasks": [{"name": "a", "wcet": {1: 1, "1": 2}}]}, "same text"),
        ({"tasks": [{"name": "\ud800"}]}, "surrogate"),
        (looped(), "holds itself"),
        (3, "not int"),
        ("absent.yaml", "^absent.yaml"),
    ],
)
def test_bad_data_is_an_input_error_with_its_place(data, message):
    with pytest.raises(InputError, match=message):
        ninefold.read_model(data)
