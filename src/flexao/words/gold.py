"""Gold labels, which may be incomplete, against the lexicon's complete readings."""

from collections.abc import Sequence

from flexao.words.features import Features
from flexao.words.reading import UNSTATED, VERBS, Reading

INFLECTION = ("VerbForm", "Mood", "Tense", "Person", "Number", "Gender")
_MAY_BE_LEFT_OUT = ("Mood", "Tense", "Person", "Number")


def _same_features(gold: Reading, feats: Features) -> bool:
    if gold.feats == feats:
        return True
    if gold.upos not in VERBS or "VerbForm=Fin" not in gold.feats:
        return False
    left_out = {name: None for name in _MAY_BE_LEFT_OUT if gold.feats.get(name) is None}
    return gold.feats == feats.updated(**left_out)


def agrees(gold: Reading, reading: Reading) -> bool:
    """Whether `reading` says all that `gold` does. It may complete a finite verb's inflection."""
    return (
        gold.upos == reading.upos
        and gold.lemma in (reading.lemma, UNSTATED)
        and gold.case in (reading.case, None)
        and _same_features(gold, reading.feats)
    )


def _distance(gold: Reading, reading: Reading) -> float:
    differing = {name for name, _ in gold.feats.items() ^ reading.feats.items()}
    return (
        (0 if _same_features(gold, reading.feats) else 1 + len(differing) / 4)
        + (gold.lemma not in (reading.lemma, UNSTATED))
        + (gold.case not in (reading.case, None)) / 2
    )


def closest(gold: Reading, readings: Sequence[Reading]) -> list[int]:
    """Indices of the readings that agree with `gold`, or else the nearest in its category."""
    distances = {i: _distance(gold, r) for i, r in enumerate(readings) if r.upos == gold.upos}
    least = min(distances.values(), default=0)
    return [index for index, distance in distances.items() if distance == least]
