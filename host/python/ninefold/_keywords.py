"""From keywords to the flags of a command. The library reads and checks their values."""

import datetime
import difflib
import enum
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from ._errors import COMMANDS, InputError, UnknownKeyword, keyword_of

Path: TypeAlias = str | os.PathLike[str]


class Flag(NamedTuple):
    name: str
    # What the command's help calls its value. A switch has none.
    value: str
    help: str
    choices: list[str]
    reads_model: bool

    @property
    def is_list(self) -> bool:
        return self.value.endswith(",...")


FLAGS = {command: {keyword_of(row[0]): Flag(*row) for row in rows} for command, (_, rows) in COMMANDS.items()}
READING = {keyword: flag for keyword, flag in FLAGS["convert"].items() if flag.reads_model}


def scalar(value: Any) -> Any:
    """A path, a duration or a number of NumPy's as Python's own text or number. Anything else stays."""
    if isinstance(value, enum.Enum):
        return scalar(value.value)
    if isinstance(value, str | bool):
        return value
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.timedelta):
        # pandas keeps nanoseconds, which total_seconds() would round away.
        nanoseconds = getattr(value, "value", None) or value // datetime.timedelta(microseconds=1) * 1000
        return f"{nanoseconds} ns"
    if getattr(value, "shape", None) == ():
        if getattr(value, "mask", False):
            return math.nan
        # By way of its digits, since the float32 next to 0.1 is not the double next to it.
        kind = value.dtype.kind
        return float(str(value)) if kind == "f" else value.item() if kind in "biuUO" else str(value)
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    return value


def is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _word(keyword: str, value: object) -> str:
    plain = scalar(value)
    if isinstance(plain, bool) or not isinstance(plain, str | int | float):
        raise InputError(f"{keyword}: a number or a text is expected here, not {type(value).__name__}")
    return str(plain)


def pairs_text(pairs: Mapping[str, Any]) -> str:
    return ",".join(f"{key}={name}" for key, names in pairs.items() for name in listed(names))


def _text(keyword: str, flag: Flag, value: Any) -> str:
    if flag.value.startswith("KEY=") and isinstance(value, Mapping):
        return pairs_text(value)
    if flag.value in ("A:B", "I/N") and is_collection(value):
        return flag.value[1].join(_word(keyword, part) for part in value)
    if not (flag.is_list and is_collection(value)):
        return _word(keyword, value)
    words = [_word(keyword, item) for item in value]
    if not words:
        raise InputError(f"{keyword}: the list is empty; give a value, or leave the keyword out")
    if any("," in word for word in words):
        raise InputError(f"{keyword}: an item of the list has a comma, which would make two of it")
    return ",".join(words)


def listed(value: Any) -> list[Any]:
    return list(value) if is_collection(value) else [value]


def encoded(place: str, text: str) -> bytes:
    if "\0" in text:
        raise InputError(f"{place}: {text!r} has a null character")
    try:
        return os.fsencode(text)
    except UnicodeError as error:
        raise InputError(f"{place}: {error}") from None


def path_of(place: str, path: object) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"{place}: a path is expected here, not {type(path).__name__}")
    return encoded(place, os.fsdecode(path))


def refuse_keyword(function: str, keyword: str, known: Iterable[str]) -> UnknownKeyword:
    near = difflib.get_close_matches(keyword, list(known), 1)
    return UnknownKeyword(f"{function}() has no keyword {keyword!r}" + (f"; did you mean {near[0]!r}?" if near else ""))


def flags_of(function: str, known: Mapping[str, Flag], keywords: Mapping[str, Any]) -> dict[str, bytes]:
    """A keyword that is None is one that was not given."""
    flags = {}
    for keyword, value in keywords.items():
        flag = known.get(keyword)
        if flag is None:
            raise refuse_keyword(function, keyword, known)
        if value is None:
            continue
        if flag.value:
            flags[flag.name] = encoded(keyword, _text(keyword, flag, scalar(value)))
        elif scalar(value) is True:
            flags[flag.name] = b""
        elif scalar(value) is not False:
            raise InputError(f"{keyword}: True or False is expected here, not {value!r}")
    return flags
