"""Includes point one way."""

import re

from product import ROOT

# A folder may include from itself and from the layers before its own.
LAYERS = [
    ["ninefold"],
    ["kernels"],
    ["host/core"],
    ["host/model"],
    ["host/io", "host/check", "host/settings", "host/generate"],
    ["host/schedule", "host/asil", "host/fpga", "host/availability", "host/periodic", "host/simulate"],
    ["host/devices", "host/report"],
    ["host/sweep"],
    ["host/cli"],
    ["host/mpi", "host/manual"],
]
RANK = {folder: rank for rank, layer in enumerate(LAYERS) for folder in layer}


def folder_of(path):
    return next(folder for folder in RANK if path.removeprefix("include/").startswith(folder + "/"))


def includes():
    for top in ("include", "kernels", "host"):
        for file in (ROOT / top).rglob("*.[ch][pu]*"):
            for target in re.findall(r'^#include "([^"]+)"', file.read_text(), re.MULTILINE):
                yield str(file.relative_to(ROOT)), target


def test_no_folder_includes_from_its_own_layer_or_a_later_one():
    pairs = [(file, target, folder_of(file), folder_of(target)) for file, target in includes()]
    assert len(pairs) > 500
    assert [(file, target) for file, target, own, used in pairs if own != used and RANK[used] >= RANK[own]] == []


def test_the_checker_shares_no_kernel():
    assert [pair for pair in includes() if pair[0].startswith("host/check/") and pair[1].startswith("kernels/")] == []
