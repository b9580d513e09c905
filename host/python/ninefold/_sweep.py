"""Sweeps and their stores."""

import json
import os
import re
import tempfile
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _core, _files
from ._documents import Documents, is_frame, optional_module
from ._errors import InputError, warn, with_keywords
from ._graphs import is_graph
from ._keywords import FLAGS, Path, flags_of, listed, pairs_text, path_of
from ._model import Model, native_of
from ._report import in_notebook
from ._running import watched

if TYPE_CHECKING:
    import pandas


def _with_numbers(rows: list[dict[str, Any]], settings: list[str]) -> "pandas.DataFrame":
    """A store keeps settings as they were written. Those that are all bare numbers become numbers."""
    module = optional_module("pandas")
    frame: pandas.DataFrame = module.DataFrame(rows)
    for name in settings:
        values = [row.get(name) or None for row in rows]
        try:
            frame[name] = [json.loads(value) if value else None for value in values]
        except ValueError:
            continue
    return frame


def _open_plan(plan: Any, quiet: bool) -> _core.Plan:
    if not isinstance(plan, Mapping):
        return _core.plan({"PLAN": path_of("plan", plan)}, None, {})
    given: dict[str, _core.Model] = {}
    paths: set[str] = set()

    def entry(model: Any) -> Any:
        if isinstance(model, Mapping) and "generate" in model:
            # As in generate(), a tuple is a range to draw from. A list is an axis of the sweep.
            return {
                key: ":".join(map(str, value)) if key in ("wcet", "clbs") and isinstance(value, tuple) else value
                for key, value in model.items()
            }
        if isinstance(model, str | os.PathLike):
            paths.add(os.fsdecode(model))
            return model
        native = native_of(model, {}, quiet)
        name = str(json.loads(native.text("json")).get("name", f"model {len(given) + 1}"))
        if name in given:
            raise InputError(f"models: two are named {name!r}; give each a name of its own, since that labels its rows")
        given[name] = native
        return name

    if "models" in plan:
        models = plan["models"]
        single = isinstance(models, Model) or is_frame(models) or is_graph(models)
        plan = {**plan, "models": [entry(one) for one in ([models] if single else listed(models))]}
    if both := paths.intersection(given):
        raise InputError(f"models: {min(both)!r} is both a path and a model's name; give the model another name")
    settings = plan.get("settings")
    platforms = settings.get("platform") if isinstance(settings, Mapping) else None
    if isinstance(platforms, Model) or any(isinstance(one, Model | Mapping) for one in listed(platforms)):
        raise InputError("settings.platform: a plan takes a platform by its path; save it first")
    if isinstance(settings, Mapping) and isinstance(settings.get("column"), Mapping):
        plan = {**plan, "settings": {**settings, "column": pairs_text(settings["column"])}}
    with Documents() as documents:
        return _core.plan({}, documents.json(plan), given)


class Sweep:
    """What a sweep has done. Its results are read from its store when they are asked for.

    Attributes:
        store: The path of the store.
        jobs: How many the plan, or its shard, has.
        computed: How many were computed by this call.
        reused: How many were found in the store.
        failed: How many of those computed failed.
        complete: False if the sweep was cut short. The same call resumes it.
    """

    def __init__(self, plan: Any, keywords: dict[str, Any]) -> None:
        progress = keywords.pop("progress", None)
        self._flags = flags = flags_of("sweep", FLAGS["sweep"], keywords)
        self._plan: _core.Plan | None = _open_plan(plan, "--quiet" in flags)
        self._texts: dict[tuple[str, bytes | None, bytes | None], str] = {}
        self._inputs = self._plan.files()
        if not isinstance(plan, Mapping):
            flags["PLAN"] = path_of("plan", plan)
            self._inputs.append(flags["PLAN"])
        elif "--store" not in flags:
            self._folder = tempfile.TemporaryDirectory(prefix="ninefold-")
            flags["--store"] = os.fsencode(os.path.join(self._folder.name, "store.sqlite"))
        opened = self._plan
        store, counts, warnings = watched(
            progress, "--quiet" in flags, lambda callback: opened.compute(flags, callback)
        )
        flags["--store"] = os.path.abspath(store)
        self.store = os.fsdecode(flags["--store"])
        self.jobs, self.computed, self.reused, self.failed, self.complete = counts
        self._said: set[str] = set()
        self._warn(warnings if self.complete else [*warnings, "the sweep was cut short; the same call resumes it"])
        if self.failed == self.jobs > 0 and "--shard" not in flags:
            first = with_keywords(self.to_dict("runs")["runs"][0]["reason"])
            raise InputError(f"every job of the plan failed; the first: {first}")

    def _warn(self, warnings: list[str]) -> None:
        new = [one for one in warnings if one not in self._said]
        self._said.update(new)
        if "--quiet" not in self._flags:
            warn(new)

    def _text(self, format: str, show: str | None = None, group_by: Any = None) -> str:
        flags = self._flags | flags_of("sweep", FLAGS["sweep"], {"show": show, "group_by": group_by})
        key = (format, flags.get("--show"), flags.get("--group-by"))
        if key in self._texts:
            return self._texts[key]
        if self._plan is None:
            raise InputError("an unpickled sweep has only its first view; call sweep() again, which reuses the store")
        text, warnings = self._plan.export(flags, format, None if self.complete else self.computed + self.reused)
        self._warn(warnings)
        return text

    def to_dict(self, show: str | None = None, group_by: Any = None) -> dict[str, Any]:
        """The command's JSON. `show` is "runs", "summary" or "fronts"."""
        data: dict[str, Any] = json.loads(self._text("json", show, group_by))
        return data

    def to_frame(self, show: str | None = None, group_by: Any = None) -> "pandas.DataFrame":
        """A row for each job; or, with `show`, for each group of the "summary" or each point of the "fronts"."""
        data = self.to_dict(show, group_by)
        rows = next(data[view] for view in ("runs", "groups", "fronts") if view in data)
        texts = [key for key, value in (rows[0] if rows else {}).items() if isinstance(value, str)]
        return _with_numbers(rows, [key for key in texts if key not in ("model", "status", "reason")])

    def save(self, path: Path, show: str | None = None, group_by: Any = None) -> None:
        """Writes what the command's -o writes: .csv, .json, .jsonl, .txt, or a report as .html or .svg."""
        format = _files.format_of(path, ("csv", "json", "jsonl", "txt", "html", "svg"))
        _files.write("save", path, self._text(format, show, group_by), [self.store, *self._inputs])

    def __getstate__(self) -> dict[str, Any]:
        view = (self._flags.get("--show"), self._flags.get("--group-by"))
        texts = {(format, *view): self._text(format) for format in ("json", "csv", "txt", "svg")}
        return {**vars(self), "_plan": None, "_folder": None, "_texts": texts}

    def __repr__(self) -> str:
        return f"<ninefold.Sweep of {self.jobs} jobs: {self.computed} computed, of which {self.failed} failed>"

    def __str__(self) -> str:
        return self._text("txt").rstrip("\n")

    def _repr_html_(self) -> str:
        return in_notebook(self._text("svg"), str(self))


def read_store(path: Path) -> "pandas.DataFrame":
    """All jobs of a store as a data frame, whichever plans they came from.

    A store knows a model by its name and hash. For the settings that generated it, and for the keys that a job
    ignores, use sweep(plan, store=path, no_run=True).to_frame().
    """
    name = path_of("read_store", path)
    if not os.path.isfile(name):
        raise InputError(f"{os.fspath(path)}: there is no such store")
    records, notes = _core.stored(name)
    rows = []
    settings: dict[str, None] = {}
    for model, model_hash, key, status, figures, reason, version, conflict in records:
        analysis, *parts = re.split(r" ([a-z-]+)=", key)
        own = {flag.replace("-", "_"): value for flag, value in zip(parts[::2], parts[1::2], strict=True)}
        settings.update(dict.fromkeys(own))
        try:
            stated = json.loads(figures)
        except ValueError as error:
            raise InputError(f"{os.fspath(path)}: the stored figures of {model} under {key!r} are damaged") from error
        rows.append(
            {"model": model, "model_hash": model_hash, "analysis": analysis, **own, "status": status, **stated}
            | {"reason": reason, "version": version, "conflict": conflict}
        )
    if any(row["conflict"] for row in rows):
        notes.append("merged stores had different results for the jobs that are marked under 'conflict'")
    warn(notes)
    return _with_numbers(rows, list(settings))
