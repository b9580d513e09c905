"""Tests of the Python package, as `./dev accept` has installed its wheel."""

import pytest
from product import in_scratch_folder  # noqa: F401

import ninefold


@pytest.fixture
def brakes():
    return ninefold.read_model("examples/brakes.yaml")
