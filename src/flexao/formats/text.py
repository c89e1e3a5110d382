"""A text that knows where it came from."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import Any

from flexao.words import Sentence

Marks = Sequence[tuple[int, Mapping[str, str]]]
"""In order: an offset, and the page, time, speaker and chapter that hold from there on."""


class Text(str):
    """Made by `flexao.read`. A tagger gives its sentences their page, time, speaker and chapter."""

    file: str | None = None
    record: int | None = None
    """The row of a table or the object of JSON, counting from 1."""
    fields: Mapping[str, Any] = {}
    """The record's other columns."""
    marks: Marks = ()

    def placed(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        return placed(sentences, self.marks)


def placed(sentences: Iterable[Sentence], marks: Marks) -> Iterator[Sentence]:
    """Each with comments that say where its first word stands."""
    for sentence in sentences:
        if marks and sentence.spans:
            index = bisect_right(marks, sentence.spans[0][0], key=itemgetter(0))
            place = marks[index - 1][1] if index else {}
            sentence.comments = [f"# {key} = {value}" for key, value in place.items()]
        yield sentence


def marks_between(marks: Marks, start: int, end: int) -> Marks:
    first = max(0, bisect_right(marks, start, key=itemgetter(0)) - 1)
    return marks[first : bisect_left(marks, end, key=itemgetter(0))]
