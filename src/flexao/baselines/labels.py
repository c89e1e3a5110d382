"""The parts of a reading that the classical methods decide, as labels to count."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from flexao.words import Features, Reading
from flexao.words.gold import INFLECTION

WIDENED = "open"
"""The source of readings that the lexicon admits without evidence."""


def category(reading: Reading) -> str:
    """Category and subcategory: `NOUN`, `PRON Rel`, `DET Art`."""
    kind = reading.feats.get("PronType") or reading.feats.get("NumType")
    return f"{reading.upos} {kind}" if kind else reading.upos


def full_tag(reading: Reading) -> str:
    """All that gold can state, but the lemma."""
    return f"{reading.upos} {reading.feats} {reading.case or ''}"


@lru_cache(maxsize=4096)
def _inflection(feats: Features) -> str:
    return "|".join(pair for pair in feats.split("|") if pair.partition("=")[0] in INFLECTION)


def inflection(reading: Reading) -> str:
    """A verb's feature bundle, without voice and the like."""
    return _inflection(reading.feats)


def supported(readings: Sequence[Reading]) -> Sequence[Reading]:
    """The readings that the lexicon has evidence for; all of them if it has none."""
    return [reading for reading in readings if reading.source != WIDENED] or readings


def grouped(
    readings: Iterable[Reading], label: Callable[[Reading], str]
) -> dict[str, list[Reading]]:
    groups: dict[str, list[Reading]] = {}
    for reading in readings:
        groups.setdefault(label(reading), []).append(reading)
    return groups
