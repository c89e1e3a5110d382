"""The tables in `data/`."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from flexao.tables import numbered_lines


def _rows(name: str) -> Iterator[tuple[str, tuple[str, ...]]]:
    for _, line in numbered_lines(Path(__file__).parent / "data" / name):
        key, *words = line.split()
        yield key, tuple(words)


def _word_lists() -> dict[str, frozenset[str]]:
    lists: dict[str, set[str]] = defaultdict(set)
    for name, words in _rows("word-lists.tsv"):
        lists[name].update(words)
    return {name: frozenset(words) for name, words in lists.items()}


CONTRACTIONS = dict(_rows("contractions.tsv"))
CLITICS = dict(_rows("clitics.tsv"))
LISTS = _word_lists()
