"""Functions and result classes, made from the rows that also give the command its flags and its JSON."""

import inspect
import textwrap
from collections.abc import Callable
from typing import Any

from . import _commands, _core
from ._errors import COMMANDS, with_keywords
from ._keywords import FLAGS, Flag
from ._result import Result
from ._sweep import Sweep

__all__: list[str] = []

# For the stubs: each function's positional parameters, keywords and the name of its result's type.
SIGNATURES: dict[str, tuple[list[str], dict[str, Flag], str]] = {}
PROGRESS = Flag(
    "",
    "CALLBACK",
    "Is called with the share done, from 0 to 1, perhaps on another thread (default: a bar on a terminal)",
    [],
    False,
)
_RUN_FLAGS = ("backend", "threads", "seed", "time_limit")
_POSITIONAL_HELP = {
    "model": "A Model, or anything that read_model() takes",
    "result": "A result, a run of a curve, or either saved as JSON",
    "other": "A second result, to stand beside it",
    "path": "A file in any supported format; or a dictionary, a networkx graph or a data frame of tasks",
    "kind": "schedule (or random, layered, fork-join), asil, fpga, availability or periodic",
    "plan": "A plan file; or a dictionary with its keys, which may name Models, and has a temporary store",
}


def _section(title: str, entries: list[tuple[str, str]]) -> str:
    lines = (
        textwrap.fill(f"{name}: {with_keywords(help)}.", 100, initial_indent="    ", subsequent_indent=8 * " ")
        for name, help in entries
    )
    return f"\n\n{title}:\n" + "\n".join(lines)


def _offer(name: str, made: Any) -> None:
    made.__name__ = made.__qualname__ = name
    made.__module__ = "ninefold"
    globals()[name] = made
    __all__.append(name)


def _declare_function(
    name: str, command: str, function: Callable[..., Any], returns: str, without: tuple[str, ...] = ()
) -> None:
    keywords = {keyword: flag for keyword, flag in FLAGS[command].items() if keyword not in without}
    if "time_limit" in keywords:
        keywords["progress"] = PROGRESS
    own = [one for one in inspect.signature(function).parameters.values() if one.kind != one.VAR_KEYWORD]
    positional = [inspect.Parameter(one.name, one.kind, default=one.default) for one in own]
    named = [
        inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None if flag.value else False)
        for key, flag in keywords.items()
    ]
    function.__signature__ = inspect.Signature(positional + named)  # type: ignore[attr-defined]
    reading = [(key, flag.help) for key, flag in keywords.items() if flag.reads_model]
    entries = [(one.name, _POSITIONAL_HELP[one.name]) for one in own]
    entries += [(key, flag.help) for key, flag in keywords.items() if not flag.reads_model]
    function.__doc__ = f"{COMMANDS[command][0]}." + _section("Args", entries + reading)
    SIGNATURES[name] = ([one.name + ("" if one.default is one.empty else "?") for one in own], keywords, returns)
    _offer(name, function)


def _declare_result(kind: str, rows: "_core.Row", main_tables: list[str]) -> str:
    name = f"{kind.capitalize()}Result"
    text = f"What {kind}() gives." + _section(
        "Attributes", list({row[0]: row[2] for row in rows[4] if row[0].isidentifier()}.items())
    )
    members = {"__doc__": text, "__slots__": (), "_rows": rows, "_main_tables": main_tables}
    Result._classes[kind] = type(name, (Result,), members)
    _offer(name, Result._classes[kind])
    return name


def _analysis(name: str, takes_result: bool) -> Callable[..., Result]:
    def of_model(model: Any, **keywords: Any) -> Result:
        return _commands.analyse(name, model, None, keywords)

    def of_design(model: Any, result: Any = None, **keywords: Any) -> Result:
        return _commands.analyse(name, model, result, keywords)

    return of_design if takes_result else of_model


def _declare_all() -> None:
    checked: dict[str, _core.Row] = {}
    for name, (takes_result, rows, main_tables, check_rows) in _core.analyses().items():
        _declare_function(name, name, _analysis(name, takes_result), _declare_result(name, rows, main_tables))
        for row in check_rows[4] if check_rows else []:
            checked.setdefault(row[0], row)
    returns = _declare_result("check", ("", "group", "", True, list(checked.values())), ["violations"])
    _declare_function(
        "check", "check", lambda model, result, **given: _commands.check(model, result, given), returns, _RUN_FLAGS
    )
    _declare_function(
        "report",
        "report",
        lambda model, result, other=None, **given: _commands.report(model, result, other, given),
        "Report",
        _RUN_FLAGS,
    )
    _declare_function(
        "read_model", "convert", lambda path, **given: _commands.read_model(path, given), "Model", _RUN_FLAGS
    )
    _declare_function(
        "generate",
        "generate",
        lambda kind="schedule", **given: _commands.generate(kind, given),
        "Model",
        ("backend", "threads", "time_limit"),
    )
    _declare_function("sweep", "sweep", lambda plan, **given: Sweep(plan, given), "Sweep", ("seed",))


_declare_all()
