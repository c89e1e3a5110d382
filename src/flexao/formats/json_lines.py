"""JSON Lines and JSON in."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from flexao.errors import FlexaoError
from flexao.formats.limits import MAX_DEPTH

_TOO_DEEP = "the JSON is nested too deep or has too long a number"


def parse_json_lines(lines: Iterable[str], source: str) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each object, with its line number."""
    for number, line in enumerate(lines, 1):
        line = line.strip().strip("\ufeff\x1a")
        if not line:
            continue
        if line[0] == "[" or line == "{":
            cause = "expected JSON Lines, a whole object on each line (jq -c converts JSON to it)"
            raise FlexaoError(cause, source, number)
        try:
            record = json.loads(line, strict=False)
        except (RecursionError, ValueError) as error:
            raise _fault(error, source, number) from None
        if not isinstance(record, dict):
            raise FlexaoError("expected a JSON object", source, number)
        if line.count("[") + line.count("{") > MAX_DEPTH:
            _check_depth(record, source, number)
        yield number, record


def parse_json(text: str, source: str) -> Iterator[tuple[int, Any]]:
    """Each item of an array, or each value that stands alone, with the line it starts on."""
    decoder, space = json.JSONDecoder(strict=False), re.compile(r"[\s\ufeff\x1a]*")
    at, counted, line, in_array = 0, 0, 1, False

    def next_mark() -> str:
        nonlocal at, counted, line
        at = found.end() if (found := space.match(text, at)) else at
        line, counted = line + text.count("\n", counted, at), at
        return text[at : at + 1]

    while (mark := next_mark()) or in_array:
        if mark == ("]" if in_array else "["):
            at, in_array = at + 1, not in_array
            continue
        try:
            value, at = decoder.raw_decode(text, at)
        except (RecursionError, ValueError) as error:
            raise _fault(error, source, getattr(error, "lineno", line)) from None
        _check_depth(value, source, line)
        yield line, value
        if in_array and (mark := next_mark()) != "]":
            if mark != ",":
                raise FlexaoError("not valid JSON: expected ',' or ']'", source, line)
            at += 1


def _fault(error: Exception, source: str, line: int) -> FlexaoError:
    if not isinstance(error, json.JSONDecodeError):
        return FlexaoError(_TOO_DEEP, source, line)
    cause = f"not valid JSON: {error.msg.removesuffix(' at')} at column {error.colno}"
    return FlexaoError(cause, source, line)


def _check_depth(value: Any, source: str, line: int) -> None:
    """What Python can just parse, it may fail to write or to send to a worker."""
    level = [value]
    for _ in range(MAX_DEPTH + 1):
        nested = [each for each in level if isinstance(each, list | dict)]
        if not nested:
            return
        level = [v for each in nested for v in (each.values() if isinstance(each, dict) else each)]
    raise FlexaoError(_TOO_DEEP, source, line)
