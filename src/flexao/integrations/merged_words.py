"""The words of a contraction or a verb with clitics as one token, the way spaCy merges them."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from flexao.words import Features, Reading


class Merged(NamedTuple):
    lemma: str
    upos: str
    tag: str
    feats: str


def _head(readings: tuple[Reading, ...]) -> Reading:
    """A preposition depends on its pronoun or adverb (dele, daqui), but not on an article."""
    first, last = readings[0], readings[-1]
    return last if first.upos == "ADP" and last.upos != "DET" else first


@lru_cache(maxsize=1 << 15)
def merge(readings: tuple[Reading, ...]) -> Merged:
    values = defaultdict(set)
    for reading in readings:
        for name, value in reading.feats.items():
            values[name].update(value.split(","))
    return Merged(
        " ".join(reading.lemma for reading in readings),
        _head(readings).upos,
        "_".join(reading.tag for reading in readings),
        str(Features.of({name: ",".join(sorted(found)) for name, found in values.items()})),
    )
