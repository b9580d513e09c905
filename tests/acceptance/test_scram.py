"""SCRAM finds the same cut sets and the same probability in the exported fault tree."""

import json
import random
from xml.etree import ElementTree

import pytest
from product import result_of, run

HOSTILE = ["1st.ecu", "a<b>&\"c'", "top", "Lenkung ü/ß", "gate7", "x y", "x_y", "--x"]


def scram_on(tree):
    labels = {e.get("name"): e.findtext("label") for e in ElementTree.parse(tree).iter("define-basic-event")}
    report = ElementTree.fromstring(run(f"scram --bdd --probability true {tree}").stdout)
    (top,) = report.iter("sum-of-products")
    sets = {frozenset(labels[event.get("name")] for event in product) for product in top.iter("product")}
    return sets, float(top.get("probability"))


def expect_agreement(arguments, hours, folder):
    result = result_of(f"safety {arguments} --order 20 --export-open-psa {folder}/tree.xml")
    sets, probability = scram_on(folder / "tree.xml")
    assert sets == {frozenset(cut["members"]) for cut in result["cut_sets"]}
    assert probability == pytest.approx(result["permanent"] * hours, rel=1e-5)


@pytest.mark.parametrize("design", ["lanes", "broadcast", "routed"])
def test_the_steering_example(design, tmp_path):
    expect_agreement(f"examples/steer.yaml examples/steer.{design}.json", 10, tmp_path)


@pytest.mark.parametrize("seed", range(20))
def test_random_placements_with_hostile_names(seed, tmp_path):
    dice = random.Random(seed)
    names = dice.sample(HOSTILE, len(HOSTILE))
    ecus, tasks = names[:5], [f"{name} task" for name in names[: 1 + seed % 8]]

    def part(name, **more):
        return {"name": name, "failure_rate": 0, "permanent_rate": dice.uniform(1e-4, 1e-2), **more}

    ring = [part(f"{a}~{b}", connects=[a, b]) for a, b in zip(ecus, ecus[1:] + ecus[:1], strict=True)]
    model = {
        "time_unit": "h",
        "period": 1,
        "mission_time": 20,
        "processors": [part(name) for name in ecus],
        "links": ring if seed % 2 else [part(name, connects=ecus) for name in names[5:7]],
        "common_causes": [{"name": names[7], "beta": 0.1, "takes": dice.sample(ecus, 2)}],
        "tasks": [{"name": name, "wcet": 1e-3} for name in tasks],
        "edges": [{"from": dice.choice(tasks[:i]), "to": tasks[i], "time": 1e-4} for i in range(1, len(tasks))],
    }
    (tmp_path / "model.json").write_text(json.dumps(model))
    rows = [(task, ecu) for task in tasks for ecu in dice.sample(ecus, dice.choice([1, 2, 2, 2, 3, 3]))]
    quoted = "".join(",".join('"' + cell.replace('"', '""') + '"' for cell in row) + "\n" for row in rows)
    (tmp_path / "placement.csv").write_text("task,processor\n" + quoted)
    expect_agreement(f"{tmp_path}/model.json --placement {tmp_path}/placement.csv", 20, tmp_path)
