import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from product import ANALYSES, ROOT, result_of, run
from ruamel.yaml import YAML

MODEL, RESULT = (
    Draft202012Validator(json.loads((ROOT / f"schema/{name}.schema.json").read_text())) for name in ("model", "result")
)


def test_the_kept_files_are_those_that_the_rows_give():
    for folder in ("schema", "docs"):
        Path(folder).mkdir()
    run("ninefold-manual generate .")
    for name in ("schema/model.schema.json", "schema/result.schema.json", "docs/keys.md"):
        assert Path(name).read_text() == (ROOT / name).read_text(), "run ./dev generate"


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/released/*/*.json")), ids=lambda path: path.name)
def test_released_results_fit(path):
    RESULT.validate(json.loads(path.read_text()))


def test_the_schemas_are_schemas():
    for validator in (MODEL, RESULT):
        validator.check_schema(validator.schema)


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.yaml")), ids=lambda path: path.name)
def test_examples_fit_as_written_and_as_converted(path):
    MODEL.validate(YAML(typ="safe").load(path))
    MODEL.validate(result_of(f"convert {path}"))


@pytest.mark.parametrize("kind", ["schedule", "asil", "fpga", "availability", "periodic"])
def test_generated_models_fit(kind):
    MODEL.validate(result_of(f"generate {kind}"))


@pytest.mark.parametrize("fault", [{"wcte": 1}, {"wcet": -1}, {"wcet": "5 parsecs"}, {"overrun_probability": 1.2}])
def test_schema_and_reader_refuse_alike(fault):
    model = {"format": 1, "time_unit": "ms", "tasks": [{"name": "a", **fault}]}
    assert not MODEL.is_valid(model)
    Path("model.json").write_text(json.dumps(model))
    run("ninefold info model.json", 2)


@pytest.mark.parametrize(
    ("arguments", "code"),
    [(line, 0) for line in ANALYSES.values()]
    + [
        ("schedule examples/two-tasks.yaml --max-failure-rate 1e-60", 1),
        ("pareto examples/two-tasks.yaml --goals 1e-60,1", 0),
        ("asil examples/asil-six-tasks.yaml --reliability 1", 1),
        ("fpga examples/virtex5.yaml --deadline 1", 1),
        ("periodic examples/periodic-four-tasks.yaml", 1),
        ("check examples/two-tasks.yaml examples/two-tasks.routed.json", 0),
        ("info examples/uav.yaml", 0),
        ("devices", 0),
        ("sweep examples/plans/asil-goals.yaml", 0),
    ],
)
def test_real_results_fit(arguments, code):
    RESULT.validate(result_of(arguments, code))


def test_a_broken_result_does_not_fit():
    result = json.loads(Path("examples/two-tasks.routed.json").read_text())
    RESULT.validate(result)
    del result["replicas"][0]["end"]
    assert not RESULT.is_valid(result)
