import json
from pathlib import Path

import pytest
import stormpy
from product import result_of


def solve(automaton):
    program = stormpy.parse_prism_program(automaton)
    properties = stormpy.parse_properties(Path(automaton).with_suffix(".props").read_text(), program)
    # In rational numbers, so that Storm's own tolerance plays no part.
    chain = stormpy.build_model[stormpy.Rational](program, properties)
    return [float(stormpy.model_checking(chain, one)[chain.initial_states[0]]) for one in properties]


@pytest.mark.parametrize("policy", ["discard", "contain", "firm"])
@pytest.mark.parametrize("name", ["Video", '<b>&"x\n制動'])
def test_storm_solves_the_drone_to_our_values(policy, name):
    Path("uav.yaml").write_text(Path("examples/uav.yaml").read_text().replace("Video", json.dumps(name)))
    outputs = result_of(f"availability uav.yaml --policy {policy} --export-prism uav.prism")["outputs"]
    assert name in outputs
    assert solve("uav.prism") == pytest.approx([one["availability"] for one in outputs.values()], abs=1e-9)
