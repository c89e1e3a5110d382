"""Telling formats apart by how a file starts."""

import re

_ROW = re.compile(r" *[0-9]+([-.][0-9]+)?[\t ]")
_METADATA = re.compile(r"^# *(sent_id *=|text *=|newdoc|newpar|global\.columns)", re.MULTILINE)
_CONTENT = re.compile(r"(?:^|(?<=\r))[ \t]*[^#\s][^\r\n]*", re.MULTILINE)


def first_content_line(head: str) -> re.Match[str] | None:
    """The first line that is neither blank nor a comment."""
    return _CONTENT.search(head)


def looks_like_conllu(head: str) -> bool:
    """Generous, so that damaged CoNLL-U gets an error instead of passing for text."""
    line = first_content_line(head)
    if not line or not _ROW.match(line[0]):
        return False
    spaced = len(line[0].split()) == 10 and "_" in line[0].split()
    labelled = line[0].count("\t") >= 7 and re.search(r"\t(_|[A-Z]+)\t", line[0])
    return bool(spaced or labelled or _METADATA.search(head, 0, line.start()))


def looks_like_json_lines(head: str) -> bool:
    return bool(re.match(r'\s*\{\s*"[^"\n]*"\s*:', head))
