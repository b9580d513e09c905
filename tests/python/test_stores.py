import pickle
from pathlib import Path

import pytest
from product import ROOT, result_of

import ninefold

pytestmark = pytest.mark.filterwarnings("ignore::ninefold.NinefoldWarning")
PLAN = "examples/plans/asil-goals.yaml"


def test_a_sweep_is_the_commands_and_shares_its_store():
    done = ninefold.sweep(PLAN, store="own.sqlite")
    assert done.computed == done.jobs > 0
    assert (
        done.to_dict() == pickle.loads(pickle.dumps(done)).to_dict() == result_of(f"sweep {PLAN} --store other.sqlite")
    )
    assert done.to_dict("summary") == result_of(f"sweep {PLAN} --store own.sqlite --no-run --show summary")
    assert ninefold.sweep(PLAN, store="other.sqlite").reused == done.jobs
    assert "<svg" in done._repr_html_()
    frame, stored = done.to_frame(), ninefold.read_store("own.sqlite")
    assert frame.reliability.dtype == stored.reliability.dtype == float
    assert frame.groupby("method").cost.sum().equals(stored.groupby("method").cost.sum())
    with pytest.raises(ninefold.InputError, match="also an input"):
        ninefold.sweep(PLAN, store="store.csv", shard=(1, 9)).save("store.csv")


def test_a_plan_may_be_a_dictionary_with_models_in_memory(brakes):
    slow = ninefold.read_model(brakes, wcet_factor=2).replace(name="slow")
    goals = ["1e-4/h", "1e-9/h"]
    plan = {
        "analysis": "schedule",
        "models": [brakes, slow.to_networkx()],
        "settings": {"method": "bsh", "max_failure_rate": goals},
    }
    singly = [
        ninefold.schedule(model, method="bsh", max_failure_rate=goal) for model in (brakes, slow) for goal in goals
    ]
    frame = ninefold.sweep(plan).to_frame()
    assert list(frame.makespan) == [one.makespan for one in singly]
    assert list(frame.model) == [brakes.name] * 2 + ["slow"] * 2


def test_a_plan_takes_its_columns_as_a_function_does():
    Path("tasks.csv").write_text("name,Measured,Rate\na,3,10\n")
    plan = {"analysis": "info", "models": "tasks.csv", "settings": {"column": {"wcet": "Measured", "period": "Rate"}}}
    assert list(ninefold.sweep(plan).to_frame().total_work) == [3]


@pytest.mark.parametrize("store", sorted(ROOT.glob("tests/released/*/store.sqlite")), ids=lambda path: path.parent.name)
def test_a_released_store_opens_as_a_frame(store):
    assert len(ninefold.read_store(store)) == len((store.parent / "runs.csv").read_text().splitlines()) - 1


def test_another_file_is_no_store():
    with pytest.raises(ninefold.InputError, match="not a sound sweep store"):
        ninefold.read_store("examples/brakes.yaml")
