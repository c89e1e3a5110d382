"""The plain-text tables in data/."""

from functools import cache
from pathlib import Path

from flexao.tables import numbered_lines

DATA = Path(__file__).with_name("data")


def read_words(name: str) -> list[str]:
    return [word for _, line in numbered_lines(DATA / name) for word in line.split()]


def read_pairs(name: str) -> dict[str, str]:
    pairs = (line.partition("=") for _, line in numbered_lines(DATA / name))
    return {key.strip(): value.strip() for key, _, value in pairs}


@cache
def notes() -> dict[str, str]:
    return read_pairs("notes.txt")
