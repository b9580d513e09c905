"""Includes point one way, and namespaces follow folders."""

import re

from product import ROOT

ANALYSES = sorted(f"host/analyses/{path.name}" for path in (ROOT / "host/analyses").iterdir() if path.is_dir())

# A folder may include from itself and from the layers before its own.
LAYERS = [
    ["ninefold"],
    ["kernels"],
    ["host/core"],
    ["host/model"],
    ["host/formats"],
    ["host/output", "host/settings", "host/generators", "host/injection", "host/faults"],
    ["host/analyses"],
    ANALYSES,
    ["host/devices", "host/sweeps"],
    ["host/cli"],
    ["host/mpi", "host/manual", "host/python"],
]
RANK = {folder: rank for rank, layer in enumerate(LAYERS) for folder in layer}


def folder_of(path):
    return max((folder for folder in RANK if path.removeprefix("include/").startswith(folder + "/")), key=len)


def sources(*tops):
    return [
        (str(file.relative_to(ROOT)), file.read_text())
        for top in tops
        for file in (ROOT / top).rglob("*.[ch][pu]*")
        if file.suffix != ".pyc"
    ]


def includes():
    return [
        (file, target)
        for file, text in sources("include", "kernels", "host")
        for target in re.findall(r'^#include "([^"]+)"', text, re.MULTILINE)
    ]


def test_no_folder_includes_from_its_own_layer_or_a_later_one():
    pairs = [(file, target, folder_of(file), folder_of(target)) for file, target in includes()]
    assert len(pairs) > 500
    assert [(file, target) for file, target, own, used in pairs if own != used and RANK[used] >= RANK[own]] == []


def test_only_the_list_is_used_to_reach_an_analysis():
    assert [
        pair for pair in includes() if folder_of(pair[1]) in ANALYSES and folder_of(pair[0]) != folder_of(pair[1])
    ] == []


def test_checkers_share_with_solvers_only_what_check_hpp_says():
    checkers = [(file, target) for file, target in includes() if re.match(r"host/analyses/(\w+/check|findings)", file)]
    assert len(checkers) > 30
    shared = r"ninefold/|host/(core|model)/|host/analyses/(findings|\w+/(check\w*|inputs|analysis|goal_figure))\.hpp"
    assert sorted(pair for pair in checkers if not re.match(shared, pair[1])) == [
        ("host/analyses/availability/check.cpp", "host/analyses/availability/closed_form.hpp"),
        ("host/analyses/schedule/check_constraints.cpp", "host/analyses/fault_text.hpp"),
        ("host/analyses/schedule/check_constraints.cpp", "host/faults/cut_sets.hpp"),
        ("host/analyses/schedule/check_direct_failure.cpp", "host/faults/cycle_loss.hpp"),
        ("host/analyses/schedule/check_faults.cpp", "host/faults/figures.hpp"),
    ]


def test_a_namespace_is_named_after_its_folder():
    def strays(file, text):
        own = folder_of(file).removeprefix("host/").replace("/", "::")
        found = re.findall(r"^namespace (?:ninefold::)?(\S+) \{", text, re.MULTILINE)
        return [
            (file, name)
            for name in found
            if name not in ("ninefold", "limits", "types") and not (name + "::").startswith(own + "::")
        ]

    assert [stray for file, text in sources("host") for stray in strays(file, text)] == []
