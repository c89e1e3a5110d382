"""Corpora of `word/TAG` or `word_TAG` items, as Tycho Brahe and Mac-Morpho are distributed."""

import re
from collections.abc import Iterable, Iterator, Sequence

from flexao.errors import FlexaoError
from flexao.formats.gold_words import GoldWord, group_sentences
from flexao.words import Reading, Sentence

_ITEM = re.compile(r"[^ \t\n]+")
_NOT_TEXT = re.compile(r"#!.*|# .*|</?[A-Za-z][^<>]*>")
_NOT_WORDS = ("CODE", "ID")  # Tycho Brahe's page marks and sentence names.


def _items(line: str) -> list[str]:
    return [] if _NOT_TEXT.fullmatch(line.strip()) else _ITEM.findall(line.strip())


def find_separator(lines: Sequence[str]) -> str | None:
    """`/` or `_`, if most items of these lines have it."""
    items = [item for line in lines for item in _items(line)]
    counts = {mark: sum(mark in item[1:-1] for item in items) for mark in "/_"}
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] > len(items) / 2 else None


def parse_tagged_lines(
    lines: Iterable[str], source: str, sample: Sequence[str]
) -> Iterator[Sentence]:
    """A sentence a line, or an item a line if that is how the `sample` of first lines has it."""
    separator = find_separator(sample) or "/"
    item_a_line = all(len(_items(line)) <= 1 for line in sample)

    def words() -> Iterator[GoldWord | None]:
        for number, line in enumerate(lines, 1):
            items = _items(line)
            for item in items:
                cut = item.rfind(separator, 1, -1)
                if cut < 0 and item[0] == separator and item[1:].isupper():
                    continue  # Mac-Morpho, as published, has tags that have lost their word.
                if cut < 0:
                    cause = f"expected word{separator}TAG, found {item[:40]!r}"
                    raise FlexaoError(cause, source, number)
                if item[cut + 1 :] not in _NOT_WORDS:
                    yield GoldWord(item[:cut], Reading("_", item[cut + 1 :]), number)
            if not (item_a_line and items):
                yield None

    unmarked = item_a_line and all(map(_items, "".join(sample).strip().split("\n")))
    return group_sentences(words(), source, end_at_stops=unmarked)
