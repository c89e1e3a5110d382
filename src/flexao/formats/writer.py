"""What every output format provides, and where a sentence came from."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any, ClassVar, NamedTuple, TypeVar

from flexao.words import Reading, Sentence

NUMBER = "\0"
"""Stands for a sentence's number, which only the process that puts output in order knows."""
CARRIED = "\0\0"
"""Stands for `Writer.carried`, which may be far longer than the words that repeat it."""
PLACES = ("page", "time", "speaker", "chapter")
"""The comments by which a sentence says where in its document it is."""
_PLACE = re.compile(rf"#\s*({'|'.join(PLACES)})\s*=(.*)")
_CONTROLS = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_CONTROLS_BUT_LAYOUT = re.compile(f"(?![\t\n]){_CONTROLS.pattern}")
_WRITERS = {
    "conllu": "conllu",
    "table": "table",
    "jsonl": "jsonl",
    "json": "jsonl",
    "tsv": "tsv",
    "csv": "tsv",
    "html": "html",
    "vrt": "concordancer",
    "tagged": "concordancer",
}
_MOST_REMEMBERED, _LONGEST_REMEMBERED = 1 << 16, 150
_Key = TypeVar("_Key")
_T = TypeVar("_T")


class Output(NamedTuple):
    write: Callable[[bytes], object]
    width: int | None
    """Of the terminal, if it is one."""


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
    label: str = "upos"
    """The attribute of a word that `word_TAG` shows."""
    parse: bool = False

    separator: ClassVar[str] = ""
    """Dropped from the start of the first text: it only stands between two."""
    nothing: ClassVar[str] = ""
    """The whole output for empty input."""

    def head(self) -> str:
        return ""

    def opening(self, origin: Origin) -> str:
        """What precedes the first sentence of a file or record."""
        return ""

    def sentence(self, sentence: Sentence, origin: Origin) -> str:
        raise NotImplementedError

    def first_sentence(self, sentence: Sentence, origin: Origin) -> str:
        return self.opening(origin) + self.sentence(sentence, origin)

    def carried(self, origin: Origin) -> str:
        """What `CARRIED` stands for in the sentences of a file or record."""
        return ""

    def harmless(self, text: str) -> str:
        """Rendered text, as a terminal may be given it."""
        return NUMBER.join(visible(part, keep_layout=True) for part in text.split(NUMBER))

    def empty_record(self, origin: Origin) -> str:
        return ""

    def foot(self) -> str:
        return ""


def writer_class(name: str) -> type[Writer]:
    module = import_module(f"flexao.formats.{_WRITERS[name]}_writer")
    return getattr(module, f"{name.title()}Writer")


def place_of(comments: Iterable[str]) -> dict[str, str]:
    return {match[1]: match[2].strip() for line in comments if (match := _PLACE.match(line))}


def encode(text: str) -> bytes:
    """Always UTF-8. A file name or a JSON escape may hold what no encoding can."""
    return text.encode("utf-8", "backslashreplace")


def visible(text: str, keep_layout: bool = False) -> str:
    """With control characters spelt out, so that none ends a line or drives a terminal."""
    pattern = _CONTROLS_BUT_LAYOUT if keep_layout else _CONTROLS
    return pattern.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def field_text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return json.dumps(value, ensure_ascii=False)


class Remembered(dict[_Key, _T]):
    """A function as a table: quicker than `lru_cache`, and bounded in bytes as well as entries."""

    def __init__(self, function: Callable[[_Key], _T], length: Callable[[Any], int] = len) -> None:
        self._function, self._length = function, length

    def __missing__(self, key: _Key) -> _T:
        value = self._function(key)
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        if self._length(key) <= _LONGEST_REMEMBERED:
            self[key] = value
        return value


def per_reading(render: Callable[[Reading], _T]) -> Callable[[Reading], _T]:
    return Remembered(render, lambda reading: len(reading.lemma)).__getitem__
