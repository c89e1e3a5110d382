"""Frequency lists. Only the distinct keys are held."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from operator import itemgetter
from unicodedata import normalize

from flexao.errors import FlexaoError
from flexao.formats.writer import PLACES, Origin, Remembered, field_text, place_of
from flexao.search.attributes import ABSENT, Words, complaint_about, without_accents
from flexao.search.patterns import find
from flexao.search.query import parse_query
from flexao.search.reading import Sentences

_META = "meta::"
_GROUPS = ("file", "doc", *PLACES)
_Key = tuple[str, ...]
_Counts = tuple[Counter[_Key], dict[_Key, Counter[_Key]]]
"""For each group, how many words it has, and how many times each key occurs."""


@dataclass(frozen=True)
class Keys:
    groups: Sequence[str]
    """What is true of a whole sentence: its file, place, or a carried column."""
    attributes: Sequence[str]
    """Each with any flags: `word%c`."""

    @classmethod
    def parse(cls, by: str, per_file: bool) -> "Keys":
        given = ["file"] * per_file + [name.strip() for name in by.split(",")]
        names = list(dict.fromkeys(given))
        groups = [name for name in names if name in _GROUPS or name.startswith(_META)]
        attributes = [name for name in names if name not in groups]
        for name in attributes:
            if complaint := complaint_about(re.sub("%[cd]+$", "", name), [*_GROUPS, "meta::NAME"]):
                raise FlexaoError(f"--by: {complaint}")
        return cls(groups, attributes)


class Frequencies:
    def __init__(self, keys: Keys, where: str | None, shortest: bool, only_file: str) -> None:
        self._keys, self._task = keys, partial(_count, keys, where, shortest, only_file)
        self._words: Counter[_Key] = Counter()
        self._counts: dict[_Key, Counter[_Key]] = defaultdict(Counter)

    def task(self, first: Origin) -> Callable[[Sentences], _Counts]:
        return self._task

    def deliver(self, result: _Counts) -> None:
        words, counts = result
        self._words.update(words)
        for group, found in counts.items():
            self._counts[group].update(found)

    @property
    def columns(self) -> dict[str, type]:
        names = [*self._keys.groups, *self._keys.attributes]
        return dict.fromkeys(names, str) | {"count": int, "per_million": float}

    @property
    def totals(self) -> tuple[int, int]:
        """What was counted, and the words that were read."""
        return sum(counts.total() for counts in self._counts.values()), self._words.total()

    def rows(self, least: int, limit: int | None) -> Iterator[list[str | int | float]]:
        """Groups in the order of the input; in each, the most frequent first, then by key."""
        for group, words in self._words.items():
            counts = self._counts[group]
            if not self._keys.attributes:  # That a group has no match is an answer too.
                counts.setdefault((), 0)
            listed = sorted(item for item in counts.items() if item[1] >= least)
            listed.sort(key=itemgetter(1), reverse=True)
            for key, count in listed[:limit]:
                yield [*group, *key, count, round(1e6 * count / words, 2)]


def _count(
    keys: Keys, where: str | None, shortest: bool, only_file: str, sentences: Sentences
) -> _Counts:
    pattern = None if where is None else parse_query(where)
    sizes: Counter[_Key] = Counter()
    counts: dict[_Key, Counter[_Key]] = defaultdict(Counter)
    for origin, words in sentences:
        group = tuple([_group(name, origin, words, only_file) for name in keys.groups])
        sizes[group] += words.size
        spans = pattern and find(pattern, words, words.size, shortest)
        if spans == []:
            continue
        columns = [_column(words, name) for name in keys.attributes]
        if spans:
            columns = [[" ".join(column[a:b]) for a, b in spans] for column in columns]
        found: Iterable[_Key] = zip(*columns, strict=True)
        counts[group].update(found if columns else [()] * (len(spans) if spans else words.size))
    return sizes, counts


def _group(name: str, origin: Origin, words: Words, only_file: str) -> str:
    if name == "file":
        return origin.file or only_file
    if name == "doc":
        return words.doc or origin.name or ABSENT
    if name in PLACES:
        return place_of(words.comments.split("\n")).get(name, ABSENT)
    if (column := name.removeprefix(_META)) in origin.fields:
        return normalize("NFC", field_text(origin.fields[column])) or ABSENT
    stated = re.search(rf"^# {re.escape(name)} =(.*)", words.comments, re.MULTILINE)
    return (stated and stated[1].strip()) or ABSENT


def _column(words: Words, attribute: str) -> list[str]:
    name, _, flags = attribute.partition("%")
    column = words.column(name)
    return list(map(_folded(flags).__getitem__, column)) if flags else column


@cache
def _folded(flags: str) -> Remembered[str, str]:
    def fold(value: str) -> str:
        value = value.lower() if "c" in flags else value
        return without_accents(value) if "d" in flags else value

    return Remembered(fold)
