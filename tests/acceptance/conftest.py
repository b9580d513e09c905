"""Tests of the built product against outside tools: Storm, Chromium, Open MPI, dpkg and CMake."""

from product import in_scratch_folder  # noqa: F401
