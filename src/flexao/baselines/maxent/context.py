"""What the classifiers see of a sentence."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from flexao.words import VERBS, Reading


class Context(NamedTuple):
    forms: Sequence[str]
    readings: list[Reading]
    """Gold in training; in tagging, the chain's best guess so far."""

    def form(self, index: int) -> str:
        return self.forms[index].lower() if 0 <= index < len(self.forms) else ""

    def reading(self, index: int) -> Reading:
        return self.readings[index] if 0 <= index < len(self.forms) else _EDGE

    def first(self, places: Iterable[int], wanted: Callable[[Reading], bool]) -> int | None:
        return next((place for place in places if wanted(self.reading(place))), None)


_EDGE = Reading("", "EDGE")


def is_verb(reading: Reading) -> bool:
    return reading.upos in VERBS


def is_personal(reading: Reading) -> bool:
    return reading.upos == "PRON" and "PronType=Prs" in reading.feats


def mood(reading: Reading) -> str:
    """As in the STRING tag, where each non-finite form and the inflected infinitive is a mood."""
    feats = reading.feats
    if feats.get("VerbForm") == "Inf" and feats.get("Person"):
        return "InflectedInf"
    return feats.get("Mood") or feats.get("VerbForm") or ""
