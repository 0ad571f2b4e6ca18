"""Builds typed records from the library's JSON."""

import dataclasses
import functools
import types
import typing
from collections.abc import Callable
from typing import Any


@functools.cache
def converter(kind: Any) -> Callable[[Any], Any]:
    """A function from JSON to `kind`. An absent list or dict is empty, and anything else absent is None."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin is list:
        item = converter(arguments[0])
        return lambda value: [item(each) for each in value or []]
    if origin is dict:
        item = converter(arguments[1])
        return lambda value: {key: item(each) for key, each in (value or {}).items()}
    if origin is types.UnionType:
        present = converter(arguments[0])
        return lambda value: None if value is None else present(value)
    if origin is tuple:
        return tuple
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        hints = typing.get_type_hints(kind)
        fields = {field.name: converter(hints[field.name]) for field in dataclasses.fields(kind) if field.init}
        return lambda value: kind(**{name: convert(value.get(name)) for name, convert in fields.items()})
    return lambda value: value
