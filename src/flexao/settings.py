"""TOML into dataclasses, strictly: an unknown key or a wrong type is an error."""

import dataclasses
import difflib
import types
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from flexao.errors import FlexaoError

T = TypeVar("T")
_KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "a string"}


def read_toml(path: Path) -> dict[str, Any]:
    import tomllib

    from flexao.formats.decoding import read_lines

    try:
        return tomllib.loads("".join(read_lines(path)))
    except tomllib.TOMLDecodeError as error:
        raise FlexaoError(f"not valid TOML: {error}", path) from None


def fill(kind: type[T], table: Mapping[str, Any], source: Path | str, prefix: str = "") -> T:
    """Build the dataclass `kind`. Its `__post_init__` may raise ValueError to refuse a value."""
    hints = get_type_hints(kind)
    fields = {field.name: field for field in dataclasses.fields(kind)}  # type: ignore[arg-type]
    for key in table:
        if key not in fields:
            near = difflib.get_close_matches(key, fields, n=1)
            hint = f"did you mean {near[0]!r}?" if near else f"known: {', '.join(fields) or 'none'}"
            raise FlexaoError(f"unknown key {prefix + key!r} ({hint})", source)
    for name, field in fields.items():
        required = field.default is field.default_factory is dataclasses.MISSING
        if required and name not in table:
            raise FlexaoError(f"missing key {prefix + name!r}", source)
    values = {key: _convert(hints[key], table[key], source, prefix + key) for key in table}
    try:
        return kind(**values)
    except ValueError as error:
        raise FlexaoError(f"{prefix}{error}", source) from None


def _convert(hint: Any, value: Any, source: Path | str, key: str) -> Any:
    origin, arguments = get_origin(hint), get_args(hint)

    def refuse(expected: str) -> FlexaoError:
        return FlexaoError(f"{key!r} must be {expected}, not {value!r}", source)

    if origin in (Union, types.UnionType):
        if value is None and type(None) in arguments:
            return None
        options = [option for option in arguments if option is not type(None)]
        for option in options[:-1]:
            try:
                return _convert(option, value, source, key)
            except FlexaoError:
                continue
        return _convert(options[-1], value, source, key)
    if origin is Literal:
        if value not in arguments:
            raise refuse("one of " + ", ".join(map(repr, arguments)))
        return value
    if origin in (list, tuple):
        if not isinstance(value, list | tuple):
            raise refuse("a list")
        return origin(_convert(arguments[0], item, source, key) for item in value)
    if origin is dict or dataclasses.is_dataclass(hint):
        if not isinstance(value, dict):
            raise refuse("a table")
        if origin is dict:
            return {k: _convert(arguments[1], v, source, f"{key}.{k}") for k, v in value.items()}
        return fill(hint, value, source, f"{key}.")
    if hint is float and type(value) is int:
        return float(value)
    if hint is not Any and type(value) is not hint:
        raise refuse(_KINDS[hint])
    return value
