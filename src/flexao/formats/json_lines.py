"""JSON Lines in."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from flexao.errors import FlexaoError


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
        except json.JSONDecodeError as error:
            cause = f"not valid JSON: {error.msg.removesuffix(' at')} at column {error.colno}"
            raise FlexaoError(cause, source, number) from None
        except (RecursionError, ValueError):
            raise FlexaoError(
                "the JSON is nested too deep or has too long a number", source, number
            ) from None
        if not isinstance(record, dict):
            raise FlexaoError("expected a JSON object", source, number)
        yield number, record
