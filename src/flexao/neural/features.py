"""What the encoder is told about a word: its spelling, and what the lexicon knows of it.

A word's input vector is the sum of these features' embeddings. Checkpoints store their names.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from flexao.lexicon import Lexicon
from flexao.words import VERBS, Features, Reading

IDENTITY = [0, 1, 9]
"""Among the spelling features and then the lexicon's, those that name the word or its lemma."""
_UNSURE = ("guessed", "unaccented")
_DIGITS = re.compile(r"\d")
_SHAPES = re.compile(r"([^\W\d_]+)|(\d+)")
# The treebank's way of writing each mark, so that the others need no examples of their own.
PLAIN_PUNCTUATION = {
    "“": "«", "”": "»", "„": "«", "‘": "'", "’": "'", "—": "--", "–": "--", "―": "--", "…": "...",
}  # fmt: skip


def _shape(form: str) -> str:
    if form.isalpha():
        if form.islower():
            return "x"
        return "Xx" if form.istitle() and len(form) > 1 else "X" * min(len(form), 5)
    return _SHAPES.sub(_run_shape, form[:24])[:6]


def _run_shape(run: re.Match[str]) -> str:
    return "0" if run[2] else "X" if run[0][0].isupper() else "x"


def spelling_features(form: str) -> tuple[str, ...]:
    """Always nine names."""
    if not form.isalpha():
        form = _DIGITS.sub("0", PLAIN_PUNCTUATION.get(form, form))
    lower = form.lower()
    shape, size = _shape(form), len(lower)
    return (
        "w:" + lower,
        "" if shape == "x" else "W:" + form,
        "h:" + shape,
        "s:" + lower[-1:],
        "s:" + lower[-2:] if size > 2 else "",
        "s:" + lower[-3:] if size > 3 else "",
        "s:" + lower[-4:] if size > 4 else "",
        "s:" + lower[-5:] if size > 6 else "",
        "p:" + lower[:3] if size > 4 else "",
    )


class Evidence(NamedTuple):
    """What the lexicon knows about a form, beyond which readings it has."""

    supported: list[Reading]
    """The readings that need no special context."""
    verbs: list[str]
    """The lemmas of those that are surely verbs, likeliest first."""
    counts: dict[Reading, int]
    """In the training corpus."""
    zipfs: dict[tuple[str, str], float]
    """By lemma and category."""

    @classmethod
    def of(cls, form: str, lexicon: Lexicon) -> "Evidence":
        admitted = lexicon.readings(form)
        supported = [reading for reading in admitted if reading.source != "open"]
        by_lemma = {(reading.lemma, reading.upos): reading for reading in supported}
        return cls(
            supported,
            [r.lemma for r in supported if r.upos in VERBS and r.source not in _UNSURE],
            {r: lexicon.count(form, r) for r in admitted} if lexicon.seen(form) else {},
            {key: lexicon.zipf(reading) for key, reading in by_lemma.items()},
        )


def count_band(count: int, total: int) -> str:
    """How well the corpus knows the word, and what share of it went to one reading."""
    if not total:
        return "unseen"
    return f"{min(total.bit_length(), 6) // 2} {min(3, 4 * count // total) if count else 'never'}"


@lru_cache(maxsize=8192)
def _tag_features(upos: str, feats: Features, source: str) -> tuple[str, str]:
    inflection = ".".join(feats.get(name) or "" for name in ("VerbForm", "Mood", "Tense", "Number"))
    parts = f"{inflection} {feats.get('Person', '')} {feats.get('Gender', '')}"
    kind = "VERB" if upos in VERBS else upos
    return f"c:{upos} {source}", f"t:{kind} {parts}{' ?' if source in _UNSURE else ''}"


def lexicon_features(evidence: Evidence) -> tuple[str, ...]:
    """The likeliest verb lemma, or nothing; then the tags, and how common each category is."""
    names = {name for r in evidence.supported for name in _tag_features(r.upos, r.feats, r.source)}
    commonest: dict[str, float] = {}
    for (_, upos), zipf in evidence.zipfs.items():
        if upos in ("VERB", "NOUN", "ADJ") and zipf >= commonest.get(upos, 0):
            commonest[upos] = zipf
    for upos, zipf in commonest.items():
        names.add(f"z:{upos} {round(zipf)}")
    seen: dict[str, int] = {}
    for reading, count in evidence.counts.items():
        if count:
            seen[reading.upos] = seen.get(reading.upos, 0) + count
    for upos, count in seen.items():
        names.add(f"n:{upos} {count_band(count, sum(seen.values()))}")
    return f"l:{evidence.verbs[0]}" if evidence.verbs else "", *sorted(names)
