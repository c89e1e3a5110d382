"""The featuriser's rules: its files of endings, exceptions and patterns, and agreement.

Gender and number, either of which may be left open, are written as in the paper: MS, ?P.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from flexao.errors import FlexaoError
from flexao.tables import numbered_lines
from flexao.words import UD_CATEGORIES, Features
from flexao.words.normal import normal_form

OPEN = "??"
NOMINALS = ("NOUN", "ADJ")
DATA = Path(__file__).parent / "data"
Table = dict[str, dict[str, str]]
"""An inflection by category, then by ending or by form."""


def inflection_of(feats: Features) -> str:
    return (feats.get("Gender") or "?")[0] + (feats.get("Number") or "?")[0]


def common_to(inflections: Iterable[str]) -> str:
    """What all of them say."""
    values = [set(feature) for feature in zip(*inflections, strict=True)]
    return "".join(each.pop() if len(each) == 1 else "?" for each in values) or OPEN


def compatible(first: str, second: str) -> bool:
    return all(a == b or "?" in (a, b) for a, b in zip(first, second, strict=True))


def completed(own: str, received: str) -> str:
    """`own`, with its open values filled in. Words that clash are not in one phrase."""
    if not compatible(own, received):
        return own
    return "".join(b if a == "?" else a for a, b in zip(own, received, strict=True))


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


def _blocked(forms: Sequence[str], categories: Sequence[str], index: int, pattern: Pattern) -> bool:
    """Whether the pattern puts a boundary just before word `index`."""
    start = index - len(pattern.before)
    if start < 0 or index + len(pattern.after) > len(forms):
        return False
    return all(
        categories[at] in slot or forms[at].lower() in slot
        for at, slot in enumerate(pattern.before + pattern.after, start)
    )


def propagate(
    forms: Sequence[str],
    categories: Sequence[str],
    inflections: Sequence[str],
    patterns: Sequence[Pattern],
    backward: bool = False,
) -> list[str]:
    """Fill in what nouns and adjectives leave open from the words before them in their phrase.

    This settles uniform words: a/FS ermita/FS humilde/FS.
    """
    result, carried, opens_phrase = list(inflections), OPEN, []
    for index in range(len(forms)):
        opens_phrase.append(any(_blocked(forms, categories, index, each) for each in patterns))
        carried = completed(result[index], OPEN if opens_phrase[index] else carried)
        if categories[index] in NOMINALS:
            result[index] = carried
    for index in range(len(forms) - 1, 0, -1) if backward else ():
        in_phrase = not opens_phrase[index] and categories[index] in NOMINALS
        if in_phrase and categories[index - 1] in NOMINALS:
            result[index - 1] = completed(result[index - 1], result[index])
    return result
