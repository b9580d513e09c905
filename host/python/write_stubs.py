"""Prints ninefold/_declared.pyi from the declarations of the installed package. `./dev generate` runs it."""

from ninefold import Result, _core, _declared
from ninefold._keywords import Flag

HEAD = """\
# Written by `./dev generate` from the declared flags and result fields.
import os
from collections.abc import Callable, Iterable, Mapping
from datetime import timedelta
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

from typing_extensions import Unpack

from ._keywords import Flag
from ._model import Model
from ._records import Record
from ._report import Report
from ._result import Result
from ._sweep import Sweep

class _Frame(Protocol):
    @property
    def columns(self) -> Any: ...

class _Graph(Protocol):
    def is_directed(self) -> bool: ...

_Path: TypeAlias = str | os.PathLike[str]
_Data: TypeAlias = Mapping[str, Any]
_Model: TypeAlias = Model | _Path | _Data | _Graph | _Frame
"""
POSITIONAL = {
    "model": "model: _Model",
    "path": "path: _Model",
    "result": "result: Result | _Path | _Data",
    "result?": "result: Result | _Path | _Data | None = None",
    "other?": "other: Result | _Path | _Data | None = None",
    "kind?": 'kind: str = "schedule"',
    "plan": "plan: _Path | _Data",
}
# By what the help calls a value, and before that by keyword.
TYPES = {
    "N": "int",
    "K": "int",
    "T": "float | str | timedelta",
    "FILE": "_Path",
    "A:B": "tuple[float, float] | float | str",
    "I/N": "tuple[int, int] | str",
    "KEY=NAME": "Mapping[str, str | Iterable[str]] | str",
    "CALLBACK": "Callable[[float], object] | bool",
    "other_model": "_Model",
    "effort": "float",
    "placement": "_Path | _Data | _Frame | Iterable[_Data]",
    "platform": "_Path | _Data | Model",
} | dict.fromkeys("AERX", "float | str")


def keyword_type(name: str, flag: Flag) -> str:
    if not flag.value:
        return "bool = False"
    value = flag.value.removesuffix(",...")
    one = f"Literal[{', '.join(map(repr, flag.choices))}]" if flag.choices else TYPES.get(name, TYPES.get(value, "str"))
    return f"Iterable[{one}] | {one} | None = None" if flag.is_list and value != "KEY=NAME" else f"{one} | None = None"


def field_type(row: "_core.Row") -> str:
    _, shape, _, _, below = row
    if shape in ("list", "map"):
        return ("list[{}]" if shape == "list" else "dict[str, {}]").format(field_type(below[0]))
    return "Record" if shape == "group" else shape


def stubs() -> str:
    lines = [HEAD]
    for kind, result in Result._classes.items():
        lines.append(f"class {result.__name__}(Result):")
        for name, row in {row[0]: row for row in result._rows[4]}.items():
            if name != "reason" and name.isidentifier():
                # Typeshed's way to say that a value may be None, without a test of that at each use.
                maybe = "" if row[3] and kind != "check" else " | Any"
                lines.append(f"    {name}: {field_type(row)}{maybe}")
    reading = [key for key, flag in _declared.SIGNATURES["read_model"][1].items() if flag.reads_model]
    flags = _declared.SIGNATURES["read_model"][1]
    lines.append("class _Reading(TypedDict, total=False):")
    lines += [f"    {key}: {keyword_type(key, flags[key]).partition(' = ')[0]}" for key in reading]
    for name, (positional, keywords, returns) in _declared.SIGNATURES.items():
        parameters = [POSITIONAL[one] for one in positional] + ["*"]
        parameters += [f"{key}: {keyword_type(key, flag)}" for key, flag in keywords.items() if not flag.reads_model]
        if any(flag.reads_model for flag in keywords.values()):
            parameters.append("**reading: Unpack[_Reading]")
        summary = getattr(_declared, name).__doc__.partition("\n")[0]
        lines.append(f'def {name}({", ".join(parameters)}) -> {returns}:\n    """{summary}"""')
    lines.append("SIGNATURES: dict[str, tuple[list[str], dict[str, Flag], str]]")
    lines.append(f"__all__ = {sorted(_declared.__all__)}")
    return "\n".join(lines)


if __name__ == "__main__":
    print(stubs())
