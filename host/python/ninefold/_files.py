"""Saving, in the format of a file's extension."""

import os
from collections.abc import Iterable

from . import _core
from ._errors import InputError
from ._keywords import path_of


def format_of(path: object, formats: Iterable[str]) -> str:
    """The first of `formats` that the name ends in."""
    name = os.fsdecode(os.path.basename(path_of("save", path)))
    for format in formats:
        if name.lower().endswith("." + format):
            return format
    raise InputError(f"save: {name!r} names no format; end it in one of " + ", ".join("." + one for one in formats))


def write(place: str, path: object, text: str, inputs: Iterable[str | bytes] = ()) -> None:
    """Writes the file whole or not at all, and never over one of `inputs` or over a table that it names."""
    name = path_of(place, path)
    if any(_core.is_read_with(os.fsencode(one), name) for one in inputs):
        raise InputError(f"{place}: {os.fsdecode(name)!r} is also an input, and would be lost; choose another name")
    _core.write(name, text)
