"""Conditions on a labelled word and its surroundings: `tag=ADP head[VerbForm=Inf]`."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from flexao.words import Reading, Sentence

FEATURE = re.compile(r"[A-Z][A-Za-z0-9]*")
_PLACE = re.compile(r"[-+][1-9]\d*|head|child|before|after")
_ITEM = re.compile(
    r"\s*(?:(?P<close>\])|(?P<none>!?)(?P<place>[-+\w]+)\["
    r"|(?P<name>\w+)(?P<sign>!?=)(?:/(?P<pattern>\S+?)/(?=\]*(?:\s|$))|(?P<values>[^\s\]]+)))"
)


class Word(NamedTuple):
    """All that a condition can ask of a word itself."""

    form: str
    reading: Reading
    xpos: str
    deprel: str


_ATTRIBUTES: dict[str, Callable[[Word], str]] = {
    "form": lambda word: word.form.lower(),
    "written": lambda word: word.form,
    "lemma": lambda word: word.reading.lemma,
    "tag": lambda word: word.reading.upos,
    "case": lambda word: word.reading.case or "_",
    "xpos": lambda word: word.xpos,
    "deprel": lambda word: word.deprel,
}


class Context:
    """A sentence's words, and the ways from one to another."""

    def __init__(self, sentence: Sentence) -> None:
        self._columns = sentence.columns or []
        rest = [(c.xpos, c.deprel) for c in self._columns] or [("_", "_")] * len(sentence.forms)
        self.words = [
            Word(form, reading, *others)
            for form, reading, others in zip(sentence.forms, sentence.readings, rest, strict=True)
        ]

    @cached_property
    def _heads(self) -> list[int]:
        heads = [int(c.head) - 1 if c.head.isdecimal() else -1 for c in self._columns]
        return heads or [-1] * len(self.words)

    def at(self, place: str, index: int) -> Sequence[int]:
        if place == "child":
            return [child for child, head in enumerate(self._heads) if head == index]
        if place == "before":
            return range(index - 1, -1, -1)
        if place == "after":
            return range(index + 1, len(self.words))
        other = self._heads[index] if place == "head" else index + int(place)
        return (other,) if 0 <= other < len(self.words) else ()


class _Test(NamedTuple):
    value: Callable[[Word], str]
    matches: Callable[[str], object]
    wanted: bool


class Condition(NamedTuple):
    tests: tuple[_Test, ...]
    around: tuple[tuple[str, "Condition", bool], ...]
    """A place, what a word there is like, and whether there must be such a word or none."""

    def fits_word(self, word: Word) -> bool:
        for value, matches, wanted in self.tests:  # noqa: SIM110 (twice as fast as `all`)
            if bool(matches(value(word))) != wanted:
                return False
        return True

    def fits_context(self, context: Context, index: int) -> bool:
        return all(
            any(condition.holds(context, other) for other in context.at(place, index)) == wanted
            for place, condition, wanted in self.around
        )

    def holds(self, context: Context, index: int) -> bool:
        return self.fits_word(context.words[index]) and self.fits_context(context, index)


def parse_condition(text: str) -> Condition:
    """`*` is any word. Raises ValueError."""
    return _parse(_items("" if text == "*" else text), nested=False)


def _items(text: str) -> Iterator[re.Match[str]]:
    at = 0
    while text[at:].strip():
        if not (item := _ITEM.match(text, at)):
            raise ValueError(f"expected name=value or place[...], found {text[at:].split()[0]!r}")
        at = item.end()
        yield item


def _parse(items: Iterator[re.Match[str]], nested: bool) -> Condition:
    tests, around, closed = [], [], False
    for item in items:
        if closed := bool(item["close"]):
            break
        if not item["place"]:
            tests.append(_test(item))
        elif _PLACE.fullmatch(item["place"]):
            around.append((item["place"], _parse(items, nested=True), not item["none"]))
        else:
            places = "-1, +1 and so on, head, child, before or after"
            raise ValueError(f"unknown place {item['place']!r}: use {places}")
    if closed != nested:
        raise ValueError("a [ is not closed" if nested else "a ] closes nothing")
    return Condition(tuple(tests), tuple(around))


def _test(item: re.Match[str]) -> _Test:
    name, wanted = item["name"], item["sign"] == "="
    if name not in _ATTRIBUTES and not FEATURE.fullmatch(name):
        known = ", ".join(_ATTRIBUTES)
        raise ValueError(f"unknown attribute {name!r}: use {known}, or a feature such as Gender")
    value = _ATTRIBUTES.get(name, lambda word: word.reading.feats.get(name) or "_")
    if item["values"]:
        values = item["values"].lower() if name == "form" else item["values"]
        if "" in values.split(","):
            raise ValueError(f"{item[0].strip()!r} has an empty value: a comma itself is /,/")
        return _Test(value, frozenset(values.split(",")).__contains__, wanted)
    try:
        return _Test(value, re.compile(item["pattern"]).fullmatch, wanted)
    except re.error as error:
        raise ValueError(f"bad regular expression /{item['pattern']}/: {error}") from None
