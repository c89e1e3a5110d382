"""The plain-text tables in data/."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

DATA = Path(__file__).with_name("data")


def numbered_lines(path: Path) -> Iterator[tuple[int, str]]:
    """Without blank lines and comments."""
    for number, line in enumerate(path.read_text(encoding="utf-8-sig").splitlines(), 1):
        if line.strip() and not line.startswith("#"):
            yield number, line


def read_words(name: str) -> list[str]:
    return [word for _, line in numbered_lines(DATA / name) for word in line.split()]


def read_pairs(name: str) -> dict[str, str]:
    pairs = (line.partition("=") for _, line in numbered_lines(DATA / name))
    return {key.strip(): value.strip() for key, _, value in pairs}


@cache
def notes() -> dict[str, str]:
    return read_pairs("notes.txt")
