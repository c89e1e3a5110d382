"""Reads the files of endings, exceptions and blocking patterns."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from flexao.baselines.featuriser.inflection import NOMINALS
from flexao.errors import FlexaoError
from flexao.tables import numbered_lines
from flexao.words import UD_CATEGORIES
from flexao.words.normal import normal_form

DATA = Path(__file__).parent / "data"
Table = dict[str, dict[str, str]]
"""An inflection by category, then by ending or by form."""


class Pattern(NamedTuple):
    """The words on each side of a boundary, each as its alternative categories or forms."""

    before: list[list[str]]
    after: list[list[str]]


class Endings(NamedTuple):
    defaults: Table
    plurals: dict[str, dict[str, list[str]]]


def _lines(path: Path) -> Iterator[tuple[int, list[str]]]:
    for number, line in numbered_lines(path):
        if fields := line.partition("#")[0].split():
            yield number, list(map(normal_form, fields))


def _rows(path: Path, value: str, expected: str) -> Iterator[tuple[str, str, str]]:
    for number, fields in _lines(path):
        categories = fields[0].split(",")
        if len(fields) < 3 or not set(categories) <= set(NOMINALS):
            raise FlexaoError(f"expected NOUN or ADJ, {expected}, and words", path, number)
        if not re.fullmatch(value, fields[1]):
            raise FlexaoError(f"expected {expected}, not {fields[1]!r}", path, number)
        yield from ((upos, fields[1], word.lower()) for upos in categories for word in fields[2:])


def read_endings(path: Path) -> Endings:
    endings = Endings({upos: {} for upos in NOMINALS}, {upos: {} for upos in NOMINALS})
    for upos, gender, entry in _rows(path, "[MF?]", "a gender (M, F or ?)"):
        singular, *plurals = entry.split("/")
        endings.plurals[upos][singular] = plurals
        endings.defaults[upos] |= {singular: gender + "S"} | dict.fromkeys(plurals, gender + "P")
    if not any(endings.defaults.values()):
        raise FlexaoError("no endings in the file", path)
    return endings


def read_exceptions(path: Path) -> Table:
    table: Table = {upos: {} for upos in NOMINALS}
    for upos, inflection, form in _rows(path, "[MF?][SP?]", "an inflection such as MS or ?P"):
        table[upos][form] = inflection
    return table


def read_patterns(path: Path) -> list[Pattern]:
    patterns = []
    for number, fields in _lines(path):
        sides = " ".join(fields).split("|")
        if len(sides) != 2 or fields == ["|"]:
            raise FlexaoError("a pattern needs one |, and a word or category", path, number)
        pattern = Pattern(*([slot.split(",") for slot in side.split()] for side in sides))
        for option in (option for slot in pattern.before + pattern.after for option in slot):
            if option != option.lower() and option not in UD_CATEGORIES:
                raise FlexaoError(f"unknown category {option!r}", path, number)
        patterns.append(pattern)
    return patterns
