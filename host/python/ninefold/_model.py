"""Models: from files, dictionaries, graphs and data frames."""

import html
import json
import os
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from . import _core, _files, _graphs
from ._documents import Documents, is_frame
from ._errors import InputError, warn
from ._keywords import READING, Path, flags_of, is_collection, path_of, refuse_keyword
from ._records import frame_of
from ._running import LARGE_FILE, LARGE_MODEL, interruptibly

if TYPE_CHECKING:
    import pandas

_KEYS = _core.model_keys()


def _is_flag(keyword: str, value: Any) -> bool:
    """Whether a keyword says how to read, and is no key of the model. A few names are both."""
    if keyword == "processors":
        return not (is_collection(value) or isinstance(value, str | os.PathLike | Mapping))
    if keyword == "common_causes":
        causes = value if isinstance(value, list | tuple) else [value]
        return bool(causes) and all(isinstance(one, str) and "=" in one for one in causes)
    return keyword in READING and keyword not in _KEYS


def _refuse_other_unit(own: object, other: object) -> None:
    if own is not None and other is not None and other != own:
        raise InputError(
            f"time_unit: the model's bare values are already in {own}, and another unit would scale them all"
        )


def _reading_flags(keywords: Mapping[str, Any], documents: Documents) -> dict[str, bytes]:
    platform = keywords.get("platform")
    if isinstance(platform, Model):
        platform = platform.to_dict()
    if isinstance(platform, Mapping):
        keywords = {**keywords, "platform": documents.json_file("platform", platform)}
    return flags_of("read_model", READING, keywords)


class Model:
    """A task graph and a platform.

    Model(data, **keywords) takes a dictionary with the keys of a model file, in which a data frame may stand
    for any list. Each keyword is a further key, or one of those of read_model().

    Its keys are items and attributes, as plain lists and dictionaries that can be changed in place. Bare
    values are in its `time_unit`; new ones may have a unit of their own, such as "5 ms" or "100 FIT". Changes
    are validated when the model is next used.
    """

    __slots__ = ("_data", "_native", "_validated")
    _data: dict[str, Any] | None
    _native: _core.Model
    # The text of `_data` from which `_native` was read.
    _validated: str | None

    def __init__(self, data: Mapping[str, Any] | None = None, /, **keywords: Any) -> None:
        if not isinstance(data, Mapping | None):
            raise InputError(f"Model() takes a dictionary, not {type(data).__name__}; read_model() takes a path")
        keys = dict(data or {})
        quiet = keywords.pop("quiet", False)
        _refuse_other_unit(keys.get("time_unit"), keywords.get("time_unit"))
        for keyword, value in list(keywords.items()):
            if keyword not in _KEYS and keyword not in READING:
                raise refuse_keyword("Model", keyword, [*_KEYS, *READING])
            if not _is_flag(keyword, value) and keywords.pop(keyword) is not None:
                keys[keyword] = value
        with Documents() as documents:
            self._hold(_parse(documents.model_json(keys), _reading_flags(keywords, documents), documents, None, quiet))

    def _hold(self, native: _core.Model) -> "Model":
        self._native, self._data, self._validated = native, None, None
        return self

    @classmethod
    def _of(cls, native: _core.Model) -> "Model":
        return cls.__new__(cls)._hold(native)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], **keywords: Any) -> "Model":
        """The same as Model(data, **keywords)."""
        return cls(data, **keywords)

    @classmethod
    def from_networkx(cls, graph: Any, column: Mapping[str, Any] | None = None, **keywords: Any) -> "Model":
        """Nodes are tasks. The attributes of nodes, edges and the graph are their keys in a model file.

        `weight` stands for a node's `wcet` and an edge's `time`. Attributes for drawing are passed over, and any
        other that is no key is an error. `column` says what such an attribute holds, as in
        {"wcet": "cost", "ignore": ["owner"]}. The keywords are those of Model().
        """
        return cls(_graphs.data_of(graph, column or {}), **keywords)

    @classmethod
    def from_frames(cls, tasks: Any, edges: Any = None, **keywords: Any) -> "Model":
        """Data frames are read as CSV tables are: a column that is named after a processor holds WCETs on it."""
        return cls(tasks=tasks, edges=edges, **keywords)

    def _keys(self) -> dict[str, Any]:
        if self._data is None:
            self._data = json.loads(self._native.text("json"))
            self._validated = json.dumps(self._data)
        return self._data

    def _current(self) -> _core.Model:
        """The library's model, with all changes so far."""
        if self._data is None:
            return self._native
        try:
            if json.dumps(self._data) == self._validated:
                return self._native
        except (TypeError, ValueError, RecursionError):
            pass
        with Documents(takes_iterators=False) as documents:
            text = documents.model_json(self._data)
            if text != self._validated:
                self._native, self._validated = _parse(text, {}, documents, self._native, False), text
        return self._native

    def __getitem__(self, key: str) -> Any:
        return self._keys()[key]

    def __setitem__(self, key: str, value: Any) -> None:
        if key == "time_unit":
            _refuse_other_unit(self._keys().get(key), str(value))
        self._keys()[key] = list(value) if isinstance(value, Iterator) else value

    def __delitem__(self, key: str) -> None:
        if key == "time_unit":
            _refuse_other_unit(self._keys().get(key), "")
        del self._keys()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys())

    def __getattr__(self, key: str) -> Any:
        if key not in _KEYS:
            raise AttributeError(f"a model has no key {key!r}")
        lists = ("tasks", "edges", "processors", "links", "common_causes", "chains", "resources", "apart", "together")
        return self._keys().setdefault(key, []) if key in lists else self._keys().get(key)

    def __setattr__(self, key: str, value: Any) -> None:
        if key in Model.__slots__:
            object.__setattr__(self, key, value)
        elif key not in _KEYS:
            raise InputError(str(refuse_keyword("", key, _KEYS)).replace("() has no keyword", "a model has no key"))
        elif _is_flag(key, value) and value is not None:
            raise InputError(f"{key}: give the list itself here, or use read_model(model, {key}=...)")
        elif value is not None:
            self[key] = value
        elif key in self._keys():
            del self[key]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_KEYS]

    def task(self, name: object) -> dict[str, Any]:
        """The keys of the task of that name, to be read or changed. A data frame of tasks becomes a list."""
        if not isinstance(self.tasks, list):
            self["tasks"] = self._as_dict()["tasks"]
        for task in self.tasks:
            if isinstance(task, dict) and str(task.get("name")) == str(name):
                return task
        raise InputError(f"the model has no task {name!r}")

    def copy(self) -> "Model":
        """A model that can be changed on its own."""
        return Model._of(self._current())

    def replace(self, **keys: Any) -> "Model":
        """A copy with other values for these keys, or without those that are None."""
        other = self.copy()
        for key, value in keys.items():
            setattr(other, key, value)
        return other.copy()

    def to_dict(self) -> dict[str, Any]:
        """The model as `ninefold convert --json` gives it."""
        warn(self._current().left_out())
        return self._as_dict()

    def _as_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = json.loads(self._current().text("json"))
        return data

    def to_frame(self, key: str = "tasks") -> "pandas.DataFrame":
        """One of its lists as a data frame. Times by processor or link become a column for each."""
        rows = self.to_dict().get(key)
        if key not in _KEYS or not isinstance(rows, list | None):
            raise InputError(f"to_frame: a model has no list {key!r}")
        for row in rows or []:
            for times in ("wcet", "time"):
                if isinstance(row, dict) and isinstance(row.get(times), dict) and not row.keys() & row[times].keys():
                    row.update(row.pop(times))
        frame: pandas.DataFrame = frame_of(rows or [], inner_tables=True)
        return frame

    def to_networkx(self) -> Any:
        """A networkx.DiGraph, from which from_networkx() gives the model back."""
        return _graphs.graph_of(self.to_dict())

    def save(self, path: Path) -> None:
        """Writes a .yaml or .json model file, or the task graph alone as .dot."""
        format = _files.format_of(path, ("yaml", "yml", "json", "dot", "gv"))
        native = self._current()
        _files.write("save", path, native.text({"yml": "yaml", "gv": "dot"}.get(format, format)))
        warn(native.left_out())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._current().text("json") == other._current().text("json")

    __hash__ = None  # type: ignore[assignment]

    def __reduce__(self) -> tuple[Any, ...]:
        native = self._current()
        return _restore, (native.text("json"), native.source(), native.source_keys())

    def __repr__(self) -> str:
        try:
            data = self._as_dict()
        except InputError as error:
            return f"<ninefold.Model that is not valid: {error}>"
        counts = ", ".join(f"{len(data.get(key, []))} {key}" for key in ("tasks", "edges", "processors"))
        return f"<ninefold.Model{' ' + repr(data['name']) if 'name' in data else ''}: {counts}>"

    def _repr_html_(self) -> str:
        summary = _core.analyse("info", self._current(), {}, None, None).text("txt")
        return f"<pre>{html.escape(summary or '')}</pre>"


def _restore(text: str, source: str, source_keys: "list[_core.SourceKey]") -> Model:
    return Model._of(_core.parse(text, {}, source, source_keys)[0])


def _parse(
    text: str, flags: dict[str, bytes], documents: Documents, before: _core.Model | None, quiet: bool
) -> _core.Model:
    """What the file of `before` had and a model cannot hold is kept, so that analyses go on naming it."""
    source, kept = (before.source(), before.source_keys()) if before else ("", [])
    native, warnings = interruptibly(len(text) > LARGE_FILE, lambda: _core.parse(text, flags, source, kept))
    for _, _, refusal, _ in native.source_keys():
        if documents.plain(refusal) != refusal:
            raise InputError(refusal)
    if not quiet:
        warn(map(documents.plain, warnings))
    return _with_plain_places(native, documents)


def _with_plain_places(native: _core.Model, documents: Documents) -> _core.Model:
    """An unread column is named by later calls too, when the file that stood for its frame is gone."""
    keys = native.source_keys()
    plain = [(written, key, refusal, documents.plain(place)) for written, key, refusal, place in keys]
    return native if plain == keys else native.with_source_keys(plain)


def is_large(native: _core.Model) -> bool:
    return native.size() > LARGE_MODEL


def native_of(model: Any, reading: Mapping[str, Any], quiet: bool) -> _core.Model:
    """Of whatever a function takes as its model, under those of its keywords that say how to read one."""
    if isinstance(model, Model) and not reading:
        return model._current()
    if is_frame(model):
        model = {"tasks": model}
    if isinstance(model, Mapping):
        return Model(model, quiet=quiet, **reading)._native
    if _graphs.is_graph(model):
        return Model.from_networkx(model, quiet=quiet, **reading)._native
    with Documents() as documents:
        flags = _reading_flags(reading, documents)
        if isinstance(model, Model):
            before = model._current()
            native, warnings = interruptibly(is_large(before), lambda: before.under(flags))
        elif isinstance(model, str | os.PathLike):
            flags["MODEL"] = path_of("model", model)
            large = os.path.isfile(model) and os.path.getsize(model) > LARGE_FILE
            native, warnings = interruptibly(large, lambda: _core.read(flags))
        else:
            raise InputError(
                f"model: a Model, path, dictionary, graph or data frame is expected here, not {type(model).__name__}"
            )
        if not quiet:
            warn(map(documents.plain, warnings))
        return _with_plain_places(native, documents)
