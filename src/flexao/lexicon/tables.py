"""The data files under `data/`: tab-separated, with `#` comments."""

import zlib
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from pathlib import Path
from typing import Any, Generic, TypeVar

from flexao.tables import read_mapping, read_rows
from flexao.words.features import Features

DATA = Path(__file__).parent / "data"
Value = TypeVar("Value")


def rows(name: str, columns: int, optional: int = 0) -> Iterator[list[str]]:
    return read_rows(DATA / name, columns, optional)


def pairs(name: str) -> dict[str, str]:
    return read_mapping(DATA / "generated" / name)


@lru_cache(maxsize=512)
def feature_sets(pattern: str) -> tuple[Features, ...]:
    """Every combination in `Gender=Masc,Fem,_|Number=Sing`, where `_` leaves a feature out."""
    choices = dict(Features(pattern).items())
    return tuple(
        Features.of({n: v for n, v in zip(choices, values, strict=True) if v != "_"})
        for values in product(*(options.split(",") for options in choices.values()))
    )


class Endings(Generic[Value]):
    """Values by word ending. `^` marks the start of the word, so `^mar` is that word alone."""

    def __init__(self, values: dict[str, Value]) -> None:
        # A trie, from the last letter back. The empty key leads to the value of an ending.
        self._root: dict[str, Any] = {}
        for ending, value in values.items():
            node = self._root
            for letter in reversed(ending):
                node = node.setdefault(letter, {})
            node[""] = value

    def matches(self, word: str) -> list[tuple[str, Value]]:
        """The rest of the word and the value, for each ending that fits, longest first."""
        node, rest, found = self._root, word, []
        for letter in word[::-1] + "^":
            if letter not in node:
                break
            node, rest = node[letter], rest[:-1]
            if "" in node:
                found.append((rest, node[""]))
        found.reverse()
        return found


def fingerprint() -> str:
    """A hash of the built-in data files, which changes when any of them is edited."""
    checksum = 0
    for folder in (DATA, DATA / "generated", DATA.parent / "verbs" / "data"):
        for path in sorted(folder.iterdir(), key=str):
            if path.suffix and not path.name.startswith("."):
                checksum = zlib.crc32(path.read_bytes(), checksum)
    return f"{checksum:08x}"
