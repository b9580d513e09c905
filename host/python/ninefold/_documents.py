"""Python's data as the files that the library's readers take, so that one set of rules holds for both."""

import csv
import importlib
import io
import json
import math
import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from types import TracebackType
from typing import Any

from ._errors import InputError
from ._keywords import is_collection, listed, scalar

_MOST_DEPTH = 64
_NAME_TITLES = {"task", "tasks", "task name", "task_name", "taskname", "id", "task id", "task_id", "node", "runnable"}


def optional_module(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(f"this needs {name}, which ninefold does not install: pip install {name}") from error


def is_frame(value: object) -> bool:
    return hasattr(type(value), "to_csv") and hasattr(type(value), "columns")


def _with_index_as_column(frame: Any, place: str) -> Any:
    """An index is data if it has a name, or holds more than the rows' numbers."""
    index = frame.index
    if any(name is not None for name in index.names):
        return frame.reset_index(drop=all(name in frame.columns for name in index.names))
    if index.dtype.kind in "iu" or frame.empty:
        return frame
    names = {"edges": ["from", "to"], "placement": ["task", "processor"]}.get(place, ["name"])[: index.nlevels]
    titles = {str(title).strip().lower() for title in frame.columns}
    if len(names) < index.nlevels:
        # The reader then says that it does not know these columns.
        return frame.rename_axis([f"unnamed index {level}" for level in range(index.nlevels)]).reset_index()
    if titles.intersection(names) or (names == ["name"] and titles & _NAME_TITLES):
        return frame
    return frame.rename_axis(names).reset_index()


def _widened(frame: Any) -> Any:
    """By way of their digits, since the float32 next to 0.1 is not the double next to it."""
    frame = frame.copy()
    for place, kind in enumerate(frame.dtypes):
        if kind.kind == "f" and kind.itemsize < 8:
            cells = frame.iloc[:, place].to_numpy(f"f{kind.itemsize}", na_value=math.nan)
            frame.isetitem(place, cells.astype(str).astype(float))
    return frame


def _with_plain_cells(frame: Any) -> Any:
    """Durations get their unit. Whole numbers, which a gap in their column has made floats, lose their point."""

    def cell(value: Any) -> Any:
        plain = scalar(value)
        return str(int(plain)) if isinstance(plain, float) and plain.is_integer() and abs(plain) < 1e15 else plain

    plain = _widened(frame)
    return plain.apply(lambda column: column.astype(object).map(cell, na_action="ignore")) if len(frame) else frame


def _is_nested(cell: object) -> bool:
    return is_collection(cell) or isinstance(cell, Mapping)


def _is_names(cell: Any) -> bool:
    """Whether it is a list that a table's reader gets back from `_in_one_cell`."""
    if isinstance(cell, Mapping | Iterator):
        return False
    return all(type(one) in (str, int) and re.fullmatch(r"\w[\w.-]*", str(one)) for one in map(scalar, cell))


def _items(collection: Any) -> Any:
    return sorted(collection, key=str) if isinstance(collection, set | frozenset) else collection


def _in_one_cell(cell: Any) -> Any:
    return ";".join(str(scalar(one)) for one in _items(cell)) if _is_nested(cell) else cell


def _records(frame: Any) -> list[dict[str, Any]]:
    present = frame.notna().to_numpy()
    frame = _widened(frame)
    return [
        {key: value for (key, value), has in zip(row.items(), present[number], strict=True) if has}
        for number, row in enumerate(frame.to_dict("records"))
    ]


class Documents:
    """Holds the files of one call. Its messages name the frames and their rows, and not those files."""

    def __init__(self, *, takes_iterators: bool = True) -> None:
        self._takes_iterators = takes_iterators
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._places: list[str] = []
        self._has_durations = False

    def __enter__(self) -> "Documents":
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        if self._folder is None:
            return
        self._folder.cleanup()
        if isinstance(error, InputError):
            error.args = (self.plain(str(error)),)

    def plain(self, message: str) -> str:
        if self._folder is None:
            return message

        def place(found: re.Match[str]) -> str:
            row = f", row {int(found[2]) - 2}" if found[2] and int(found[2]) > 1 else ""
            return self._places[int(found[1])] + row

        message = re.sub(re.escape(self._folder.name) + r"/(\d+)\.(?:csv|json)(?::(\d+))?", place, message)
        return re.sub(r"\bon line (\d+)", lambda found: f"in row {int(found[1]) - 2}", message)

    def _save(self, place: str, extension: str, text: str) -> str:
        self._folder = self._folder or tempfile.TemporaryDirectory(prefix="ninefold-")
        path = os.path.join(self._folder.name, f"{len(self._places)}.{extension}")
        self._places.append(place)
        with open(path, "w", encoding="utf-8", errors="replace", newline="") as file:
            file.write(text)
        return path

    def json_file(self, place: str, data: object) -> str:
        return self._save(place, "json", self.json(data))

    def table_file(self, place: str, table: Any) -> str:
        """Of a data frame; of rows as dictionaries; or of a dictionary from tasks to their processors."""
        if is_frame(table):
            frame = _with_index_as_column(table, place)
            self._has_durations |= any(kind.kind == "m" for kind in frame.dtypes)
            return self._save(place, "csv", _with_plain_cells(frame).to_csv(index=False))
        if hasattr(type(table), "dropna"):
            if table.index.nlevels > 1:
                return self.table_file(place, table.to_frame("processor"))
            table = {task: list(group) for task, group in table.groupby(level=0, sort=False)}
        if isinstance(table, Mapping):
            table = [{"task": task, "processor": one} for task, some in table.items() for one in listed(some)]
        rows = listed(table)
        if not all(isinstance(row, Mapping) for row in rows):
            raise InputError(f"{place}: a path, a data frame or a dictionary for each row is expected here")
        text = io.StringIO()
        writer = csv.DictWriter(text, list({key: None for row in rows for key in row}))
        writer.writeheader()
        writer.writerows({key: cell for key, cell in row.items() if cell == cell} for row in rows)  # noqa: PLR0124
        return self._save(place, "csv", text.getvalue())

    def json(self, data: object) -> str:
        return json.dumps(self._data(data, ()))

    def model_json(self, data: Mapping[str, Any]) -> str:
        text = self.json(data)
        # Durations go to the reader in ns, which must not become the unit of all bare numbers.
        if self._has_durations and data.get("time_unit") is None:
            raise InputError("time_unit: a data frame has durations, so the model needs a unit for its bare numbers")
        return text

    def _data(self, value: Any, path: tuple[object, ...]) -> Any:
        if type(value) not in (str, int, float, bool, list, dict):
            value = scalar(value)
        if isinstance(value, float):
            # As a text it gets to the reader, which names the element.
            return value if math.isfinite(value) else str(value)
        if isinstance(value, int) and value.bit_length() > 1000:
            raise InputError(f"{_place(path)}: the number is too large")
        if value is None or isinstance(value, str | int):
            return value
        if len(path) > _MOST_DEPTH:
            raise InputError(f"{path[0]}: the data holds itself, or is nested more than {_MOST_DEPTH} deep")
        if is_frame(value):
            return self._frame(value, path)
        if hasattr(type(value), "dropna") and hasattr(value, "index") and value.index.dtype.kind not in "iu":
            value = value.dropna().to_dict()
        if isinstance(value, Mapping):
            plain = {str(scalar(key)): self._data(item, (*path, key)) for key, item in value.items()}
            if len(plain) < len(value):
                raise InputError(f"{_place(path)}: two keys have the same text")
            return plain
        if isinstance(value, Iterator) and not self._takes_iterators:
            raise InputError(f"{_place(path)}: an iterator could be read only once; make it a list")
        if is_collection(value):
            return [self._data(item, (*path, number)) for number, item in enumerate(_items(value))]
        raise InputError(f"{_place(path)}: a value of type {type(value).__name__} cannot be read")

    def _frame(self, frame: Any, path: tuple[object, ...]) -> Any:
        place = _place(path)
        frame = _with_index_as_column(frame, place)
        if frame.columns.has_duplicates:
            raise InputError(f"{place}: the column {frame.columns[frame.columns.duplicated()][0]!r} stands twice")
        # A cell of a table can hold a list of names, but nothing deeper.
        nested = [cell for _, column in frame.items() if column.dtype == object for cell in column if _is_nested(cell)]
        if frame.empty or not all(map(_is_names, nested)):
            return self._data(_records(frame), path)
        if nested:
            frame = frame.apply(lambda column: column.map(_in_one_cell) if column.dtype == object else column)
        return self.table_file(place, frame.reset_index(drop=True))


def _place(path: tuple[object, ...]) -> str:
    return "".join(f"[{step!r}]" if number else str(step) for number, step in enumerate(path)) or "the data"
