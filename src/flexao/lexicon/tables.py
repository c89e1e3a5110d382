"""The data files under `data/`: tab-separated, with `#` comments."""

import zlib
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from pathlib import Path
from typing import Generic, TypeVar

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
        self._values = values
        self._tails = {ending[start:] for ending in values for start in range(len(ending))}

    def matches(self, word: str) -> list[tuple[str, Value]]:
        """The rest of the word and the value, for each ending that fits, longest first."""
        word, found = "^" + word, []
        for start in range(len(word) - 1, -1, -1):
            ending = word[start:]
            if ending not in self._tails:
                break
            if ending in self._values:
                found.append((word[1:start], self._values[ending]))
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
