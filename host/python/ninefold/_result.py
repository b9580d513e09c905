"""The results of analyses."""

import json
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from . import _core, _files
from ._documents import Documents, is_frame
from ._errors import InputError
from ._keywords import Path, path_of
from ._model import Model, is_large
from ._records import Record, frame_of, records_in
from ._report import in_notebook
from ._running import interruptibly

if TYPE_CHECKING:
    import pandas

_TEXTS = ("json", "csv", "txt", "full")


class Result:
    """What an analysis has found. Its attributes are the keys of the command's JSON.

    A key that results of its kind have only at times is None. A result is true if its goal is met.
    """

    # By kind.
    _classes: ClassVar[dict[str, type["Result"]]] = {}
    _rows: ClassVar["_core.Row"]
    _main_tables: ClassVar[list[str]]

    if TYPE_CHECKING:
        kind: str

    __slots__ = ("_answer", "_call", "_model", "_record", "_texts", "_verdict")

    def __init__(self, model: _core.Model, answer: _core.Answer | None, call: Callable[[], str] | str) -> None:
        self._model = model
        # None after unpickling, when the texts stand in for it.
        self._answer = answer
        self._call = call
        self._record: Record | None = None
        self._texts: dict[str, str | None] = {}
        self._verdict = (answer.met(), answer.reason()) if answer else (False, "")

    @property
    def met(self) -> bool:
        """Whether the goal is met, or the checked result is valid: whether the command would exit with 0."""
        return self._verdict[0]

    @property
    def reason(self) -> str | None:
        """Why it is not met."""
        stated: str | None = self._fields().get("reason", None if self.met else self._verdict[1])
        return stated

    @property
    def model(self) -> Model:
        """The model as it was analysed, whatever has been changed since."""
        return Model._of(self._model)

    def __bool__(self) -> bool:
        return self.met

    def _opened(self) -> _core.Answer:
        if self._answer is None:
            self._answer = _core.reopen(self._model, {"RESULT": b"result"}, self._json())
        return self._answer

    def _text(self, format: str) -> str | None:
        if format not in self._texts:
            self._texts[format] = interruptibly(is_large(self._model), lambda: self._opened().text(format))
        return self._texts[format]

    def _json(self) -> str:
        # A simulation has nothing to show if the design that it was to make does not exist.
        return self._text("json") or json.dumps({"format": 1, "feasible": False, "reason": self._verdict[1]})

    def _command(self) -> str:
        return self._call if isinstance(self._call, str) else self._call()

    def _page(self, svg: bool) -> tuple[str, bool, str] | None:
        if self._text("json") is None or self.kind in ("check", "info"):
            return None
        return interruptibly(is_large(self._model), lambda: self._opened().report(svg, self._command()))

    def _fields(self) -> Record:
        if self._record is None:
            self._record = records_in(self.to_dict(), self._rows)
            for number, run in enumerate(self._record.get("runs", [])):
                run._curve = (self, number)
        return self._record

    # The stubs declare each kind's keys, and with this a type checker would accept any other.
    if not TYPE_CHECKING:

        def __getattr__(self, key: str) -> Any:
            if key.startswith("_"):
                raise AttributeError(key)
            return self._fields().__getattr__(key)

    def __getitem__(self, key: str) -> Any:
        return self._fields()[key]

    def __contains__(self, key: str) -> bool:
        return key in self._fields()

    __iter__ = None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields()._declared]

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON, as new dictionaries and lists."""
        data: dict[str, Any] = json.loads(self._json())
        return data

    def to_frame(self, key: str | None = None) -> "pandas.DataFrame":
        """Its main table as a data frame, or the table under that key, such as "transfers"."""
        data = self.to_dict()
        tables = [name for name, value in data.items() if isinstance(value, list | dict)]
        if key is not None and key not in tables:
            raise InputError(f"to_frame: this result has no table {key!r}; it has " + ", ".join(tables))
        main = [key] if key else self._main_tables
        filled = [data[name] for name in main if data.get(name)]
        # Without a main table, the result is its own row.
        table = filled[0] if filled else [] if main and (key or self.kind != "simulate") else [data]
        items = [row[4][0] for row in self._rows[4] if main and row[0] == main[-1] and row[1] == "list"]
        columns = [row[0] for item in items for row in item[4]]
        frame: pandas.DataFrame = frame_of(table, inner_tables=key is not None, columns_if_empty=columns)
        return frame

    def save(self, path: Path) -> None:
        """Writes what the command's -o writes: .json, .csv, .txt, a report as .html or .svg, or a .trace.json."""
        format = _files.format_of(path, ("trace.json", "json", "csv", "txt", "html", "svg"))
        if format in ("html", "svg"):
            page = self._page(format == "svg")
            text = page[0] if page else None
        else:
            text = self._text(format.removesuffix(".json")) if format in _TEXTS or self.kind == "schedule" else None
        if text is None:
            raise InputError(f"save: this result cannot be written as .{format}")
        _files.write("save", path, text, [self._model.source()])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self._json() == other._json()

    def __hash__(self) -> int:
        return hash(self._json())

    def __reduce__(self) -> tuple[Any, ...]:
        texts = {format: self._text(format) for format in _TEXTS}
        return _restore, (type(self), self.model, texts, self._verdict, self._command())

    def to_text(self, *, full: bool = False) -> str:
        """What the command prints; with `full`, all rows and columns."""
        return self._text("full" if full else "txt") or self._verdict[1]

    def __str__(self) -> str:
        return self.to_text().rstrip("\n")

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        page = self._page(svg=True)
        return in_notebook(page[0] if page else None, str(self))


def _restore(
    kind: type[Result], model: Model, texts: dict[str, str | None], verdict: tuple[bool, str], call: str
) -> Result:
    result = kind(model._current(), None, call)
    result._texts, result._verdict = texts, verdict
    return result


def call_text(name: str, arguments: str, keywords: Mapping[str, Any]) -> str:
    """The call that reproduces a result, for its report."""

    def shown(value: object) -> str:
        return "..." if is_frame(value) else " ".join(repr(value).split())

    given = "".join(f", {key}={shown(value)}" for key, value in keywords.items() if value is not None)
    return f"ninefold.{name}({arguments}{given})"


def saved_form(result: Any) -> tuple[bytes, str | None]:
    """The name of a result that a function is given and, unless it is a file, its JSON."""
    if isinstance(result, Record) and "_curve" in vars(result):
        curve, number = vars(result)["_curve"]
        return b"result", curve._opened().run(number).text("json")
    if isinstance(result, Result):
        return b"result", result._json()
    if isinstance(result, Mapping):
        with Documents() as documents:
            return b"result", documents.json(result)
    return path_of("result", result), None
