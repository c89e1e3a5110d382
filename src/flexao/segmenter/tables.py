"""The tables in `data/`."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from flexao.tables import numbered_lines

APOSTROPHES = "'’´ʼ‘`"


def _rows(name: str) -> Iterator[tuple[str, tuple[str, ...]]]:
    for _, line in numbered_lines(Path(__file__).parent / "data" / name):
        key, *words = line.split()
        yield key, tuple(words)


def _word_lists() -> dict[str, frozenset[str]]:
    lists: dict[str, set[str]] = defaultdict(set)
    for name, words in _rows("word-lists.tsv"):
        lists[name].update(words)
    return {name: frozenset(words) for name, words in lists.items()}


def _with_any_apostrophe(name: str) -> dict[str, tuple[str, ...]]:
    return {key.replace("'", mark): words for key, words in _rows(name) for mark in APOSTROPHES}


CONTRACTIONS = _with_any_apostrophe("contractions.tsv")
CLITICS = _with_any_apostrophe("clitics.tsv")
LISTS = _word_lists()
