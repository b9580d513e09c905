"""The nested parts of results."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ._documents import optional_module

if TYPE_CHECKING:
    from ._core import Row


class Record(dict[str, Any]):
    """A dictionary whose keys are also attributes. One that results of its kind have only at times is None."""

    _declared: tuple[str, ...] = ()

    def __getattr__(self, key: str) -> Any:
        key = {"from_": "from", "met": "feasible" if "feasible" in self else key}.get(key, key)
        if key in self or key in self._declared:
            return self.get(key)
        raise AttributeError(f"there is no key {key!r}; there are " + ", ".join(self))

    def __setattr__(self, key: str, value: object) -> None:
        if not key.startswith("_"):
            raise AttributeError("a result cannot be changed; change a copy from to_dict()")
        super().__setattr__(key, value)

    def __bool__(self) -> bool:
        """A run of a curve is true if its goal is met, as a result is."""
        return bool(self.get("feasible", len(self)))

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


def records_in(value: Any, row: "Row | None") -> Any:
    """The JSON value with a Record for each of its objects."""
    rows = row[4] if row else []
    item = rows[0] if row and row[1] in ("list", "map") else None
    if isinstance(value, list):
        return [records_in(one, item) for one in value]
    if not isinstance(value, dict):
        return value
    named = {} if item else {one[0]: one for one in rows}
    record = Record({key: records_in(one, named.get(key, item)) for key, one in value.items()})
    record._declared = tuple(named)
    return record


def _flat(row: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    cells = {}
    for key, value in row.items():
        cells.update(_flat(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value})
    return cells


def frame_of(table: Any, *, inner_tables: bool, columns_if_empty: Iterable[str] = ()) -> Any:
    """A row for each item of a list or entry of a map. Maps within a row become columns such as `a.b`."""
    if isinstance(table, dict):
        if all(isinstance(item, list) for item in table.values()):
            table = [{"name": name, **row} for name, rows in table.items() for row in rows]
        elif all(isinstance(item, dict) for item in table.values()):
            table = [{"name": name, **row} for name, row in table.items()]
        else:
            table = [table]
    rows = [_flat(row) if isinstance(row, dict) else {"value": row} for row in table]
    inner = {
        key
        for row in rows
        for key, cell in row.items()
        if isinstance(cell, list) and cell and isinstance(cell[0], dict)
    }
    frame = optional_module("pandas").DataFrame(rows, columns=None if rows else list(columns_if_empty))
    return frame if inner_tables else frame.drop(columns=list(inner))
