"""What every output format provides, and where a sentence came from."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any, NamedTuple

from flexao.words import Sentence

NUMBER = "\0"
"""Stands for a sentence's number, which only the process that puts output in order knows."""
_CONTROLS = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_CONTROLS_BUT_LAYOUT = re.compile(f"(?![\t\n]){_CONTROLS.pattern}")
_WRITERS = {
    "conllu": "ConlluWriter",
    "table": "TableWriter",
    "jsonl": "JsonlWriter",
    "tsv": "TsvWriter",
    "html": "HtmlWriter",
}


class Origin(NamedTuple):
    file: str | None = None
    """Set when there are several inputs."""
    record: int | None = None
    """The row of a table or the object of JSON Lines, counting from 1."""
    fields: Mapping[str, Any] = {}
    """The record's other columns."""

    @property
    def name(self) -> str:
        return ":".join(str(part) for part in (self.file, self.record) if part is not None)


@dataclass(frozen=True)
class Writer:
    """Renders each sentence on its own, so that any process can render any of them."""

    first: Origin = Origin()
    """Of the first sentence, for formats that announce their columns."""
    language: str = "en"
    senses: bool = False
    width: int | None = None
    """Of the terminal, when output goes to one."""

    def head(self) -> str:
        return ""

    def opening(self, origin: Origin) -> str:
        """What precedes the first sentence of a file or record."""
        return ""

    def sentence(self, sentence: Sentence, origin: Origin) -> str:
        raise NotImplementedError

    def first_sentence(self, sentence: Sentence, origin: Origin) -> str:
        return self.opening(origin) + self.sentence(sentence, origin)

    def harmless(self, text: str) -> str:
        """Rendered text, as a terminal may be given it."""
        return NUMBER.join(visible(part, keep_layout=True) for part in text.split(NUMBER))

    def empty_record(self, origin: Origin) -> str:
        return ""

    def foot(self) -> str:
        return ""


def writer_class(name: str) -> type[Writer]:
    return getattr(import_module(f"flexao.formats.{name}_writer"), _WRITERS[name])


def visible(text: str, keep_layout: bool = False) -> str:
    """With control characters spelt out, so that none ends a line or drives a terminal."""
    pattern = _CONTROLS_BUT_LAYOUT if keep_layout else _CONTROLS
    return pattern.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def field_text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return json.dumps(value, ensure_ascii=False)
