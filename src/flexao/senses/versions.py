"""The optional first line of a table or a meta-rule file, which gives its format's version."""

import re
from pathlib import Path

from flexao.errors import FlexaoError

VERSION = 1


def version_line(kind: str) -> str:
    return f"# flexao {kind} {VERSION}\n"


def check_version(line: str, kind: str, source: Path, number: int) -> None:
    """Refuse a comment that declares a later version. A file that declares none is version 1."""
    declared = re.match(rf'"?#\s*flexao {kind} (\d{{1,9}})\b', line)
    if declared and int(declared[1]) > VERSION:
        cause = f"format version {declared[1]} needs a newer flexao (this one reads {VERSION})"
        raise FlexaoError(cause, source, number)
