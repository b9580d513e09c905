"""Exceptions and warnings."""

import keyword
import os
import re
import sys
import warnings
from collections.abc import Iterable
from types import FrameType

from . import _core


class Error(Exception):
    """The base of every exception that ninefold raises on purpose."""


class InputError(Error, ValueError):
    """A file, model or keyword is wrong. The message names the place and the cause."""


class UnknownKeyword(InputError, TypeError):
    """Bad input, and also what Python raises for a keyword that a function does not take."""


class EnvironmentError(Error, OSError):
    """The machine cannot do what was asked: there is no such back end, or the disk is full."""


class NinefoldWarning(UserWarning):
    """What the command would print as a warning."""


for _class in (Error, InputError, EnvironmentError, NinefoldWarning):
    _class.__module__ = "ninefold"

COMMANDS = _core.commands()
_FLAGS = {row[0] for _, rows in COMMANDS.values() for row in rows}
# What stands in quotes is the user's own text, or a command line.
_FLAG_OR_QUOTE = re.compile(r"(?<!\w)'[^']*'|`[^`]*`|(?<![\w/-])--[a-z][a-z-]*")
_PACKAGE = os.path.dirname(__file__) + os.sep


def keyword_of(flag: str) -> str:
    name = flag.removeprefix("--").replace("-", "_")
    return name + "_" if keyword.iskeyword(name) else name


def with_keywords(message: str) -> str:
    """The library's message, with keywords in place of flags."""
    return _FLAG_OR_QUOTE.sub(lambda found: keyword_of(found[0]) if found[0] in _FLAGS else found[0], message)


def warn(messages: Iterable[str]) -> None:
    """Issues each as a warning on the line that called into the package."""
    for message in messages:
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
            frame, level = frame.f_back, level + 1
        warnings.warn(with_keywords(message), NinefoldWarning, stacklevel=level)
