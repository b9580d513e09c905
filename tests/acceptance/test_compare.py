import json
import runpy
from pathlib import Path

import pytest
from product import ROOT, run


def save(name, **figures):
    row = {"run_type": "iteration", "run_name": "a/real_time", "real_time": 100, "quality_makespan": 50} | figures
    Path(name).write_text(json.dumps({"context": {}, "benchmarks": [row]}))


@pytest.mark.parametrize(
    ("figures", "code", "word"),
    [
        ({"real_time": 105}, 0, "105"),
        ({"real_time": 50}, 0, "better"),
        ({"real_time": 130}, 1, "WORSE"),
        ({"quality_makespan": 50.1}, 1, "WORSE"),
        ({"error_occurred": True}, 1, "WRONG"),
    ],
)
def test_a_change_beyond_noise_is_flagged(figures, code, word):
    save("old.json")
    save("new.json", **figures)
    assert word in run(f"{ROOT}/dev compare old.json new.json", code).stdout


@pytest.mark.parametrize(
    ("figure", "value", "flagged"),
    [
        ("instructions", 110, True),
        ("instructions", 50, False),
        ("lanes", 18, True),
        ("lanes", 30, False),
        ("sector_use", 0.4, True),
    ],
)
def test_a_kernels_counts_are_flagged_where_they_get_worse(figure, value, flagged):
    regressions = runpy.run_path(str(ROOT / "bench/counts.py"))["regressions"]
    old = {"instructions": 100, "lanes": 20, "sector_use": 0.5}
    assert bool(regressions({"a": old}, {"a": old | {figure: value}})) == flagged
