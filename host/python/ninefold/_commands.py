"""What each function does with its arguments. `_declared` gives them their keywords and docstrings."""

import json
import os
import pathlib
from typing import Any

from . import _core, _files
from ._documents import Documents, is_frame
from ._errors import InputError, keyword_of, warn
from ._keywords import FLAGS, READING, Path, encoded, flags_of, scalar
from ._model import Model, is_large, native_of
from ._records import Record, records_in
from ._report import Report
from ._result import Result, call_text, saved_form
from ._running import LARGE_MODEL, interruptibly, watched


def _model_and_flags(name: str, model: Any, keywords: dict[str, Any]) -> tuple[_core.Model, dict[str, bytes]]:
    flags = flags_of(name, FLAGS[name], {key: value for key, value in keywords.items() if key not in READING})
    reading = {key: value for key, value in keywords.items() if key in READING and value is not None}
    return native_of(model, reading, "--quiet" in flags), flags


def _without_times(placement: Any) -> Any:
    """A result's own replicas serve as a placement. A table over a hyperperiod has each once for every job."""
    times = ["start", "end", "job"]
    if is_frame(placement) and "start" in placement.columns:
        return placement.drop(columns=times, errors="ignore").drop_duplicates()
    if isinstance(placement, list) and all(isinstance(row, dict) and "start" in row for row in placement):
        rows = dict.fromkeys(tuple((key, row[key]) for key in row if key not in times) for row in placement)
        return [dict(row) for row in rows]
    return placement


def analyse(name: str, model: Any, result: Any, keywords: dict[str, Any]) -> Result:
    progress = keywords.pop("progress", None)
    placement = keywords.get("placement")
    with Documents() as documents:
        given = keywords
        if placement is not None and "placement" in FLAGS[name] and not isinstance(placement, str | os.PathLike):
            given = {**keywords, "placement": documents.table_file("placement", _without_times(placement))}
        native, flags = _model_and_flags(name, model, given)
        saved = None
        if result is not None:
            flags["RESULT"], saved = saved_form(result)
        quiet = "--quiet" in flags
        answer = watched(progress, quiet, lambda callback: _core.analyse(name, native, flags, saved, callback))
        if not quiet:
            warn(map(documents.plain, answer.warnings()))
    inputs: list[str | bytes] = [native.source(), flags.get("--placement", b""), flags.get("RESULT", b"")]
    for flag, path, text in answer.exports():
        _files.write(keyword_of(flag), os.fsdecode(path), text, inputs)
        inputs.append(path)
    arguments = "model" if result is None else "model, result"
    return Result._classes[name](native, answer, lambda: call_text(name, arguments, keywords))


def _open(name: str, model: Any, result: Any, keywords: dict[str, Any]) -> tuple[_core.Model, _core.Answer]:
    native, flags = _model_and_flags(name, model, keywords)
    flags["RESULT"], saved = saved_form(result)
    read = _core.check if name == "check" else _core.reopen
    answer = interruptibly(is_large(native), lambda: read(native, flags, saved))
    if name == "check" and "--quiet" not in flags:
        warn(answer.warnings())
    return native, answer


def check(model: Any, result: Any, keywords: dict[str, Any]) -> Result:
    return Result._classes["check"](*_open("check", model, result, keywords), "")


def report(model: Any, result: Any, other: Any, keywords: dict[str, Any]) -> Report:
    other_model = keywords.pop("other_model", None)
    if other is None and other_model is not None:
        raise InputError("other_model is the model of a second result; give that result too")
    native, answer = _open("report", model, result, keywords)
    call = result._command() if isinstance(result, Result) else call_text("report", "model, result", keywords)
    if other is None:
        page, drawing = interruptibly(is_large(native), lambda: [answer.report(svg, call) for svg in (False, True)])
    else:
        second = _open("report", model if other_model is None else other_model, other, keywords)[1]
        names = [
            os.fspath(one) if isinstance(one, str | os.PathLike) else side
            for one, side in ((result, "first"), (other, "second"))
        ]
        page, drawing = interruptibly(
            is_large(native), lambda: [answer.beside(second, names[0], names[1], svg) for svg in (False, True)]
        )
    assert page is not None and drawing is not None
    return Report(page, drawing[0], native.source())


def read_model(path: Any, keywords: dict[str, Any]) -> Model:
    return Model._of(_model_and_flags("convert", path, keywords)[0])


def generate(kind: str, keywords: dict[str, Any]) -> Model:
    flags = flags_of("generate", FLAGS["generate"], keywords) | {"KIND": encoded("kind", str(kind))}
    tasks = scalar(keywords.get("tasks") or 0)
    small = isinstance(tasks, int) and tasks <= LARGE_MODEL and "--shape" not in flags
    return Model._of(interruptibly(not small, lambda: _core.generate(flags)))


def read_result(model: Model | Path, path: Path) -> Result:
    """Opens a result that was saved as JSON. A design is checked against the model, and must be valid."""
    native, answer = _open("report", model, path, {})
    text = answer.text("json") or ""
    kind = json.loads(text)["kind"]
    if _core.analyses()[kind][3] is not None and answer.met():
        checked = _open("check", Model._of(native), path, {"quiet": True})[1]
        if not checked.met():
            raise InputError(f"{os.fspath(path)}: {checked.reason()}; check() gives all violations")
    return Result._classes[kind](native, answer, call_text("read_result", f"model, {os.fspath(path)!r}", {}))


def devices(*, time_limit: float | str | None = None) -> list[Record]:
    """The back ends, each tested against `reference` on a small batch."""
    flags = flags_of("devices", FLAGS["devices"], {"time_limit": time_limit})
    found: list[Record] = records_in(json.loads(_core.devices(flags)), None).devices
    return found


def example(name: str) -> pathlib.Path:
    """The path of an example that comes with the package, such as "vehicle.yaml" or "plans/bsh-goals.yaml"."""
    folder = pathlib.Path(_core.__file__).parent / "examples"
    if not (folder / name).is_file():
        known = sorted(path.name for path in folder.glob("*.yaml"))
        raise InputError(f"there is no example {name!r}; the models are " + ", ".join(known))
    return folder / name
