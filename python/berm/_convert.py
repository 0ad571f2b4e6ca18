"""Turns Python values into the texts that the library reads: a case into TOML, and a table into CSV."""

import csv
import io
import json
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

from berm._core import InputError


def _toml_value(value: object) -> str:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, str | os.PathLike):
        return json.dumps(os.fspath(value), ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_toml_entries(value)) + " }"
    if isinstance(value, Iterable):
        return "[" + ", ".join(map(_toml_value, value)) + "]"
    raise InputError(f"a case cannot hold {value!r}; use numbers, text, lists and dicts, and functions as limit states")


def _toml_entries(table: Mapping[Any, object]) -> list[str]:
    def key_text(key: str) -> str:
        return key if key.isascii() and key.isidentifier() else _toml_value(key)

    return [f"{key_text(str(key))} = {_toml_value(value)}" for key, value in table.items() if value is not None]


def case_text(case: Mapping[str, object]) -> str:
    lines = _toml_entries({key: value for key, value in case.items() if not isinstance(value, Mapping)})
    for key, value in case.items():
        if isinstance(value, Mapping):
            lines += ["", f"[{_toml_value(key)}]", *_toml_entries(value)]
    return "\n".join(lines) + "\n"


def _columns(table: Any) -> dict[str, Any]:
    if hasattr(table, "index") and hasattr(table, "to_numpy"):  # A pandas series or frame.
        frame = table if hasattr(table, "columns") else table.to_frame(table.name or "value")
        dated = hasattr(frame.index, "year")
        if dated or frame.index.name is not None:
            frame = frame.rename_axis(frame.index.name or "date").reset_index()
        return {str(name): column.where(column.notna()).tolist() for name, column in frame.items()}
    if getattr(getattr(table, "dtype", None), "names", None):
        return {name: table[name] for name in table.dtype.names}
    if isinstance(table, Mapping):
        return {str(name): list(column) for name, column in table.items()}
    items = list(table)
    if items and isinstance(items[0], Mapping):
        return {name: [item.get(name) for item in items] for name in {key: None for item in items for key in item}}
    if items and isinstance(items[0], Iterable) and not isinstance(items[0], str):
        raise InputError("the columns of this table have no names; pass a data frame, or a dict of columns")
    return {"value": items}


def _cell(value: object) -> str:
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return "NA" if math.isnan(value) else repr(float(value))
    return "NA" if value is None or str(value) in ("<NA>", "NaT") else str(value)


def table_source(table: object) -> tuple[str, bytes]:
    """A file's name, or a name and the table as CSV."""
    if isinstance(table, str | os.PathLike):
        return os.fspath(table), b""
    columns = _columns(table)
    if len({len(column) for column in columns.values()}) > 1:
        raise InputError("the columns of this table differ in length; fill the gaps with None")
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerow(columns)
    writer.writerows(map(_cell, row) for row in zip(*columns.values(), strict=True))
    return "table", text.getvalue().encode()


def number_list(value: float | Iterable[float]) -> list[float]:
    return [float(item) for item in value] if isinstance(value, Iterable) else [float(value)]


def name_list(value: str | Iterable[str]) -> list[str]:
    return value.split(",") if isinstance(value, str) else list(value)
